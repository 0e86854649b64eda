#include "describe.h"

#include <string.h>

/* A control character could make a label pass for a line of our own. */
static void put_label(FILE *out, const json_t *label, const char *otherwise) {
    enum { MOST_BYTES = 1024 };
    const char *text = json_is_string(label) ? json_string_value(label) : otherwise;
    for (const char *c = text; *c && c - text < MOST_BYTES; c++)
        (void)fputc((unsigned char)*c < ' ' || *c == '\x7f' ? '?' : *c, out);
}

static void put_place(FILE *out, const json_t *item) {
    static const char *const keys[] = {"line", "column"};
    put_label(out, json_object_get(item, "file"), "<unknown>");
    for (size_t i = 0; i < 2 && json_integer_value(json_object_get(item, keys[i])) > 0; i++)
        (void)fprintf(out, ":%" JSON_INTEGER_FORMAT,
                      json_integer_value(json_object_get(item, keys[i])));
    (void)fputs(": in ", out);
    put_label(out, json_object_get(item, "function"), "<unknown>");
    (void)fputs(": ", out);
}

static void put_term(FILE *out, const exact_term *term, const json_t *names) {
    mpq_t size;
    mpq_init(size);
    mpq_abs(size, term->coefficient);
    bool started = mpq_cmp_ui(size, 1, 1) != 0;
    if (started)
        mpq_out_str(out, 10, size);
    mpq_clear(size);
    for (size_t v = 0; v < KERNEL_MAX_VARIABLES; v++) {
        unsigned power = term->monomial.exponents[v];
        if (power == 0)
            continue;
        char unnamed[sizeof "x64"];
        (void)snprintf(unnamed, sizeof unnamed, "x%zu", v);
        (void)fputs(started ? "*" : "", out);
        put_label(out, json_array_get(names, v), unnamed);
        if (power > 1)
            (void)fprintf(out, "^%u", power);
        started = true;
    }
    (void)fputs(started ? "" : "1", out);
}

static void put_atom(FILE *out, const kernel_atom *atom, const json_t *names) {
    static const char *const relations[] = {
        [KERNEL_EQ] = "==", [KERNEL_GE] = ">=", [KERNEL_GT] = ">", [KERNEL_NE] = "!="};
    for (size_t i = 0; i < atom->poly.count; i++) {
        if (mpq_sgn(atom->poly.terms[i].coefficient) < 0)
            (void)fputs(i ? " - " : "-", out);
        else if (i)
            (void)fputs(" + ", out);
        put_term(out, &atom->poly.terms[i], names);
    }
    (void)fprintf(out, "%s %s 0", atom->poly.count ? "" : "0", relations[atom->relation]);
}

static const char *caveat_of(const json_t *unit) {
    static const char *const caveats[2][2] = {
        {"", " (for bounded runs)"}, {" (over the reals)", " (over the reals, for bounded runs)"}};
    const json_t *words = json_object_get(unit, "idealisations");
    bool reals = false;
    bool bounded = false;
    for (size_t i = 0; i < json_array_size(words); i++) {
        reals = reals || strcmp(json_string_value(json_array_get(words, i)), "reals") == 0;
        bounded = bounded || strcmp(json_string_value(json_array_get(words, i)), "bounded") == 0;
    }
    return caveats[reals][bounded];
}

void describe_unit(FILE *out, const kernel_unit *unit, const json_t *json, bool facts) {
    const char *caveat = caveat_of(json);
    for (size_t l = 0; facts && l < unit->location_count; l++) {
        const json_t *location = json_array_get(json_object_get(json, "locations"), l);
        for (size_t i = 0; i < unit->locations[l].facts.count; i++) {
            put_place(out, location);
            put_label(out, json_object_get(location, "kind"), "label");
            (void)fputs(" fact: ", out);
            put_atom(out, &unit->locations[l].facts.items[i], json_object_get(location, "names"));
            (void)fprintf(out, "%s\n", caveat);
        }
    }
    for (size_t i = 0; i < unit->goal_count; i++) {
        const json_t *goal = json_array_get(json_object_get(json, "goals"), i);
        if (unit->goals[i].side)
            continue;
        put_place(out, goal);
        put_label(out, json_object_get(goal, "description"), "goal");
        if (unit->goals[i].claimed)
            (void)fprintf(out, " proved%s\n", caveat);
        else
            (void)fputs(" not claimed\n", out);
    }
}
