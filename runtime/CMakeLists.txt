find_package(Threads REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
find_library(JANSSON_LIBRARY jansson REQUIRED)

# The objects on their own let the unit tests reach what the shared library hides.
file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.c)
add_library(polyinv-core OBJECT ${core_sources})
target_include_directories(polyinv-core PUBLIC ${PROJECT_SOURCE_DIR}/include .)
target_compile_options(polyinv-core PRIVATE -fno-semantic-interposition)
target_link_libraries(polyinv-core PUBLIC
  ${FLINT_LIBRARY} ${GMP_LIBRARY} ${JANSSON_LIBRARY} Threads::Threads ${CMAKE_DL_LIBS} m)

add_library(polyinv-library SHARED)
set_target_properties(polyinv-library PROPERTIES OUTPUT_NAME polyinv
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(polyinv-library PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(polyinv-library PRIVATE polyinv-core PUBLIC ${GMP_LIBRARY})
target_link_options(polyinv-library PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
