/* The values of floats. Over the reals, each is its ideal. Under IEEE, each has a bound on its
 * distance from the ideal, which becomes a variable only where the float is compared or kept.
 *
 * A float that is not a NaN is a real number; an infinity counts as 2^1024, which keeps the order.
 * A float that may be a NaN is always a variable or its negation. Arithmetic is modelled only on
 * numbers that are small enough for it not to overflow. */
#include "lift/path.h"

#include "lift/unit.h"

/* The largest t that a side goal |x| <= 2^t asks for. */
enum { MAX_HEADROOM = 64 };

/* Bounding the error of one term costs about as much as this many guards. */
enum { TERM_EFFORT = 4 };

static const real unknown_real = {NULL, NULL};

static real evaluate_real(path *p, node *n);

static float_format format_of(const path *p, const node *n) {
    return float_format_for(n->width, p->body->float_behaviour == FLOATS_FLUSHED);
}

static real exactly(path *p, const polyinv_poly *ideal) {
    return (real){ideal, polyinv_integer(p->arena, 0)};
}

/* The variable that decides whether the float is a NaN, or NULL if it is surely not one. */
static path_variable *doubt_about(path *p, const polyinv_poly *value) {
    polyinv_variable_set support = polyinv_support(value);
    path_variable *first = support ? &p->variables[__builtin_ctzll(support)] : NULL;
    return first && first->nan != ORDERED ? first : NULL;
}

/* Whether |x| stays finite where each variable is within its range, or else within 2^headroom. */
static bool is_small(path *p, real x, int headroom, float_format format) {
    int magnitudes[POLYINV_MAX_VARIABLES] = {0};
    for (size_t i = 0; i < p->variable_count; i++) {
        int known = interval_magnitude(p->variables[i].range);
        magnitudes[i] = known >= 0 ? known : headroom;
    }
    return stays_finite(x.ideal, x.error, magnitudes, format);
}

/* Makes sure that no number of an operation overflows, by side goals on the source's variables.
 * Returns false if that would take a bound on any other. */
static bool require_finite(path *p, const real *numbers, size_t count, float_format format) {
    polyinv_variable_set unbounded = 0;
    int headroom = MAX_HEADROOM;
    for (size_t i = 0; i < count; i++) {
        if (!numbers[i].ideal || !numbers[i].error || doubt_about(p, numbers[i].ideal))
            return false;
        unbounded |= polyinv_support(numbers[i].ideal) | polyinv_support(numbers[i].error);
        while (headroom && !is_small(p, numbers[i], headroom, format))
            headroom /= 2;
    }
    for (size_t i = 0; i < p->variable_count; i++)
        if (interval_magnitude(p->variables[i].range) >= 0)
            unbounded &= ~((polyinv_variable_set)1 << i);
    if (!headroom || unbounded >> p->source_count)
        return false;
    for (size_t i = 0; i < p->source_count; i++) {
        path_variable *v = &p->variables[i];
        if (!(unbounded >> i & 1) || (v->headroom && v->headroom <= headroom))
            continue;
        v->headroom = headroom;
        const polyinv_poly *x = polyinv_symbol(p->arena, i);
        const polyinv_poly *limit = polyinv_power_of_two(p->arena, headroom);
        add_side_edge(p, &(polyinv_atom){polyinv_sub(p->arena, x, limit), POLYINV_GT});
        add_side_edge(
            p, &(polyinv_atom){polyinv_sub(p->arena, polyinv_neg(p->arena, x), limit), POLYINV_GT});
    }
    return true;
}

static real operand_of(path *p, node *n, size_t index) {
    real x = evaluate_real(p, n->operands[index]);
    return is_over_reals(p->body) ? x : flushed(p->arena, x, format_of(p, n->operands[index]));
}

static real finish(path *p, node *n, real x, real y, real result) {
    if ((n->flags & FLAG_LOOSE) || !require_finite(p, (real[]){x, y, result}, 3, format_of(p, n)))
        return unknown_real;
    return result;
}

/* Over the reals, a quotient by zero is any number. */
static real real_ratio(path *p, node *n, const polyinv_poly *dividend,
                       const polyinv_poly *divisor) {
    if (!dividend || !divisor || !may_split(p))
        return unknown_real;
    bool is_zero = choose(p, 2);
    add_guard(p, divisor, is_zero ? POLYINV_EQ : POLYINV_NE, CONDITION);
    if (is_zero)
        return unknown_real;
    polyinv_variable about = {.sort = POLYINV_REAL,
                              .origin = POLYINV_RATIO,
                              .numerator = dividend,
                              .denominator = divisor};
    const polyinv_poly *ratio = add_variable(p, about, n);
    if (ratio)
        add_guard(p, polyinv_sub(p->arena, polyinv_mul(p->arena, ratio, divisor), dividend),
                  POLYINV_EQ, polyinv_as_symbol(ratio));
    return exactly(p, ratio);
}

static real evaluate_operation(path *p, node *n) {
    real x = operand_of(p, n, 0), y = operand_of(p, n, 1);
    if (!x.ideal || !y.ideal || !x.error || !y.error || doubt_about(p, x.ideal) ||
        doubt_about(p, y.ideal))
        return unknown_real;
    size_t x_terms = polyinv_term_count(x.ideal), y_terms = polyinv_term_count(y.ideal);
    p->unit->effort += TERM_EFFORT * (n->op == OP_FMUL ? x_terms * y_terms : x_terms + y_terms);
    p->unit->floats_fail |= !is_over_reals(p->body) && p->unit->effort > p->unit->effort_limit;
    if (p->unit->floats_fail)
        return unknown_real;
    if (n->op == OP_FDIV &&
        (polyinv_degree(y.ideal) || !polyinv_sign(y.ideal) || polyinv_sign(y.error)))
        return is_over_reals(p->body) ? real_ratio(p, n, x.ideal, y.ideal) : unknown_real;
    if (is_over_reals(p->body))
        return exactly(p, n->op == OP_FDIV
                              ? polyinv_div(p->arena, x.ideal, y.ideal)
                              : apply(p, n->op == OP_FADD ? OP_ADD : OP_MUL, x.ideal, y.ideal));
    float_format format = format_of(p, n);
    if (n->op == OP_FADD && (n->flags & FLAG_FUSES)) {
        /* Once a loop is unrolled, its state may be a product that this sum sees unrounded. */
        x = polyinv_degree(x.ideal) ? rounded(p->arena, x, format) : x;
        y = polyinv_degree(y.ideal) ? rounded(p->arena, y, format) : y;
    }
    return finish(p, n, x, y,
                  n->op == OP_FADD   ? rounded_sum(p->arena, x, y, format)
                  : n->op == OP_FMUL ? rounded_product(p->arena, x, y, format)
                                     : rounded_quotient(p->arena, x, y.ideal, format));
}

static real evaluate_conversion(path *p, node *n) {
    node *from = n->operands[0];
    float_format format = format_of(p, n);
    real x = n->op == OP_FROUND ? operand_of(p, n, 0) : exactly(p, read_word(p, from, n->reads));
    if (is_over_reals(p->body) || !x.ideal || !x.error)
        return x;
    if (n->op == OP_FROUND && from->width < n->width)
        return doubt_about(p, x.ideal) && polyinv_sign(x.error) ? unknown_real : x;
    int magnitude = interval_magnitude(range_of(p, x.ideal));
    if (n->op == OP_TO_FLOAT &&
        (from->width <= format.precision || (magnitude >= 0 && magnitude <= (int)format.precision)))
        return x;
    return finish(p, n, x, x, rounded(p->arena, x, format));
}

static real compute(path *p, node *n) {
    switch (n->op) {
    case OP_CONSTANT:
        return exactly(p, n->constant);
    case OP_PHI:
        return memo_of(p, n)->alias ? evaluate_real(p, n->memo->alias) : unknown_real;
    case OP_COPY:
        return evaluate_real(p, n->operands[0]);
    case OP_SELECT: {
        decision truth = decide_condition(p, n->operands[0]);
        return truth == UNDECIDED ? unknown_real
                                  : evaluate_real(p, n->operands[truth == YES ? 1 : 2]);
    }
    case OP_FNEG: {
        real x = evaluate_real(p, n->operands[0]);
        return (real){polyinv_neg(p->arena, x.ideal), x.error};
    }
    case OP_FADD:
    case OP_FMUL:
    case OP_FDIV:
        return evaluate_operation(p, n);
    case OP_FROUND:
    case OP_TO_FLOAT:
        return evaluate_conversion(p, n);
    default:
        return unknown_real;
    }
}

static real evaluate_real(path *p, node *n) {
    memo *m = memo_of(p, n);
    if (m->has_real || p->dead)
        return m->real;
    real x = unknown_real;
    if (++p->depth <= MAX_EVALUATION_DEPTH)
        x = compute(p, n);
    p->depth--;
    if (!x.ideal || !x.error || polyinv_term_count(x.ideal) > MAX_IDEAL_TERMS)
        x = exactly(p, add_unknown(p, n, origin_of(n->op == OP_FROUND ? n->operands[0] : n)));
    m->has_real = true;
    return m->real = x;
}

/* The ideal plus a variable for its error. */
static const polyinv_poly *settle(path *p, node *n, real x) {
    if (!x.ideal || !x.error || !polyinv_sign(x.error))
        return x.error ? x.ideal : NULL;
    polyinv_variable about = {.sort = POLYINV_REAL,
                              .origin = POLYINV_ROUNDING,
                              .numerator = squared_error(p->arena, x.error, format_of(p, n))};
    const polyinv_poly *error = about.numerator ? add_variable(p, about, n) : NULL;
    if (error)
        add_guard(p, polyinv_sub(p->arena, about.numerator, polyinv_mul(p->arena, error, error)),
                  POLYINV_GE, polyinv_as_symbol(error));
    return polyinv_add(p->arena, x.ideal, error);
}

/* The value that a phi or a widening passes on, so that all its readers share one error. */
static node *source_of(path *p, node *n) {
    for (;;) {
        const memo *m = memo_of(p, n);
        bool widens = n->op == OP_FROUND && n->operands[0]->width < n->width &&
                      p->body->float_behaviour == FLOATS_GRADUAL;
        if (m->is_fixed || (!m->alias && n->op != OP_COPY && !widens))
            return n;
        n = m->alias ? m->alias : n->operands[0];
    }
}

const polyinv_poly *read_float(path *p, node *n, bool *may_be_nan) {
    *may_be_nan = true;
    if (!p->unit->has_floats)
        return NULL;
    n = source_of(p, n);
    real x = evaluate_real(p, n);
    memo *m = memo_of(p, n);
    if (!m->settled)
        m->settled = settle(p, n, x);
    *may_be_nan = !is_over_reals(p->body) && (!x.ideal || doubt_about(p, x.ideal));
    return m->settled;
}

/* A float predicate is a set of outcomes. */
enum { EQUAL = 1, GREATER = 2, LESS = 4, UNORDERED = 8 };

/* Splits the path on whether an operand is a NaN. Returns UNDECIDED if it may not. */
static decision is_unordered(path *p, const polyinv_poly *const *values, bool may_be) {
    for (size_t i = 0; i < 2; i++) {
        path_variable *doubt = doubt_about(p, values[i]);
        if (doubt && doubt->nan == MAYBE_NAN) {
            if (may_be && !may_split(p))
                return UNDECIDED;
            doubt->nan = may_be && choose(p, 2) ? IS_NAN : ORDERED;
        }
        if (doubt && doubt->nan == IS_NAN)
            return YES;
    }
    return NO;
}

/* Whether two numbers that differ may compare equal, because subnormal ones count as zero. */
static bool may_flush(path *p, const node *comparison) {
    float_format format = format_of(p, comparison->operands[0]);
    for (size_t i = 0; i < 2; i++)
        if (comparison->operands[i]->op == OP_CONSTANT &&
            is_normal(p->arena, comparison->operands[i]->constant, format))
            return false;
    return format.flushes && !is_over_reals(p->body);
}

void assume_float_comparison(path *p, node *comparison, bool truth) {
    unsigned outcomes = (unsigned)comparison->predicate ^ (truth ? 0 : 15);
    const polyinv_poly *values[2];
    for (size_t i = 0; i < 2; i++) {
        bool may_be_nan;
        if (!(values[i] = read_float(p, comparison->operands[i], &may_be_nan)))
            return;
    }
    decision unordered = is_unordered(p, values, outcomes & UNORDERED);
    if (unordered != NO) {
        p->dead |= !(outcomes & UNORDERED);
        return;
    }
    outcomes &= ~(unsigned)UNORDERED;
    p->dead |= !outcomes;
    if (outcomes == (LESS | EQUAL | GREATER))
        return;
    bool is_less = outcomes & LESS;
    const polyinv_poly *excess = polyinv_sub(p->arena, values[is_less], values[!is_less]);
    if (!(outcomes & EQUAL)) {
        add_guard(p, excess, outcomes == (LESS | GREATER) ? POLYINV_NE : POLYINV_GT, CONDITION);
    } else if (!may_flush(p, comparison)) {
        add_guard(p, excess, outcomes == EQUAL ? POLYINV_EQ : POLYINV_GE, CONDITION);
    } else {
        const polyinv_poly *slack =
            polyinv_power_of_two(p->arena, format_of(p, comparison->operands[0]).tiny + 1);
        add_guard(p, polyinv_add(p->arena, slack, excess), POLYINV_GE, CONDITION);
        if (outcomes == EQUAL)
            add_guard(p, polyinv_sub(p->arena, slack, excess), POLYINV_GE, CONDITION);
    }
}
