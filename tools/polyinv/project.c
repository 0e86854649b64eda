#include "project.h"

#include <errno.h>
#include <jansson.h>
#include <string.h>
#include <sys/stat.h>

#include "build_flags.h"
#include "files.h"

static const char *text_of(polyinv_arena *arena, const json_t *string) {
    return json_is_string(string) ? polyinv_format(arena, "%s", json_string_value(string)) : NULL;
}

static const char *read_command(word_list *command, polyinv_arena *arena, const json_t *entry) {
    const json_t *arguments = json_object_get(entry, "arguments");
    const char *line = text_of(arena, json_object_get(entry, "command"));
    for (size_t i = 0; i < json_array_size(arguments); i++) {
        const char *word = text_of(arena, json_array_get(arguments, i));
        if (!word)
            return "an item of \"arguments\" is not a string";
        add_words(arena, command, word, NULL);
    }
    if (!command->count && line && !split_words(arena, command, line))
        return "its \"command\" has a quote that is not closed";
    return command->count ? NULL : "it has no \"arguments\" and no \"command\"";
}

/* Leaves the suffix NULL for a file in some other language. */
static const char *read_entry(input *file, polyinv_arena *arena, const json_t *entry,
                              const char *database_folder) {
    const char *directory = text_of(arena, json_object_get(entry, "directory"));
    const char *path = text_of(arena, json_object_get(entry, "file"));
    if (!directory || !path)
        return directory ? "it has no \"file\"" : "it has no \"directory\"";
    word_list command = {0};
    const char *fault = read_command(&command, arena, entry);
    if (fault)
        return fault;
    file->directory = full_path(arena, database_folder, directory);
    file->path = full_path(arena, file->directory, path);
    take_build_command(file, arena, command);
    return NULL;
}

static const char *read_entries(input_list *inputs, polyinv_arena *arena, const request *wanted,
                                const json_t *entries, const char *path) {
    if (!json_is_array(entries))
        return polyinv_format(arena, "%s: expected a list of compile commands", path);
    const char *folder = full_path(arena, wanted->start_folder, folder_of(arena, path));
    for (size_t i = 0; i < json_array_size(entries); i++) {
        input file = {0};
        const char *fault = read_entry(&file, arena, json_array_get(entries, i), folder);
        if (fault)
            return polyinv_format(arena, "%s: entry %zu: %s", path, i + 1, fault);
        file.name = path_from(wanted->start_folder, file.path);
        add_word_list(arena, &file.flags, wanted->compiler_flags);
        if (file.suffix)
            POLYINV_PUSH(arena, inputs->items, inputs->count, file);
    }
    return inputs->count ? NULL : polyinv_format(arena, "%s lists no C or C++ file", path);
}

static const char *select_named(input_list *inputs, polyinv_arena *arena, word_list names,
                                input_list all, const char *database) {
    for (size_t i = 0; i < names.count; i++) {
        size_t before = inputs->count;
        for (size_t j = 0; j < all.count; j++)
            if (same_file(names.items[i], all.items[j].path))
                POLYINV_PUSH(arena, inputs->items, inputs->count, all.items[j]);
        if (inputs->count == before)
            return polyinv_format(arena, "%s does not list '%s'", database, names.items[i]);
    }
    return NULL;
}

const char *read_project(input_list *inputs, polyinv_arena *arena, const request *wanted) {
    struct stat about;
    const char *path = wanted->project;
    bool is_folder = stat(path, &about) == 0 && S_ISDIR(about.st_mode);
    if (is_folder)
        path = polyinv_format(arena, "%s%scompile_commands.json", path,
                              path[strlen(path) - 1] == '/' ? "" : "/");
    contents text = read_text_file(arena, path);
    if (!text.bytes)
        return polyinv_format(
            arena, "cannot read '%s': %s%s", path, strerror(errno),
            is_folder ? "; cmake -DCMAKE_EXPORT_COMPILE_COMMANDS=ON or bear writes it" : "");
    json_error_t error;
    json_t *entries = json_loadb(text.bytes, text.size, 0, &error);
    if (!entries)
        return polyinv_format(arena, "%s:%d:%d: this is not valid JSON: %s", path, error.line,
                              error.column, error.text);
    input_list all = {0};
    const char *fault = read_entries(&all, arena, wanted, entries, path);
    json_decref(entries);
    if (!fault && wanted->files.count)
        return select_named(inputs, arena, wanted->files, all, path);
    *inputs = all;
    return fault;
}
