/* The post-conditions of POLYINV_ENSURES, tested in exact arithmetic at each return. */
#include "lift/claim.h"
#include "replay/machine.h"
#include "shim/signatures.h"

enum { FUEL_FOR_A_TERM = 30 };

/* x0 is the result, and the parameters follow it. */
struct post_condition {
    target *target;
    claim claim;
    size_t variable_count;
    input_source types[MOST_SCALARS + 1]; /* with a width of 0 for what is not an integer */
    const post_condition *next;
};

static void describe_integer(input_source *out, const machine *m, LLVMTypeRef type,
                             bool is_unsigned) {
    out->width = LLVMGetTypeKind(type) == LLVMIntegerTypeKind ? scalar_width(m, type) : 0;
    out->is_unsigned = is_unsigned || out->width == 1;
}

/* The names and signs must come from debug information, with one IR parameter for each. */
static bool read_post_condition(machine *m, post_condition *out, const lifted_goal *goal) {
    const char *names[MOST_SCALARS + 1] = {"ret"};
    size_t count;
    bool is_unsigned = false;
    const source_parameter *parameters = query_parameters(m->arena, goal->function, &count);
    if (!parameters || count != LLVMCountParams(goal->function) || count > MOST_SCALARS ||
        !query_result_sign(goal->function, &is_unsigned))
        return false;
    describe_integer(out->types, m, LLVMGetReturnType(LLVMGlobalGetValueType(goal->function)),
                     is_unsigned);
    for (size_t i = 0; i < count; i++) {
        LLVMTypeRef type = LLVMTypeOf(LLVMGetParam(goal->function, i));
        bool is_number = parameters[i].passing == PASSES_NUMBER;
        if (!scalar_width(m, type) || (!is_number && parameters[i].passing != PASSES_POINTER))
            return false;
        names[i + 1] = parameters[i].name;
        if (is_number && (parameters[i].numbers->width == scalar_width(m, type) ||
                          parameters[i].numbers->limit == 2))
            describe_integer(&out->types[i + 1], m, type, parameters[i].numbers->is_unsigned);
    }
    out->variable_count = count + 1;
    out->claim = parse_claim(m->arena, goal->claim, names, count + 1);
    return !out->claim.fault;
}

void watch_post_condition(machine *m, target *t) {
    post_condition *watched = POLYINV_NEW(m->arena, post_condition, 1);
    procedure *p = procedure_of(m, t->goal->function);
    if (!read_post_condition(m, watched, t->goal))
        return;
    watched->target = t;
    watched->next = p->post_conditions;
    p->post_conditions = watched;
}

static void set_integer(mpz_t out, const input_source *type, word bits) {
    bool is_negative = !type->is_unsigned && word_signed(bits, type->width) < 0;
    word size = is_negative ? -bits & word_mask(type->width) : bits;
    mpz_import(out, 1, 1, sizeof size, 0, 0, &size);
    if (is_negative)
        mpz_neg(out, out);
}

/* Returns false if the polynomial has a variable whose value is not a known integer. */
static bool evaluate_polynomial(mpq_t sum, const post_condition *c, const polyinv_poly *poly,
                                const value *result, const value *arguments) {
    mpq_t term, factor;
    mpq_inits(term, factor, NULL);
    mpq_set_ui(sum, 0, 1);
    bool is_known = true;
    for (size_t i = 0; is_known && i < polyinv_term_count(poly); i++) {
        uint8_t exponents[POLYINV_MAX_VARIABLES];
        polyinv_term_exponents(exponents, poly, i);
        polyinv_term_coefficient(term, poly, i);
        for (size_t j = 0; j < c->variable_count; j++) {
            const value *v = j ? &arguments[j - 1] : result;
            is_known &= !exponents[j] || (c->types[j].width && v->state == VALUE_KNOWN);
            if (!exponents[j] || !is_known)
                continue;
            set_integer(mpq_numref(factor), &c->types[j], v->bits);
            mpz_pow_ui(mpq_numref(factor), mpq_numref(factor), exponents[j]);
            mpq_mul(term, term, factor);
        }
        mpq_add(sum, sum, term);
    }
    mpq_clears(term, factor, NULL);
    return is_known;
}

static bool is_broken(polyinv_relation relation, int sign) {
    return relation == POLYINV_EQ   ? sign != 0
           : relation == POLYINV_NE ? sign == 0
                                    : sign < (relation == POLYINV_GT);
}

void test_post_conditions(machine *m, const procedure *p) {
    mpq_t sum;
    mpq_init(sum);
    for (const post_condition *c = p->post_conditions; c && !m->aside_depth; c = c->next)
        for (size_t i = 0; c->target->is_open && i < c->claim.count; i++) {
            polyinv_atom atom = c->claim.atoms[i];
            m->fuel -= FUEL_FOR_A_TERM * (int64_t)polyinv_term_count(atom.poly);
            if (evaluate_polynomial(sum, c, atom.poly, m->transfer, p->registers) &&
                is_broken(atom.relation, mpq_sgn(sum)))
                machine_note_target(m, c->target);
        }
    mpq_clear(sum);
}
