#include "putinar/scaling.h"

#include <math.h>

#include "algebra/monomial.h"

enum { LARGEST_EXPONENT = 200, LOOSE_BITS = 10, MOST_ESTIMATES = 32 };

void rational_shift(fmpq_t result, const fmpq_t value, long exponent) {
    if (exponent >= 0)
        fmpq_mul_2exp(result, value, (ulong)exponent);
    else
        fmpq_div_2exp(result, value, (ulong)-exponent);
}

long scaling_of_monomial(const scaling *scale, const monomial *m) {
    long exponent = 0;
    FOR_EACH_VARIABLE(i, scale->settled) {
        exponent += (long)scale->exponents[i] * m->exponents[i];
    }
    return exponent;
}

static double log2_of_integer(const fmpz_t value) {
    slong exponent = 0;
    double mantissa = fmpz_get_d_2exp(&exponent, value);
    return (double)exponent + log2(fabs(mantissa));
}

/* The logarithm of a term's size. Also sets `m` to its monomial. */
static double term_size(monomial *m, const scaling *scale, const polyinv_poly *p, size_t term) {
    poly_term_monomial(m, p, term);
    return log2_of_integer(p->flint->zpoly->coeffs + term) +
           log2_of_integer(fmpq_numref(p->flint->content)) -
           log2_of_integer(fmpq_denref(p->flint->content)) + (double)scaling_of_monomial(scale, m);
}

long scaling_of_poly(const scaling *scale, const polyinv_poly *p) {
    double largest = -INFINITY;
    monomial m;
    for (size_t term = 0; term < poly_length(p); term++)
        largest = fmax(largest, term_size(&m, scale, p, term));
    return poly_is_zero(p) ? 0 : lround(largest);
}

bool scaling_is_loose(const scaling *scale, const polyinv_poly *p) {
    double constant = -INFINITY;
    double others = -INFINITY;
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        double size = term_size(&m, scale, p, term);
        if (monomial_support(&m))
            others = fmax(others, size);
        else
            constant = size;
    }
    return constant > others + LOOSE_BITS;
}

static void settle(scaling *scale, size_t variable, double exponent) {
    scale->exponents[variable] =
        (int16_t)lround(fmax(-LARGEST_EXPONENT, fmin(exponent, LARGEST_EXPONENT)));
    scale->settled |= variable_bit(variable);
}

/* The size at which the variable's highest pure power in p balances the terms whose size is known.
 * It is not finite if p lacks either. */
static double balance(const scaling *scale, const polyinv_poly *p, size_t variable) {
    double known = -INFINITY;
    double own = NAN;
    unsigned power = 0;
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        double size = term_size(&m, scale, p, term);
        polyinv_variable_set support = monomial_support(&m);
        if (!(support & ~scale->settled))
            known = fmax(known, size);
        if (support == variable_bit(variable) && m.exponents[variable] > power) {
            own = size;
            power = m.exponents[variable];
        }
    }
    return power ? (known - own) / power : NAN;
}

/* Takes the largest estimate that is not loose beside the smallest. */
static void settle_by_balance(scaling *scale, const polyinv_atom *atoms, size_t count,
                              size_t variable, bool alone) {
    double estimates[MOST_ESTIMATES];
    double smallest = INFINITY;
    size_t found = 0;
    for (size_t i = 0; i < count && found < MOST_ESTIMATES; i++) {
        polyinv_variable_set support = atoms[i].poly->support;
        if (alone ? support != variable_bit(variable) : !(support & variable_bit(variable)))
            continue;
        estimates[found] = balance(scale, atoms[i].poly, variable);
        if (isfinite(estimates[found]))
            smallest = fmin(smallest, estimates[found++]);
    }
    double chosen = smallest;
    for (size_t i = 0; i < found; i++)
        if (estimates[i] <= smallest + LOOSE_BITS)
            chosen = fmax(chosen, estimates[i]);
    if (found)
        settle(scale, variable, chosen);
}

void scaling_from_atoms(scaling *scale, const polyinv_atom *atoms, size_t count,
                        polyinv_variable_set wanted) {
    for (int round = 0; round < 3; round++) {
        FOR_EACH_VARIABLE(i, wanted & ~scale->settled) {
            settle_by_balance(scale, atoms, count, i, round == 0);
        }
    }
}

/* Whether the update is x + c, for a constant c other than 0. */
static bool counts(const polyinv_poly *update, size_t variable) {
    if (update->degree != 1 || poly_length(update) != 2 ||
        update->support != variable_bit(variable))
        return false;
    fmpq_t slope;
    fmpq_init(slope);
    poly_term_coefficient(slope, update, 0);
    bool unit = fmpq_is_one(slope);
    fmpq_clear(slope);
    return unit;
}

/* Whether the update has a quotient such as (22*x - 10*y)/16: a filter in fixed point. */
static bool takes_fraction(const polyinv_edge *edge, const polyinv_poly *update) {
    FOR_EACH_VARIABLE(i, update->support) {
        const polyinv_variable *v = &edge->variables[i];
        if ((v->origin == POLYINV_FLOOR || v->origin == POLYINV_TRUNCATED) &&
            v->numerator->degree == 1 && v->denominator->degree == 0 &&
            scaling_of_poly(&(scaling){0}, v->numerator) > 1 && !v->numerator->has_constant_term)
            return true;
    }
    return false;
}

bool location_is_continuous(const polyinv_cfg *cfg, size_t location) {
    const polyinv_location *place = &cfg->locations[location];
    polyinv_variable_set reals = first_variables(place->variable_count) &
                                 ~polyinv_integers(place->variables, place->variable_count);
    bool real_moves = false, integer_counts = false, fixed_point = false;
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++) {
        if (edge->source != location || edge->target != location)
            continue;
        FOR_EACH_VARIABLE(i, reals) {
            if (counts(edge->update[i], i))
                return false;
            real_moves |= polyinv_as_symbol(edge->update[i]) != (int)i;
        }
        FOR_EACH_VARIABLE(i, first_variables(place->variable_count) & ~reals) {
            integer_counts |= counts(edge->update[i], i);
            fixed_point |= takes_fraction(edge, edge->update[i]);
        }
    }
    return fixed_point || (reals != 0 && (real_moves || !integer_counts));
}

static void settle_by_samples(scaling *scale, const polyinv_states *samples, size_t width) {
    for (size_t i = 0; i < width; i++) {
        double largest = 0;
        for (size_t row = 0; row < samples->count; row++)
            if (isfinite(samples->values[row * width + i]))
                largest = fmax(largest, fabs(samples->values[row * width + i]));
        if (largest > 0)
            settle(scale, i, log2(largest));
    }
}

/* A location that no edge leaves has only what the edges into it say. */
static void settle_by_arrival(scaling *scale, const polyinv_edge *edge,
                              polyinv_variable_set wanted) {
    scaling before = {0};
    scaling_from_atoms(&before, edge->guards, edge->guard_count,
                       first_variables(edge->variable_count));
    FOR_EACH_VARIABLE(i, wanted & ~scale->settled) {
        if (edge->update[i]->support & before.settled)
            settle(scale, i, (double)scaling_of_poly(&before, edge->update[i]));
    }
}

/* Goals say most about the size of a state, so their edges come first. */
static void settle_by_guards(scaling *scale, const polyinv_cfg *cfg, size_t location) {
    polyinv_variable_set own = first_variables(cfg->locations[location].variable_count);
    for (int goals = 1; goals >= 0; goals--)
        for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++)
            if (edge->source == location && (edge->goal != POLYINV_NONE) == goals)
                scaling_from_atoms(scale, edge->guards, edge->guard_count, own);
    for (const polyinv_edge *edge = cfg->edges; edge < cfg->edges + cfg->edge_count; edge++)
        if (edge->target == location)
            settle_by_arrival(scale, edge, own);
    /* A variable that nothing measures is likely to be the size of its fellows. */
    double sum = 0;
    FOR_EACH_VARIABLE(i, scale->settled) {
        sum += scale->exponents[i];
    }
    double mean = scale->settled ? sum / (double)variable_set_size(scale->settled) : 0;
    FOR_EACH_VARIABLE(i, own & ~scale->settled) {
        settle(scale, i, mean);
    }
}

scaling scaling_of_location(const template_problem *problem, size_t location, bool alternative) {
    size_t width = problem->cfg->locations[location].variable_count;
    bool continuous = location_is_continuous(problem->cfg, location);
    scaling scale = {0};
    if (continuous != alternative && problem->samples)
        settle_by_samples(&scale, &problem->samples[location], width);
    if (continuous || alternative)
        settle_by_guards(&scale, problem->cfg, location);
    scale.settled = first_variables(width);
    return scale;
}

/* A variable that is passed on unchanged has the unit of the one that it becomes. */
static void settle_arguments(scaling *scale, const polyinv_cfg *cfg, polyinv_premise premise,
                             const scaling *locations) {
    for (size_t i = 0; i < cfg->locations[premise.location].variable_count; i++) {
        int symbol = polyinv_as_symbol(premise.arguments[i]);
        if (symbol >= 0 && !(scale->settled & variable_bit((size_t)symbol)))
            settle(scale, (size_t)symbol, locations[premise.location].exponents[i]);
    }
}

scaling scaling_of_edge(const template_problem *problem, const polyinv_edge *edge,
                        const scaling *locations) {
    const polyinv_cfg *cfg = problem->cfg;
    /* A source with no template may range far wider than the edge's guards allow. */
    bool measured = edge->source != POLYINV_NONE && problem->template_variables[edge->source];
    scaling scale = measured ? locations[edge->source] : (scaling){0};
    for (size_t i = 0; i < edge->call_count; i++)
        settle_arguments(&scale, cfg, edge->calls[i], locations);
    if (edge->target != POLYINV_NONE)
        settle_arguments(&scale, cfg, (polyinv_premise){edge->target, edge->update}, locations);
    polyinv_variable_set wanted = first_variables(edge->variable_count);
    size_t state = edge->target == POLYINV_NONE ? edge->source : edge->target;
    if (state == POLYINV_NONE || !location_is_continuous(cfg, state))
        wanted &= ~polyinv_integers(edge->variables, edge->variable_count);
    scaling_from_atoms(&scale, edge->guards, edge->guard_count, wanted);
    return scale;
}
