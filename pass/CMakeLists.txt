set(default_llvm_version 22)
if(NOT "$ENV{LLVM_VERSION}" STREQUAL "")
  set(default_llvm_version $ENV{LLVM_VERSION})
endif()
set(LLVM_VERSION ${default_llvm_version} CACHE STRING "The major version of LLVM: 22 or 19")

# The answer is not cached, so that it follows a change of LLVM_VERSION.
find_program(llvm_config NAMES llvm-config-${LLVM_VERSION} llvm-config NO_CACHE
  HINTS /usr/lib/llvm-${LLVM_VERSION}/bin)
if(llvm_config)
  foreach(query version includedir libdir bindir has-rtti)
    execute_process(COMMAND ${llvm_config} --${query} OUTPUT_VARIABLE llvm_${query}
      OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  endforeach()
endif()
if(NOT llvm_version MATCHES "^${LLVM_VERSION}\\." OR NOT EXISTS ${llvm_includedir}/llvm/Pass.h)
  message(FATAL_ERROR "LLVM ${LLVM_VERSION} was not found. Install llvm-${LLVM_VERSION}-dev, "
    "put its llvm-config in PATH, or set LLVM_VERSION.")
endif()
find_library(llvm_library NAMES LLVM-${LLVM_VERSION} LLVM HINTS ${llvm_libdir} NO_CACHE REQUIRED)
set(POLYINV_LLVM_TOOLS_DIR ${llvm_bindir} CACHE INTERNAL "Where opt, clang and FileCheck are")

# A plugin takes LLVM's symbols from the program that loads it, so it needs only the headers.
add_library(polyinv-llvm-headers INTERFACE)
target_include_directories(polyinv-llvm-headers SYSTEM INTERFACE ${llvm_includedir})
target_compile_options(polyinv-llvm-headers INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions>)
if(NOT llvm_has-rtti)
  target_compile_options(polyinv-llvm-headers INTERFACE $<$<COMPILE_LANGUAGE:CXX>:-fno-rtti>)
endif()
add_library(polyinv-llvm INTERFACE)
target_link_libraries(polyinv-llvm INTERFACE polyinv-llvm-headers ${llvm_library})

include_directories(${PROJECT_SOURCE_DIR}/include .)

file(GLOB lift_sources CONFIGURE_DEPENDS lift/*.c shim/queries.cpp shim/workshop.cpp)
add_library(polyinv-lift STATIC ${lift_sources})
target_include_directories(polyinv-lift PUBLIC ${PROJECT_SOURCE_DIR}/include .)
target_link_libraries(polyinv-lift PUBLIC polyinv-llvm-headers polyinv-library m)

add_subdirectory(replay)

# The lifter and the emitters, which need the core. PolyInv.so loads them when there is work.
file(GLOB emit_sources CONFIGURE_DEPENDS emit/*.c)
add_library(polyinv-pass MODULE ${emit_sources} shim/edits.cpp)
set_target_properties(polyinv-pass PROPERTIES BUILD_RPATH_USE_ORIGIN ON INSTALL_RPATH $ORIGIN)
target_link_libraries(polyinv-pass PRIVATE polyinv-lift)
target_link_options(polyinv-pass PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/emit/exports.map)

add_library(PolyInv MODULE shim/plugin.cpp shim/loader.c lift/markers.c)
set_target_properties(PolyInv PROPERTIES PREFIX ""
  C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
target_compile_definitions(PolyInv PRIVATE POLYINV_VERSION="${PROJECT_VERSION}")
target_link_libraries(PolyInv PRIVATE polyinv-llvm-headers ${CMAKE_DL_LIBS})
add_dependencies(PolyInv polyinv-pass)
