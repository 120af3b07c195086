clrip_library(system)
clrip_optimise(clrip_system -O1)
clrip_unit(clrip_system system
  archive.cpp
  calibration.cpp
  channel.cpp
  control_group.cpp
  cores.cpp
  keeper.cpp
  libraries.cpp
  line.cpp
  own_usage.cpp
  pause_watch.cpp
  process.cpp
  process_tree.cpp
  sharing.cpp
  shortage.cpp
  supervision.cpp
  task_clock.cpp)
# Stored machine speeds are compared with new ones, so this loop keeps its optimisation for ever.
target_sources(clrip_system PRIVATE calibration_loop.cpp)
set_source_files_properties(calibration_loop.cpp PROPERTIES COMPILE_OPTIONS -O1)
target_link_libraries(clrip_system PUBLIC clrip::engine Threads::Threads)
