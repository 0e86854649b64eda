#include "putinar/template.h"

#include "putinar/basis.h"

/* Past this, a dense template gives way to one of a lower degree. */
enum { MOST_MONOMIALS = 130 };

void template_add_monomial(polyinv_arena *arena, template_set *set, template_atom *atom,
                           const scaling *scale, const monomial *m) {
    const polyinv_poly *unit = polyinv_power_of_two(arena, -scaling_of_monomial(scale, m));
    template_part part = {set->unknown_count++,
                          polyinv_mul(arena, poly_from_monomial(arena, m), unit)};
    POLYINV_PUSH(arena, atom->parts, atom->part_count, part);
}

template_set templates_empty(polyinv_arena *arena, const template_problem *problem, bool rescaled) {
    size_t count = problem->cfg->location_count;
    template_set set = {problem, 0, POLYINV_NEW(arena, location_template, count),
                        POLYINV_NEW(arena, scaling, count)};
    for (size_t i = 0; i < count; i++)
        set.scales[i] = scaling_of_location(problem, i, rescaled);
    return set;
}

static monomial_table template_monomials(polyinv_arena *arena, polyinv_variable_set variables,
                                         polyinv_variable_set linear, unsigned degree) {
    monomial_table table = {.arena = arena};
    while (!basis_add_all(&table, variables & ~linear, degree--, MOST_MONOMIALS))
        table = (monomial_table){.arena = arena};
    basis_add_all(&table, variables, 1, SIZE_MAX);
    return table;
}

void templates_fill(polyinv_arena *arena, template_set *set, template_shape shape) {
    const polyinv_cfg *cfg = set->problem->cfg;
    for (size_t location = 0; location < cfg->location_count; location++) {
        polyinv_variable_set variables = set->problem->template_variables[location];
        location_template *here = &set->locations[location];
        if (!variables || here->count || cfg->locations[location].kind == POLYINV_BOUND)
            continue;
        linear_variables linear = linear_variables_of(arena, set->problem, location);
        monomial_table table = template_monomials(
            arena, variables, (shape.lean ? linear.sums : 0) | (shape.leaner ? linear.limits : 0),
            shape.degree);
        for (unsigned conjunct = 0; conjunct < shape.conjuncts; conjunct++) {
            template_atom atom = {.relation = shape.relation, .known = polyinv_integer(arena, 0)};
            for (size_t i = 0; i < table.count; i++)
                template_add_monomial(arena, set, &atom, &set->scales[location],
                                      &table.monomials[i]);
            POLYINV_PUSH(arena, here->conjuncts, here->count, atom);
        }
        template_set_region(arena, set, location, shape.region);
    }
}

template_set templates_of_shape(polyinv_arena *arena, const template_problem *problem,
                                template_shape shape) {
    template_set set = templates_empty(arena, problem, shape.rescaled);
    templates_fill(arena, &set, shape);
    return set;
}

/* The unknown number k is the variable x<width + k>. */
static template_atom split_unknowns(polyinv_arena *arena, polyinv_atom written, size_t width) {
    template_atom atom = {.relation = written.relation, .known = written.poly, .given = true};
    FOR_EACH_VARIABLE(i, written.poly->support & ~first_variables(width)) {
        template_part part = {i - width, poly_coefficient_of(arena, atom.known, i, 1)};
        POLYINV_PUSH(arena, atom.parts, atom.part_count, part);
        atom.known = poly_coefficient_of(arena, atom.known, i, 0);
    }
    return atom;
}

void templates_add_given(polyinv_arena *arena, template_set *set) {
    const polyinv_cfg *cfg = set->problem->cfg;
    set->unknown_count = cfg->unknown_count;
    for (size_t location = 0; location < cfg->location_count; location++) {
        const polyinv_location *place = &cfg->locations[location];
        location_template *here = &set->locations[location];
        for (size_t i = 0; set->problem->template_variables[location] && i < place->template_count;
             i++)
            POLYINV_PUSH(arena, here->conjuncts, here->count,
                         split_unknowns(arena, place->templates[i], place->variable_count));
    }
}

void template_add_terms(monomial_table *table, const template_atom *atom, const monomial *factor) {
    basis_add_terms(table, atom->known, factor);
    for (size_t i = 0; i < atom->part_count; i++)
        basis_add_terms(table, atom->parts[i].poly, factor);
}

polyinv_atom template_value(polyinv_arena *arena, const template_atom *atom, const fmpq *unknowns) {
    const polyinv_poly *sum = atom->known;
    for (const template_part *part = atom->parts; part < atom->parts + atom->part_count; part++)
        if (!fmpq_is_zero(unknowns + part->unknown))
            sum = poly_add_scaled(arena, sum, unknowns + part->unknown, part->poly);
    return (polyinv_atom){sum, atom->relation};
}

bool templates_fix(template_set *fixed, polyinv_arena *arena, const template_set *set,
                   const fmpq *unknowns) {
    size_t count = set->problem->cfg->location_count;
    *fixed = *set;
    fixed->unknown_count = 0;
    fixed->locations = polyinv_duplicate(arena, set->locations, count, sizeof(location_template));
    for (location_template *here = fixed->locations; here < fixed->locations + count; here++) {
        const template_atom *open = here->conjuncts;
        here->conjuncts = POLYINV_NEW(arena, template_atom, here->count);
        for (size_t i = 0; i < here->count; i++) {
            polyinv_atom atom = template_value(arena, &open[i], unknowns);
            if (!atom.poly)
                return false;
            here->conjuncts[i] = (template_atom){.relation = atom.relation, .known = atom.poly};
        }
    }
    return true;
}
