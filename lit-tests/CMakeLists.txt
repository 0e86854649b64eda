find_library(CMOCKA_LIBRARY cmocka REQUIRED)

# Each unit/NAME.c is one cmocka program, build/unit/NAME, linked with all of unit/support/.
file(GLOB support_sources CONFIGURE_DEPENDS unit/support/*.c)
add_library(unit-support STATIC EXCLUDE_FROM_ALL ${support_sources} $<TARGET_OBJECTS:polyinv-core>)
target_link_libraries(unit-support PUBLIC polyinv-core ${CMOCKA_LIBRARY})

add_custom_target(unit-tests)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.c)
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(unit-${name} EXCLUDE_FROM_ALL ${source})
  set_target_properties(unit-${name} PROPERTIES
    OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/unit)
  target_link_libraries(unit-${name} PRIVATE unit-support)
  if(name MATCHES "^lift-")
    target_link_libraries(unit-${name} PRIVATE polyinv-lift polyinv-llvm)
  endif()
  add_dependencies(unit-tests unit-${name})
endforeach()
target_sources(unit-evaluate PRIVATE ${PROJECT_SOURCE_DIR}/pass/emit/evaluate.c)
target_include_directories(unit-evaluate PRIVATE ${PROJECT_SOURCE_DIR}/pass)
target_link_libraries(unit-evaluate PRIVATE polyinv-llvm)

# Debian puts lit in another place in each release of LLVM.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_path(lit_folder lit/main.py NO_CACHE NO_DEFAULT_PATH REQUIRED
  PATHS ${POLYINV_LLVM_TOOLS_DIR}/../utils/lit ${POLYINV_LLVM_TOOLS_DIR}/../build/utils/lit)
configure_file(support/lit.site.cfg.py.in lit.site.cfg.py @ONLY)
configure_file(support/lit.in ${PROJECT_BINARY_DIR}/lit @ONLY USE_SOURCE_PERMISSIONS)
