add_executable(clrip-bench)
clrip_unit(clrip-bench workloads
  evaluation.cpp
  pricing.cpp
  run_stream.cpp
  search.cpp)
clrip_unit(clrip-bench program
  algorithms.cpp
  comparison.cpp
  main.cpp
  runner.cpp
  summary.cpp
  timings.cpp)
clrip_configure(clrip-bench)
clrip_link_searches_first(clrip-bench)
target_link_libraries(clrip-bench PRIVATE clrip::analysis benchmark::benchmark)
set_target_properties(clrip-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# In a large unit, gcc would inline less than it does in the plug-in.
target_sources(clrip-bench PRIVATE pricing_loop.cpp)
clrip_add_plugin(pricing_loop pricing_loop.cpp pricing_loop_plugin.cpp)
target_include_directories(pricing_loop PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(pricing_loop PROPERTIES UNITY_BUILD OFF)
add_dependencies(clrip-bench pricing_loop)
