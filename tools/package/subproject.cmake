# Under FetchContent or add_subdirectory, polyinv is a tool of the outer build. It runs inside the
# compiler, so it is optimised, and flags that are meant for the outer project's code stay out.
set_directory_properties(PROPERTIES COMPILE_OPTIONS "" LINK_OPTIONS "")
foreach(kind C CXX EXE_LINKER SHARED_LINKER MODULE_LINKER)
  string(REGEX REPLACE "(^| )(-fsanitize|-ffast-math|-Ofast|-Werror|--coverage)[^ ]*" ""
    CMAKE_${kind}_FLAGS "${CMAKE_${kind}_FLAGS}")
endforeach()
set(CMAKE_C_VISIBILITY_PRESET default)
add_compile_options(-O2)

# The plugin has to fit the compiler that will load it.
if(CMAKE_C_COMPILER_ID STREQUAL "Clang" AND CMAKE_C_COMPILER_VERSION MATCHES "^(19|22)\\.")
  set(LLVM_VERSION ${CMAKE_MATCH_1} CACHE STRING "The major version of LLVM: 22 or 19")
endif()
