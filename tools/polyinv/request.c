/* The command's own options, and the parser of its command line. */
#include "request.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_JOBS = 256, MOST_WITNESS_EFFORT = 10000 };

typedef struct {
    const char *name;
    char letter;       /* of the short form, or 0 */
    const char *value; /* how the help shows its value; NULL if it takes none */
    size_t offset;
    const char *help;
} command_option;

/* The value of an option that means standard output when it stands alone. */
static const char optional_file[] = "FILE";

#define FIELD(name) offsetof(request, name)

/* clang-format off */
static const command_option table[] = {
    {"project", 'p', "BUILD_DIR", FIELD(project), "analyse the files of its compile_commands.json"},
    {"jobs", 'j', "N", FIELD(jobs), "files at a time; the default is one for each core"},
    {"json", 0, optional_file, FIELD(json), "print or save the report as JSON"},
    {"sarif", 0, optional_file, FIELD(sarif), "print or save the report as SARIF 2.1.0"},
    {"html", 0, "FILE", FIELD(html), "save the report as a page with plots"},
    {"write-certificate", 0, "FILE", FIELD(certificate), "save the proofs for polyinv-check"},
    {"quiet", 'q', NULL, FIELD(quiet), "list only the goals that are not proved"},
    {"color", 0, "auto|always|never", FIELD(colour), "auto: on a terminal, unless NO_COLOR is set"},
    {"witnesses", 0, "N", FIELD(witnesses), "effort on failing runs: 0 none, 1 the default, 2 twice"},
    {"audit", 0, NULL, FIELD(audit), "also seek runs that fail the proved goals"},
    {"print-cfg", 0, NULL, FIELD(print_cfg), "print the polynomial graphs before the report"},
    {"export", 0, "horn|smtlib|sdpa", FIELD(export), "print the problem for another solver"},
    {"qepcad", 0, "PROGRAM", FIELD(qepcad), "the engine of --strong for templates"},
    {"labels", 0, NULL, FIELD(labels), "for .poly: print an invariant at every label"},
    {"clang", 0, "PROGRAM", FIELD(clang), "the compiler for C and C++"},
    {"rustc", 0, "PROGRAM", FIELD(rustc), "the compiler for Rust"},
    {"help", 'h', NULL, FIELD(help), "print this help"},
    {"version", 0, NULL, FIELD(version), "print the version"},
};
/* clang-format on */

/* The options of the shared table that change code, which this command never does. */
static const char plugin_options[] = "emit fold";

typedef struct {
    request *wanted;
    polyinv_arena *arena;
    char **next, **end;
} parser;

static word_list option_names(polyinv_arena *arena) {
    word_list names = {0};
    polyinv_option_help help;
    for (size_t i = 0; i < COUNT_OF(table); i++)
        add_words(arena, &names, table[i].name, NULL);
    for (size_t i = 0; polyinv_describe_option(&help, i); i++)
        add_words(arena, &names, help.name, NULL);
    return names;
}

static const char *unknown_option(polyinv_arena *arena, const char *word) {
    char *typed = polyinv_format(arena, "%.*s", (int)strcspn(word, "="), word);
    if (matches_any(word, "-I* -D* -U* -O* -W* -g -m32 -m64 -std=*"))
        return polyinv_format(arena, "unknown option '%s'; compiler flags go after '--'", word);
    word_list names = option_names(arena);
    const char *name = typed + strspn(typed, "-");
    const char *nearest = polyinv_nearest_word(name, names.items, names.count);
    for (size_t i = 0; !nearest && strlen(name) > 1 && i < names.count; i++)
        if (starts_with(names.items[i], name))
            nearest = names.items[i];
    if (nearest)
        return polyinv_format(arena, "unknown option '%s'; did you mean '--%s'?", typed, nearest);
    return polyinv_format(arena, "unknown option '%s'; %s", typed,
                          word[1] == '-' ? "--help lists them" : "compiler flags go after '--'");
}

/* A value that is not joined to its option is the next word. */
static const char *take_value(parser *in, const char *joined) {
    if (joined || in->next == in->end || starts_with(*in->next, "--"))
        return joined;
    return *in->next++;
}

static const char *set_own_option(parser *in, const command_option *option, const char *joined) {
    if (!option->value && joined)
        return polyinv_format(in->arena, "option '--%s' takes no value", option->name);
    bool stands_alone = !option->value || (option->value == optional_file && !joined);
    const char *value = stands_alone ? "-" : take_value(in, joined);
    if (!value || !*value)
        return polyinv_format(in->arena, "option '--%s' needs a value: --%s=%s", option->name,
                              option->name, option->value);
    *(const char **)((char *)in->wanted + option->offset) = value;
    return NULL;
}

static const char *parse_long_option(parser *in, const char *word) {
    char *joined = polyinv_format(in->arena, "%s", word + 2);
    const char *name = strsep(&joined, "=");
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (strcmp(name, table[i].name) == 0)
            return set_own_option(in, &table[i], joined);
    if (matches_any(name, plugin_options))
        return polyinv_format(in->arena, "option '%s' changes code, so only the plugin takes it",
                              name);
    polyinv_option_help help;
    for (size_t i = 0; polyinv_describe_option(&help, i); i++) {
        if (strcmp(name, help.name) != 0)
            continue;
        in->wanted->overflow_given |= strcmp(name, "overflow") == 0;
        in->wanted->infer_given |= strcmp(name, "infer") == 0;
        bool is_switch = !joined && strcmp(help.values, "no|yes") == 0;
        const char *value = is_switch ? "yes" : take_value(in, joined);
        return polyinv_set_option(&in->wanted->options, name, value, in->arena);
    }
    return unknown_option(in->arena, word);
}

static const char *parse_short_option(parser *in, const char *word) {
    word_list names = option_names(in->arena);
    for (size_t i = 0; i < names.count; i++)
        if (starts_with(word + 1, names.items[i])) /* as in -json */
            return unknown_option(in->arena, word);
    for (size_t i = 0; i < COUNT_OF(table); i++)
        if (word[1] && word[1] == table[i].letter && (table[i].value || !word[2]))
            return set_own_option(in, &table[i], word[2] ? word + 2 + (word[2] == '=') : NULL);
    return unknown_option(in->arena, word);
}

static long core_count(void) {
    cpu_set_t cores;
    long count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < MOST_JOBS ? count : MOST_JOBS;
}

static const char *check_request(request *wanted, polyinv_arena *arena) {
    char *end = NULL;
    long jobs = wanted->jobs ? strtol(wanted->jobs, &end, 10) : core_count();
    if ((end && *end) || jobs < 1 || jobs > MOST_JOBS)
        return polyinv_format(arena, "option '-j' takes a whole number from 1 to %d, not '%s'",
                              MOST_JOBS, wanted->jobs);
    wanted->job_count = (size_t)jobs;
    long effort = wanted->witnesses ? strtol(wanted->witnesses, &end, 10) : 1;
    if ((end && *end) || effort < 0 || effort > MOST_WITNESS_EFFORT)
        return polyinv_format(arena,
                              "option '--witnesses' takes a whole number from 0 to %d, not '%s'",
                              MOST_WITNESS_EFFORT, wanted->witnesses);
    wanted->witness_effort = (size_t)effort;
    if (wanted->colour && !matches_any(wanted->colour, "auto always never"))
        return polyinv_format(arena, "option '--color' takes auto|always|never, not '%s'",
                              wanted->colour);
    wanted->start_folder = getcwd(POLYINV_NEW(arena, char, PATH_MAX), PATH_MAX);
    if (wanted->project && !wanted->start_folder)
        return "the working directory no longer exists";
    /* Most functions of a project have nothing to prove, and their facts would bury the rest. */
    if (wanted->project && !wanted->infer_given && !wanted->options.strong)
        wanted->options.infer = false;
    return NULL;
}

const char *parse_request(request *wanted, polyinv_arena *arena, int count, char **words) {
    *wanted = (request){.options = polyinv_default_options()};
    parser in = {wanted, arena, words, words + count};
    while (in.next < in.end) {
        const char *word = *in.next++, *fault = NULL;
        if (strcmp(word, "--") == 0)
            break;
        if (word[0] != '-')
            add_words(arena, &wanted->files, word, NULL);
        else
            fault = word[1] == '-' ? parse_long_option(&in, word) : parse_short_option(&in, word);
        if (fault)
            return fault;
    }
    while (in.next < in.end)
        add_words(arena, &wanted->compiler_flags, *in.next++, NULL);
    return check_request(wanted, arena);
}

static void print_option(char letter, const char *name, const char *value, const char *help) {
    enum { HELP_COLUMN = 34 };
    int width = letter ? printf("  -%c, ", letter) : printf("      ");
    width += printf(!value                   ? "--%s"
                    : value == optional_file ? "--%s[=%s]"
                                             : "--%s=%s",
                    name, value);
    if (width >= HELP_COLUMN - 1)
        printf("\n%*s%s\n", HELP_COLUMN, "", help);
    else
        printf("%*s%s\n", HELP_COLUMN - width, "", help);
}

void print_help(void) {
    puts("Usage: polyinv [OPTION]... FILE... [-- COMPILER_FLAG...]\n"
         "       polyinv [OPTION]... -p BUILD_DIR [FILE...] [-- COMPILER_FLAG...]\n\n"
         "Finds polynomial invariants, and proves the assertions and checks of each FILE:\n"
         "C (.c), C++ (.cpp), Rust (.rs), LLVM IR (.ll, .bc) or the paper's language (.poly).\n\n"
         "Options:");
    for (size_t i = 0; i < COUNT_OF(table); i++)
        print_option(table[i].letter, table[i].name, table[i].value, table[i].help);
    puts("\nAnalysis options:");
    polyinv_option_help help;
    for (size_t i = 0; polyinv_describe_option(&help, i); i++)
        if (!matches_any(help.name, plugin_options))
            print_option(0, help.name, help.values, help.help);
    puts("\nExit status:\n"
         "  0  every goal is proved\n"
         "  1  some goal is not proved\n"
         "  2  bad input or usage");
}
