# What other CMake projects use. The names are the same in a subproject and in the installed package.
add_library(polyinv-annotations INTERFACE)
target_include_directories(polyinv-annotations INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(PolyInv PROPERTIES
  POLYINV_LLVM_VERSION ${LLVM_VERSION} EXPORT_PROPERTIES POLYINV_LLVM_VERSION)

set(exported_targets polyinv-annotations polyinv-library PolyInv polyinv polyinv-check)
set(exported_names annotations library plugin command check)
foreach(target name IN ZIP_LISTS exported_targets exported_names)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  if(name MATCHES "command|check")
    add_executable(polyinv::${name} ALIAS ${target})
  else()
    add_library(polyinv::${name} ALIAS ${target})
  endif()
endforeach()

# Ninja compiles a target's objects without waiting for the libraries that the target depends on.
# It does wait for a custom target.
add_custom_target(polyinv-plugin-built)
add_dependencies(polyinv-plugin-built PolyInv polyinv-pass)
include(enable.cmake)

if(POLYINV_INSTALL)
  include(install.cmake)
endif()
