add_library(clrip_fuzz_readers OBJECT)
clrip_unit(clrip_fuzz_readers readers
  ../support/workbooks.cpp
  main.cpp
  readers.cpp)
clrip_configure(clrip_fuzz_readers)
clrip_skip_optimisation(clrip_fuzz_readers)
target_link_libraries(clrip_fuzz_readers PUBLIC clrip::experiments)

if(CLRIP_BUILD_FUZZER)
  add_executable(clrip-fuzz)
  target_link_libraries(clrip-fuzz PRIVATE clrip_fuzz_readers)
  target_link_options(clrip-fuzz PRIVATE -fsanitize=fuzzer)
  set_target_properties(clrip-fuzz PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
target_link_libraries(clrip_fuzz_readers PRIVATE PkgConfig::clrip_workbook)
