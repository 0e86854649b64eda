include(${CMAKE_CURRENT_LIST_DIR}/polyinv-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/enable.cmake)
