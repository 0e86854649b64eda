/* Whole files in and out. */
#ifndef POLYINV_COMMAND_FILES_H
#define POLYINV_COMMAND_FILES_H

#include <stdbool.h>

#include "polyinv/arena.h"

/* A zero byte follows the `size` bytes. On failure `bytes` is NULL, and errno says why. */
typedef struct {
    char *bytes;
    size_t size;
} contents;

/* Reads from the start of the file, or from a pipe until it ends. */
contents read_descriptor(polyinv_arena *arena, int descriptor);

contents read_file(polyinv_arena *arena, const char *path);

/* The same without a byte-order mark. If that says UTF-16, the text is converted to UTF-8. */
contents read_text_file(polyinv_arena *arena, const char *path);

/* Returns a descriptor of an empty file that has no name, or -1. */
int open_scratch_file(void);

/* Returns false, with errno set, if not every byte was written. */
bool write_descriptor(int descriptor, const char *bytes, size_t size);

/* Replaces the file in one step, so that nobody sees a part of it, even after an interrupt. Returns
 * false, with errno set, if it could not. */
bool replace_file(polyinv_arena *arena, const char *path, const char *text);

/* Whether replace_file has a chance. Sets errno if not. */
bool can_replace_file(polyinv_arena *arena, const char *path);

/* Whether both paths lead to one existing file. */
bool same_file(const char *path, const char *other);

/* The folder that holds `path`. */
const char *folder_of(polyinv_arena *arena, const char *path);

/* The absolute path of `path` as seen from the absolute `folder`, with no links or dots before its
 * last part if its folder exists. */
const char *full_path(polyinv_arena *arena, const char *folder, const char *path);

/* An absolute path, made relative if it lies under `folder`. */
const char *path_from(const char *folder, const char *path);

#endif
