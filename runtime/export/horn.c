/* The graph as constrained Horn clauses: a predicate for each location, a clause for each edge. */
#include "export/smt.h"
#include "polyinv/export.h"

typedef struct {
    text_buffer *text;
    const polyinv_cfg *cfg;
    size_t first_location;         /* the number of the graph's first predicate */
    polyinv_variable_set integers; /* of the current edge */
} horn_writer;

static const char *sort_name(const polyinv_variable *variable) {
    return variable->sort == POLYINV_INTEGER ? "Int" : "Real";
}

static void write_term(const horn_writer *w, const polyinv_poly *p, size_t term, bool integer) {
    polyinv_arena *arena = w->text->arena;
    fmpq *coefficient = arena_rationals(arena, 1);
    monomial m;
    poly_term_coefficient(coefficient, p, term);
    poly_term_monomial(&m, p, term);
    size_t factors = 0;
    FOR_EACH_VARIABLE(i, p->support) {
        factors += m.exponents[i];
    }
    bool numbered = factors == 0 || !fmpq_is_one(coefficient);
    bool product = factors + numbered > 1;
    text_append(w->text, product ? " (*" : "");
    if (numbered) {
        text_append(w->text, " ");
        smt_number(w->text, coefficient, integer);
    }
    FOR_EACH_VARIABLE(i, p->support) {
        bool converted = !integer && (w->integers & variable_bit(i));
        for (unsigned power = 0; power < m.exponents[i]; power++)
            text_append(w->text, polyinv_format(arena, converted ? " (to_real x%zu)" : " x%zu", i));
    }
    text_append(w->text, product ? ")" : "");
}

static void write_poly(const horn_writer *w, const polyinv_poly *p, bool integer) {
    size_t count = poly_length(p);
    if (count == 0)
        text_append(w->text, integer ? " 0" : " 0.0");
    text_append(w->text, count > 1 ? " (+" : "");
    for (size_t term = 0; term < count; term++)
        write_term(w, p, term, integer);
    text_append(w->text, count > 1 ? ")" : "");
}

static void write_guard(const horn_writer *w, polyinv_atom guard) {
    static const char *const relations[] = {[POLYINV_EQ] = " (=",
                                            [POLYINV_GE] = " (>=",
                                            [POLYINV_GT] = " (>",
                                            [POLYINV_NE] = " (distinct"};
    const polyinv_poly *whole = polyinv_primitive(w->text->arena, guard.poly);
    bool integer = whole && !(whole->support & ~w->integers);
    text_append(w->text, relations[guard.relation]);
    write_poly(w, integer ? whole : guard.poly, integer);
    text_append(w->text, integer ? " 0)" : " 0.0)");
}

/* Solvers want a predicate applied to distinct variables, so each argument gets one of its own. */
static void write_state(const horn_writer *w, size_t location, size_t *next_variable) {
    size_t count = w->cfg->locations[location].variable_count;
    text_append(w->text, polyinv_format(w->text->arena, " %sL%zu", count ? "(" : "",
                                        w->first_location + location));
    for (size_t i = 0; i < count; i++)
        text_append(w->text, polyinv_format(w->text->arena, " x%zu", (*next_variable)++));
    text_append(w->text, count ? ")" : "");
}

static void write_values(const horn_writer *w, polyinv_premise state, size_t *next_variable) {
    const polyinv_location *location = &w->cfg->locations[state.location];
    for (size_t i = 0; i < location->variable_count; i++) {
        text_append(w->text, polyinv_format(w->text->arena, " (= x%zu", (*next_variable)++));
        write_poly(w, state.arguments[i], location->variables[i].sort == POLYINV_INTEGER);
        text_append(w->text, ")");
    }
}

static void declare_variables(const horn_writer *w, const polyinv_variable *variables, size_t count,
                              size_t *next_variable) {
    for (size_t i = 0; i < count; i++) {
        text_append(w->text, *next_variable ? " " : " (forall (");
        text_append(w->text, polyinv_format(w->text->arena, "(x%zu %s)", (*next_variable)++,
                                            sort_name(&variables[i])));
    }
}

/* The calls, and then the target if there is one. */
static polyinv_premise state_of(const polyinv_edge *edge, size_t index) {
    return index < edge->call_count ? edge->calls[index]
                                    : (polyinv_premise){edge->target, edge->update};
}

static void write_clause(horn_writer *w, const polyinv_edge *edge) {
    size_t state_count = edge->call_count + (edge->target != POLYINV_NONE);
    w->integers = polyinv_integers(edge->variables, edge->variable_count);
    size_t declared = 0;
    text_append(w->text, "(assert");
    declare_variables(w, edge->variables, edge->variable_count, &declared);
    for (size_t i = 0; i < state_count; i++) {
        const polyinv_location *location = &w->cfg->locations[state_of(edge, i).location];
        declare_variables(w, location->variables, location->variable_count, &declared);
    }
    text_append(w->text, declared ? ")\n  (=> (and true" : " (=> (and true");
    size_t next = 0;
    if (edge->source != POLYINV_NONE)
        write_state(w, edge->source, &next);
    next = edge->variable_count;
    for (size_t i = 0; i < edge->call_count; i++)
        write_state(w, edge->calls[i].location, &next);
    for (size_t i = 0; i < edge->guard_count; i++)
        write_guard(w, edge->guards[i]);
    size_t defined = edge->variable_count;
    for (size_t i = 0; i < state_count; i++)
        write_values(w, state_of(edge, i), &defined);
    text_append(w->text, " true)\n     ");
    if (edge->target == POLYINV_NONE)
        text_append(w->text, " false");
    else
        write_state(w, edge->target, &next);
    text_append(w->text, declared ? ")))\n" : "))\n");
}

static void write_place(text_buffer *text, const char *what, const char *function,
                        polyinv_position position) {
    text_append(text, "; ");
    append_label(text, what);
    text_append(text, " in ");
    append_label(text, function);
    text_append(text, polyinv_format(text->arena, ", line %u", position.line));
}

static void declare_location(const horn_writer *w, size_t number) {
    static const char *const kinds[] = {
        [POLYINV_PRE] = "entry", [POLYINV_POST] = "exit",   [POLYINV_LOOP] = "loop",
        [POLYINV_JOIN] = "join", [POLYINV_LABEL] = "label", [POLYINV_BOUND] = "bound"};
    const polyinv_location *location = &w->cfg->locations[number];
    write_place(w->text, kinds[location->kind], location->function, location->position);
    for (size_t i = 0; i < location->variable_count; i++) {
        text_append(w->text, i ? ", " : ": ");
        append_label(w->text, location->variables[i].name);
    }
    text_append(w->text, polyinv_format(w->text->arena, "\n(declare-fun L%zu (",
                                        w->first_location + number));
    for (size_t i = 0; i < location->variable_count; i++) {
        text_append(w->text, i ? " " : "");
        text_append(w->text, sort_name(&location->variables[i]));
    }
    text_append(w->text, ") Bool)\n");
}

const char *polyinv_export_horn(polyinv_arena *arena, const polyinv_cfg *const *cfgs,
                                size_t count) {
    text_buffer text = {.arena = arena};
    horn_writer w = {.text = &text};
    text_append(&text, "; polyinv Horn clauses, version 1: sat means that no goal is reached.\n"
                       "(set-logic HORN)\n");
    for (size_t unit = 0; unit < count; unit++) {
        w.cfg = cfgs[unit];
        for (size_t l = 0; l < w.cfg->location_count; l++)
            declare_location(&w, l);
        for (const polyinv_edge *e = w.cfg->edges; e < w.cfg->edges + w.cfg->edge_count; e++) {
            if (e->target == POLYINV_NONE) {
                const polyinv_goal *goal = &w.cfg->goals[e->goal];
                write_place(&text, goal->description, goal->function, goal->position);
                text_append(&text, "\n");
            }
            write_clause(&w, e);
        }
        w.first_location += w.cfg->location_count;
    }
    text_append(&text, "(check-sat)\n");
    return text_finish(&text);
}
