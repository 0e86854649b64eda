/* The ideals of words. docs/ir-model.md has the rule for each operation. */
#include "lift/path.h"

static const word unknown_word = {NULL, AS_ANY};

const polyinv_poly *apply(path *p, operation op, const polyinv_poly *x, const polyinv_poly *y) {
    return op == OP_ADD   ? polyinv_add(p->arena, x, y)
           : op == OP_SUB ? polyinv_sub(p->arena, x, y)
                          : polyinv_mul(p->arena, x, y);
}

unsigned exact_views(path *p, word w, unsigned width) {
    if (!w.ideal || w.exact == AS_BOTH)
        return w.exact;
    interval range = range_of(p, w.ideal);
    return w.exact | (interval_fits(range, width, true) ? AS_SIGNED : 0) |
           (interval_fits(range, width, false) ? AS_UNSIGNED : 0);
}

const polyinv_poly *wrap(path *p, const polyinv_poly *ideal, unsigned width, unsigned view,
                         const node *cause) {
    if (!ideal || interval_fits(range_of(p, ideal), width, view == AS_SIGNED))
        return ideal;
    const polyinv_poly *modulus = polyinv_power_of_two(p->arena, width);
    const polyinv_poly *above_least = polyinv_sub(p->arena, ideal, least_word(p, width, view));
    size_t index = p->variable_count;
    const polyinv_poly *turns = floor_quotient(p, above_least, modulus, POLYINV_WRAP, cause);
    if (p->variable_count > index)
        p->variables[index].wrapped = ideal;
    return polyinv_sub(p->arena, ideal, polyinv_mul(p->arena, modulus, turns));
}

void bound_operand(path *p, word w, unsigned width) {
    if (!p->strict || !p->body->may_wrap || !w.ideal)
        return;
    if (w.exact & AS_SIGNED)
        add_range(p, w.ideal, width, AS_SIGNED, INCIDENTAL);
    if (w.exact & AS_UNSIGNED)
        add_range(p, w.ideal, width, AS_UNSIGNED, INCIDENTAL);
}

const polyinv_poly *read_word(path *p, node *n, unsigned view) {
    word w = evaluate(p, n, view);
    if (!view || (w.exact & view))
        return w.ideal;
    if (n->width == 1 && w.exact)
        return polyinv_neg(p->arena, w.ideal);
    bound_operand(p, w, n->width);
    return wrap(p, w.ideal, n->width, view, n);
}

static word constant_word(path *p, const node *n, unsigned wanted) {
    if (!n->has_top_bit)
        return (word){n->constant, AS_BOTH};
    if (wanted == AS_UNSIGNED || (!wanted && n->width == 1))
        return (word){n->constant, AS_UNSIGNED};
    return (word){polyinv_sub(p->arena, n->constant, polyinv_power_of_two(p->arena, n->width)),
                  AS_SIGNED};
}

/* In arithmetic that may wrap, a constant in the top quarter is meant as a negative number. */
static word free_operand(path *p, node *n, unsigned wanted) {
    if (n->op != OP_CONSTANT || !n->has_top_bit || n->width < 2)
        return evaluate(p, n, wanted);
    word negative = constant_word(p, n, AS_SIGNED);
    const polyinv_poly *quarter = polyinv_power_of_two(p->arena, n->width - 2);
    return polyinv_sign(polyinv_add(p->arena, negative.ideal, quarter)) >= 0
               ? negative
               : evaluate(p, n, wanted);
}

static word operand_in(path *p, node *n, unsigned view, unsigned wanted) {
    return view ? (word){read_word(p, n, view), view} : free_operand(p, n, wanted);
}

/* A no-wrap flag makes the result exact in its view, if the operands are. */
static word evaluate_arithmetic(path *p, node *n, unsigned wanted) {
    unsigned view = n->reads ? n->reads : n->flags & wanted;
    word x = operand_in(p, n->operands[0], view, wanted);
    word y = n->op == OP_SCALE ? (word){n->constant, AS_BOTH}
                               : operand_in(p, n->operands[1], view, wanted);
    word result = {apply(p, n->op, x.ideal, y.ideal), n->flags & x.exact & y.exact};
    if (n->reads)
        result.exact = exact_views(p, result, n->width);
    return result;
}

/* An address is unsigned. With nusw or inbounds its offset is signed, and with nuw unsigned. */
static word evaluate_offset(path *p, node *n, unsigned wanted) {
    unsigned flags = n->flags & AS_BOTH;
    word base = operand_in(p, n->operands[0], flags ? wanted & AS_UNSIGNED : AS_ANY, wanted);
    word index = evaluate(p, n->operands[1], flags == AS_SIGNED ? AS_SIGNED : AS_UNSIGNED);
    if (flags && wanted && !(index.exact & flags)) {
        unsigned view = flags == AS_SIGNED ? AS_SIGNED : AS_UNSIGNED;
        index = (word){read_word(p, n->operands[1], view), view};
    }
    word offset = {polyinv_mul(p->arena, index.ideal, n->constant), index.exact & flags};
    bound_operand(p, offset, n->width);
    return (word){polyinv_add(p->arena, base.ideal, offset.ideal),
                  offset.exact ? base.exact & AS_UNSIGNED : AS_ANY};
}

static word evaluate_extension(path *p, node *n) {
    node *narrow = n->operands[0];
    unsigned view = n->reads;
    if (n->flags & FLAG_NONNEGATIVE)
        view = evaluate(p, narrow, AS_SIGNED).exact == AS_UNSIGNED ? AS_UNSIGNED : AS_SIGNED;
    const polyinv_poly *ideal = read_word(p, narrow, view);
    if (p->strict && (n->flags & FLAG_NONNEGATIVE))
        add_guard(p, ideal, POLYINV_GE, INCIDENTAL);
    bound_operand(p, (word){ideal, n->flags & FLAG_NONNEGATIVE ? AS_BOTH : view}, narrow->width);
    return (word){ideal, n->op == OP_ZEXT ? AS_BOTH : AS_SIGNED};
}

static word evaluate_truncation(path *p, node *n, unsigned wanted) {
    word wide_word = evaluate(p, n->operands[0], wanted);
    return (word){wide_word.ideal, wide_word.exact & n->flags};
}

/* A new variable, between the bounds that unsigned operands give. */
static word evaluate_bits(path *p, node *n) {
    if (!p->strict && n->may_stray)
        return unknown_word;
    const polyinv_poly *operands[2] = {0};
    for (size_t i = 0; i < n->operand_count; i++) {
        word w = evaluate(p, n->operands[i], AS_UNSIGNED);
        /* A bound that needs a read is worth its variable only for a mask such as size - 1. */
        bool is_mask = n->op == OP_AND && n->operands[i]->op != OP_OPAQUE && w.ideal &&
                       polyinv_degree(w.ideal) <= 1 && polyinv_term_count(w.ideal) <= 2;
        if (is_mask || (exact_views(p, w, n->width) & AS_UNSIGNED))
            operands[i] = read_word(p, n->operands[i], AS_UNSIGNED);
    }
    /* An arithmetic shift is a logical one if the number is not negative. */
    if (n->reads == AS_SIGNED && !interval_fits(range_of(p, operands[0]), n->width, true))
        return unknown_word;
    node as_unsigned = *n;
    as_unsigned.view = AS_UNSIGNED;
    const polyinv_poly *result = add_unknown(p, &as_unsigned, POLYINV_HIDDEN);
    if (!result)
        return unknown_word;
    int index = polyinv_as_symbol(result);
    p->variables[index].subject = n;
    for (size_t i = 0; i < n->operand_count && n->op != OP_XOR; i++)
        add_guard(p,
                  n->op == OP_OR ? polyinv_sub(p->arena, result, operands[i])
                                 : polyinv_sub(p->arena, operands[i], result),
                  POLYINV_GE, index);
    if (n->op == OP_OR || n->op == OP_XOR)
        add_guard(p, polyinv_sub(p->arena, polyinv_add(p->arena, operands[0], operands[1]), result),
                  POLYINV_GE, index);
    bind_variable(p, n, result, AS_UNSIGNED);
    return (word){result, AS_UNSIGNED};
}

/* A larger exponent than the width allows gives poison. */
static word evaluate_power(path *p, node *n) {
    word exponent = evaluate(p, n->operands[0], AS_UNSIGNED);
    interval range = {0, n->width - 1};
    if (exact_views(p, exponent, n->width))
        range = interval_meet(range, range_of(p, exponent.ideal));
    if (range.low >= range.high)
        return (word){polyinv_power_of_two(p->arena, range.low == range.high ? (long)range.low : 0),
                      AS_UNSIGNED};
    const polyinv_poly *power = add_unknown(p, n, POLYINV_HIDDEN);
    int owner = power ? polyinv_as_symbol(power) : CONDITION;
    add_guard(p, polyinv_sub(p->arena, power, polyinv_power_of_two(p->arena, (long)range.low)),
              POLYINV_GE, owner);
    add_guard(p, polyinv_sub(p->arena, polyinv_power_of_two(p->arena, (long)range.high), power),
              POLYINV_GE, owner);
    bind_variable(p, n, power, AS_UNSIGNED);
    return (word){power, AS_UNSIGNED};
}

static word evaluate_choice(path *p, node *n, unsigned wanted) {
    decision truth = decide_condition(p, n->op == OP_SELECT ? n->operands[0] : n);
    if (truth == UNDECIDED)
        return unknown_word;
    if (n->op == OP_SELECT)
        return evaluate(p, n->operands[truth == YES ? 1 : 2], wanted);
    return (word){polyinv_integer(p->arena, truth == YES), truth == YES ? AS_UNSIGNED : AS_BOTH};
}

static word compute(path *p, node *n, unsigned wanted) {
    switch (n->op) {
    case OP_CONSTANT:
        return constant_word(p, n, wanted);
    case OP_PHI:
        return memo_of(p, n)->alias ? evaluate(p, n->memo->alias, wanted) : unknown_word;
    case OP_COPY:
        return evaluate(p, n->operands[0], wanted);
    case OP_ADD:
    case OP_SUB:
    case OP_MUL:
    case OP_SCALE:
        return evaluate_arithmetic(p, n, wanted);
    case OP_OFFSET:
        return evaluate_offset(p, n, wanted);
    case OP_ZEXT:
    case OP_SEXT:
        return evaluate_extension(p, n);
    case OP_TRUNC:
        return evaluate_truncation(p, n, wanted);
    case OP_DIV:
    case OP_REM:
    case OP_SHIFT:
    case OP_LOW:
    case OP_TO_INTEGER:
        return evaluate_division(p, n, wanted);
    case OP_AND:
    case OP_OR:
    case OP_XOR:
    case OP_SHRINK:
        return evaluate_bits(p, n);
    case OP_POWER:
        return evaluate_power(p, n);
    case OP_SELECT:
    case OP_NOT:
    case OP_ICMP:
    case OP_FCMP:
    case OP_OVERFLOWS:
        return evaluate_choice(p, n, wanted);
    default:
        return unknown_word;
    }
}

/* State that may be poison gets its range only once it is known not to be. */
static word fixed_word(path *p, const node *n) {
    word w = n->memo->words[0];
    int index = w.ideal ? polyinv_as_symbol(w.ideal) : -1;
    if (p->strict && w.exact && index >= 0 && !p->variables[index].has_range) {
        p->variables[index].has_range = true;
        add_range(p, w.ideal, n->width, w.exact, index);
    }
    return w;
}

word evaluate(path *p, node *n, unsigned wanted) {
    memo *m = memo_of(p, n);
    if (m->is_fixed)
        return fixed_word(p, n);
    if (m->has_word[wanted] || p->dead)
        return m->words[wanted];
    word w = unknown_word;
    bool was_in_annotation = p->in_annotation;
    p->in_annotation = n->never_runs;
    if (++p->depth <= MAX_EVALUATION_DEPTH)
        w = compute(p, n, wanted);
    p->depth--;
    p->in_annotation = was_in_annotation;
    if (m->is_fixed)
        return m->words[0];
    if (!w.ideal || polyinv_term_count(w.ideal) > MAX_IDEAL_TERMS) {
        bind_variable(p, n, add_unknown(p, n, origin_of(n)), n->view ? n->view : AS_UNSIGNED);
        return m->words[0];
    }
    m->has_word[wanted] = true;
    return m->words[wanted] = w;
}
