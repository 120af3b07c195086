add_executable(clrip)
clrip_unit(clrip main
  main.cpp
  algorithms.cpp
  bundle.cpp
  check.cpp
  command.cpp
  completion.cpp
  export.cpp
  forget.cpp
  generate.cpp
  init.cpp
  instance_options.cpp
  interruptions.cpp
  manual.cpp
  merge.cpp
  plan_files.cpp
  progress_display.cpp
  report.cpp
  reproduce.cpp
  rerun.cpp
  run.cpp
  schema.cpp
  solve.cpp
  status.cpp
  studies.cpp
  submit.cpp
  thread_binding.cpp
  tune.cpp)
clrip_configure(clrip)
clrip_optimise(clrip -Og)
clrip_link_searches_first(clrip)
target_link_libraries(clrip PRIVATE clrip::harness CLI11::CLI11)
set_target_properties(clrip PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

file(GLOB paper_specs ${PROJECT_SOURCE_DIR}/configs/table?.yaml)
clrip_embed(clrip paper_specs ${paper_specs})
file(GLOB claim_specs ${PROJECT_SOURCE_DIR}/configs/claims/*.yaml)
clrip_embed(clrip claim_specs ${claim_specs})
clrip_embed(clrip starter_spec ${PROJECT_SOURCE_DIR}/configs/starter.yaml)
foreach(kind plugin decoder)
  set(plugin_files CMakeLists.txt mine.cpp study.yaml)
  list(TRANSFORM plugin_files PREPEND ${PROJECT_SOURCE_DIR}/examples/${kind}/)
  clrip_embed(clrip starter_${kind} ${plugin_files})
endforeach()
clrip_embed(clrip starter_python
  ${PROJECT_SOURCE_DIR}/examples/python/mine.py ${PROJECT_SOURCE_DIR}/examples/python/study.yaml)
