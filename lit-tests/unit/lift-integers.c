/* The lifter's integer rules against exhaustive evaluation on 1, 4 and 8 bits. For every input, if
 * the program reaches its trap without undefined behaviour, then the graph must reach its goal. For
 * one operation on its own, the converse must hold too, wherever the rule claims to be exact. */
#include <llvm-c/IRReader.h>
#include <llvm/Config/llvm-config.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lift/lift.h"
#include "support/reach.h"
#include "support/unit.h"
#include "support/words.h"

enum { MAX_VALUES = 24, PARAMETERS = 3 };

/* A parameter, a constant, or an operation on earlier values. */
typedef struct {
    const word_operation *op;
    size_t operands[3];
    machine_word constant; /* its width is that of the value */
    bool is_tested;        /* the program returns unless it is true */
    bool precedes_loop;    /* a loop follows, which makes the live values state */
} value;

/* It traps after its last value. */
typedef struct {
    size_t count, parameter_count;
    value values[MAX_VALUES];
} program;

static size_t add_constant(program *p, unsigned bits, unsigned width) {
    p->values[p->count] = (value){.constant = {bits & ((1u << width) - 1), width, false}};
    return p->count++;
}

static size_t add_operation(program *p, const word_operation *op, unsigned width, size_t a,
                            size_t b, size_t c) {
    p->values[p->count] = (value){.op = op, .operands = {a, b, c}, .constant = {.width = width}};
    return p->count++;
}

static unsigned width_of(const program *p, size_t index) {
    return p->values[index].constant.width;
}

static const word_operation *operation_named(const char *part) {
    const word_operation *op = word_operations;
    while (!strstr(op->text, part))
        op++;
    return op;
}

static bool is_available(const word_operation *op) {
    return LLVM_VERSION_MAJOR >= 20 || !strstr(op->text, "samesign");
}

static void print_operand(FILE *out, const program *p, size_t index) {
    if (index < p->parameter_count || p->values[index].op)
        fprintf(out, "%%v%zu", index);
    else
        fprintf(out, "%ld", signed_value(p->values[index].constant));
}

static void print_value(FILE *out, const program *p, size_t index) {
    const value *v = &p->values[index];
    for (const char *at = v->op->text; *at; at++)
        if (*at != '$')
            fputc(*at, out);
        else if (strchr("tu", *++at))
            fprintf(out, "i%u", width_of(p, *at == 't' ? v->operands[0] : index));
        else
            print_operand(out, p, *at == 'r' ? index : v->operands[*at - 'a']);
    fputc('\n', out);
    if (v->is_tested)
        fprintf(out, "br i1 %%v%zu, label %%past%zu, label %%done\npast%zu:\n", index, index,
                index);
    if (v->precedes_loop)
        fprintf(out, "br label %%loop\nloop:\n%%again = call i1 @choice()\n"
                     "br i1 %%again, label %%loop, label %%after\nafter:\n");
}

/* The caller frees the text. */
static char *text_of(const program *p) {
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    fprintf(out, "target datalayout = \"p:8:8\"\ndeclare i1 @choice()\ndefine void @f(");
    for (size_t i = 0; i < p->parameter_count; i++)
        fprintf(out, "%si%u noundef %%v%zu", i ? ", " : "", width_of(p, i), i);
    fprintf(out, ") {\n");
    for (size_t i = 0; i < p->count; i++)
        if (p->values[i].op)
            print_value(out, p, i);
    fprintf(out, "call void @llvm.trap()\nunreachable\ndone:\nret void\n}\n");
    fclose(out);
    return text;
}

typedef enum { RETURNS, TRAPS, UNDEFINED } outcome;

static outcome run(const program *p, machine_word *words, unsigned whim) {
    for (size_t i = p->parameter_count; i < p->count; i++) {
        const value *v = &p->values[i];
        words[i] = v->constant;
        machine_word operands[] = {words[v->operands[0]], words[v->operands[1]],
                                   words[v->operands[2]]};
        if (v->op && !run_operation(v->op, &words[i], operands, whim))
            return UNDEFINED;
        if (v->is_tested && (words[i].is_poison || !words[i].bits))
            return words[i].is_poison ? UNDEFINED : RETURNS;
    }
    return TRAPS;
}

static bool graph_traps(const lifted_unit *unit, const runnable_graph *graph,
                        const machine_word *words) {
    long state[PARAMETERS];
    const polyinv_location *pre = &unit->cfg->locations[0];
    for (size_t i = 0; i < pre->variable_count; i++) {
        unsigned index = 0;
        while (LLVMGetParam(unit->sites[0].function, index) != unit->sites[0].variables[i].value)
            index++;
        state[i] = pre->variables[i].view == POLYINV_SIGNED ? signed_value(words[index])
                                                            : words[index].bits;
    }
    return reaches_goal(graph, 0, state, 3);
}

/* Returns the number of inputs on which the program traps. */
static size_t compare_on_all_inputs(const program *p, const char *text, const lifted_unit *unit,
                                    polyinv_arena *arena, bool is_exact) {
    const runnable_graph *graph = runnable(arena, unit->cfg);
    unsigned input_bits = 0, whims = strstr(text, "freeze") ? 16 : 1;
    size_t traps = 0;
    for (size_t i = 0; i < p->parameter_count; i++)
        input_bits += width_of(p, i);
    for (unsigned input = 0; input < 1u << input_bits; input++) {
        machine_word words[MAX_VALUES];
        for (unsigned i = 0, rest = input; i < p->parameter_count; rest >>= width_of(p, i++))
            words[i] = (machine_word){rest % (1u << width_of(p, i)), width_of(p, i), false};
        outcome real = run(p, words, 0);
        for (unsigned whim = 1; whim < whims && real != TRAPS; whim++)
            real = run(p, words, 17 * whim);
        traps += real == TRAPS;
        if (real == TRAPS ? !graph_traps(unit, graph, words)
                          : is_exact && real == RETURNS && graph_traps(unit, graph, words))
            fail_msg("%s on input 0x%x (first parameter last):\n%s\n%s",
                     real == TRAPS ? "unsound" : "inexact", input, text,
                     polyinv_cfg_text(arena, unit->cfg));
    }
    return traps;
}

static size_t check(const program *p, bool is_exact, bool infers) {
    char *text = text_of(p), *message;
    LLVMContextRef context = LLVMContextCreate();
    LLVMModuleRef module;
    if (LLVMParseIRInContext(context,
                             LLVMCreateMemoryBufferWithMemoryRangeCopy(text, strlen(text), ""),
                             &module, &message))
        fail_msg("%s\n%s", message, text);
    polyinv_arena *arena = polyinv_arena_new();
    polyinv_options options = polyinv_default_options();
    options.budget = 0;
    options.infer = infers;
    options.overflow = POLYINV_OVERFLOW_POISON;
    const module_analysis *analysis = analyse_module(arena, module, &options);
    if (analysis->unit_count != 1)
        fail_msg("%s\n%s", analysis->goals[0].note.reason, text);
    size_t traps = compare_on_all_inputs(p, text, &analysis->units[0], arena, is_exact);
    polyinv_arena_free(arena);
    LLVMContextDispose(context);
    free(text);
    return traps;
}

/* The shifts by a variable are only bounded, and a != b only says that the ideals differ. */
static bool claims_exactness(const word_operation *op, bool is_constant, unsigned constant) {
    return op->is_exact && (!strstr(op->text, "sh") || (is_constant && constant < 4));
}

/* The operation on a parameter and a parameter or a constant, compared with a third parameter. */
static size_t check_alone(const word_operation *op, unsigned second, const char *observer) {
    bool is_constant = second < 16, is_wide = op->shape == NARROW || op->shape == ADDRESS;
    unsigned width = is_wide ? 8 : 4;
    unsigned result_width = op->shape == PREDICATE ? 1
                            : op->shape == WIDEN   ? 8
                            : op->shape == NARROW  ? 4
                                                   : width;
    program p = {.parameter_count = is_constant ? 2 : 3};
    add_constant(&p, 0, width);
    size_t limit = add_constant(&p, 0, op->shape == ADDRESS ? 4 : result_width);
    size_t other = add_constant(&p, is_wide ? 17 * second : second, width);
    if (op->shape == ADDRESS)
        limit = add_operation(&p, operation_named("sext"), 8, limit, 0, 0);
    size_t condition = add_operation(&p, operation_named("icmp ult"), 1, 0, other, 0);
    size_t result = add_operation(&p, op, result_width, 0, other, condition);
    p.values[add_operation(&p, operation_named(observer), 1, result, limit, 0)].is_tested = true;
    return check(&p, claims_exactness(op, is_constant, second) && !strstr(observer, "ne"), false);
}

TEST(each_rule_is_sound_and_exact) {
    static const char *const observers[] = {"icmp slt", "icmp uge", "icmp eq", "icmp ne"};
    for (const word_operation *op = word_operations; op < word_operations + word_operation_count;
         op++) {
        bool has_second = op->shape < WIDEN || op->shape > UNARY;
        size_t traps = 0;
        /* A second operand of 16 is a parameter. The observers take turns on the constants. */
        for (unsigned second = 0; is_available(op) && second <= 16; second++)
            for (unsigned i = 0; i < 4; i++)
                if (second == 16 ? has_second && op->shape != ADDRESS
                    : has_second ? (second + second / 4) % 4 == i
                                 : second == 0)
                    traps += check_alone(op, second, observers[i]);
        assert_true(traps || !is_available(op));
    }
}

/* Each comparison with each constant, of what optimisers make when they merge tests. */
TEST(merged_tests_are_sound) {
    static const char *const merges[] = {"= or $t", "= and", "= add $t"};
    size_t traps = 0;
    for (const word_operation *op = word_operations; op < word_operations + word_operation_count;
         op++)
        for (unsigned number = 0; strstr(op->text, "icmp") && is_available(op) && number < 48;
             number++) {
            program p = {.parameter_count = 2};
            add_constant(&p, 0, 4);
            add_constant(&p, 0, 4);
            unsigned kind = number / 16, constant = number % 16;
            size_t second = kind ? add_constant(&p, constant, 4) : 1;
            size_t limit = add_constant(&p, kind == 0 ? constant : kind == 1 ? 0 : 5, 4);
            size_t merged = add_operation(&p, operation_named(merges[kind]), 4, 0, second, 0);
            /* This makes the first parameter signed. */
            p.values[add_operation(&p, operation_named("icmp sge"), 1, 0, add_constant(&p, 9, 4),
                                   0)]
                .is_tested = true;
            p.values[add_operation(&p, op, 1, merged, limit, 0)].is_tested = true;
            traps += check(&p, false, false);
        }
    assert_true(traps > 0);
}

static unsigned below(uint64_t *seed, size_t limit) {
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return (unsigned)((*seed >> 33) % limit);
}

/* Mostly a recent value. */
static size_t pick(program *p, uint64_t *seed, unsigned width, bool may_be_constant) {
    for (size_t i = p->count, tries = 0;
         tries < 3 * p->count && (!may_be_constant || below(seed, 12)); tries++) {
        i = i ? i - 1 : p->count - 1;
        if (width_of(p, i) == width && (i < p->parameter_count || p->values[i].op) &&
            below(seed, 2))
            return i;
    }
    return add_constant(p, below(seed, 2) ? below(seed, 256) : below(seed, 5) - 2, width);
}

static void add_random_operation(program *p, uint64_t *seed, bool is_last) {
    static const unsigned widths[] = {4, 4, 4, 4, 8, 8, 1};
    const word_operation *op;
    do
        op = &word_operations[below(seed, below(seed, 3) ? word_operation_count : 12)];
    while (!is_available(op) || (is_last && op->shape != PREDICATE));
    unsigned width = op->shape == ADDRESS ? 8 : widths[below(seed, 7)], result = width;
    if (is_last && width_of(p, p->count - 1) > 1)
        width = width_of(p, p->count - 1);
    if (op->shape == WIDEN || op->shape == NARROW) {
        unsigned narrow = below(seed, 4) ? 4 : 1, wide = narrow == 4 || below(seed, 2) ? 8 : 4;
        width = op->shape == WIDEN ? narrow : wide;
        result = op->shape == WIDEN ? wide : narrow;
    }
    size_t a = pick(p, seed, width, false), b = pick(p, seed, width, true);
    size_t c = op->shape == CHOICE ? pick(p, seed, 1, false) : 0;
    value *v = &p->values[add_operation(p, op, op->shape == PREDICATE ? 1 : result, a, b, c)];
    v->is_tested = v->constant.width == 1 && (is_last || below(seed, 2));
}

/* POLYINV_TEST_PROGRAMS asks for a longer run. */
TEST(random_programs_are_sound) {
    const char *wanted = getenv("POLYINV_TEST_PROGRAMS");
    size_t count = wanted ? strtoul(wanted, NULL, 10) : 2500, trapping = 0;
    for (uint64_t number = 0; number < count; number++) {
        uint64_t seed = number * 0x9e3779b97f4a7c15u;
        program p = {.parameter_count = 2};
        add_constant(&p, 0, 4);
        add_constant(&p, 0, 4);
        unsigned length = 2 + below(&seed, 4), loop_after = below(&seed, 2 * length);
        for (unsigned i = 0; i < length; i++) {
            add_random_operation(&p, &seed, i + 1 == length);
            p.values[p.count - 1].precedes_loop = i == loop_after;
        }
        /* Inference makes a cut point even of a loop that the goal does not need. */
        trapping += check(&p, false, loop_after < length) > 0;
    }
    assert_true(3 * trapping > count);
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(each_rule_is_sound_and_exact),
                                       CASE(merged_tests_are_sound),
                                       CASE(random_programs_are_sound)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
