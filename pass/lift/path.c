/* The variables, guards and choices of a path. */
#include "lift/path.h"

#include "lift/unit.h"

size_t choose(path *p, size_t count) {
    if (p->dead || count < 2)
        return 0;
    if (p->cursor == p->choice_capacity)
        POLYINV_PUSH(p->body->arena, p->choices, p->choice_capacity, (choice){0});
    if (p->cursor == p->choice_count)
        p->choices[p->choice_count++] = (choice){0, count};
    return p->choices[p->cursor++].taken;
}

bool may_split(path *p) {
    return p->splits++ < p->split_limit;
}

memo *memo_of(path *p, node *n) {
    if (!n->memo)
        n->memo = POLYINV_NEW(p->body->arena, memo, 1);
    if (n->memo->stamp != p->stamp)
        *n->memo = (memo){.stamp = p->stamp};
    return n->memo;
}

const polyinv_poly *add_variable(path *p, polyinv_variable about, const node *subject) {
    /* A new variable is of no use without the guards that define it. */
    if (p->variable_count >= MAX_PATH_VARIABLES || p->guard_count + 8 > MAX_GUARDS)
        return NULL;
    p->variables[p->variable_count] =
        (path_variable){.about = about, .subject = subject, .range = everything};
    if (about.sort == POLYINV_REAL)
        p->reals |= (polyinv_variable_set)1 << p->variable_count;
    const polyinv_poly **symbol = &p->body->program->symbols[p->variable_count];
    if (!*symbol)
        *symbol = polyinv_symbol(p->body->arena, p->variable_count);
    p->variable_count++;
    return *symbol;
}

/* The polynomials that every path needs for one type. */
typedef struct {
    const polyinv_poly *least, *greatest;
    const polyinv_poly *above_least[POLYINV_MAX_VARIABLES], *below_greatest[POLYINV_MAX_VARIABLES];
} word_type;

static word_type *type_of(path *p, unsigned width, unsigned view) {
    program *whole = p->body->program;
    const void *key = (const void *)(uintptr_t)(4 * width + view);
    word_type *type = table_get(&whole->word_types, key);
    if (type)
        return type;
    type = POLYINV_NEW(whole->scratch, word_type, 1);
    const polyinv_poly *limit = polyinv_power_of_two(whole->scratch, width - (view == AS_SIGNED));
    type->least =
        view == AS_SIGNED ? polyinv_neg(whole->scratch, limit) : polyinv_integer(whole->scratch, 0);
    type->greatest = polyinv_add_integer(whole->scratch, limit, -1);
    table_set(whole->scratch, &whole->word_types, key, type);
    return type;
}

const polyinv_poly *least_word(path *p, unsigned width, unsigned view) {
    return type_of(p, width, view)->least;
}

const polyinv_poly *greatest_word(path *p, unsigned width, unsigned view) {
    return type_of(p, width, view)->greatest;
}

void add_range(path *p, const polyinv_poly *ideal, unsigned width, unsigned view, int owner) {
    interval known = range_of(p, ideal);
    if (!interval_fits((interval){known.low, 0}, width, view == AS_SIGNED))
        add_guard(p, polyinv_sub(p->arena, ideal, least_word(p, width, view)), POLYINV_GE, owner);
    if (!interval_fits((interval){0, known.high}, width, view == AS_SIGNED))
        add_guard(p, polyinv_sub(p->arena, greatest_word(p, width, view), ideal), POLYINV_GE,
                  owner);
}

void add_type_range(path *p, size_t index, unsigned width, unsigned view) {
    polyinv_arena *arena = p->body->arena;
    word_type *type = type_of(p, width, view);
    if (!type->above_least[index]) {
        type->above_least[index] = polyinv_sub(arena, polyinv_symbol(arena, index), type->least);
        type->below_greatest[index] =
            polyinv_sub(arena, type->greatest, polyinv_symbol(arena, index));
    }
    p->guards[p->guard_count++] = (guard){{type->above_least[index], POLYINV_GE}, (int)index};
    p->guards[p->guard_count++] = (guard){{type->below_greatest[index], POLYINV_GE}, (int)index};
    p->variables[index].has_range = true;
    p->variables[index].range = interval_of_type(width, view == AS_SIGNED);
}

/* Range attributes, range metadata and the ranges of intrinsics. Outside them the value is poison,
 * whose ideal is ours to choose. Returns whether the value has one. */
static bool add_declared_range(path *p, const node *n, const polyinv_poly *variable,
                               unsigned view) {
    LLVMValueRef low, high;
    if (n->op != OP_OPAQUE || !n->value || LLVMIsAConstant(n->value) ||
        LLVMGetTypeKind(LLVMTypeOf(n->value)) != LLVMIntegerTypeKind ||
        !query_range(n->value, view == AS_SIGNED, &low, &high))
        return false;
    const polyinv_poly *least = wrap(p, constant_poly(p->arena, low), n->width, view, n);
    const polyinv_poly *greatest = wrap(p, constant_poly(p->arena, high), n->width, view, n);
    int owner = polyinv_as_symbol(variable);
    add_guard(p, polyinv_sub(p->arena, variable, least), POLYINV_GE, owner);
    add_guard(p, polyinv_sub(p->arena, greatest, variable), POLYINV_GE, owner);
    return p->variables[owner].has_range = true;
}

const polyinv_poly *add_unknown(path *p, const node *n, polyinv_origin origin) {
    node exact = *n;
    exact.view = n->view ? n->view : AS_UNSIGNED;
    polyinv_variable about = variable_for(&exact);
    about.origin = origin;
    const polyinv_poly *variable = add_variable(p, about, n);
    if (!variable)
        return NULL;
    int index = polyinv_as_symbol(variable);
    if (n->type == TYPE_FLOAT) {
        p->variables[index].nan = is_over_reals(p->body) ? ORDERED : MAYBE_NAN;
        return variable;
    }
    if (!add_declared_range(p, n, variable, exact.view))
        add_type_range(p, (size_t)index, n->width, exact.view);
    return variable;
}

polyinv_origin origin_of(const node *n) {
    LLVMValueRef callee = n->value ? called_function(n->value) : NULL;
    bool is_external = callee && LLVMIsDeclaration(callee) && !LLVMGetIntrinsicID(callee);
    return n->op == OP_OPAQUE && (is_external || is_parameter(n)) ? POLYINV_INPUT : POLYINV_HIDDEN;
}

void bind_variable(path *p, node *n, const polyinv_poly *variable, unsigned view) {
    memo *m = memo_of(p, n);
    m->is_fixed = m->has_real = true;
    m->words[0] = (word){variable, view};
    m->real = (real){variable, least_word(p, 1, AS_UNSIGNED)};
}

/* A polynomial as sign * core + constant, where the core leads with a positive coefficient. */
typedef struct {
    const polyinv_poly *core;
    bool is_negated;
    interval constant;
} shifted;

static shifted split_constant(path *p, const polyinv_poly *poly) {
    mpq_t constant;
    mpq_init(constant);
    polyinv_constant_term(constant, poly);
    shifted parts = {poly, polyinv_sign(poly) < 0, interval_around(constant)};
    if (mpq_sgn(constant))
        parts.core = polyinv_sub(p->arena, poly, polyinv_rational(p->arena, constant));
    if (parts.is_negated)
        parts.core = polyinv_neg(p->arena, parts.core);
    mpq_clear(constant);
    return parts;
}

static known_range *known_about(path *p, const polyinv_poly *core) {
    for (size_t i = 0; core && i < p->known_count; i++)
        if (polyinv_equal(p->known[i].core, core))
            return &p->known[i];
    return NULL;
}

static interval range_of_terms(path *p, const polyinv_poly *poly) {
    interval sum = {0, 0};
    mpq_t coefficient;
    mpq_init(coefficient);
    for (size_t i = 0; i < polyinv_term_count(poly); i++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_coefficient(coefficient, poly, i);
        polyinv_term_exponents(exponents, poly, i);
        interval term = interval_around(coefficient);
        for (size_t j = 0; j < p->variable_count; j++)
            if (exponents[j])
                term = interval_multiply(term, interval_power(p->variables[j].range, exponents[j]));
        sum = interval_add(sum, term);
    }
    mpq_clear(coefficient);
    return sum;
}

interval range_of(path *p, const polyinv_poly *poly) {
    if (!poly)
        return everything;
    if (polyinv_as_symbol(poly) >= 0)
        return p->variables[polyinv_as_symbol(poly)].range;
    interval range = range_of_terms(p, poly);
    bool may_be_known = false;
    for (size_t i = 0; i < p->known_count; i++)
        may_be_known |= polyinv_support(p->known[i].core) == polyinv_support(poly);
    if (!may_be_known)
        return range;
    shifted parts = split_constant(p, poly);
    const known_range *known = known_about(p, parts.core);
    if (!known)
        return range;
    interval core = parts.is_negated ? interval_negate(known->range) : known->range;
    return interval_meet(range, interval_add(core, parts.constant));
}

/* Returns whether the polynomial is a variable or its negative, plus a constant. */
static bool learn_range_of_variable(path *p, const polyinv_poly *poly, interval range) {
    polyinv_variable_set support = polyinv_support(poly);
    if (polyinv_degree(poly) != 1 || (support & (support - 1)))
        return false;
    mpq_t number;
    mpq_init(number);
    polyinv_term_coefficient(number, poly, 0);
    interval factor = interval_around(number);
    polyinv_constant_term(number, poly);
    range = interval_add(range, interval_negate(interval_around(number)));
    mpq_clear(number);
    if (factor.low != factor.high || (factor.low != 1 && factor.low != -1))
        return false;
    path_variable *v = &p->variables[__builtin_ctzll(support)];
    v->range = interval_meet(v->range, factor.low < 0 ? interval_negate(range) : range);
    return true;
}

static void learn_range(path *p, const polyinv_poly *poly, interval range) {
    if (learn_range_of_variable(p, poly, range))
        return;
    shifted parts = split_constant(p, poly);
    if (!parts.core)
        return;
    range = interval_add(range, interval_negate(parts.constant));
    if (parts.is_negated)
        range = interval_negate(range);
    known_range *known = known_about(p, parts.core);
    if (known)
        known->range = interval_meet(known->range, range);
    else
        p->known[p->known_count++] = (known_range){parts.core, range};
}

/* The signs that a relation allows. */
enum { NEGATIVE = 1, ZERO = 2, POSITIVE = 4 };

static unsigned signs_of_relation(polyinv_relation relation) {
    static const unsigned signs[] = {[POLYINV_EQ] = ZERO,
                                     [POLYINV_GE] = ZERO | POSITIVE,
                                     [POLYINV_GT] = POSITIVE,
                                     [POLYINV_NE] = NEGATIVE | POSITIVE};
    return signs[relation];
}

/* The signs that the polynomial may have, by its range and by the guards that are about it. */
static unsigned possible_signs(path *p, const polyinv_poly *poly) {
    if (polyinv_degree(poly) == 0)
        return polyinv_sign(poly) < 0 ? NEGATIVE : polyinv_sign(poly) ? POSITIVE : ZERO;
    interval range = range_of(p, poly);
    unsigned signs = (range.low < 0 ? NEGATIVE : 0) | (range.high > 0 ? POSITIVE : 0) |
                     (range.low <= 0 && range.high >= 0 ? ZERO : 0);
    const polyinv_poly *opposite = NULL;
    for (size_t i = 0; i < p->guard_count; i++) {
        polyinv_atom atom = p->guards[i].atom;
        if (p->guards[i].owner != CONDITION || polyinv_support(atom.poly) != polyinv_support(poly))
            continue;
        unsigned allowed = signs_of_relation(atom.relation);
        opposite = opposite ? opposite : polyinv_neg(p->arena, poly);
        if (polyinv_equal(atom.poly, poly))
            signs &= allowed;
        else if (polyinv_equal(atom.poly, opposite))
            signs &= (allowed & ZERO) | (allowed & POSITIVE ? NEGATIVE : 0) |
                     (allowed & NEGATIVE ? POSITIVE : 0);
    }
    return signs;
}

void add_guard(path *p, const polyinv_poly *poly, polyinv_relation relation, int owner) {
    if (!poly || p->dead || p->guard_count == MAX_GUARDS ||
        (owner == INCIDENTAL && p->in_annotation))
        return;
    p->unit->effort++;
    unsigned possible = possible_signs(p, poly), signs = possible & signs_of_relation(relation);
    p->dead = !signs;
    if (!signs || signs == possible)
        return;
    if (signs == ZERO)
        relation = POLYINV_EQ;
    if (relation == POLYINV_NE && signs != (NEGATIVE | POSITIVE)) {
        add_guard(p, signs == POSITIVE ? poly : polyinv_neg(p->arena, poly), POLYINV_GT, owner);
        return;
    }
    if (relation == POLYINV_GT && polyinv_is_integral(poly) &&
        !(polyinv_support(poly) & p->reals)) {
        add_guard(p, polyinv_add_integer(p->arena, poly, -1), POLYINV_GE, owner);
        return;
    }
    p->guards[p->guard_count++] = (guard){{poly, relation}, owner};
    if (relation != POLYINV_NE)
        learn_range(p, poly, (interval){0, relation == POLYINV_EQ ? 0 : ENDLESS});
}
