find_package(benchmark 1.6 REQUIRED)

add_executable(clrip-bench)
clrip_unit(clrip-bench workloads
  evaluation.cpp
  pricing.cpp
  search.cpp)
clrip_unit(clrip-bench program
  comparison.cpp
  main.cpp
  runner.cpp
  timings.cpp)
clrip_configure(clrip-bench)
target_link_libraries(clrip-bench PRIVATE clrip::analysis benchmark::benchmark)
set_target_properties(clrip-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

