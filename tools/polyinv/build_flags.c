#include "build_flags.h"

#include <string.h>

#include "files.h"
#include "front_ends.h"

enum { DEEPEST_RESPONSE_FILE = 8 };

static const char launchers[] = "ccache sccache distcc icecc env";

static const char dropped_with_value[] =
    "-o --output -MF -MT -MQ -MJ -x -mllvm -include-pch -load -plugin -add-plugin -plugin-arg-* "
    "--serialize-diagnostics -serialize-diagnostics -dependency-file -Xlinker -Xassembler --param";

static const char dropped[] =
    "-c -S -E -- -o* --output=* -M* -Wp,-M* -x* -g -g0 -g1 -g2 -g3 -ggdb* -gdwarf* -gsplit-dwarf* "
    "-gline-* -gmlt -gz* -pipe -v -fsyntax-only -emit-* -save-temps* --save-temps* -flto* "
    "-fwhole-program* -fpass-plugin=* -fplugin* -fprofile-* -fcoverage-* -ftest-coverage "
    "--coverage -ftime-* -fsave-optimization-record* -foptimization-record-* -fstack-usage "
    "-fdebug-* -ffile-* -fdiagnostics-* -fcolor-diagnostics -R* -specs=* --specs=* "
    "-fmodule-mapper=* -fdeps-* -fmodules-ts -fmodule-output*";

static const char kept_with_value[] =
    "-D -U -I -include -imacros -isystem -iquote -idirafter -isysroot -iprefix -iwithprefix* "
    "--sysroot -target -arch -Xpreprocessor";

/* Old C that other compilers accept with a warning. */
static const char leniency[] =
    "-Wno-implicit-function-declaration -Wno-implicit-int -Wno-int-conversion "
    "-Wno-incompatible-pointer-types -Wno-return-mismatch";

/* Replaces each @FILE by the words in it. One that cannot be read is left for clang to report. */
static void expand(polyinv_arena *arena, word_list *into, word_list words, const char *directory,
                   int depth) {
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i], *text = NULL;
        word_list inner = {0};
        if (*word == '@' && depth < DEEPEST_RESPONSE_FILE)
            text = read_text_file(arena, full_path(arena, directory, word + 1)).bytes;
        if (text && split_words(arena, &inner, text))
            expand(arena, into, inner, directory, depth + 1);
        else
            add_words(arena, into, word, NULL);
    }
}

/* A cross compiler's name, such as arm-none-eabi-gcc, decides the sizes of the types. */
static void add_target(input *file, polyinv_arena *arena, const char *compiler) {
    static const char *const drivers[] = {"-gcc", "-g++", "-clang", "-cc", "-c++"};
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        const char *driver = strstr(compiler, drivers[i]);
        if (driver && strchr(compiler, '-') < driver) {
            const char *flag =
                polyinv_format(arena, "--target=%.*s", (int)(driver - compiler), compiler);
            add_words(arena, &file->flags, flag, NULL);
            return;
        }
    }
}

static const char *suffix_for(const input *file, const char *compiler, word_list command) {
    const char *language = NULL, *suffix = strrchr(file->path, '.');
    for (size_t i = 0; i < command.count; i++)
        if (starts_with(command.items[i], "-x") && command.items[i][2])
            language = command.items[i] + 2;
        else if (strcmp(command.items[i], "-x") == 0 && i + 1 < command.count)
            language = command.items[i + 1];
    if (language && strcmp(language, "none") != 0)
        return strcmp(language, "c") == 0 ? ".c" : strcmp(language, "c++") == 0 ? ".cpp" : NULL;
    if (!suffix || !matches_any(suffix, C_SUFFIXES " " CXX_SUFFIXES))
        return NULL;
    return strstr(compiler, "++") ? ".cpp" : suffix;
}

/* Takes the flag at `first`, and returns how many words it has. What follows -Xclang is judged
 * like any other flag, and has -Xclang before its value too. */
static size_t take_flag(input *file, polyinv_arena *arena, const char **first, size_t left) {
    size_t width = strcmp(*first, "-Xclang") == 0 && left > 1 ? 2 : 1;
    const char *flag = first[width - 1];
    if (matches_any(flag, dropped_with_value))
        return 2 * width;
    if (matches_any(flag, dropped))
        return width;
    if (width == 1 && *flag != '-' &&
        same_file(full_path(arena, file->directory, flag), file->path))
        return width;
    size_t count = matches_any(flag, kept_with_value) ? 2 * width : width;
    add_word_list(arena, &file->flags, (word_list){count < left ? count : left, first});
    return count;
}

void take_build_command(input *file, polyinv_arena *arena, word_list command) {
    word_list words = {0};
    expand(arena, &words, command, file->directory, 0);
    size_t at = 0;
    while (at + 1 < words.count && words.items[at + 1][0] != '-' &&
           (matches_any(basename(words.items[at]), launchers) ||
            strchr(basename(words.items[at]), '=')))
        at++;
    const char *compiler = at < words.count ? basename(words.items[at++]) : "";
    file->suffix = suffix_for(file, compiler, words);
    add_target(file, arena, compiler);
    if (!strstr(compiler, "clang"))
        split_words(arena, &file->flags, leniency);
    while (at < words.count)
        at += take_flag(file, arena, words.items + at, words.count - at);
}

static bool is_called_unknown(polyinv_arena *arena, const char *flag, const char *diagnostics) {
    return strstr(diagnostics, polyinv_format(arena, "error: unknown argument: '%s'", flag)) ||
           strstr(diagnostics, polyinv_format(arena, "error: unknown argument '%s'", flag));
}

bool drop_unknown_flags(word_list *flags, polyinv_arena *arena, const char *diagnostics) {
    word_list known = {0};
    for (size_t i = 0; i < flags->count; i++)
        if (!is_called_unknown(arena, flags->items[i], diagnostics))
            add_words(arena, &known, flags->items[i], NULL);
    bool dropped_some = known.count < flags->count;
    *flags = known;
    return dropped_some;
}
