# Keeps the build short. Compiled one by one, most files would spend their time on the same standard
# headers and templates. So files are compiled in groups, called units, and only the searches get
# full optimisation. docs/performance.md has the figures.

# How much a unit is optimised in a release build.
set(clrip_release_FAST -O3)        # The searches
set(clrip_release_CALIBRATED -O1)  # Fixed, since stored machine speeds are compared with new ones
set(clrip_release_PLAIN -Og)       # Code that runs once a run, or once a command
set(clrip_release_SLOW -O0)        # Tests, since the code under test is in the libraries
# gcc stops inlining once a unit has grown by 40%. That slows EEA, whose loops are made of tiny calls,
# by 6%. The other searches would gain at most 2% from the longer build.
set(clrip_release_INLINED -O3 $<$<CXX_COMPILER_ID:GNU>:--param=inline-unit-growth=400>)

# A file with uncommitted changes is likely to be changed again. It leaves its unit, so that each
# further change recompiles that file alone. With many such files, the units are quicker.
set(clrip_files_being_edited "")
if(CLRIP_JOIN_SOURCES AND EXISTS ${PROJECT_SOURCE_DIR}/.git)
  execute_process(COMMAND git diff --name-only HEAD -- *.cpp WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                  OUTPUT_VARIABLE edited OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  string(REPLACE "\n" ";" edited "${edited}")
  list(LENGTH edited count)
  if(count LESS_EQUAL 12)
    list(TRANSFORM edited PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE clrip_files_being_edited)
  endif()
endif()

# clrip_unit(TARGET NAME [FAST|INLINED|CALIBRATED|SLOW] FILE...)
# Adds the files to the target, to be compiled as one. So no two of them may define the same name,
# even in an unnamed namespace. CMake's own unity builds cannot give each group its own options.
function(clrip_unit target name)
  set(speed PLAIN)
  if(DEFINED clrip_release_${ARGV2})
    list(POP_FRONT ARGN speed)
  endif()
  set(sources "")
  set(includes "")
  foreach(file IN LISTS ARGN)
    cmake_path(ABSOLUTE_PATH file NORMALIZE)
    if(CLRIP_JOIN_SOURCES AND NOT file IN_LIST clrip_files_being_edited)
      string(APPEND includes "#include \"${file}\"\n")
    else()
      list(APPEND sources ${file})
    endif()
  endforeach()
  if(includes)
    set(unit ${CMAKE_CURRENT_BINARY_DIR}/${name}_unit.cpp)
    file(CONFIGURE OUTPUT ${unit} CONTENT "@includes@" @ONLY)
    list(PREPEND sources ${unit})
  endif()
  target_sources(${target} PRIVATE ${sources})

  if(CMAKE_UNITY_BUILD)
    return()
  elseif(CMAKE_BUILD_TYPE STREQUAL "Release")
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS "${clrip_release_${speed}}")
  elseif(CMAKE_BUILD_TYPE MATCHES "Sanitize|Fuzz" AND NOT target STREQUAL clrip_engine)
    set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -O0)
  endif()
  # gcc gives a file the optimisation of its precompiled headers, so only one speed can use them.
  if(NOT speed STREQUAL PLAIN)
    set_source_files_properties(${sources} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  endif()
endfunction()

if(CMAKE_BUILD_TYPE STREQUAL "Release" AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS)
  file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
  add_library(clrip_common_headers STATIC ${PROJECT_BINARY_DIR}/common_headers.cpp)
  clrip_configure(clrip_common_headers)
  target_compile_options(clrip_common_headers PRIVATE ${clrip_release_PLAIN})
  target_precompile_headers(clrip_common_headers PRIVATE
    <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <numeric> <optional> <set>
    <span> <string> <unordered_map> <variant> <vector> <fmt/format.h>)
endif()
