clrip_library(system)
clrip_unit(clrip_system system CALIBRATED
  archive.cpp
  calibration.cpp
  control_group.cpp
  cores.cpp
  keeper.cpp
  pause_watch.cpp
  process.cpp
  process_tree.cpp
  task_clock.cpp)
target_link_libraries(clrip_system PUBLIC clrip::engine Threads::Threads)
