# Only the polyinv command links this: the plugin never seeks witnesses.
file(GLOB replay_sources CONFIGURE_DEPENDS *.c)
add_library(polyinv-replay STATIC ${replay_sources} ../shim/signatures.cpp)
target_link_libraries(polyinv-replay PUBLIC polyinv-lift ${CMAKE_DL_LIBS})
