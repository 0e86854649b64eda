#include "search/notable.h"

#include <string.h>

enum { WORK_FOR_EACH_LOCATION = 20000, MOST_TERMS = 12 };

static bool is_unsigned(const polyinv_variable *v) {
    return v->sort == POLYINV_INTEGER && v->width && v->view == POLYINV_UNSIGNED;
}

bool is_presentable(const search *s, const fact *f) {
    const polyinv_location *place = &s->cfg->locations[f->location];
    const polyinv_poly *p = f->atom.poly;
    if (f->state != FACT_ESTABLISHED || place->kind == POLYINV_JOIN || !p->degree ||
        (is_ordering(f->atom) && is_huge(p) && f->method < POLYINV_BY_CONVEX))
        return false;
    FOR_EACH_VARIABLE(i, p->support) {
        const polyinv_variable *v = &place->variables[i];
        if (!v->name || (v->sort == POLYINV_INTEGER && v->view == POLYINV_MODULAR &&
                         f->atom.relation != POLYINV_EQ))
            return false;
    }
    int symbol = polyinv_as_symbol(p);
    return symbol < 0 || f->atom.relation != POLYINV_GE || !is_unsigned(&place->variables[symbol]);
}

/* Equalities come before all orderings, and short facts before long ones. */
static size_t clumsiness(const fact *f) {
    const polyinv_poly *p = f->atom.poly;
    return (size_t)is_ordering(f->atom) << 20 | (size_t)(f->progress != NULL) << 19 |
           (size_t)p->degree << 12 | ((variable_set_size(p->support) << 6) + poly_length(p));
}

typedef struct {
    search *s;
    const polyinv_location *place;
    work_budget budget;
    size_t count;
    fact **facts;
} selection;

/* Knowledge of the types, and of the notable facts other than `except`. */
static knowledge notable_knowledge(selection *choice, polyinv_arena *scratch, const fact *except) {
    const polyinv_location *place = choice->place;
    knowledge known = knowledge_new(
        (workplace){scratch, NULL, polyinv_integers(place->variables, place->variable_count),
                    &choice->budget},
        choice->s->options);
    for (size_t i = 0; i < choice->count; i++)
        if (choice->facts[i]->notable && choice->facts[i] != except)
            knowledge_suppose(&known, choice->facts[i]->atom);
    for (size_t i = 0; i < place->variable_count; i++)
        if (is_unsigned(&place->variables[i]))
            knowledge_suppose(&known, (polyinv_atom){polyinv_symbol(scratch, i), POLYINV_GE});
    return known;
}

static void sort_presentable(selection *choice, polyinv_arena *scratch, const location_state *at) {
    for (size_t i = 0; i < at->fact_count; i++) {
        fact *f = at->facts[i];
        if (!is_presentable(choice->s, f) || f->progress)
            continue;
        POLYINV_PUSH(scratch, choice->facts, choice->count, f);
        size_t k = choice->count - 1;
        for (; k && clumsiness(choice->facts[k - 1]) > clumsiness(f); k--)
            choice->facts[k] = choice->facts[k - 1];
        choice->facts[k] = f;
    }
}

/* The variables that are a parameter's entry value. Front ends put them first. */
static polyinv_variable_set parameters_at(const search *s, const polyinv_location *place) {
    const polyinv_location *entry = &s->cfg->locations[place->entry];
    if (place->kind == POLYINV_POST)
        return first_variables(entry->variable_count);
    polyinv_variable_set parameters =
        place->kind == POLYINV_LOOP ? first_variables(entry->variable_count) : 0;
    const index_list *incoming = &s->locations[place - s->cfg->locations].incoming;
    for (size_t k = 0; k < incoming->count; k++)
        FOR_EACH_VARIABLE(i, parameters & first_variables(place->variable_count)) {
            if (polyinv_as_symbol(s->edges[incoming->items[k]].edge->update[i]) != (int)i)
                parameters &= ~variable_bit(i);
        }
    return parameters;
}

/* A fact about the parameters alone repeats the function's assumptions. */
static bool is_worth_a_line(const fact *f, polyinv_variable_set parameters) {
    return (f->atom.poly->support & ~parameters) &&
           (f->method >= POLYINV_BY_CONVEX ||
            (poly_length(f->atom.poly) <= MOST_TERMS && !poly_is_product(f->atom.poly)));
}

/* Whether a notable fact reads the same. */
static bool is_said(const selection *choice, polyinv_arena *scratch, const fact *f) {
    const polyinv_location *place = choice->place;
    const char *text = polyinv_atom_text(scratch, f->atom, place->variables, place->variable_count);
    for (size_t i = 0; i < choice->count; i++)
        if (choice->facts[i]->notable &&
            strcmp(text, polyinv_atom_text(scratch, choice->facts[i]->atom, place->variables,
                                           place->variable_count)) == 0)
            return true;
    return false;
}

static void choose_at(search *s, size_t location) {
    polyinv_arena *scratch = polyinv_arena_new();
    selection choice = {
        s, &s->cfg->locations[location], {.limit = WORK_FOR_EACH_LOCATION}, 0, NULL};
    sort_presentable(&choice, scratch, &s->locations[location]);
    knowledge known = notable_knowledge(&choice, scratch, NULL);
    for (size_t i = 0; i < choice.count; i++) {
        fact *f = choice.facts[i];
        f->notable = !prove(&known, f->atom, EFFORT_PRODUCTS);
        if (f->notable)
            knowledge_suppose(&known, f->atom);
    }
    /* A later fact may imply an earlier one. But a plain bound is worth having beside a nonlinear
     * fact that implies it only by a chain of products. */
    for (size_t i = choice.count; i-- > 0 && budget_remains(&choice.budget);) {
        fact *f = choice.facts[i];
        if (!f->notable || (f->atom.relation == POLYINV_EQ && f->atom.poly->degree == 1))
            continue;
        known = notable_knowledge(&choice, scratch, f);
        f->notable =
            !prove(&known, f->atom, f->atom.poly->degree > 1 ? EFFORT_PRODUCTS : EFFORT_LINEAR);
    }
    polyinv_variable_set parameters = parameters_at(s, choice.place);
    for (size_t i = 0; i < choice.count; i++)
        choice.facts[i]->notable =
            choice.facts[i]->notable && is_worth_a_line(choice.facts[i], parameters);
    for (size_t i = 0; i < choice.count; i++)
        choice.facts[i]->notable |=
            choice.facts[i]->asked_for && !is_said(&choice, scratch, choice.facts[i]);
    s->budget.spent += choice.budget.spent;
    polyinv_arena_free(scratch);
}

void mark_notable(search *s) {
    for (size_t l = 0; l < s->cfg->location_count; l++)
        choose_at(s, l);
}
