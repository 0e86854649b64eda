#include "putinar/readable.h"

#include <math.h>

#include "algebra/monomial.h"
#include "putinar/rational.h"

/* The values tried for a template's weightiest coefficient. */
static const double INSIDE_SIZES[] = {2, 5, 12, 50, 300, 5000, 100000};
enum { LARGEST_CORNER_SIZE = 120 };

/* How far a coefficient at a corner may be from a whole number. */
static const double CORNER_ERROR = 0.02;

/* The coefficient of a monomial whose unit is more than this many bits above that of the weightiest
 * gets decimals. One whose unit is as far below gets trailing zeros. */
enum { LIKE_UNIT_BITS = 4 };

typedef struct {
    polyinv_arena *arena;
    const rounding_task *task;
    fmpq *rounded; /* the unknowns */
    double size;
    double error; /* the largest so far, in units of the last digit */
} rounder;

static long unit_of(const template_part *part, const scaling *scale) {
    monomial m;
    poly_term_monomial(&m, part->poly, 0);
    return scaling_of_monomial(scale, &m);
}

static const template_part *weightiest_part(const template_atom *atom, const double *unknowns) {
    const template_part *best = NULL;
    double constant = 0;
    for (const template_part *part = atom->parts; part < atom->parts + atom->part_count; part++) {
        double weight = fabs(unknowns[part->unknown]);
        if (part->poly->degree == 0)
            constant = weight;
        else if (!best || weight > fabs(unknowns[best->unknown]))
            best = part;
    }
    return best && fabs(unknowns[best->unknown]) > 1e-6 * (1 + constant) ? best : NULL;
}

static void round_atom(rounder *r, const template_atom *atom, size_t location) {
    const double *unknowns = r->task->unknowns;
    const scaling *scale = &r->task->set->scales[location];
    const template_problem *problem = r->task->set->problem;
    const polyinv_location *place = &problem->cfg->locations[location];
    bool integers = !(problem->template_variables[location] &
                      ~polyinv_integers(place->variables, place->variable_count));
    const template_part *reference = weightiest_part(atom, unknowns);
    for (const template_part *part = atom->parts; part < atom->parts + atom->part_count; part++) {
        fmpq *rounded = r->rounded + part->unknown;
        if (atom->given) {
            fmpq_set(rounded, r->task->exact + part->unknown);
            continue;
        }
        if (!reference) {
            fmpq_set_si(rounded, part->poly->degree == 0, 1);
            continue;
        }
        long unit = unit_of(part, scale);
        long bits = unit_of(reference, scale) - unit;
        long decimals = labs(bits) <= LIKE_UNIT_BITS ? 0 : lround((double)bits * log10(2));
        double digits = r->size * unknowns[part->unknown] / fabs(unknowns[reference->unknown]) *
                        exp2((double)bits - (double)decimals * log2(10));
        /* Between integers, the fraction of a constant says nothing. */
        if (r->task->at_corner && part->poly->degree == 0 && integers &&
            atom->relation == POLYINV_GE)
            digits = floor(digits + CORNER_ERROR);
        r->error = fmax(r->error, fabs(digits - round(digits)));
        rational_from_digits(rounded, round(digits), 10, decimals);
        rational_shift(rounded, rounded, unit);
    }
}

static bool holds_on_samples(const template_set *facts, size_t location, const polyinv_poly *p) {
    const template_problem *problem = facts->problem;
    size_t width = problem->cfg->locations[location].variable_count;
    double tolerance = ldexp(1e-6, (int)scaling_of_poly(&facts->scales[location], p));
    for (size_t i = 0; problem->samples && i < problem->samples[location].count; i++)
        if (poly_approximate(p, problem->samples[location].values + i * width) < -tolerance)
            return false;
    return true;
}

/* Sets the rounded templates, unless they are not worth a proof. */
static bool propose(template_set *facts, rounder *r, work_budget *budget) {
    const template_set *set = r->task->set;
    size_t count = set->problem->cfg->location_count;
    r->error = 0;
    for (size_t location = 0; location < count; location++)
        for (size_t i = 0; i < set->locations[location].count; i++)
            round_atom(r, &set->locations[location].conjuncts[i], location);
    if (!budget_spend(budget, set->unknown_count) ||
        (r->task->at_corner && r->error > CORNER_ERROR) ||
        !templates_fix(facts, r->arena, set, r->rounded))
        return false;
    for (size_t location = 0; location < count; location++) {
        for (size_t i = 0; i < facts->locations[location].count; i++) {
            template_atom *atom = &facts->locations[location].conjuncts[i];
            atom->known = polyinv_primitive(r->arena, atom->known);
            if (!holds_on_samples(facts, location, atom->known))
                return false;
        }
    }
    return true;
}

polyinv_certificate *round_templates(polyinv_arena *arena, rounding_task task,
                                     work_budget *budget) {
    size_t sizes =
        task.at_corner ? LARGEST_CORNER_SIZE : sizeof INSIDE_SIZES / sizeof *INSIDE_SIZES;
    rounder r = {.arena = polyinv_arena_new(), .task = &task};
    r.rounded = arena_rationals(r.arena, task.set->unknown_count);
    polyinv_certificate *certificate = NULL;
    size_t hardest = 0;
    for (size_t i = 0; !certificate && i < sizes && budget_remains(budget); i++) {
        template_set facts;
        r.size = task.at_corner ? (double)i + 1 : INSIDE_SIZES[i];
        if (!propose(&facts, &r, budget))
            continue;
        certificate = certify_facts(arena, &facts, task.effort, task.method, &hardest, budget);
        if (task.at_corner)
            break;
    }
    polyinv_arena_free(r.arena);
    return certificate;
}
