clrip_library(harness)
clrip_unit(clrip_harness harness
  cluster.cpp
  studies.cpp
  tuning.cpp)
target_link_libraries(clrip_harness PUBLIC clrip::analysis)
