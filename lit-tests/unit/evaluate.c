/* The code that tests a fact agrees with exact arithmetic, at the edges of each type too. The
 * variables are constants, so LLVM folds that code to its answer. */
#include <float.h>
#include <llvm-c/Transforms/PassBuilder.h>
#include <math.h>
#include <stdlib.h>

#include "emit/emit.h"
#include "support/unit.h"

enum { VARIABLES = 3, MOST_TERMS = 4, MOST_DEGREE = 3, ROUNDS = 1500 };
typedef enum { FAILS, HOLDS, NOT_BUILT } answer;

static LLVMContextRef context;
static gmp_randstate_t generator;

typedef struct {
    polyinv_ir_variable variables[VARIABLES];
    mpq_t values[VARIABLES];
    polyinv_ir_term terms[MOST_TERMS + 1];
    polyinv_ir_fact fact;
} example;

static unsigned long below(unsigned long bound) {
    return gmp_urandomm_ui(generator, bound);
}

static answer evaluate(const example *given, bool exact) {
    LLVMModuleRef module = LLVMModuleCreateWithNameInContext("test", context);
    LLVMTypeRef type = LLVMFunctionType(LLVMInt1TypeInContext(context), NULL, 0, false);
    LLVMValueRef function = LLVMAddFunction(module, "fact", type);
    LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
    LLVMPositionBuilderAtEnd(builder, LLVMAppendBasicBlockInContext(context, function, ""));
    polyinv_ir_site site = {.kind = POLYINV_LOOP,
                            .function = function,
                            .variable_count = VARIABLES,
                            .variables = given->variables};
    emitter out = {test_arena, module, context};
    LLVMValueRef holds = build_fact(&out, builder, &site, &given->fact, NULL, exact);
    answer result = NOT_BUILT;
    if (holds) {
        LLVMValueRef ret = LLVMBuildRet(builder, holds);
        LLVMPassBuilderOptionsRef options = LLVMCreatePassBuilderOptions();
        if (!LLVMIsConstant(holds))
            assert_null(LLVMRunPasses(module, "instsimplify", NULL, options));
        LLVMDisposePassBuilderOptions(options);
        assert_non_null(LLVMIsAConstantInt(LLVMGetOperand(ret, 0)));
        result = LLVMConstIntGetZExtValue(LLVMGetOperand(ret, 0)) ? HOLDS : FAILS;
    }
    LLVMDisposeBuilder(builder);
    LLVMDisposeModule(module);
    return result;
}

static void set_integer(example *made, size_t i, unsigned width, polyinv_view view) {
    mpz_ptr value = mpq_numref(made->values[i]);
    mpq_set_ui(made->values[i], 0, 1);
    mpz_rrandomb(value, generator, 1 + below(2) * (width - 1)); /* long runs of ones and zeros */
    if (below(2))
        mpz_com(value, value);
    mpz_fdiv_r_2exp(value, value, width);
    LLVMValueRef word =
        LLVMConstIntOfString(LLVMIntTypeInContext(context, width),
                             mpz_get_str(POLYINV_NEW(test_arena, char, width + 2), 10, value), 10);
    made->variables[i] = (polyinv_ir_variable){
        .sort = POLYINV_INTEGER, .view = view, .width = width, .value = word, .defined = true};
    if (view == POLYINV_SIGNED && mpz_tstbit(value, width - 1))
        mpz_cdiv_r_2exp(value, value, width);
}

static void set_real(example *made, size_t i, double value) {
    mpq_set_d(made->values[i], value);
    made->variables[i] =
        (polyinv_ir_variable){.sort = POLYINV_REAL,
                              .width = 64,
                              .value = LLVMConstReal(LLVMDoubleTypeInContext(context), value),
                              .defined = true};
}

static void add_term(example *made, const mpz_t coefficient, size_t degree) {
    unsigned *factors = POLYINV_NEW(test_arena, unsigned, degree);
    for (size_t i = 0; i < degree; i++)
        factors[i] = below(VARIABLES);
    char *digits = POLYINV_NEW(test_arena, char, mpz_sizeinbase(coefficient, 10) + 2);
    made->terms[made->fact.term_count++] =
        (polyinv_ir_term){mpz_get_str(digits, 10, coefficient), degree, factors};
}

static void exact_sum(mpq_t sum, const example *given) {
    mpq_t product;
    mpq_init(product);
    mpq_set_ui(sum, 0, 1);
    for (size_t i = 0; i < given->fact.term_count; i++) {
        mpq_set_str(product, given->terms[i].coefficient, 10);
        for (size_t factor = 0; factor < given->terms[i].degree; factor++)
            mpq_mul(product, product, given->values[given->terms[i].factors[factor]]);
        mpq_add(sum, sum, product);
    }
    mpq_clear(product);
}

/* With `tight`, the constant term brings the sum to within one of `offset`, and not below it. */
static void make_fact(example *made, polyinv_relation relation, bool tight, long offset) {
    made->fact = (polyinv_ir_fact){.relation = relation, .terms = made->terms};
    mpq_t sum;
    mpz_t coefficient;
    mpq_init(sum);
    mpz_init(coefficient);
    for (size_t count = 1 + below(MOST_TERMS); count > 0; count--) {
        mpz_rrandomb(coefficient, generator, 1 + below(2) * below(80));
        mpz_mul_si(coefficient, coefficient, below(2) ? 1 : -1);
        add_term(made, coefficient, 1 + below(MOST_DEGREE));
    }
    exact_sum(sum, made);
    mpz_fdiv_q(coefficient, mpq_numref(sum), mpq_denref(sum));
    mpz_ui_sub(coefficient, 0, coefficient);
    (offset < 0 ? mpz_sub_ui : mpz_add_ui)(coefficient, coefficient, labs(offset));
    if (tight)
        add_term(made, coefficient, 0);
    mpq_clear(sum);
    mpz_clear(coefficient);
}

static answer truth(const example *given) {
    mpq_t sum;
    mpq_init(sum);
    exact_sum(sum, given);
    int sign = mpq_sgn(sum);
    mpq_clear(sum);
    const bool holds[] = {sign == 0, sign >= 0, sign > 0, sign != 0};
    return holds[given->fact.relation] ? HOLDS : FAILS;
}

static example made;

TEST(integers_agree_with_exact_arithmetic) {
    static const unsigned widths[] = {1, 8, 15, 16, 31, 32, 63, 64, 128};
    for (int round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < VARIABLES; i++)
            set_integer(&made, i, widths[below(9)], below(2) ? POLYINV_SIGNED : POLYINV_UNSIGNED);
        make_fact(&made, below(4), below(2), (long)below(3) - 1);
        assert_int_equal(evaluate(&made, true), truth(&made));
        if (truth(&made) == HOLDS || made.fact.relation != POLYINV_EQ)
            assert_int_equal(evaluate(&made, false), truth(&made));
    }
}

TEST(modular_variables_allow_only_equalities) {
    for (int round = 0; round < ROUNDS / 5; round++) {
        for (size_t i = 0; i < VARIABLES; i++) {
            set_integer(&made, i, i ? 32 : 8, POLYINV_MODULAR);
            mpz_ptr ideal = mpq_numref(made.values[i]);
            mpz_add_ui(ideal, ideal, below(100) << made.variables[i].width);
        }
        long offset = (long)below(2);
        make_fact(&made, POLYINV_EQ, true, offset);
        assert_int_equal(evaluate(&made, true), offset ? FAILS : HOLDS);
        made.fact.relation = 1 + below(3);
        assert_int_equal(evaluate(&made, true), NOT_BUILT);
    }
}

TEST(a_value_that_may_be_poison_is_never_read) {
    for (size_t i = 0; i < VARIABLES; i++) {
        set_integer(&made, i, 32, POLYINV_SIGNED);
        made.variables[i].defined = false;
    }
    make_fact(&made, POLYINV_GE, true, 0);
    assert_int_equal(evaluate(&made, true), NOT_BUILT);
    assert_int_equal(evaluate(&made, false), NOT_BUILT);
}

TEST(rounding_never_fails_a_true_fact) {
    static const double scales[] = {0, DBL_TRUE_MIN, 1e-170, 1e-3, 1, 1, 32767, 1e20, 1e150};
    for (int round = 0; round < ROUNDS / 2; round++) {
        for (size_t i = 0; i < VARIABLES; i++)
            set_real(&made, i, scales[below(9)] * ((double)below(1UL << 52) * 0x1p-50 - 2));
        make_fact(&made, POLYINV_GE, below(2), 0);
        if (truth(&made) == HOLDS)
            assert_int_not_equal(evaluate(&made, true), FAILS);
        assert_int_equal(evaluate(&made, false), NOT_BUILT);
    }
}

TEST(a_float_fact_that_is_slightly_false_fails) {
    /* x^2 + y^2 <= 25, and then with ==, near (3, 4). */
    const polyinv_ir_term terms[] = {
        {"-1", 2, (const unsigned[]){0, 0}}, {"-1", 2, (const unsigned[]){1, 1}}, {"25", 0, NULL}};
    set_real(&made, 0, 3);
    for (int step = -1; step <= 1; step++) {
        set_real(&made, 1, 4 + step * 1e-8);
        made.fact = (polyinv_ir_fact){.relation = POLYINV_GE, .term_count = 3, .terms = terms};
        assert_int_equal(evaluate(&made, true), step <= 0 ? HOLDS : FAILS);
        made.fact.relation = POLYINV_EQ;
        assert_int_equal(evaluate(&made, true), step == 0 ? HOLDS : FAILS);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(integers_agree_with_exact_arithmetic),
        CASE(modular_variables_allow_only_equalities),
        CASE(a_value_that_may_be_poison_is_never_read),
        CASE(rounding_never_fails_a_true_fact),
        CASE(a_float_fact_that_is_slightly_false_fails),
    };
    context = LLVMContextCreate();
    gmp_randinit_default(generator);
    for (size_t i = 0; i < VARIABLES; i++)
        mpq_init(made.values[i]);
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    for (size_t i = 0; i < VARIABLES; i++)
        mpq_clear(made.values[i]);
    gmp_randclear(generator);
    LLVMContextDispose(context);
    return failures;
}
