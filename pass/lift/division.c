/* Quotients. Each is one new variable, which the remainder of the same operands shares. */
#include "lift/path.h"

enum { CONVERSION_BITS = 28 };

static const polyinv_poly *constant_floor(path *p, const polyinv_poly *dividend,
                                          const polyinv_poly *divisor) {
    mpq_t ratio;
    mpq_init(ratio);
    polyinv_constant_term(ratio, polyinv_div(p->arena, dividend, divisor));
    mpz_fdiv_q(mpq_numref(ratio), mpq_numref(ratio), mpq_denref(ratio));
    mpz_set_ui(mpq_denref(ratio), 1);
    const polyinv_poly *result = polyinv_rational(p->arena, ratio);
    mpq_clear(ratio);
    return result;
}

static const polyinv_poly *remainder_of(path *p, const polyinv_poly *dividend,
                                        const polyinv_poly *divisor, const polyinv_poly *quotient) {
    return polyinv_sub(p->arena, dividend, polyinv_mul(p->arena, divisor, quotient));
}

/* Sets `*is_new` if the variable still needs its guards. The divisor is not zero. */
static const polyinv_poly *quotient_of(path *p, const polyinv_poly *dividend,
                                       const polyinv_poly *divisor, polyinv_origin origin,
                                       const node *cause, bool *is_new) {
    *is_new = false;
    if (!dividend || !divisor || p->dead)
        return NULL;
    const polyinv_poly *exact = polyinv_div(p->arena, dividend, divisor);
    if (exact && polyinv_is_integral(exact) && !(polyinv_support(exact) & p->reals))
        return exact;
    for (size_t i = p->source_count; i < p->variable_count; i++) {
        const polyinv_variable *v = &p->variables[i].about;
        if (v->origin == origin && polyinv_equal(v->numerator, dividend) &&
            polyinv_equal(v->denominator, divisor))
            return polyinv_symbol(p->arena, i);
    }
    polyinv_variable about = {
        .sort = POLYINV_INTEGER, .origin = origin, .numerator = dividend, .denominator = divisor};
    const polyinv_poly *quotient = add_variable(p, about, cause);
    *is_new = quotient;
    return quotient;
}

/* Adds 0 <= remainder < limit. */
static void bound_remainder(path *p, const polyinv_poly *remainder, const polyinv_poly *limit,
                            const polyinv_poly *quotient) {
    add_guard(p, remainder, POLYINV_GE, polyinv_as_symbol(quotient));
    add_guard(p, polyinv_sub(p->arena, limit, remainder), POLYINV_GT, polyinv_as_symbol(quotient));
}

static wide floor_of(wide x, wide divisor) {
    return x / divisor - (x % divisor < 0);
}

/* The range that the guards imply for a quotient by a positive divisor. */
static interval floor_range(interval dividend, interval divisor) {
    bool is_constant = divisor.low == divisor.high && divisor.high < ENDLESS;
    wide least = divisor.low < 1 ? 1 : divisor.low;
    interval range = everything;
    if (dividend.low > -ENDLESS)
        range.low = dividend.low >= 0 && !is_constant ? 0 : floor_of(dividend.low, least);
    if (dividend.high < ENDLESS)
        range.high = dividend.high < 0 && !is_constant ? -1 : floor_of(dividend.high, least);
    return range;
}

const polyinv_poly *floor_quotient(path *p, const polyinv_poly *dividend,
                                   const polyinv_poly *divisor, polyinv_origin origin,
                                   const node *cause) {
    if (!dividend || !divisor || p->dead)
        return NULL;
    if (polyinv_degree(dividend) == 0 && polyinv_degree(divisor) == 0)
        return constant_floor(p, dividend, divisor);
    interval range = floor_range(range_of(p, dividend), range_of(p, divisor));
    if (range.low == range.high && range.low == (long)range.low)
        return polyinv_integer(p->arena, (long)range.low);
    bool is_new;
    const polyinv_poly *quotient = quotient_of(p, dividend, divisor, origin, cause, &is_new);
    if (!is_new)
        return quotient;
    int index = polyinv_as_symbol(quotient);
    bound_remainder(p, remainder_of(p, dividend, divisor, quotient), divisor, quotient);
    /* These follow from the definition only by a product of guards. */
    if (polyinv_degree(divisor) > 0 && range.low >= 0) {
        add_guard(p, quotient, POLYINV_GE, index);
        add_guard(p, polyinv_sub(p->arena, dividend, quotient), POLYINV_GE, index);
    }
    p->variables[index].range = interval_meet(p->variables[index].range, range);
    return quotient;
}

/* 1 if the number is at least 0, -1 if it is at most 0, and 0 if the path may not split. */
static int split_on_sign(path *p, const polyinv_poly *number) {
    interval range = range_of(p, number);
    if (range.low >= 0 || range.high <= 0)
        return range.low >= 0 ? 1 : -1;
    if (!number || !may_split(p))
        return 0;
    bool is_negative = choose(p, 2);
    add_guard(p, is_negative ? polyinv_neg(p->arena, number) : number,
              is_negative ? POLYINV_GT : POLYINV_GE, CONDITION);
    return is_negative ? -1 : 1;
}

static const polyinv_poly *signed_by(path *p, const polyinv_poly *number, int sign) {
    return sign < 0 ? polyinv_neg(p->arena, number) : number;
}

/* Rounds towards zero. The divisor is not zero. */
static const polyinv_poly *truncated_quotient(path *p, const polyinv_poly *dividend,
                                              const polyinv_poly *divisor, const node *cause) {
    int divisor_sign = split_on_sign(p, divisor);
    if (!divisor_sign)
        return NULL;
    const polyinv_poly *limit = signed_by(p, divisor, divisor_sign);
    add_guard(p, limit, POLYINV_GT, CONDITION);
    int sign = split_on_sign(p, dividend);
    if (sign)
        return signed_by(
            p, floor_quotient(p, signed_by(p, dividend, sign), limit, POLYINV_FLOOR, cause),
            sign * divisor_sign);
    bool is_new;
    const polyinv_poly *quotient =
        quotient_of(p, dividend, divisor, POLYINV_TRUNCATED, cause, &is_new);
    const polyinv_poly *remainder = remainder_of(p, dividend, divisor, quotient);
    for (int side = -1; is_new && side <= 1; side += 2)
        add_guard(p, polyinv_add(p->arena, limit, signed_by(p, remainder, side)), POLYINV_GT,
                  polyinv_as_symbol(quotient));
    return quotient;
}

/* In an annotation, a division by zero gives an unknown value. Returns NULL on that path. */
static const polyinv_poly *unless_zero(path *p, const polyinv_poly *divisor) {
    interval range = range_of(p, divisor);
    if (range.low > 0 || range.high < 0)
        return divisor;
    if (!divisor || !may_split(p))
        return NULL;
    bool is_zero = choose(p, 2);
    add_guard(p, divisor, is_zero ? POLYINV_EQ : POLYINV_NE, CONDITION);
    return is_zero ? NULL : divisor;
}

/* Division by zero or by poison is undefined behaviour, and the division has run. */
static const polyinv_poly *read_divisor(path *p, node *n) {
    bool was_strict = p->strict;
    p->strict = true;
    const polyinv_poly *divisor = read_word(p, n->operands[1], n->reads);
    p->strict = was_strict;
    if (n->never_runs)
        divisor = unless_zero(p, divisor);
    if (n->reads == AS_UNSIGNED)
        add_guard(p, divisor, POLYINV_GT, CONDITION);
    else if (divisor && polyinv_degree(divisor) == 0)
        add_guard(p, divisor, POLYINV_NE, CONDITION);
    return divisor;
}

word evaluate_division(path *p, node *n, unsigned wanted) {
    if (n->op == OP_TO_INTEGER) {
        /* What is not a number, or does not fit, gives poison. */
        bool may_be_nan;
        const polyinv_poly *number = read_float(p, n->operands[0], &may_be_nan);
        return (word){truncated_quotient(p, number, polyinv_integer(p->arena, 1), n), n->reads};
    }
    const polyinv_poly *dividend =
        n->op == OP_LOW ? evaluate(p, n->operands[0], wanted ? AS_UNSIGNED : AS_ANY).ideal
                        : read_word(p, n->operands[0], n->reads);
    /* A mask that keeps this much is a conversion to a narrower type, and seldom changes anything.
     */
    unsigned kept_bits =
        n->op == OP_LOW ? (unsigned)interval_magnitude(range_of(p, n->constant)) : 0;
    if (kept_bits >= CONVERSION_BITS && kept_bits < n->width)
        return (word){wrap(p, dividend, kept_bits, AS_UNSIGNED, n), AS_BOTH};
    if (n->reads)
        bound_operand(p, (word){dividend, n->reads}, n->width);
    const polyinv_poly *divisor = n->constant ? n->constant : read_divisor(p, n);
    bool truncates = !n->constant && n->reads == AS_SIGNED;
    const polyinv_poly *quotient = truncates
                                       ? truncated_quotient(p, dividend, divisor, n)
                                       : floor_quotient(p, dividend, divisor, POLYINV_FLOOR, n);
    const polyinv_poly *remainder = remainder_of(p, dividend, divisor, quotient);
    if ((n->flags & FLAG_EXACT) && p->strict)
        add_guard(p, remainder, POLYINV_EQ, INCIDENTAL);
    if (n->op == OP_LOW)
        return (word){remainder, AS_BOTH};
    /* An unsigned quotient by 2 or more has no top bit. */
    bool is_halved = n->op != OP_REM && n->reads == AS_UNSIGNED && range_of(p, divisor).low >= 2;
    return (word){n->op == OP_REM ? remainder : quotient, is_halved ? AS_BOTH : n->reads};
}
