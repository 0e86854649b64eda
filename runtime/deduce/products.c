#include "deduce/products.h"

#include "algebra/monomial.h"
#include "deduce/interval.h"

enum { WAVES = 3, MOST_COLUMNS = 500, MOST_FOCUS_FACTORS = 5 };
enum { MOST_SIFTED = 48, MOST_PAIRED = 16, FEW_PAIRED = 6 };
enum { WANT_NEGATIVE = 1, WANT_POSITIVE = 2, SERVED_SHIFT = 2 };

typedef struct {
    cone *cone;
    intervals bounds;
    size_t source_count;
    claim **sources; /* the orderings that products are made of */
    monomial_table obstacles;
    uint8_t *wants; /* for each obstacle: the signs that would cancel it, and those already tried */
    polyinv_variable_set nonlinear; /* the variables of the obstacles */
    unsigned degree;
    size_t made_count;
    const polyinv_poly **made;
} generator;

static void note_obstacles(generator *g, const polyinv_poly *p, bool either_sign) {
    for (size_t term = 0; term < poly_length(p); term++) {
        monomial m;
        poly_term_monomial(&m, p, term);
        if (monomial_degree(&m) < 2)
            return;
        size_t known = g->obstacles.count, number = monomial_number(&g->obstacles, &m);
        if (number == known)
            POLYINV_PUSH(g->cone->scratch, g->wants, known, 0);
        bool positive = poly_term_is_positive(p, term);
        g->wants[number] |= (positive || either_sign ? WANT_NEGATIVE : 0) |
                            (!positive || either_sign ? WANT_POSITIVE : 0);
        g->nonlinear |= monomial_support(&m);
    }
}

static void add_product(generator *g, product column) {
    polyinv_arena *scratch = g->cone->scratch;
    const polyinv_poly *p =
        column.root ? polyinv_mul(scratch, column.root, column.root) : column.factors[0]->atom.poly;
    for (size_t i = !column.root; i < column.count; i++)
        p = polyinv_mul(scratch, p, column.factors[i]->atom.poly);
    if (!p || g->cone->count >= MOST_COLUMNS)
        return;
    budget_spend(g->cone->known->place.budget, 1 + poly_length(p) / 4);
    for (size_t i = 0; i < g->made_count; i++)
        if (polyinv_equal(g->made[i], p))
            return;
    POLYINV_PUSH(scratch, g->made, g->made_count, p);
    note_obstacles(g, p, false);
    column.value = ideal_reduce(scratch, g->cone->known->full, p);
    if (column.value && column.value != p)
        budget_spend(g->cone->known->place.budget, 2 * poly_length(column.value));
    cone_add(g->cone, column);
}

static const polyinv_poly *square_root(polyinv_arena *arena, monomial m) {
    for (size_t i = 0; i < POLYINV_MAX_VARIABLES; i++) {
        if (m.exponents[i] % 2)
            return NULL;
        m.exponents[i] /= 2;
    }
    return poly_from_monomial(arena, &m);
}

/* The bound that is nearer to giving the variable's sign. */
static int usual_side(const generator *g, size_t variable) {
    claim *const *bounds = g->bounds.of[variable];
    if (!bounds[LOWER] || !bounds[UPPER])
        return bounds[LOWER] ? LOWER : UPPER;
    return is_huge(bounds[LOWER]->atom.poly) && !is_huge(bounds[UPPER]->atom.poly) ? UPPER : LOWER;
}

/* Multiplies `source` by bounds whose product leads with the monomial, in the sign asked for. */
static void multiply_by_bounds(generator *g, claim *source, const monomial *m, bool positive) {
    product column = {.count = 1, .factors = {source}};
    claim *alternative = NULL;
    size_t alternative_at = 0;
    FOR_EACH_VARIABLE(v, monomial_support(m)) {
        int side = usual_side(g, v);
        if (!g->bounds.of[v][side] || column.count + m->exponents[v] > MOST_FACTORS)
            return;
        if (g->bounds.of[v][!side]) {
            alternative = g->bounds.of[v][!side];
            alternative_at = column.count;
        }
        for (unsigned k = 0; k < m->exponents[v]; k++) {
            column.factors[column.count++] = g->bounds.of[v][side];
            positive = positive == (side == LOWER);
        }
    }
    if (!positive && !alternative)
        return;
    if (!positive)
        column.factors[alternative_at] = alternative;
    add_product(g, column);
}

/* v^2 + sign*v >= 0 over the integers, by (v + sign/2)^2 >= 0. */
static void add_integer_square(generator *g, const polyinv_poly *v, long sign) {
    polyinv_arena *arena = g->cone->known->place.arena;
    const polyinv_poly *next = polyinv_add_integer(arena, v, sign);
    claim *c =
        knowledge_open(g->cone->known, (polyinv_atom){polyinv_mul(arena, v, next), POLYINV_GE});
    c->proof = argument_new(arena, &zero_ideal);
    argument_add(arena, c->proof, polyinv_integer(arena, 4), &c->negation, 1);
    argument_add_square(arena, c->proof, polyinv_integer(arena, 1), polyinv_add(arena, v, next),
                        NULL, 0);
    add_product(g, (product){.count = 1, .factors = {c}});
}

static void add_own_square(generator *g, const monomial *obstacle) {
    const polyinv_poly *root = square_root(g->cone->scratch, *obstacle);
    if (!root)
        return;
    if (root->degree > 1 || (root->support & ~g->cone->known->place.integers)) {
        add_product(g, (product){.root = root});
        return;
    }
    add_integer_square(g, root, 1);
    add_integer_square(g, root, -1);
}

static void cancel(generator *g, monomial obstacle, bool positive) {
    polyinv_variable_set support = monomial_support(&obstacle);
    if (positive)
        add_own_square(g, &obstacle);
    for (size_t i = 0; i < g->source_count; i++) {
        const polyinv_poly *p = g->sources[i]->atom.poly;
        for (size_t term = 0;
             (p->support & support) && term + p->has_constant_term < poly_length(p); term++) {
            monomial m, rest;
            poly_term_monomial(&m, p, term);
            if (!monomial_divide(&rest, &obstacle, &m))
                continue;
            unsigned added = monomial_degree(&rest);
            if (added == 0 || added + p->degree > g->degree)
                continue;
            bool agrees = poly_term_is_positive(p, term) == positive;
            const polyinv_poly *root = agrees ? square_root(g->cone->scratch, rest) : NULL;
            if (root)
                add_product(g, (product){.root = root, .count = 1, .factors = {g->sources[i]}});
            multiply_by_bounds(g, g->sources[i], &rest, agrees);
        }
    }
}

/* Serves the obstacles noted so far. The new products bring the next wave of them. */
static void run_wave(generator *g) {
    size_t count = g->obstacles.count;
    const uint8_t *wants = polyinv_duplicate(g->cone->scratch, g->wants, count, 1);
    for (size_t i = 0; i < count && g->cone->count < MOST_COLUMNS; i++)
        for (unsigned sign = WANT_NEGATIVE; sign <= WANT_POSITIVE; sign++) {
            if (!(wants[i] & sign) || (wants[i] & sign << SERVED_SHIFT))
                continue;
            g->wants[i] |= (uint8_t)(sign << SERVED_SHIFT);
            cancel(g, g->obstacles.monomials[i], sign == WANT_POSITIVE);
            budget_spend(g->cone->known->place.budget, 1 + g->source_count / 8);
        }
}

/* Up to `most` of the linear sources that have only these variables, the latest first. */
static size_t linear_sources(claim **chosen, size_t most, const generator *g,
                             polyinv_variable_set variables) {
    size_t count = 0;
    for (size_t i = g->source_count; i-- > 0 && count < most;) {
        const polyinv_poly *p = g->sources[i]->atom.poly;
        if (p->degree == 1 && !(p->support & ~variables) && !is_huge(p))
            chosen[count++] = g->sources[i];
    }
    return count;
}

static bool follows_from_others(const generator *g, claim *const *claims, size_t count,
                                size_t index) {
    knowledge scratch = *g->cone->known;
    scratch.place.arena = g->cone->scratch;
    cone c = {.known = &scratch, .scratch = g->cone->scratch};
    claim *negation = knowledge_open(&scratch, claims[index]->atom)->negation;
    for (size_t i = 0; i < count; i++) {
        claim *used = i == index ? negation : claims[i];
        cone_add(&c, (product){.value = used->atom.poly, .count = 1, .factors = {used}});
    }
    return cone_refute(&c) != NULL;
}

/* The products of a sum of hypotheses are sums of their products, so such a sum is left out. */
static void add_pairs(generator *g, polyinv_variable_set variables) {
    claim *chosen[MOST_SIFTED];
    size_t count = linear_sources(chosen, MOST_SIFTED, g, variables);
    for (size_t i = count; count > FEW_PAIRED && i-- > 0;)
        if (follows_from_others(g, chosen, count, i))
            chosen[i] = chosen[--count];
    count = FLINT_MIN(count, (size_t)MOST_PAIRED);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j <= i; j++)
            add_product(g, (product){.count = 2, .factors = {chosen[i], chosen[j]}});
}

static void add_nonlinear_squares(generator *g) {
    for (size_t i = 0; i < g->source_count; i++) {
        const polyinv_poly *p = g->sources[i]->atom.poly;
        if (p->degree > 1 && 2 * p->degree <= g->degree)
            add_product(g, (product){.root = p});
    }
}

/* Adds the start times each product of up to `depth` of the factors. */
static void add_multiples(generator *g, product start, claim *const *factors, size_t count,
                          int depth) {
    for (size_t i = 0; depth > 0 && i < count; i++) {
        product longer = start;
        longer.factors[longer.count++] = factors[i];
        add_product(g, longer);
        add_multiples(g, longer, factors, i + 1, depth - 1);
    }
}

/* The bounds come last, where linear_sources looks first. */
static void collect_sources(generator *g, const hypothesis *hypotheses, size_t count) {
    intervals_find(&g->bounds, g->cone->known, hypotheses, count);
    for (size_t i = 0; i < count; i++) {
        const polyinv_poly *p = hypotheses[i].claim->atom.poly;
        if (is_ordering(hypotheses[i].claim->atom) &&
            (p->degree > 1 || variable_set_size(p->support) > 1))
            POLYINV_PUSH(g->cone->scratch, g->sources, g->source_count, hypotheses[i].claim);
    }
    FOR_EACH_VARIABLE(v, g->nonlinear) {
        for (int side = UPPER; side <= LOWER; side++) {
            claim *bound = g->bounds.of[v][side];
            if (!bound)
                continue;
            POLYINV_PUSH(g->cone->scratch, g->sources, g->source_count, bound);
            add_product(g, (product){.count = 1, .factors = {bound}});
        }
    }
}

static argument *refute_if_grown(const generator *g, size_t *tried) {
    bool grown = g->cone->count > *tried;
    *tried = g->cone->count;
    return grown ? cone_refute(g->cone) : NULL;
}

argument *refute_by_products(cone *linear, const hypothesis *hypotheses, size_t count, bool pairs) {
    generator g = {.cone = linear, .obstacles = {.arena = linear->scratch}};
    for (size_t i = count; i-- > 0;) {
        polyinv_atom atom = hypotheses[i].claim->atom;
        if (atom.relation == POLYINV_NE)
            continue;
        note_obstacles(&g, atom.poly, atom.relation == POLYINV_EQ);
        note_obstacles(&g, hypotheses[i].normal, false);
        g.degree = FLINT_MAX(g.degree, FLINT_MAX(atom.poly->degree, hypotheses[i].normal->degree));
    }
    if (!g.nonlinear)
        return NULL;
    size_t tried = linear->count;
    polyinv_variable_set variables = g.nonlinear;
    collect_sources(&g, hypotheses, count);
    argument *found = NULL;
    for (int wave = 0; !found && wave < WAVES; wave++) {
        run_wave(&g);
        found = refute_if_grown(&g, &tried);
    }
    if (found || !pairs)
        return found;
    add_pairs(&g, variables);
    add_nonlinear_squares(&g);
    return refute_if_grown(&g, &tried);
}

argument *refute_by_multiples(const knowledge *known, const hypothesis *hypotheses, size_t count) {
    const hypothesis *focus = NULL;
    for (size_t i = 0; i < count; i++)
        if (hypotheses[i].focus && is_ordering(hypotheses[i].claim->atom))
            focus = &hypotheses[i];
    if (!focus || focus->normal->degree < 3 || !(focus->normal->support & known->full->constrained))
        return NULL;
    cone c = {.known = known, .scratch = polyinv_arena_new()};
    generator g = {
        .cone = &c, .obstacles = {.arena = c.scratch}, .nonlinear = focus->normal->support};
    collect_sources(&g, hypotheses, count);
    claim *chosen[MOST_FOCUS_FACTORS];
    size_t factors = linear_sources(
        chosen, FLINT_MIN(variable_set_size(g.nonlinear), (size_t)MOST_FOCUS_FACTORS), &g,
        g.nonlinear);
    product start = {.count = 1, .factors = {focus->claim}};
    add_product(&g, start);
    add_multiples(&g, start, chosen, factors, 3);
    add_multiples(&g, (product){0}, chosen, factors, 3);
    argument *found = cone_refute(&c);
    polyinv_arena_free(c.scratch);
    return found;
}
