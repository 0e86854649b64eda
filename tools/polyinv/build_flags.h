/* From a build's command for one file to the flags that the analysis needs. */
#ifndef POLYINV_COMMAND_BUILD_FLAGS_H
#define POLYINV_COMMAND_BUILD_FLAGS_H

#include "job.h"

/* Sets the flags and the suffix of a file that has its path and directory. The flags keep what
 * decides the program's meaning, and lose what writes files or loads plugins. The suffix stays NULL
 * if the file is neither C nor C++. The build's own compiler is never run. */
void take_build_command(input *file, polyinv_arena *arena, word_list command);

/* Removes the flags that clang's diagnostics call unknown, such as those that only GCC has.
 * Returns whether there were any. */
bool drop_unknown_flags(word_list *flags, polyinv_arena *arena, const char *diagnostics);

#endif
