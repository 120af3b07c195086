cmake_minimum_required(VERSION 3.22)
project(clrip VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Experiments on the combined location, routing and inventory problem")

option(CLRIP_BUILD_TESTS "Build the tests" OFF)
option(CLRIP_BUILD_BENCHMARKS "Build the microbenchmarks" OFF)
option(CLRIP_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(engine)
add_subdirectory(generators)
add_subdirectory(experiments)
add_subdirectory(analysis)
add_subdirectory(cli)

if(CLRIP_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(CLRIP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
