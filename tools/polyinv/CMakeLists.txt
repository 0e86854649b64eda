file(GLOB command_sources CONFIGURE_DEPENDS *.c)
add_executable(polyinv ${command_sources} ${PROJECT_SOURCE_DIR}/pass/shim/debug_info.cpp)
target_link_libraries(polyinv PRIVATE polyinv-replay polyinv-llvm ${JANSSON_LIBRARY})
target_compile_definitions(polyinv PRIVATE LLVM_TOOLS_DIR="${POLYINV_LLVM_TOOLS_DIR}")

# The command finds <polyinv.h> in ../include, in the build folder as in an installed prefix.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include SYMBOLIC)
