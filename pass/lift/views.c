/* Decides whether each variable is its word read as signed, as unsigned, or only congruent to it.
 * Any choice is sound; a good one leaves few reads that may wrap. Also finds what may be poison. */
#include "lift/body.h"

/* A demand is a set of views in which a value is read, and above it a set that it merely suits. */
enum { SUITS = 2 };

static bool is_arithmetic(const node *n) {
    return n->op == OP_ADD || n->op == OP_SUB || n->op == OP_MUL || n->op == OP_SCALE ||
           n->op == OP_OFFSET || n->op == OP_TRUNC;
}

static bool is_single(unsigned views) {
    return views == AS_SIGNED || views == AS_UNSIGNED;
}

static bool has_summary(const node *n) {
    return n->call && n->call->linked && n->call->callee->summarised;
}

/* The views that the value's own operation keeps exact. */
static unsigned natural_views(const node *n) {
    unsigned views = AS_BOTH;
    switch (n->op) {
    case OP_PHI:
    case OP_COPY:
    case OP_SELECT:
        for (size_t i = n->op == OP_SELECT; i < n->operand_count; i++)
            views &= n->operands[i]->natural;
        return views;
    case OP_OFFSET:
        return n->flags & AS_BOTH ? AS_UNSIGNED : AS_ANY;
    case OP_SEXT:
    case OP_DIV:
    case OP_REM:
    case OP_SHIFT:
    case OP_TO_INTEGER:
        return n->reads;
    default:
        return !is_arithmetic(n) ? AS_BOTH : n->reads ? n->reads : n->flags & AS_BOTH;
    }
}

/* What the operation asks of its operands. */
static unsigned demand_on_operands(const node *n) {
    if (n->op == OP_TO_INTEGER)
        return 0;
    if (n->op == OP_ZEXT && (n->flags & FLAG_NONNEGATIVE))
        return AS_SIGNED << SUITS;
    if (n->op == OP_ICMP && (n->flags & FLAG_SAME_SIGN))
        return n->reads << SUITS;
    if (n->reads)
        return n->reads;
    if (n->op == OP_PHI || n->op == OP_COPY || n->op == OP_SELECT)
        return n->op == OP_PHI && is_single(n->natural) ? n->natural : n->demand;
    if (n->op == OP_LOW)
        return AS_UNSIGNED << SUITS;
    if (!is_arithmetic(n))
        return 0;
    unsigned own = n->flags & AS_BOTH, read = n->demand & AS_BOTH;
    if (n->op == OP_OFFSET || own == AS_BOTH)
        return n->op == OP_OFFSET ? AS_UNSIGNED << SUITS : n->demand;
    return own ? (read ? own : 0) | own << SUITS : n->demand | AS_UNSIGNED << SUITS;
}

static bool is_pointer(const node *n) {
    return n->value && LLVMGetTypeKind(LLVMTypeOf(n->value)) == LLVMPointerTypeKind;
}

static unsigned best_view(const node *n) {
    unsigned read = n->demand & AS_BOTH, suits = n->demand >> SUITS;
    if (n->width == 1 || n->op == OP_POWER || (is_pointer(n) && (n->natural || read)))
        return AS_UNSIGNED;
    if (n->op == OP_PHI && is_single(n->natural))
        return n->natural;
    if (is_single(read))
        return read;
    if (is_single(n->natural))
        return n->natural;
    if (!read && !n->natural)
        return AS_ANY;
    return !read && suits == AS_UNSIGNED ? AS_UNSIGNED : AS_SIGNED;
}

static void find_natural_views(body *b) {
    for (size_t i = 0; i < b->slice_count; i++)
        b->slice[i]->natural = AS_BOTH;
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < b->slice_count; i++) {
            node *n = b->slice[i];
            unsigned views = n->natural & natural_views(n);
            changed |= views != n->natural;
            n->natural = views;
        }
    }
}

static void find_demands(body *b) {
    for (size_t i = 0; i < b->event_count; i++) {
        const event *e = b->events[i];
        if (e->relevant && e->kind == EVENT_BOUND)
            e->subject->demand |= e->view;
        const body *callee = e->relevant && e->kind == EVENT_CALL ? e->callee->body : NULL;
        for (size_t j = 0; callee && j < callee->parameter_count; j++)
            argument_for(b, e, callee->parameters[j])->demand |= callee->parameters[j]->view;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = b->slice_count; i--;) {
            const node *n = b->slice[i];
            unsigned demand = demand_on_operands(n);
            for (size_t j = n->op == OP_SELECT; j < sliced_operands(n); j++) {
                changed |= (demand & ~n->operands[j]->demand) != 0;
                n->operands[j]->demand |= demand;
            }
        }
    }
}

static bool is_variable_shift(const node *n) {
    return n->op == OP_SHRINK || n->op == OP_POWER;
}

/* Whether the operation can make poison of operands that are not. */
static bool makes_poison(const node *n) {
    return n->flags || is_variable_shift(n) || n->op == OP_TO_INTEGER ||
           (n->op == OP_DIV && n->reads == AS_SIGNED);
}

/* An opaque value gets an ideal in range even if it is poison, unless another function gave it. */
static void find_poison(body *b) {
    bool is_undefined = b->routine->options.overflow == POLYINV_OVERFLOW_UNDEFINED;
    for (size_t i = 0; i < b->slice_count; i++) {
        node *n = b->slice[i];
        bool is_doubtful = n->op == OP_OPAQUE && !(n->value && query_is_defined(n->value));
        n->may_stray = (!is_undefined || n->never_runs) &&
                       (makes_poison(n) || (is_doubtful && (is_parameter(n) || has_summary(n))));
        n->may_be_undefined = is_doubtful || n->is_cut_off || (n->flags & FLAG_FINITE) ||
                              is_variable_shift(n) || (!is_undefined && makes_poison(n));
        n->may_be_undef = is_doubtful;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t i = 0; i < b->slice_count; i++)
            for (size_t j = 0; j < sliced_operands(b->slice[i]); j++) {
                node *n = b->slice[i], *operand = n->operands[j];
                changed |= operand->may_stray > n->may_stray ||
                           operand->may_be_undefined > n->may_be_undefined ||
                           operand->may_be_undef > n->may_be_undef;
                n->may_be_undef |= operand->may_be_undef;
                n->may_stray |= operand->may_stray;
                n->may_be_undefined |= operand->may_be_undefined;
            }
    }
}

bool is_defined(const node *n) {
    return !n->may_be_undefined || (n->value && query_is_defined(n->value));
}

/* A run in which a loop's counter is poison is about to branch on it, whatever is added. */
bool is_safe_to_read(const node *n) {
    return is_defined(n) || (!n->may_be_undef && n->value && query_poison_is_fatal(n->value));
}

static void choose_result(body *b) {
    node result = {.op = OP_PHI, .natural = AS_BOTH};
    b->result_type = TYPE_OTHER;
    for (size_t i = 0; i < b->block_count; i++) {
        const node *n = b->blocks[i]->subject;
        if (!b->blocks[i]->returns || !n || !n->relevant || !can_pass(b, n))
            continue;
        b->result_type = n->type;
        b->result_width = result.width = n->width;
        result.value = n->value;
        result.natural &= n->natural;
        result.demand |= n->demand;
    }
    if (!result.natural)
        result.demand = AS_UNSIGNED;
    b->result_view = best_view(&result);
}

/* A post-condition speaks of the source's types. Where they are not known, it is read as signed. */
static void follow_declarations(body *b) {
    for (size_t i = 0; i < b->parameter_count; i++) {
        node *n = b->parameters[i];
        const source_variable *variable = variable_of_parameter(b, n->value);
        n->view = n->width == 1 || (variable && variable->is_unsigned) ? AS_UNSIGNED : AS_SIGNED;
    }
    bool is_unsigned = false;
    query_result_sign(b->routine->function, &is_unsigned);
    b->result_view = is_unsigned || b->result_width == 1 ? AS_UNSIGNED : AS_SIGNED;
}

static bool may_wrap(const node *n) {
    if (n->op == OP_OVERFLOWS || (is_arithmetic(n) && !(n->flags & AS_BOTH)))
        return true;
    return n->op != OP_CONSTANT && (n->demand & AS_BOTH & ~(is_leaf(n) ? n->view : n->natural));
}

void choose_views(body *b) {
    sort_nodes(b->slice, b->slice_count);
    find_natural_views(b);
    find_demands(b);
    b->may_wrap = false;
    for (size_t i = 0; i < b->slice_count; i++) {
        b->slice[i]->view = best_view(b->slice[i]);
        b->may_wrap |= b->slice[i]->type == TYPE_WORD && may_wrap(b->slice[i]);
    }
    choose_result(b);
    if (b->routine->ensures_count)
        follow_declarations(b);
    find_poison(b);
}
