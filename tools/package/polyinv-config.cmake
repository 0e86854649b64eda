# The prefix is found from this folder, so a link such as /lib -> /usr/lib is followed first.
file(REAL_PATH "${CMAKE_CURRENT_LIST_DIR}" polyinv_package_folder)
include("${polyinv_package_folder}/polyinv-targets.cmake")
include("${polyinv_package_folder}/enable.cmake")
unset(polyinv_package_folder)
