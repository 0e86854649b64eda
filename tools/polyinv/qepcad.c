#include "qepcad.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "process.h"

static const char answer_mark[] = "An equivalent quantifier-free formula:";
static const char cell_mark[] = "Information about the cell (";

static const char *fail(qepcad *engine, const char *why) {
    job_fail(engine->work, "no exact description of the template's solutions: %s", why);
    engine->failed = true;
    return "";
}

static bool mentions(program_run ran, const char *words) {
    return ran.output.bytes && strcasestr(ran.output.bytes, words);
}

/* It takes time to set up its memory, so it gets little at first. */
static program_run run_script(polyinv_arena *arena, const char *program, const char *script) {
    static const char *const memories[] = {"+N1000000", "+N50000000"};
    program_run ran = {0};
    for (size_t i = 0; i < COUNT_OF(memories) && (i == 0 || mentions(ran, "too few cells")); i++) {
        word_list command = {0};
        add_words(arena, &command, program, "-noecho", "-t", "20", memories[i], NULL);
        ran = run_program_on(arena, command, script);
    }
    return ran;
}

/* Its usual projection, McCallum's, is fast but not always valid, and then it only warns. Hong's
 * always is. */
static const char *safe_projection(polyinv_arena *arena, size_t variable_count) {
    const char *list = "h";
    for (size_t i = 2; i < variable_count; i++)
        list = polyinv_format(arena, "%s,h", list);
    return polyinv_format(arena, "proj-operator (%s)\n", list);
}

static bool is_doubtful(program_run ran) {
    return mentions(ran, "warning") || mentions(ran, "error");
}

/* Returns all that it printed. */
static const char *run(qepcad *engine, const char *head, size_t variable_count,
                       const char *commands) {
    polyinv_arena *arena = engine->work->arena;
    const char *program = engine->work->wanted->qepcad ? engine->work->wanted->qepcad : "qepcad";
    if (engine->failed)
        return "";
    program_run ran = run_script(arena, program, polyinv_format(arena, "%s%s", head, commands));
    if (is_doubtful(ran))
        ran = run_script(arena, program,
                         polyinv_format(arena, "%s%s%s", head,
                                        safe_projection(arena, variable_count), commands));
    if (ran.start_error)
        return fail(engine, polyinv_format(arena, "cannot run '%s': %s; install the package qepcad",
                                           program, strerror(ran.start_error)));
    if (ran.status != 0 || !ran.output.bytes || is_doubtful(ran))
        return fail(engine, polyinv_format(arena,
                                           "'%s' failed, or passed 20 seconds or 200 MB (%s); use "
                                           "fewer unknowns or a lower degree",
                                           program, describe_status(arena, ran.status)));
    return ran.output.bytes;
}

/* The four answers that it asks for first. */
static const char *problem(const qepcad *engine, size_t free_count, word_list bound,
                           const char *formula) {
    polyinv_arena *arena = engine->work->arena;
    const char *list = "";
    const char *prefix = "";
    for (size_t i = 0; i < free_count; i++)
        list = polyinv_format(arena, "%s,u%zu", list, i);
    for (size_t i = 0; i < bound.count; i++) {
        list = polyinv_format(arena, "%s,%s", list, bound.items[i]);
        prefix = polyinv_format(arena, "%s(A %s)", prefix, bound.items[i]);
    }
    return polyinv_format(arena, "[polyinv]\n(%s)\n%zu\n%s[%s].\n", list + 1, free_count, prefix,
                          formula);
}

/* It has no constants for truth in its input. */
static const char *answer_in(qepcad *engine, const char *output) {
    const char *start = strstr(output, answer_mark);
    if (!start)
        return engine->failed ? "" : fail(engine, "qepcad gave no formula");
    start += strlen(answer_mark);
    start += strspn(start, "\n ");
    if (starts_with(start, "TRUE") || starts_with(start, "FALSE"))
        return *start == 'T' ? "0 = 0" : "0 /= 0";
    return polyinv_format(engine->work->arena, "%.*s", (int)strcspn(start, "\n"), start);
}

static const char *eliminate(qepcad *engine, size_t free_count, word_list bound,
                             const char *formula) {
    const char *text = problem(engine, free_count, bound, formula);
    return answer_in(engine, run(engine, text, free_count + bound.count, "finish\n"));
}

const char *qepcad_for_all(qepcad *engine, word_list variables, const char *formula) {
    return eliminate(engine, engine->unknown_count, variables, formula);
}

/* A coordinate is shown as "Coordinate 1 = exact", and on its last line as "= decimal". */
static void read_coordinate(polyinv_arena *arena, cell *found, size_t axis, const char *text) {
    const char *mark = polyinv_format(arena, "Coordinate %zu = ", axis + 1);
    const char *start = strstr(text, mark);
    start = start ? start + strlen(mark) : "";
    size_t length = strspn(start, "-/0123456789");
    if (length > 0 && start[length] == '\n') {
        found->point[axis] = polyinv_format(arena, "%.*s", (int)length, start);
        return;
    }
    found->rational = false;
    const char *decimal = start;
    for (const char *line = strchr(start, '\n'); line && line[1] == ' ';
         line = strchr(line + 1, '\n'))
        decimal = line + 1 + strspn(line + 1, " =");
    found->point[axis] = polyinv_format(arena, "%.6g", strtod(decimal, NULL));
}

static cell read_cell(const qepcad *engine, const char *text) {
    cell found = {.rational = true};
    char *next = (char *)text;
    for (size_t axis = 0; axis < engine->unknown_count && *next; axis++, next += *next != '\0') {
        found.index[axis] = (unsigned)strtoul(next, &next, 10);
        found.dimension += found.index[axis] % 2;
        read_coordinate(engine->work->arena, &found, axis, text);
    }
    return found;
}

static int compare_cells(const void *left, const void *right) {
    const cell *a = left, *b = right;
    for (size_t axis = 0; axis < MOST_UNKNOWNS; axis++)
        if (a->index[axis] != b->index[axis])
            return a->index[axis] < b->index[axis] ? -1 : 1;
    return 0;
}

/* The cells that are true after these commands. It splits only along the axes that the formula
 * mentions, so each is mentioned. */
static cell_list cells_after(qepcad *engine, const char *formula, const char *commands) {
    polyinv_arena *arena = engine->work->arena;
    for (size_t i = 0; i < engine->unknown_count; i++)
        if (!strstr(formula, polyinv_format(arena, "u%zu", i)))
            formula = polyinv_format(arena, "[%s] /\\ [u%zu > 0 \\/ u%zu <= 0]", formula, i, i);
    const char *output =
        run(engine, problem(engine, engine->unknown_count, (word_list){0}, formula),
            engine->unknown_count,
            polyinv_format(arena, "full-cad\ngo\ngo\ngo\n%sd-true-cells\nquit\n", commands));
    cell_list cells = {0};
    for (const char *at = output; (at = strstr(at, cell_mark));) {
        at += strlen(cell_mark);
        POLYINV_PUSH(arena, cells.items, cells.count, read_cell(engine, at));
    }
    if (cells.count)
        qsort(cells.items, cells.count, sizeof(cell), compare_cells);
    return cells;
}

cell_list qepcad_cells(qepcad *engine, const char *formula) {
    return cells_after(engine, formula, "");
}

cell_list qepcad_closure(qepcad *engine, const char *formula, cell_list cells, size_t which) {
    const char *commands = "closure2d\n";
    for (size_t i = 0; i < cells.count; i++)
        if (i != which)
            commands = polyinv_format(engine->work->arena, "set-truth-value\n(%u,%u)\n0\n%s",
                                      cells.items[i].index[0], cells.items[i].index[1], commands);
    return cells_after(engine, formula, commands);
}

bool qepcad_holds_between(qepcad *engine, const char *formula, const cell *from, const cell *to) {
    polyinv_arena *arena = engine->work->arena;
    const char *values[MOST_UNKNOWNS] = {0};
    for (size_t i = 0; i < engine->unknown_count; i++)
        values[i] = polyinv_format(arena, "((%s) (1 - t) + (%s) t)", from->point[i], to->point[i]);
    word_list bound = {0};
    add_words(arena, &bound, "t", NULL);
    const char *claim = polyinv_format(arena, "t < 0 \\/ t > 1 \\/ [%s]",
                                       formula_with(arena, formula, values, false));
    return strcmp(eliminate(engine, 0, bound, claim), "0 = 0") == 0;
}

const char *formula_with(polyinv_arena *arena, const char *formula, const char *const *values,
                         bool readable) {
    static const char *const spellings[][2] = {{"/\\", "and"},  {"\\/", "or"}, {"/=", "!="},
                                               {" = ", " == "}, {"[ ", "("},   {" ]", ")"}};
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (!out)
        abort(); /* as arenas do */
    for (const char *c = formula; *c;) {
        size_t k = readable ? 0 : COUNT_OF(spellings);
        while (k < COUNT_OF(spellings) && !starts_with(c, spellings[k][0]))
            k++;
        if (k < COUNT_OF(spellings)) {
            fputs(spellings[k][1], out);
            c += strlen(spellings[k][0]);
        } else if (*c == 'u' && c[1] >= '0' && c[1] < '0' + MOST_UNKNOWNS && values[c[1] - '0']) {
            fputs(values[c[1] - '0'], out);
            c += 2;
        } else {
            bool product = *c == ' ' && c > formula && isdigit((unsigned char)c[-1]) && c[1] == 'u';
            fputc(readable && product ? '*' : *c, out);
            c++;
        }
    }
    fclose(out);
    const char *result = polyinv_format(arena, "%s", text);
    free(text);
    return result;
}
