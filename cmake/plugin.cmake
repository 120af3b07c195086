# Whatever decides a result needs these options, plug-ins included. Fused multiply-adds round
# differently, and results must not depend on the instruction set. Nothing reads the floating-point
# exception flags, and keeping them right stops vectorisation.
function(clrip_keep_results_portable target)
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math -fopenmp-simd)
endfunction()

# clrip_add_plugin(NAME FILE...)
# Builds libNAME.so. Without a build type it is optimised as clrip is, so that it competes on equal terms.
function(clrip_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE clrip::clrip)
  target_link_options(${name} PRIVATE LINKER:--as-needed)
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  clrip_keep_results_portable(${name})
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    target_compile_options(${name} PRIVATE -O3 -DNDEBUG)
  endif()
endfunction()
