Python_add_library(_core MODULE WITH_SOABI)
clrip_unit(_core binding
  binding/conversions.cpp
  binding/instances.cpp
  binding/module.cpp
  binding/plans.cpp
  binding/pricer.cpp
  binding/studies.cpp
  binding/worker.cpp)
clrip_configure(_core)
clrip_link_searches_first(_core)
target_link_libraries(_core PRIVATE clrip::harness pybind11::headers)

if(SKBUILD)
  install(TARGETS _core DESTINATION . COMPONENT python)
  return()
endif()

# In the build folder, python/clrip is the package. Its Python files are links to the sources.
set(package ${CMAKE_CURRENT_BINARY_DIR}/clrip)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
add_dependencies(_core clrip)
file(MAKE_DIRECTORY ${package}/bin)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/clrip ${package}/bin/clrip SYMBOLIC)
file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/clrip CONFIGURE_DEPENDS clrip/*.py* clrip/py.typed)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/clrip/${file} ${package}/${file} SYMBOLIC)
endforeach()
# The program in the build folder starts Python solvers through this.
configure_file(python-with-clrip.in python-with-clrip @ONLY
               FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
