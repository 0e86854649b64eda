/* The guards under which a condition has a given value. Adding too few is always sound. */
#include "lift/path.h"

/* Words that differ have different ideals, and equal words have congruent ones. */
static void assume_equality(path *p, node *comparison, bool are_equal) {
    bool is_reversed = comparison->operands[0]->op == OP_CONSTANT;
    node *first = comparison->operands[is_reversed], *second = comparison->operands[!is_reversed];
    word x = evaluate(p, first, AS_ANY);
    word y = evaluate(p, second, x.exact == AS_UNSIGNED ? AS_UNSIGNED : AS_ANY);
    const polyinv_poly *difference = polyinv_sub(p->arena, x.ideal, y.ideal);
    bool share_view = exact_views(p, x, first->width) & exact_views(p, y, first->width);
    if (!share_view && difference && (are_equal || polyinv_degree(difference) == 0)) {
        interval range = range_of(p, difference);
        bool is_within_one_turn = range.low > -ENDLESS && range.high < ENDLESS &&
                                  interval_fits((interval){0, -range.low}, first->width, false) &&
                                  interval_fits((interval){0, range.high}, first->width, false);
        if (!is_within_one_turn) {
            bound_operand(p, x, first->width);
            bound_operand(p, y, first->width);
            difference = wrap(p, difference, first->width, AS_SIGNED, comparison);
        }
    }
    add_guard(p, difference, are_equal ? POLYINV_EQ : POLYINV_NE, CONDITION);
}

/* Whether the ideal of either value may be that of poison, outside its type. Such an ideal too must
 * meet the guards of one outcome of a test, or else its run would be lost. */
static bool may_be_stray(const path *p, const node *x, const node *y) {
    return !p->strict && (x->may_stray || y->may_stray);
}

/* Whether x may be negative, but then reads as more than `other` can be, and otherwise as itself.
 */
static bool is_huge_if_negative(path *p, word x, word other, unsigned width) {
    unsigned views = exact_views(p, x, width), other_views = exact_views(p, other, width);
    if ((views & AS_UNSIGNED) || !(other_views & AS_UNSIGNED))
        return false;
    interval range = range_of(p, x.ideal);
    interval span = interval_add(range_of(p, other.ideal), interval_negate(range));
    return (views == AS_SIGNED && other_views == AS_BOTH) ||
           (interval_fits((interval){0, range.high}, width, false) &&
            interval_fits((interval){0, span.high}, width, false));
}

/* A number that may be negative is often compared as unsigned, to test both of its ends at once.
 * Returns whether this is such a comparison. */
static bool assume_index_test(path *p, node *small, node *large, polyinv_relation relation) {
    word x = evaluate(p, small, AS_UNSIGNED), y = evaluate(p, large, AS_UNSIGNED);
    if (is_huge_if_negative(p, x, y, small->width)) {
        add_guard(p, x.ideal, POLYINV_GE, CONDITION);
    } else if (!is_huge_if_negative(p, y, x, small->width)) {
        return false;
    } else if (!may_split(p)) {
        /* Reads would leave some ideals of poison with neither outcome. */
        return may_be_stray(p, small, large);
    } else if (choose(p, 2)) {
        add_guard(p, polyinv_neg(p->arena, y.ideal), POLYINV_GT, CONDITION);
        return true;
    }
    add_guard(p, polyinv_sub(p->arena, y.ideal, x.ideal), relation, CONDITION);
    return true;
}

static void assume_order(path *p, node *comparison, bool truth) {
    int predicate = comparison->predicate;
    bool is_greater = predicate == LLVMIntUGT || predicate == LLVMIntUGE ||
                      predicate == LLVMIntSGT || predicate == LLVMIntSGE;
    bool is_strict = predicate == LLVMIntUGT || predicate == LLVMIntULT ||
                     predicate == LLVMIntSGT || predicate == LLVMIntSLT;
    node *small = comparison->operands[is_greater == truth];
    node *large = comparison->operands[is_greater != truth];
    polyinv_relation relation = is_strict == truth ? POLYINV_GT : POLYINV_GE;
    unsigned view = comparison->reads;
    /* Words of the same sign are in the same order in both views. */
    if (comparison->flags & FLAG_SAME_SIGN) {
        unsigned other = AS_BOTH & ~view;
        if (!(evaluate(p, small, AS_ANY).exact & evaluate(p, large, AS_ANY).exact & view) &&
            (evaluate(p, small, AS_ANY).exact & evaluate(p, large, AS_ANY).exact & other))
            view = other;
    }
    if (view == AS_UNSIGNED && assume_index_test(p, small, large, relation))
        return;
    word x = {read_word(p, small, view), view}, y = {read_word(p, large, view), view};
    bound_operand(p, x, small->width);
    bound_operand(p, y, small->width);
    add_guard(p, polyinv_sub(p->arena, y.ideal, x.ideal), relation, CONDITION);
}

static void assume_overflow(path *p, node *test, bool overflows) {
    unsigned width = test->operands[0]->width, view = test->reads;
    word x = {read_word(p, test->operands[0], view), view};
    word y = {read_word(p, test->operands[1], view), view};
    bound_operand(p, x, width);
    bound_operand(p, y, width);
    const polyinv_poly *result = apply(p, (operation)test->predicate, x.ideal, y.ideal);
    /* An unsigned operation overflows at one end only, which is all that is known of poison. */
    bool has_one_end = view == AS_UNSIGNED && may_be_stray(p, test->operands[0], test->operands[1]);
    if (!overflows && !has_one_end) {
        add_range(p, result, width, view, CONDITION);
        return;
    }
    if (view == AS_SIGNED && !may_split(p))
        return;
    bool is_below = view == AS_SIGNED ? choose(p, 2) : test->predicate == OP_SUB;
    const polyinv_poly *excess = is_below
                                     ? polyinv_sub(p->arena, least_word(p, width, view), result)
                                     : polyinv_sub(p->arena, result, greatest_word(p, width, view));
    if (overflows)
        add_guard(p, excess, POLYINV_GT, CONDITION);
    else
        add_guard(p, polyinv_neg(p->arena, excess), POLYINV_GE, CONDITION);
}

static bool is_constant(const node *n, bool truth) {
    return n->op == OP_CONSTANT && (polyinv_sign(n->constant) != 0) == truth;
}

static void assume_selection(path *p, node *selection, bool truth) {
    node **operands = selection->operands;
    if (is_constant(operands[1], !truth) || is_constant(operands[2], !truth))
        assume(p, operands[0], is_constant(operands[2], !truth));
    decision taken = is_constant(operands[1], !truth)   ? NO
                     : is_constant(operands[2], !truth) ? YES
                                                        : decide_condition(p, operands[0]);
    if (taken != UNDECIDED)
        assume(p, operands[taken == YES ? 1 : 2], truth);
}

static void add_guards(path *p, node *n, bool truth) {
    const memo *m = memo_of(p, n);
    switch (m->is_fixed ? OP_OPAQUE : n->op) {
    case OP_COPY:
    case OP_NOT:
        assume(p, n->operands[0], truth == (n->op == OP_COPY));
        return;
    case OP_SELECT:
        assume_selection(p, n, truth);
        return;
    case OP_ICMP:
        if (n->reads)
            assume_order(p, n, truth);
        else
            assume_equality(p, n, truth == (n->predicate == LLVMIntEQ));
        return;
    case OP_FCMP:
        assume_float_comparison(p, n, truth);
        return;
    case OP_OVERFLOWS:
        assume_overflow(p, n, truth);
        return;
    default:
        break;
    }
    if (m->alias && !m->is_fixed)
        assume(p, m->alias, truth);
    else
        add_guard(p, read_word(p, n, AS_UNSIGNED), truth ? POLYINV_NE : POLYINV_EQ, CONDITION);
}

void assume(path *p, node *condition, bool truth) {
    memo *m = memo_of(p, condition);
    if (m->truth != UNDECIDED) {
        p->dead |= (m->truth == YES) != truth;
        return;
    }
    m->truth = truth ? YES : NO;
    bool was_in_annotation = p->in_annotation;
    p->in_annotation = condition->never_runs;
    if (++p->depth <= MAX_EVALUATION_DEPTH && !p->dead)
        add_guards(p, condition, truth);
    p->depth--;
    p->in_annotation = was_in_annotation;
}

decision decide_condition(path *p, node *condition) {
    memo *m = memo_of(p, condition);
    if (m->truth == UNDECIDED && condition->op == OP_CONSTANT)
        return is_constant(condition, true) ? YES : NO;
    if (m->truth == UNDECIDED && may_split(p))
        assume(p, condition, !choose(p, 2));
    return m->truth;
}
