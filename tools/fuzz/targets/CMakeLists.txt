# Each NAME.c is a libFuzzer target. Every build compiles them, so that they keep up with the
# parsers; only the sanitized build that tools/fuzz/run makes links them, as bin/fuzz-NAME.
option(POLYINV_LIBFUZZER "Link the libFuzzer targets; needs clang and its sanitizers" OFF)
mark_as_advanced(POLYINV_LIBFUZZER)

function(add_fuzzer name)
  if(POLYINV_LIBFUZZER)
    add_executable(fuzz-${name} ${name}.c)
    target_link_options(fuzz-${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz-${name} OBJECT ${name}.c)
  endif()
  target_link_libraries(fuzz-${name} PRIVATE ${ARGN})
endfunction()

add_fuzzer(options polyinv-library)
add_fuzzer(certificate)
add_fuzzer(language polyinv-library)
add_fuzzer(annotation polyinv-lift polyinv-llvm)

if(POLYINV_LIBFUZZER)
  # The whole of polyinv-check, with its main function under another name.
  get_target_property(folder polyinv-check SOURCE_DIR)
  get_target_property(sources polyinv-check SOURCES)
  list(TRANSFORM sources PREPEND ${folder}/ REGEX "^[^/]")
  target_sources(fuzz-certificate PRIVATE ${sources})
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS LINK_LIBRARIES)
    get_property(value TARGET polyinv-check PROPERTY ${property})
    set_property(TARGET fuzz-certificate APPEND PROPERTY ${property} ${value})
  endforeach()
  target_compile_definitions(fuzz-certificate PRIVATE main=checker_main)
endif()
