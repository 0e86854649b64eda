# The kernel's sources are built in, so that the checker runs without libpolyinv and FLINT.
file(GLOB kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/runtime/proof/kernel/*.c)
add_executable(polyinv-check main.c read.c describe.c ${kernel_sources})
target_include_directories(polyinv-check PRIVATE ${PROJECT_SOURCE_DIR}/runtime/proof)
target_link_libraries(polyinv-check PRIVATE ${GMP_LIBRARY} ${JANSSON_LIBRARY})
