#include "deduce/ideal.h"

#include "algebra/monomial.h"

enum { MOST_PAIR_DEGREE = 6, MOST_INSERTIONS = 48, MOST_GENERATOR_TERMS = 200 };

const ideal zero_ideal;

/* Divides by the generators. Adds the negated quotients to `sum`, unless that is NULL. */
static const polyinv_poly *divide(polyinv_arena *arena, const ideal *modulo, const polyinv_poly *p,
                                  argument *sum) {
    if (!p || p->degree < 2 || !modulo->generator_count || !(p->support & modulo->constrained))
        return p;
    fmpq_mpoly_struct quotients[IDEAL_MOST_GENERATORS], remainder[1];
    fmpq_mpoly_struct *quotient_of[IDEAL_MOST_GENERATORS], *divisors[IDEAL_MOST_GENERATORS];
    for (size_t i = 0; i < modulo->generator_count; i++) {
        fmpq_mpoly_init(quotient_of[i] = &quotients[i], poly_ring());
        divisors[i] = (fmpq_mpoly_struct *)modulo->generators[i]->atom.poly->flint;
    }
    fmpq_mpoly_init(remainder, poly_ring());
    fmpq_mpoly_divrem_ideal(quotient_of, remainder, p->flint, divisors,
                            (slong)modulo->generator_count, poly_ring());
    const polyinv_poly *rest = poly_adopt(arena, remainder);
    for (size_t i = 0; i < modulo->generator_count; i++) {
        if (!sum || fmpq_mpoly_is_zero(&quotients[i], poly_ring())) {
            fmpq_mpoly_clear(&quotients[i], poly_ring());
            continue;
        }
        const polyinv_poly *multiplier = polyinv_neg(arena, poly_adopt(arena, &quotients[i]));
        argument_add(arena, sum, multiplier, &modulo->generators[i], 1);
        rest = multiplier ? rest : NULL;
    }
    return rest;
}

const polyinv_poly *ideal_reduce(polyinv_arena *arena, const ideal *modulo, const polyinv_poly *p) {
    return divide(arena, modulo, poly_replace(arena, p, modulo->values, modulo->solved), NULL);
}

static const polyinv_poly *cancel_solutions(polyinv_arena *arena, const solution *last,
                                            const polyinv_poly *p, argument *sum) {
    if (!last)
        return p;
    p = cancel_solutions(arena, last->earlier, p, sum);
    if (!p || !(p->support & variable_bit(last->variable)))
        return p;
    const polyinv_poly *rest = poly_replace_one(arena, p, last->variable, last->value);
    const polyinv_poly *multiplier =
        polyinv_div(arena, polyinv_sub(arena, rest, p), last->equation->atom.poly);
    argument_add(arena, sum, multiplier, &last->equation, 1);
    return multiplier ? rest : NULL;
}

const polyinv_poly *ideal_cancel(polyinv_arena *arena, const ideal *modulo, const polyinv_poly *p,
                                 argument *sum) {
    if (p && p->degree == 0)
        return p;
    return divide(arena, modulo, cancel_solutions(arena, modulo->last, p, sum), sum);
}

bool ideal_stands(const ideal *modulo, uint64_t now) {
    for (const solution *s = modulo->last; s; s = s->earlier)
        if (!claim_stands(s->equation, now))
            return false;
    for (size_t i = 0; i < modulo->generator_count; i++)
        if (!claim_stands(modulo->generators[i], now))
            return false;
    return true;
}

/* An equality that waits to be added: the sum of one or two known ones, times their multipliers. */
typedef struct {
    claim *known[2];
    const polyinv_poly *multipliers[2];
} pending;

typedef struct {
    const workplace *place;
    const ideal *current;
    size_t count;
    pending *queue;
} completion;

static void enqueue_known(completion *work, claim *equality) {
    POLYINV_PUSH(work->place->arena, work->queue, work->count, (pending){{equality}, {NULL}});
}

/* Integer rounding survives a substitution only if the value is an integer again. So a real
 * variable is the best to lose, then one with coefficient 1; among equals, the last. */
static size_t variable_to_solve(const workplace *place, const polyinv_poly *p,
                                polyinv_variable_set solvable) {
    polyinv_variable_set best = solvable & ~place->integers;
    if (!best) {
        const polyinv_poly *primitive = polyinv_primitive(place->arena, p);
        FOR_EACH_VARIABLE(i, solvable) {
            if (fmpq_is_pm1(poly_coefficient_of(place->arena, primitive, i, 1)->flint->content))
                best |= variable_bit(i);
        }
    }
    return (size_t)(POLYINV_MAX_VARIABLES - 1 - __builtin_clzll(best ? best : solvable));
}

static bool add_solution(completion *work, ideal *next, claim *equation, size_t variable) {
    polyinv_arena *arena = work->place->arena;
    const polyinv_poly *value = solve_for(arena, equation->atom.poly, variable);
    bool fits = value != NULL;
    FOR_EACH_VARIABLE(i, next->solved) {
        next->values[i] = poly_replace_one(arena, next->values[i], variable, value);
        fits = fits && next->values[i];
    }
    if (!fits)
        return false;
    solution *added = POLYINV_NEW(arena, solution, 1);
    *added = (solution){next->last, variable, value, equation};
    next->last = added;
    next->values[variable] = value;
    next->solved |= variable_bit(variable);
    size_t kept = 0;
    for (size_t i = 0; i < next->generator_count; i++) {
        if (next->generators[i]->atom.poly->support & variable_bit(variable))
            enqueue_known(work, next->generators[i]);
        else
            next->generators[kept++] = next->generators[i];
    }
    next->generator_count = kept;
    return true;
}

/* Queues the S-polynomial of two generators, unless their leading monomials are coprime. */
static void enqueue_pair(completion *work, claim *first, claim *second) {
    polyinv_arena *arena = work->place->arena;
    pending pair = {{first, second}, {NULL}};
    monomial leading[2], multiple, cofactor;
    poly_term_monomial(&leading[0], first->atom.poly, 0);
    poly_term_monomial(&leading[1], second->atom.poly, 0);
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++)
        multiple.exponents[i] = FLINT_MAX(leading[0].exponents[i], leading[1].exponents[i]);
    if (!(monomial_support(&leading[0]) & monomial_support(&leading[1])) ||
        monomial_degree(&multiple) > MOST_PAIR_DEGREE)
        return;
    fmpq *scale = arena_rationals(arena, 1);
    for (size_t i = 0; i < 2; i++) {
        monomial_divide(&cofactor, &multiple, &leading[i]);
        poly_term_coefficient(scale, pair.known[1 - i]->atom.poly, 0);
        if (i)
            fmpq_neg(scale, scale);
        pair.multipliers[i] = poly_scale(arena, poly_from_monomial(arena, &cofactor), scale);
    }
    POLYINV_PUSH(arena, work->queue, work->count, pair);
}

static bool add_generator(completion *work, ideal *next, claim *equation) {
    monomial leading, other, quotient;
    poly_term_monomial(&leading, equation->atom.poly, 0);
    if (next->generator_count == IDEAL_MOST_GENERATORS ||
        poly_length(equation->atom.poly) > MOST_GENERATOR_TERMS)
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < next->generator_count; i++) {
        claim *generator = next->generators[i];
        poly_term_monomial(&other, generator->atom.poly, 0);
        if (monomial_divide(&quotient, &other, &leading)) {
            enqueue_known(work, generator);
            continue;
        }
        enqueue_pair(work, generator, equation);
        next->generators[kept++] = generator;
    }
    next->generators[kept] = equation;
    next->generator_count = kept + 1;
    next->constrained |= equation->atom.poly->support;
    return true;
}

/* The normal form of a pending equality, or NULL if it says nothing new. */
static claim *reduce_pending(const completion *work, const pending *item) {
    const workplace *place = work->place;
    polyinv_arena *arena = place->arena;
    const polyinv_poly *p = item->known[0]->atom.poly;
    if (item->known[1])
        p = polyinv_add(arena, polyinv_mul(arena, item->multipliers[0], p),
                        polyinv_mul(arena, item->multipliers[1], item->known[1]->atom.poly));
    const polyinv_poly *normal = ideal_reduce(arena, work->current, p);
    if (!normal || !budget_spend(place->budget, 2 + poly_length(p) + poly_length(normal)) ||
        poly_is_zero(normal))
        return NULL;
    polyinv_atom atom = {normal, POLYINV_EQ};
    if (!item->known[1] && polyinv_equal(normal, p))
        return item->known[0];
    claim *reduced = claim_restate(arena, atom, item->known[0], item->multipliers[0], work->current,
                                   place->scope, place->integers);
    if (item->known[1])
        argument_add(arena, reduced->proof, item->multipliers[1], &item->known[1], 1);
    return reduced;
}

const ideal *ideal_extend(const workplace *place, const ideal *base, claim *equality,
                          claim **absurd) {
    completion work = {place, base, 0, NULL};
    enqueue_known(&work, equality);
    for (size_t at = 0, inserted = 0; at < work.count && inserted < MOST_INSERTIONS; at++) {
        claim *equation = reduce_pending(&work, &work.queue[at]);
        if (!equation)
            continue;
        const polyinv_poly *p = equation->atom.poly;
        if (p->degree == 0) {
            *absurd = equation;
            break;
        }
        ideal *next = polyinv_duplicate(place->arena, work.current, 1, sizeof(ideal));
        polyinv_variable_set solvable = solvable_variables(p);
        if (solvable ? add_solution(&work, next, equation, variable_to_solve(place, p, solvable))
                     : add_generator(&work, next, equation))
            work.current = next;
        inserted++;
    }
    return work.current;
}
