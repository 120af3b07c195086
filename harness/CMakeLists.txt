clrip_library(harness)
clrip_unit(clrip_harness harness
  bundle.cpp
  cluster.cpp
  packed_spec.cpp
  schedule.cpp
  studies.cpp
  tuning.cpp)
target_link_libraries(clrip_harness PUBLIC clrip::analysis)
