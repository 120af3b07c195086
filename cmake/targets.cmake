# The settings that every target of the project shares.
function(clrip_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # Fused multiply-adds round differently, and results must not depend on the instruction set.
  target_compile_options(${target} PRIVATE
    -ffp-contract=off -fno-math-errno -Wall -Wextra -Wconversion -Wno-sign-conversion
    # In a unity build one file's local names would shadow another's.
    $<$<NOT:$<BOOL:${CMAKE_UNITY_BUILD}>>:-Wshadow>
    $<$<BOOL:${CLRIP_WERROR}>:-Werror>
    # gcc 12 reports overlaps that cannot happen in std::string concatenation.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  target_link_libraries(${target} PRIVATE fmt::fmt)
endfunction()

# For code outside the searches, where build time counts for more than the last bit of speed.
function(clrip_build_quickly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-O0>)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <chrono> <filesystem> <functional> <map> <memory> <optional> <set> <span> <string>
    <variant> <vector> <fmt/core.h> ${ARGN})
endfunction()

function(clrip_library name)
  add_library(clrip_${name} STATIC ${ARGN})
  add_library(clrip::${name} ALIAS clrip_${name})
  clrip_configure(clrip_${name})
endfunction()

# Makes files part of the program: `function` returns their names and contents.
function(clrip_embed target function)
  set(entries "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} content)
    get_filename_component(name ${path} NAME)
    string(APPEND entries "      {\"${name}\", R\"embedded(${content})embedded\"},\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  endforeach()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  configure_file(${PROJECT_SOURCE_DIR}/cmake/embedded.cpp.in ${source} @ONLY)
  target_sources(${target} PRIVATE ${source})
endfunction()
