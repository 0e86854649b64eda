#include "sample/draw.h"

#include <math.h>

enum { ATTEMPTS = 6 };

static const double FAR = 1e9; /* a bound beyond this is the range of a type */

double dice_roll(dice *d) {
    d->state = d->state * 6364136223846793005U + 1442695040888963407U;
    uint64_t bits = (d->state ^ (d->state >> 33)) * 0xff51afd7ed558ccdU;
    return (double)(bits >> 40) * 0x1p-24;
}

void constraint_add(polyinv_arena *arena, constraint_list *list, polyinv_atom atom, bool solving) {
    const polyinv_poly *p = atom.poly;
    if (!p)
        return;
    constraint c = {.whole = formula_compile(arena, p), .relation = atom.relation};
    c.last = p->support ? (size_t)(POLYINV_MAX_VARIABLES - __builtin_clzll(p->support)) : 0;
    c.slack = solving && atom.relation != POLYINV_NE ? solvable_variables(p) : 0;
    c.linear =
        solving && c.last && atom.relation != POLYINV_NE && poly_degree_in(p, c.last - 1) == 1;
    if (c.linear) {
        c.slope = formula_compile(arena, poly_coefficient_of(arena, p, c.last - 1, 1));
        c.rest = formula_compile(arena, poly_coefficient_of(arena, p, c.last - 1, 0));
    }

    POLYINV_PUSH(arena, list->items, list->count, c);
}

typedef struct {
    double low, high;
    const constraint *lowest, *highest; /* what sets each end */
} range;

/* A wish that has slack in other variables is better left to repair_inputs. */
static range narrow(range r, const constraint_list *list, const number *point, size_t variable,
                    bool wished) {
    for (size_t i = 0; i < list->count; i++) {
        const constraint *c = &list->items[i];
        if (c->last != variable + 1 || !c->linear ||
            (wished && c->slack && !(c->slack & variable_bit(variable))))
            continue;
        double slope = formula_estimate(&c->slope, point).value;
        if (slope == 0)
            continue;
        double root = -formula_estimate(&c->rest, point).value / slope;
        if ((slope > 0 || c->relation == POLYINV_EQ) && root > r.low)
            r = (range){root, r.high, c, r.highest};
        if ((slope < 0 || c->relation == POLYINV_EQ) && root < r.high)
            r = (range){r.low, root, r.lowest, c};
    }
    return r;
}

static number exact_root(const constraint *c, const number *point) {
    number root =
        number_divide(formula_evaluate(&c->rest, point), formula_evaluate(&c->slope, point));
    return (number){-root.value, root.error, nmod_neg(root.residue, sample_field)};
}

/* The part of the range that is nearest to zero, and mostly on its positive side. */
static range modest_part(dice *d, range r) {
    double size = d->magnitude;
    if (r.high < 0) {
        r.low = fmax(r.low, r.high - size);
        return r;
    }
    r.low = fmax(r.low, r.high > 1 && dice_roll(d) < 0.7 ? 0 : -size);
    r.high = fmin(r.high, fmax(r.low, 0) + size);
    return r;
}

static number pick(dice *d, range r, polyinv_sort sort, const number *point) {
    bool bounded = r.low > -FAR && r.high < FAR && r.lowest && r.highest;
    if (sort == POLYINV_INTEGER) {
        r.low = ceil(r.low);
        r.high = floor(r.high);
        if (bounded && dice_roll(d) < 0.05)
            return number_from_double(dice_roll(d) < 0.5 ? r.low : r.high);
        r = modest_part(d, r);
        return number_from_double(floor(r.low + dice_roll(d) * (r.high - r.low + 1)));
    }
    if (bounded && (r.low >= r.high || dice_roll(d) < 0.4))
        return exact_root(dice_roll(d) < 0.5 ? r.lowest : r.highest, point);
    if (!bounded) {
        r = modest_part(d, r);
        if (r.high - r.low >= 2 &&
            (d->whole || dice_roll(d) < 0.2)) /* a real that counts ends only on these */
            return number_from_double(ceil(r.low + dice_roll(d) * (r.high - r.low - 1)));
        if (r.low == 0 && dice_roll(d) < 0.5) /* such as a tolerance */
            r.high = ldexp(r.high, -(int)(16 * dice_roll(d)));
    }
    return number_from_double(r.low + dice_roll(d) * (r.high - r.low));
}

/* The range has taken care of the linear constraints, but for the end of a strict one. */
static bool meets(const constraint_list *list, const number *point, size_t variable) {
    for (size_t i = 0; i < list->count; i++) {
        const constraint *c = &list->items[i];
        if (c->last == variable + 1 && (!c->linear || c->relation == POLYINV_GT) &&
            formula_test(&c->whole, c->relation, point) != HOLDS)
            return false;
    }
    return true;
}

void draw_input(dice *d, number *point, size_t variable, polyinv_sort sort,
                const constraint_list *constraints, const constraint_list *wishes) {
    const range all = {-1e30, 1e30, NULL, NULL};
    range allowed = narrow(all, constraints, point, variable, false);
    range wished = narrow(allowed, wishes, point, variable, true);
    if (wished.low > wished.high)
        wished = allowed.low <= allowed.high ? allowed : all;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        point[variable] = pick(d, wished, sort, point);
        if (meets(constraints, point, variable) && meets(wishes, point, variable))
            return;
    }
}

static bool meets_all(const constraint_list *list, const number *point) {
    for (size_t i = 0; i < list->count; i++)
        if (formula_test(&list->items[i].whole, list->items[i].relation, point) != HOLDS)
            return false;
    return true;
}

static size_t any_member(dice *d, polyinv_variable_set set) {
    for (size_t skipped = (size_t)(dice_roll(d) * (double)variable_set_size(set)); skipped;
         skipped--)
        set &= set - 1;
    return (size_t)__builtin_ctzll(set);
}

void repair_inputs(dice *d, number *point, polyinv_variable_set movable,
                   const constraint_list *constraints, const constraint_list *wishes) {
    for (size_t i = 0; i < 2 * wishes->count; i++) {
        const constraint *c = &wishes->items[i % wishes->count];
        if (!(c->slack & movable) || formula_test(&c->whole, c->relation, point) == HOLDS)
            continue;
        size_t v = any_member(d, c->slack & movable);
        number before = point[v];
        double value = formula_estimate(&c->whole, point).value;
        point[v].value += 1;
        double slope = formula_estimate(&c->whole, point).value - value;
        double spare = c->relation == POLYINV_EQ ? 0 : floor(dice_roll(d) * d->magnitude);
        double moved = before.value + copysign(ceil(fabs(value / slope)) + spare, -value * slope);
        point[v] = fabs(moved) < FAR ? number_from_double(moved) : before;
        if (!meets_all(constraints, point))
            point[v] = before;
    }
}
