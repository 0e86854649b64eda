/* Turns what the checker has accepted into plain data about the module. */
#include <stdlib.h>

#include "emit/emit.h"

bool goal_is_proved(const lifted_goal *goal) {
    return goal->proof && polyinv_proof_covers(goal->proof, goal->index);
}

bool goal_holds_on_machine(const lifted_goal *goal) {
    return goal_is_proved(goal) && !polyinv_proof_cfg(goal->proof)->idealisations;
}

static polyinv_ir_term plain_term(polyinv_arena *arena, const polyinv_poly *p, size_t term) {
    mpq_t coefficient;
    mpq_init(coefficient);
    polyinv_term_coefficient(coefficient, p, term);
    char *digits = POLYINV_NEW(arena, char, mpz_sizeinbase(mpq_numref(coefficient), 10) + 2);
    mpz_get_str(digits, 10, mpq_numref(coefficient));
    mpq_clear(coefficient);

    uint8_t exponents[POLYINV_MAX_VARIABLES];
    polyinv_term_exponents(exponents, p, term);
    unsigned *factors = NULL;
    size_t degree = 0;
    for (unsigned variable = 0; variable < POLYINV_MAX_VARIABLES; variable++)
        for (unsigned power = 0; power < exponents[variable]; power++)
            POLYINV_PUSH(arena, factors, degree, variable);
    return (polyinv_ir_term){digits, degree, factors};
}

/* Of a word that is known only modulo 2^w, nothing but an equality says anything. */
static bool speaks_of_machine(const polyinv_location *location, polyinv_atom atom) {
    polyinv_variable_set support = polyinv_support(atom.poly);
    bool modular = false, real = false;
    for (size_t i = 0; i < location->variable_count; i++) {
        const polyinv_variable *variable = &location->variables[i];
        if (!(support >> i & 1))
            continue;
        real |= variable->sort == POLYINV_REAL;
        modular |= variable->sort == POLYINV_INTEGER && variable->view == POLYINV_MODULAR;
    }
    return !modular || (atom.relation == POLYINV_EQ && !real);
}

static void add_facts(polyinv_arena *arena, polyinv_ir_site *site, const polyinv_location *location,
                      const polyinv_invariant *invariant) {
    polyinv_ir_fact *facts = NULL;
    for (size_t i = 0; i < invariant->count; i++) {
        const polyinv_fact *fact = &invariant->facts[i];
        if (!fact->notable || !speaks_of_machine(location, fact->atom))
            continue;
        const polyinv_poly *whole = polyinv_primitive(arena, fact->atom.poly);
        if (!whole)
            continue;
        size_t count = polyinv_term_count(whole);
        polyinv_ir_term *terms = POLYINV_NEW(arena, polyinv_ir_term, count);
        for (size_t term = 0; term < count; term++)
            terms[term] = plain_term(arena, whole, term);
        const char *text =
            polyinv_atom_text(arena, fact->atom, location->variables, location->variable_count);
        POLYINV_PUSH(arena, facts, site->fact_count,
                     (polyinv_ir_fact){text, fact->method, fact->atom.relation, count, terms});
    }
    site->facts = facts;
}

static polyinv_ir_site plain_site(polyinv_arena *arena, const lifted_unit *unit, size_t index) {
    const polyinv_cfg *cfg = polyinv_proof_cfg(unit->proof);
    const polyinv_location *location = &cfg->locations[index];
    const lifted_site *lifted = &unit->sites[index];
    polyinv_ir_site site = {.kind = location->kind,
                            .function = lifted->function,
                            .block = lifted->block,
                            .position = location->position,
                            .idealisations = cfg->idealisations,
                            .variable_count = location->variable_count};
    if (!lifted->function || location->kind == POLYINV_JOIN)
        return site;
    polyinv_ir_variable *variables = POLYINV_NEW(arena, polyinv_ir_variable, site.variable_count);
    for (size_t i = 0; i < site.variable_count; i++) {
        const polyinv_variable *ideal = &location->variables[i];
        const lifted_variable *held = &lifted->variables[i];
        variables[i] =
            (polyinv_ir_variable){ideal->name, ideal->sort,     ideal->view,     ideal->width,
                                  held->value, held->slot_type, held->is_result, held->defined};
    }
    site.variables = variables;
    add_facts(arena, &site, location, polyinv_proof_invariant(unit->proof, index));
    return site;
}

typedef struct {
    size_t order;
    polyinv_ir_site site;
} ordered_site;

/* By function, to be found again by search; within one, as they stand in the source. */
static int compare_sites(const void *left, const void *right) {
    const ordered_site *a = left, *b = right;
    if (a->site.function != b->site.function)
        return (uintptr_t)a->site.function < (uintptr_t)b->site.function ? -1 : 1;
    bool a_last = a->site.kind == POLYINV_POST, b_last = b->site.kind == POLYINV_POST;
    if (a_last != b_last)
        return a_last - b_last;
    if (a->site.position.line != b->site.position.line)
        return a->site.position.line < b->site.position.line ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static size_t first_site_of(LLVMValueRef function, const ordered_site *sorted, size_t count) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if ((uintptr_t)sorted[middle].site.function < (uintptr_t)function)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_sites(polyinv_arena *arena, polyinv_ir_facts *facts, LLVMModuleRef module,
                      const module_analysis *analysis) {
    ordered_site *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < analysis->unit_count; i++) {
        const lifted_unit *unit = &analysis->units[i];
        size_t locations = unit->proof ? polyinv_proof_cfg(unit->proof)->location_count : 0;
        for (size_t location = 0; location < locations; location++) {
            ordered_site entry = {count, plain_site(arena, unit, location)};
            if (entry.site.fact_count)
                POLYINV_PUSH(arena, found, count, entry);
        }
    }
    if (!count)
        return;
    qsort(found, count, sizeof *found, compare_sites);
    polyinv_ir_site *sites = POLYINV_NEW(arena, polyinv_ir_site, count);
    EACH_FUNCTION(function, module) {
        size_t i = first_site_of(function, found, count);
        for (; i < count && found[i].site.function == function; i++)
            sites[facts->site_count++] = found[i].site;
    }
    facts->sites = sites;
}

/* A call that several branches share is out of reach only if each of them is. */
static bool is_first_of_proved_call(const module_analysis *analysis, size_t index) {
    const lifted_goal *goal = &analysis->goals[index];
    if (!goal->failure || !goal_holds_on_machine(goal))
        return false;
    for (size_t i = 0; goal->from && i < analysis->goal_count; i++)
        if (analysis->goals[i].failure == goal->failure &&
            (i < index || !goal_holds_on_machine(&analysis->goals[i])))
            return false;
    return true;
}

polyinv_ir_facts checked_facts(polyinv_arena *arena, LLVMModuleRef module,
                               const module_analysis *analysis) {
    polyinv_ir_facts facts = {0};
    add_sites(arena, &facts, module, analysis);
    LLVMValueRef *unreachable = NULL;
    for (size_t i = 0; i < analysis->goal_count; i++)
        if (is_first_of_proved_call(analysis, i))
            POLYINV_PUSH(arena, unreachable, facts.unreachable_count, analysis->goals[i].failure);
    facts.unreachable = unreachable;
    return facts;
}
