/* Builds code that tests a fact. It reads only defined values, and nothing in it can overflow. */
#include <llvm-c/Target.h>
#include <math.h>

#include "emit/emit.h"

/* Past this width the test would cost far more than the code around it. */
enum { WIDEST_INTEGER = 1024, WIDEST_CONVERTED_INTEGER = 128, LARGEST_DOUBLE_BITS = 1000 };

typedef struct {
    const emitter *out;
    LLVMBuilderRef builder;
    const polyinv_ir_site *site;
    const polyinv_ir_fact *fact;
    LLVMValueRef result;
    polyinv_variable_set support;
    LLVMValueRef values[POLYINV_MAX_VARIABLES]; /* in the type that the sum is taken in */
} evaluation;

#define EACH_USED_VARIABLE(i, at)                                                                  \
    for (size_t i = 0; i < (at)->site->variable_count; i++)                                        \
        if ((at)->support >> i & 1)

static LLVMValueRef holder_of(const evaluation *at, const polyinv_ir_variable *variable) {
    return variable->is_result ? at->result : variable->value;
}

/* An address that is taken as a number escapes, which is too high a price for an assume. */
static bool is_readable(const evaluation *at, const polyinv_ir_variable *variable, bool exact) {
    LLVMValueRef holder = holder_of(at, variable);
    bool at_boundary = at->site->kind == POLYINV_PRE || at->site->kind == POLYINV_POST;
    if (!variable->defined || !holder || (variable->slot_type && at_boundary))
        return false;
    LLVMTypeRef type = variable->slot_type ? variable->slot_type : LLVMTypeOf(holder);
    LLVMTypeKind kind = LLVMGetTypeKind(type);
    if (variable->sort == POLYINV_INTEGER && kind == LLVMPointerTypeKind)
        return exact && !LLVMGetPointerAddressSpace(type) &&
               8 * LLVMPointerSize(LLVMGetModuleDataLayout(at->out->module)) == variable->width;
    if (variable->sort == POLYINV_INTEGER)
        return kind == LLVMIntegerTypeKind && LLVMGetIntTypeWidth(type) == variable->width;
    return kind == LLVMHalfTypeKind || kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind;
}

static void read_variables(evaluation *at, LLVMTypeRef type) {
    EACH_USED_VARIABLE(i, at) {
        const polyinv_ir_variable *variable = &at->site->variables[i];
        LLVMValueRef value = holder_of(at, variable);
        if (variable->slot_type) {
            value = LLVMBuildLoad2(at->builder, variable->slot_type, value, "");
            if (LLVMIsAAllocaInst(variable->value))
                LLVMSetAlignment(value, LLVMGetAlignment(variable->value));
        }
        if (LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMPointerTypeKind)
            value = LLVMBuildPtrToInt(at->builder, value,
                                      LLVMIntTypeInContext(at->out->context, variable->width), "");
        bool is_signed = variable->view != POLYINV_UNSIGNED;
        LLVMOpcode cast = LLVMGetCastOpcode(value, is_signed, type, is_signed);
        at->values[i] = LLVMBuildCast(at->builder, cast, value, type, "");
    }
}

/* The bits that hold every product and partial sum as a signed number: each is at most the sum
 * over the terms of |coefficient| * 2^(the widths of the factors). */
static size_t exact_width(const evaluation *at) {
    mpz_t bound, size;
    mpz_inits(bound, size, NULL);
    for (size_t i = 0; i < at->fact->term_count; i++) {
        const polyinv_ir_term *term = &at->fact->terms[i];
        mpz_set_str(size, term->coefficient, 10);
        mpz_abs(size, size);
        for (size_t factor = 0; factor < term->degree; factor++)
            mpz_mul_2exp(size, size, at->site->variables[term->factors[factor]].width);
        mpz_add(bound, bound, size);
    }
    size_t bits = mpz_sizeinbase(bound, 2) + 1;
    mpz_clears(bound, size, NULL);
    return bits <= 32 ? 32 : (bits + 63) / 64 * 64;
}

static LLVMValueRef integer_coefficient(LLVMTypeRef type, const char *digits) {
    uint64_t words[WIDEST_INTEGER / 64] = {0};
    unsigned width = LLVMGetIntTypeWidth(type);
    mpz_t value;
    mpz_init_set_str(value, digits, 10);
    mpz_fdiv_r_2exp(value, value, width);
    mpz_export(words, NULL, -1, sizeof words[0], 0, 0, value);
    mpz_clear(value);
    return LLVMConstIntOfArbitraryPrecision(type, (width + 63) / 64, words);
}

/* The sum of the positive terms, or the negated sum of the negative ones. */
static LLVMValueRef integer_side(const evaluation *at, LLVMTypeRef type, bool negative,
                                 bool wraps) {
    __auto_type add = wraps ? LLVMBuildAdd : LLVMBuildNSWAdd;
    __auto_type multiply = wraps ? LLVMBuildMul : LLVMBuildNSWMul;
    LLVMValueRef sum = NULL;
    for (size_t i = 0; i < at->fact->term_count; i++) {
        const polyinv_ir_term *term = &at->fact->terms[i];
        if ((term->coefficient[0] == '-') != negative)
            continue;
        const char *digits = term->coefficient + negative;
        bool implied = term->degree && strcmp(digits, "1") == 0;
        LLVMValueRef product = implied ? NULL : integer_coefficient(type, digits);
        for (size_t factor = 0; factor < term->degree; factor++) {
            LLVMValueRef value = at->values[term->factors[factor]];
            product = product ? multiply(at->builder, value, product, "") : value;
        }
        sum = sum ? add(at->builder, sum, product, "") : product;
    }
    return sum ? sum : LLVMConstNull(type);
}

/* An equality with whole coefficients also holds modulo any power of two, so it alone may wrap. */
static LLVMValueRef integer_test(evaluation *at, bool exact) {
    static const LLVMIntPredicate predicates[] = {LLVMIntEQ, LLVMIntSGE, LLVMIntSGT, LLVMIntNE};
    size_t widest = 1, modulus = 0, width = exact_width(at);
    EACH_USED_VARIABLE(i, at) {
        const polyinv_ir_variable *variable = &at->site->variables[i];
        widest = variable->width > widest ? variable->width : widest;
        if (variable->view == POLYINV_MODULAR && (!modulus || variable->width < modulus))
            modulus = variable->width;
    }
    bool is_equality = at->fact->relation == POLYINV_EQ;
    bool wraps = modulus || (is_equality && (!exact || width > WIDEST_INTEGER));
    if (wraps)
        width = modulus ? modulus : widest;
    if (width > WIDEST_INTEGER || (wraps && !is_equality))
        return NULL;
    LLVMTypeRef type = LLVMIntTypeInContext(at->out->context, width);
    read_variables(at, type);
    LLVMValueRef left = integer_side(at, type, false, wraps);
    LLVMValueRef right = integer_side(at, type, true, wraps);
    return LLVMBuildICmp(at->builder, predicates[at->fact->relation], left, right, "holds");
}

/* The coefficient to 53 bits, or infinity if it is too large. */
static double real_coefficient(const polyinv_ir_term *term) {
    mpz_t value;
    mpz_init_set_str(value, term->coefficient, 10);
    double near = mpz_sizeinbase(value, 2) > LARGEST_DOUBLE_BITS ? INFINITY : mpz_get_d(value);
    mpz_clear(value);
    return near;
}

static LLVMValueRef real_sum(const evaluation *at, LLVMTypeRef type, const LLVMValueRef *values,
                             bool absolute) {
    LLVMValueRef sum = LLVMConstNull(type);
    for (size_t i = 0; i < at->fact->term_count; i++) {
        const polyinv_ir_term *term = &at->fact->terms[i];
        double coefficient = real_coefficient(term);
        LLVMValueRef product = LLVMConstReal(type, absolute ? fabs(coefficient) : coefficient);
        for (size_t factor = 0; factor < term->degree; factor++)
            product = LLVMBuildFMul(at->builder, product, values[term->factors[factor]], "");
        sum = LLVMBuildFAdd(at->builder, sum, product, "");
    }
    return sum;
}

static LLVMValueRef build_magnitude(const evaluation *at, LLVMValueRef value) {
    LLVMTypeRef type = LLVMTypeOf(value);
    unsigned id = LLVMLookupIntrinsicID("llvm.fabs", strlen("llvm.fabs"));
    LLVMValueRef callee = LLVMGetIntrinsicDeclaration(at->out->module, id, &type, 1);
    return LLVMBuildCall2(at->builder, LLVMGlobalGetValueType(callee), callee, &value, 1, "");
}

static bool fits_doubles(const evaluation *at) {
    bool fits = at->fact->relation != POLYINV_NE && !function_is(at->site->function, "strictfp");
    for (size_t i = 0; i < at->fact->term_count; i++)
        fits &= isfinite(real_coefficient(&at->fact->terms[i])) != 0;
    EACH_USED_VARIABLE(i, at) {
        fits &= at->site->variables[i].width <= WIDEST_CONVERTED_INTEGER;
    }
    return fits;
}

/* The sum is taken in doubles, and fails only by more than its own rounding can explain. With at
 * most 2^12 terms of degree 32, that is below 2^-36 times the sum of the terms' magnitudes. Adding
 * 2^-30 to each magnitude keeps those products above 2^-960, so the margin covers underflow too.
 * An infinite margin or a NaN passes. */
static LLVMValueRef real_test(evaluation *at) {
    if (!fits_doubles(at))
        return NULL;
    LLVMBuilderRef builder = at->builder;
    LLVMTypeRef type = LLVMDoubleTypeInContext(at->out->context);
    read_variables(at, type);
    LLVMValueRef magnitudes[POLYINV_MAX_VARIABLES];
    EACH_USED_VARIABLE(i, at) {
        LLVMValueRef magnitude = build_magnitude(at, at->values[i]);
        magnitudes[i] = LLVMBuildFAdd(builder, magnitude, LLVMConstReal(type, 0x1p-30), "");
    }
    LLVMValueRef scale = real_sum(at, type, magnitudes, true);
    LLVMValueRef margin = LLVMBuildFMul(builder, scale, LLVMConstReal(type, 0x1p-36), "");
    LLVMValueRef sum = real_sum(at, type, at->values, false);
    LLVMValueRef excess = at->fact->relation == POLYINV_EQ ? build_magnitude(at, sum)
                                                           : LLVMBuildFNeg(builder, sum, "");
    return LLVMBuildFCmp(builder, LLVMRealULE, excess, margin, "holds");
}

LLVMValueRef build_fact(const emitter *out, LLVMBuilderRef builder, const polyinv_ir_site *site,
                        const polyinv_ir_fact *fact, LLVMValueRef result, bool exact) {
    evaluation at = {.out = out, .builder = builder, .site = site, .fact = fact, .result = result};
    for (size_t i = 0; i < fact->term_count; i++)
        for (size_t factor = 0; factor < fact->terms[i].degree; factor++)
            at.support |= UINT64_C(1) << fact->terms[i].factors[factor];
    bool has_reals = false;
    EACH_USED_VARIABLE(i, &at) {
        if (!is_readable(&at, &site->variables[i], exact))
            return NULL;
        has_reals |= site->variables[i].sort == POLYINV_REAL;
    }
    if (!has_reals)
        return integer_test(&at, exact);
    return exact ? real_test(&at) : NULL;
}
