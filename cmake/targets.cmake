# The settings that every target of the project shares.
function(clrip_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF CXX_SCAN_FOR_MODULES OFF
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
    UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  clrip_keep_results_portable(${target})
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wno-sign-conversion
    # On Arm, gcc would note at each std::pair that versions before 10 passed it differently.
    -Wno-psabi
    # In a unit, one file's names can shadow another's, which is harmless. clang and the linter's
    # larger units would report many such cases.
    $<$<AND:$<CXX_COMPILER_ID:GNU>,$<NOT:$<BOOL:${CMAKE_UNITY_BUILD}>>>:-Wshadow>
    # gcc then spends less of its time collecting its own garbage.
    "$<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=400000>"
    $<$<BOOL:${CLRIP_WERROR}>:-Werror>
    # gcc 12 reports overlaps that cannot happen in std::string concatenation.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
  # These versions suspect any function that takes a temporary and returns a reference, as our
  # look-ups by name do. The sanitizers find the references that really dangle.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
    target_compile_options(${target} PRIVATE -Wno-dangling-reference)
  endif()
  target_link_libraries(${target} PRIVATE fmt::fmt)
  # Each fork of a template would otherwise look up the libraries' functions anew.
  target_link_options(${target} PRIVATE LINKER:-z,now)
  # Checking every format string takes a twentieth of the build. It finds only our own mistakes.
  if(NOT CLRIP_WERROR AND fmt_VERSION VERSION_LESS 11)
    target_compile_definitions(${target} PRIVATE FMT_CONSTEVAL=)
  endif()
  # The sanitizers need only the searches to be quick.
  if(CMAKE_BUILD_TYPE MATCHES "Sanitize|Fuzz" AND NOT target STREQUAL clrip_searches)
    clrip_skip_optimisation(${target})
  endif()
endfunction()

# Only the searches repay full optimisation. With -O1 a unit compiles in a little over half the time,
# and with -Og, for code that mostly waits, in 40% of it.
function(clrip_optimise target level)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
endfunction()

# The linker keeps one copy of an inline function, from whichever file it reads first. This makes
# that the searches' own, fully optimised one.
function(clrip_link_searches_first target)
  target_link_options(${target} PRIVATE
    "SHELL:-Wl,--whole-archive \"$<TARGET_FILE:clrip_engine>\" -Wl,--no-whole-archive")
endfunction()

function(clrip_library name)
  add_library(clrip_${name} STATIC)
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
