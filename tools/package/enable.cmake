# polyinv_enable(<target> [OPTIONS <name=value>...])
#
# Compiles the target's C and C++ with the plugin, and lets it include <polyinv.h>. With a compiler
# that cannot load the plugin it warns, and the annotations still compile.
function(polyinv_enable target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "" OPTIONS)
  if(NOT TARGET ${target} OR given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "Usage: polyinv_enable(<target> [OPTIONS <name=value>...])")
  endif()
  target_include_directories(${target} SYSTEM PRIVATE
    $<TARGET_PROPERTY:polyinv::annotations,INTERFACE_INCLUDE_DIRECTORIES>)

  get_target_property(llvm polyinv::plugin POLYINV_LLVM_VERSION)
  set(flags -fpass-plugin=$<TARGET_FILE:polyinv::plugin>)
  if(given_OPTIONS)
    list(JOIN given_OPTIONS "," options)
    # Clang 19 reads -mllvm before it loads a pass plugin, unless that is also named as a plugin.
    list(APPEND flags -fplugin=$<TARGET_FILE:polyinv::plugin> "SHELL:-mllvm -polyinv=${options}")
  endif()

  set(enabled FALSE)
  foreach(language C CXX)
    if(CMAKE_${language}_COMPILER_ID STREQUAL "Clang"
       AND CMAKE_${language}_COMPILER_VERSION MATCHES "^${llvm}\\.")
      target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:${language}>:${flags}>")
      set(enabled TRUE)
    elseif(CMAKE_${language}_COMPILER_ID)
      message(WARNING "polyinv will not analyse the ${language} files of ${target}: its plugin needs "
        "clang-${llvm}, and CMAKE_${language}_COMPILER is ${CMAKE_${language}_COMPILER}.")
    endif()
  endforeach()
  if(enabled AND TARGET polyinv-plugin-built)
    add_dependencies(${target} polyinv-plugin-built)
  endif()
endfunction()
