cmake_minimum_required(VERSION 3.25)
project(polyinv VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Finds polynomial invariants in LLVM IR and proves them exactly")

option(POLYINV_TESTS "Configure the tests" ${PROJECT_IS_TOP_LEVEL})
option(POLYINV_INSTALL "Add the rules for cmake --install and CPack" ${PROJECT_IS_TOP_LEVEL})
option(POLYINV_WERROR "Make compiler warnings errors" ${PROJECT_IS_TOP_LEVEL})

if(NOT PROJECT_IS_TOP_LEVEL)
  include(tools/package/subproject.cmake)
elseif(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS ON)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})
add_compile_options(-Wall -Wextra $<$<BOOL:${POLYINV_WERROR}>:-Werror> -ffp-contract=off)
add_compile_definitions(_GNU_SOURCE POLYINV_VERSION="${PROJECT_VERSION}")

# The build folder and an installed prefix have one layout, and both can be moved.
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_BUILD_WITH_INSTALL_RPATH ON)
set(CMAKE_INSTALL_RPATH $ORIGIN/../lib)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

add_subdirectory(runtime)
add_subdirectory(pass)
add_subdirectory(tools)
if(POLYINV_TESTS)
  add_subdirectory(lit-tests)
endif()
