/* The bounds on x0 that the facts of a POLYINV_BOUND location state. */
#include "algebra/poly.h"
#include "report/report.h"

/* The best bound so far on one side. `sign` is 1 for lower bounds and -1 for upper ones. */
typedef struct {
    int sign;
    const polyinv_poly *value;
    bool notable;
} bound;

/* A number comes before a polynomial, unless only the polynomial is notable: the number is then
 * the range of a type, or follows from it. */
static bool improves(polyinv_arena *arena, const bound *best, const polyinv_poly *value,
                     bool notable) {
    if (!best->value)
        return true;
    const polyinv_poly *gain = polyinv_sub(arena, value, best->value);
    if (gain && gain->degree == 0 && !poly_is_zero(gain))
        return polyinv_sign(gain) == best->sign;
    if (notable != best->notable)
        return notable;
    return value->degree < best->value->degree;
}

static void offer(polyinv_arena *arena, bound *best, const polyinv_location *location,
                  const polyinv_fact *fact) {
    const polyinv_poly *p = polyinv_primitive(arena, fact->atom.poly);
    polyinv_relation relation = fact->atom.relation;
    if (relation == POLYINV_NE || poly_degree_in(p, 0) != 1)
        return;
    FOR_EACH_VARIABLE(i, p->support) {
        if (location->variables[i].view == POLYINV_MODULAR || (i && !location->variables[i].name))
            return;
    }
    const polyinv_poly *slope = poly_coefficient_of(arena, p, 0, 1);
    if (slope->degree > 0 || (relation != POLYINV_EQ && polyinv_sign(slope) != best->sign))
        return;
    polyinv_variable_set integers = polyinv_integers(location->variables, location->variable_count);
    if (relation == POLYINV_GT && !(p->support & ~integers))
        p = polyinv_add_integer(arena, p, -1);
    const polyinv_poly *rest = p ? poly_coefficient_of(arena, p, 0, 0) : NULL;
    const polyinv_poly *value = polyinv_div(arena, polyinv_neg(arena, rest), slope);
    if (value && improves(arena, best, value, fact->notable)) {
        best->value = value;
        best->notable = fact->notable;
    }
}

/* A fraction, or a polynomial with whole coefficients over one denominator: "(n^2 + n)/2". */
static json_t *bound_text(polyinv_arena *arena, const polyinv_poly *value,
                          const polyinv_location *location) {
    if (!value)
        return json_null();
    const char *names[POLYINV_MAX_VARIABLES] = {0};
    for (size_t i = 0; i < location->variable_count; i++)
        names[i] = location->variables[i].name;
    fmpq *denominator = arena_rationals(arena, 1);
    fmpq_mpoly_get_denominator(fmpq_numref(denominator), value->flint, poly_ring());
    const polyinv_poly *numerator = poly_scale(arena, value, denominator);
    if (value->degree == 0 || fmpq_is_one(denominator) || !numerator)
        return report_string(polyinv_poly_text(arena, value, names));
    return report_string(
        polyinv_format(arena, poly_length(value) > 1 ? "(%s)/%s" : "%s/%s",
                       polyinv_poly_text(arena, numerator, names),
                       polyinv_poly_text(arena, poly_constant(arena, denominator), NULL)));
}

void entry_set_bounds(json_t *entry, polyinv_arena *arena, const polyinv_location *location,
                      const polyinv_invariant *invariant) {
    bound lower = {.sign = 1}, upper = {.sign = -1};
    for (size_t i = 0; i < invariant->count; i++) {
        offer(arena, &lower, location, &invariant->facts[i]);
        offer(arena, &upper, location, &invariant->facts[i]);
    }
    const char *expression = location->variables[0].name;
    entry_set_text(entry, "expression", expression ? expression : "value");
    json_object_set_new(entry, "lower", bound_text(arena, lower.value, location));
    json_object_set_new(entry, "upper", bound_text(arena, upper.value, location));
}
