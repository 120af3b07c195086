clrip_library(harness)
clrip_optimise(clrip_harness -Og)
clrip_unit(clrip_harness harness
  bundle.cpp
  chosen_algorithm.cpp
  cluster.cpp
  packed_spec.cpp
  repeated_run.cpp
  schedule.cpp
  stored_solver.cpp
  studies.cpp
  tuning.cpp)
target_link_libraries(clrip_harness PUBLIC clrip::analysis)
