# Each version is the oldest series that the tests have passed with; docs/install.md lists the systems.
set(clrip_oldest_GNU 11)
set(clrip_oldest_Clang 14)
if(CMAKE_CXX_COMPILER_VERSION VERSION_LESS "${clrip_oldest_${CMAKE_CXX_COMPILER_ID}}")
  message(FATAL_ERROR "clrip needs gcc ${clrip_oldest_GNU} or clang ${clrip_oldest_Clang}, or a later one, and "
                      "${CMAKE_CXX_COMPILER} is ${CMAKE_CXX_COMPILER_VERSION}. See \"Without root\" in docs/install.md.")
endif()

# cmake/clripConfig.cmake.in repeats those that a program links through the library.
find_package(PkgConfig REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(fmt 8.1 REQUIRED)
find_package(Threads REQUIRED)
find_package(nlohmann_json 3.9 REQUIRED)
pkg_check_modules(clrip_yaml REQUIRED IMPORTED_TARGET yaml-cpp>=0.7)
pkg_check_modules(clrip_xxhash REQUIRED IMPORTED_TARGET libxxhash>=0.8)
pkg_check_modules(clrip_workbook REQUIRED IMPORTED_TARGET libzip>=1.7 expat>=2.4)
pkg_check_modules(clrip_clp REQUIRED IMPORTED_TARGET clp>=1.17)
pkg_check_modules(clrip_muparser REQUIRED IMPORTED_TARGET muparser>=2.2.6)

if(CLRIP_BUILD_PROGRAM)
  find_package(CLI11 2.1 REQUIRED)
  find_package(SQLite3 3.24 REQUIRED)
  find_package(TBB 2021 REQUIRED)
endif()
