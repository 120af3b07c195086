clrip_library(system
  cores.cpp
  process.cpp)
target_link_libraries(clrip_system PUBLIC clrip::engine PRIVATE TBB::tbb Threads::Threads)
clrip_build_quickly(clrip_system)
