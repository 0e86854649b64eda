# The rules for cmake --install, and the Debian package that CPack makes of them.
set(package_folder lib/cmake/polyinv)
install(TARGETS ${exported_targets} EXPORT polyinv-targets
  RUNTIME DESTINATION bin LIBRARY DESTINATION lib INCLUDES DESTINATION include)
install(TARGETS polyinv-pass LIBRARY DESTINATION lib)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/ DESTINATION include)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs/ DESTINATION share/doc/polyinv)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(polyinv-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT polyinv-targets NAMESPACE polyinv:: DESTINATION ${package_folder})
install(FILES polyinv-config.cmake enable.cmake
  ${CMAKE_CURRENT_BINARY_DIR}/polyinv-config-version.cmake DESTINATION ${package_folder})

configure_file(polyinv.pc.in polyinv.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/polyinv.pc DESTINATION lib/pkgconfig)

add_custom_command(OUTPUT polyinv.1 DEPENDS polyinv polyinv.1.in manual.cmake
  COMMAND ${CMAKE_COMMAND} -DCOMMAND=$<TARGET_FILE:polyinv> -DPROJECT_VERSION=${PROJECT_VERSION}
    -P ${CMAKE_CURRENT_SOURCE_DIR}/manual.cmake)
add_custom_target(polyinv-manual ALL DEPENDS polyinv.1)
configure_file(polyinv-check.1.in polyinv-check.1 @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/polyinv.1 ${CMAKE_CURRENT_BINARY_DIR}/polyinv-check.1
  DESTINATION share/man/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The polyinv project")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_RELEASE llvm${LLVM_VERSION})
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
  "A pass plugin for clang and opt, a command, a certificate checker and a C library.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps cannot see the compiler that the command runs, nor the solvers that are loaded late,
# and it misses libLLVM behind the run path.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "clang-${LLVM_VERSION}, libllvm${LLVM_VERSION}, coinor-libipopt1v5, libdsdp-5.8gf")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "llvm-${LLVM_VERSION}, libgmp-dev")
include(CPack)
