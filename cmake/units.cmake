# clrip_unit(TARGET NAME FILE...)
# Adds the files to the target as one group of a unity build. Compiled one by one, most files would
# spend their time on the same standard headers and templates. No two files of a group may define
# the same name, even in an unnamed namespace.
function(clrip_unit target name)
  target_sources(${target} PRIVATE ${ARGN})
  if(CLRIP_JOIN_SOURCES)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${name})
  endif()
endfunction()

# For a target whose speed does not matter, such as the tests. It then builds sooner.
function(clrip_skip_optimisation target)
  target_compile_options(${target} PRIVATE -O0)
endfunction()
