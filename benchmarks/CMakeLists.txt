find_package(benchmark REQUIRED)

add_executable(clrip-bench
  comparison.cpp
  evaluation.cpp
  main.cpp
  pricing.cpp
  runner.cpp
  search.cpp
  timings.cpp)
clrip_configure(clrip-bench)
target_link_libraries(clrip-bench PRIVATE clrip::analysis benchmark::benchmark)
set_target_properties(clrip-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

