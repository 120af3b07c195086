include(CMakePackageConfigHelpers)

# What a user of the library needs on Debian.
set(clrip_library_packages pkg-config libexpat1-dev libfmt-dev libmuparser-dev libxxhash-dev libyaml-cpp-dev
                           libzip-dev coinor-libclp-dev libbz2-dev liblapack-dev zlib1g-dev)
list(JOIN clrip_library_packages " " clrip_library_packages_text)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/clrip)
configure_package_config_file(cmake/clripConfig.cmake.in clripConfig.cmake
                              INSTALL_DESTINATION ${package_dir})
# A program written against one release works with every later one.
write_basic_package_version_file(clripConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS clrip_engine EXPORT clripTargets COMPONENT library
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/clrip ${PROJECT_BINARY_DIR}/engine/include/clrip TYPE INCLUDE COMPONENT library)
install(EXPORT clripTargets NAMESPACE clrip:: DESTINATION ${package_dir} COMPONENT library)
install(FILES ${PROJECT_BINARY_DIR}/clripConfig.cmake ${PROJECT_BINARY_DIR}/clripConfigVersion.cmake
              cmake/plugin.cmake
        DESTINATION ${package_dir} COMPONENT library)
# The build folder is a package too, so a plug-in needs no installed clrip.
export(EXPORT clripTargets NAMESPACE clrip::)
configure_file(cmake/plugin.cmake plugin.cmake COPYONLY)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libclrip-dev RENAME copyright
        COMPONENT library)
if(NOT CLRIP_BUILD_PROGRAM)
  return()
endif()

install(TARGETS clrip COMPONENT program)
if(CLRIP_BUILD_BENCHMARKS)
  install(TARGETS clrip-bench COMPONENT program OPTIONAL)
endif()
install(FILES cli/completion.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME clrip COMPONENT program)
install(DIRECTORY configs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/clrip USE_SOURCE_PERMISSIONS
        COMPONENT program)
# The docs keep their places in the checkout, so that their links work. Debian wants a `copyright` too.
install(FILES README.md CITATION.cff LICENSE TYPE DOC COMPONENT program)
install(FILES LICENSE TYPE DOC RENAME copyright COMPONENT program)
install(DIRECTORY docs TYPE DOC COMPONENT program)
foreach(folder analysis/statistics engine/algorithms/exact engine/algorithms/lns experiments/tune)
  install(FILES ${folder}/README.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/${folder} COMPONENT program)
endforeach()
install(DIRECTORY results/records results/reference DESTINATION ${CMAKE_INSTALL_DOCDIR}/results COMPONENT program)

set(schemas ${PROJECT_BINARY_DIR}/schemas)
add_custom_command(OUTPUT ${schemas}/spec.schema.json ${schemas}/instance.schema.json
  COMMAND clrip schema spec -o ${schemas}/spec.schema.json
  COMMAND clrip schema instance -o ${schemas}/instance.schema.json
  DEPENDS clrip COMMENT "Writing the JSON Schemas" VERBATIM)
add_custom_target(clrip_schemas ALL DEPENDS ${schemas}/spec.schema.json)
install(DIRECTORY ${schemas} DESTINATION ${CMAKE_INSTALL_DATADIR}/clrip COMPONENT program)
