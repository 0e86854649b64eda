# Writes polyinv.1 with the options that COMMAND --help lists, so that the two cannot drift apart.
execute_process(COMMAND ${COMMAND} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
string(REGEX REPLACE "^.*\nOptions:(.*)\n\nExit status:.*$" ".SH OPTIONS\\1" OPTIONS "${help}")
string(REPLACE "\n\nAnalysis options:" "\n.SS Analysis options" OPTIONS "${OPTIONS}")
string(REGEX REPLACE "\n +((-., )?--[^ \n]+)[ \n]+" "\n.TP\n.B \\1\n" OPTIONS "${OPTIONS}")
string(REPLACE "-" "\\-" OPTIONS "${OPTIONS}")
configure_file(${CMAKE_CURRENT_LIST_DIR}/polyinv.1.in polyinv.1 @ONLY)
file(TOUCH polyinv.1)
