#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "words.h"

contents read_descriptor(polyinv_arena *arena, int descriptor) {
    struct stat about;
    if (fstat(descriptor, &about) != 0)
        return (contents){0};
    lseek(descriptor, 0, SEEK_SET);
    size_t capacity = (size_t)about.st_size + 64;
    contents file = {.bytes = POLYINV_NEW(arena, char, capacity + 1)};
    for (;;) {
        ssize_t got = read(descriptor, file.bytes + file.size, capacity - file.size);
        if (got <= 0)
            return got == 0 ? file : (contents){0};
        file.size += (size_t)got;
        if (file.size == capacity) {
            capacity *= 2;
            file.bytes = memcpy(POLYINV_NEW(arena, char, capacity + 1), file.bytes, file.size);
        }
    }
}

contents read_file(polyinv_arena *arena, const char *path) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return (contents){0};
    contents file = read_descriptor(arena, descriptor);
    int cause = errno;
    close(descriptor);
    errno = cause;
    return file;
}

static contents from_utf16(polyinv_arena *arena, contents wide) {
    size_t room = 2 * wide.size;
    char *start = POLYINV_NEW(arena, char, room + 1), *end = start;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if (converter == (iconv_t)-1)
        return (contents){0};
    bool valid = iconv(converter, &wide.bytes, &wide.size, &end, &room) != (size_t)-1;
    iconv_close(converter);
    errno = EILSEQ;
    return valid ? (contents){start, (size_t)(end - start)} : (contents){0};
}

contents read_text_file(polyinv_arena *arena, const char *path) {
    contents file = read_file(arena, path);
    if (!file.bytes)
        return file;
    if (starts_with(file.bytes, "\xFF\xFE") || starts_with(file.bytes, "\xFE\xFF"))
        return from_utf16(arena, file);
    size_t mark = starts_with(file.bytes, "\xEF\xBB\xBF") ? 3 : 0;
    return (contents){file.bytes + mark, file.size - mark};
}

int open_scratch_file(void) {
    return memfd_create("polyinv", MFD_CLOEXEC);
}

bool write_descriptor(int descriptor, const char *bytes, size_t size) {
    while (size) {
        ssize_t written = write(descriptor, bytes, size);
        if (written < 0)
            return false;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

static bool write_and_close(int descriptor, const char *text) {
    if (descriptor < 0)
        return false;
    bool written = write_descriptor(descriptor, text, strlen(text));
    return close(descriptor) == 0 && written;
}

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

bool replace_file(polyinv_arena *arena, const char *path, const char *text) {
    struct stat about;
    bool exists = stat(path, &about) == 0;
    if (exists && !S_ISREG(about.st_mode)) /* a device or a pipe must stay what it is */
        return write_and_close(open(path, O_WRONLY | O_CLOEXEC), text);
    char behind_links[PATH_MAX];
    if (realpath(path, behind_links))
        path = behind_links;

    /* A signal waits until the draft has been renamed or removed. */
    sigset_t all, before;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    char *draft = polyinv_format(arena, "%s/.polyinv-XXXXXX", folder_of(arena, path));
    int descriptor = mkostemp(draft, O_CLOEXEC);
    bool done = write_and_close(descriptor, text) &&
                chmod(draft, exists ? about.st_mode & 0777 : mode_of_new_files()) == 0 &&
                rename(draft, path) == 0;
    int cause = errno;
    if (!done && descriptor >= 0)
        unlink(draft);
    sigprocmask(SIG_SETMASK, &before, NULL);
    errno = cause;
    return done;
}

bool can_replace_file(polyinv_arena *arena, const char *path) {
    struct stat about;
    if (stat(path, &about) != 0)
        return access(folder_of(arena, path), W_OK | X_OK) == 0;
    errno = EISDIR;
    return !S_ISDIR(about.st_mode) && access(path, W_OK) == 0;
}

bool same_file(const char *path, const char *other) {
    struct stat first, second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

const char *folder_of(polyinv_arena *arena, const char *path) {
    return dirname(polyinv_format(arena, "%s", path));
}

const char *full_path(polyinv_arena *arena, const char *folder, const char *path) {
    const char *joined = *path == '/' ? path : polyinv_format(arena, "%s/%s", folder, path);
    char real_folder[PATH_MAX];
    if (!realpath(folder_of(arena, joined), real_folder))
        return joined;
    return polyinv_format(arena, "%s/%s", real_folder[1] ? real_folder : "",
                          basename(polyinv_format(arena, "%s", joined)));
}

const char *path_from(const char *folder, const char *path) {
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}
