add_executable(clrip
  check.cpp
  command.cpp
  export.cpp
  generate.cpp
  main.cpp
  merge.cpp
  progress_display.cpp
  report.cpp
  reproduce.cpp
  run.cpp
  solve.cpp
  status.cpp
  studies.cpp
  submit.cpp
  tune.cpp)
clrip_configure(clrip)
clrip_build_quickly(clrip)
target_link_libraries(clrip PRIVATE clrip::analysis CLI11::CLI11)
set_target_properties(clrip PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS clrip)

file(GLOB paper_specs ${PROJECT_SOURCE_DIR}/configs/table?.yaml)
clrip_embed(clrip paper_specs ${paper_specs})
