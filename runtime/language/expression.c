/* Expressions and conditions. They share one grammar, since '(' may open either. */
#include <stdlib.h>
#include <string.h>

#include "language/parser.h"
#include "polyinv/options.h"

enum { MAX_EXPONENT = 1000 };

/* A number, or else a condition. */
typedef struct {
    const polyinv_poly *poly;
    condition_ways ways;
} operand;

static operand parse_disjunction(parser *p);

static operand number(parser *p, const program_token *at, const polyinv_poly *poly) {
    if (!poly)
        reader_refuse(p->reader, at->position,
                      "the expression is past the limit of degree 32, 4096 terms or 16384 bits");
    reader_limit_memory(p->reader, at->position);
    return (operand){.poly = poly};
}

static const polyinv_poly *as_number(parser *p, const program_token *at, operand value) {
    if (!value.poly)
        reader_refuse(p->reader, at->position, "expected a number, but found a condition");
    return value.poly;
}

static condition_ways as_condition(parser *p, operand value) {
    if (value.poly)
        parser_expected(p, "one of <, <=, >, >=, == and !=");
    return value.ways;
}

static const polyinv_poly *temporary_for(parser *p, const program_token *at, flow_node node) {
    node.variable = parser_temporary(p);
    return polyinv_symbol(p->arena, parser_emit(p, at->position, node)->variable);
}

static const polyinv_poly *parse_floor(parser *p, const program_token *at, const char *closing) {
    if (p->context > IN_ANNOTATION)
        reader_refuse(p->reader, at->position, "expected a polynomial, but found a floor");
    const polyinv_poly *argument = parse_expression(p);
    parser_expect(p, closing);
    return temporary_for(p, at, (flow_node){.kind = NODE_FLOOR, .poly = argument});
}

static size_t find_function(const parser *p, const char *name) {
    for (size_t i = 0; i < p->program.count; i++)
        if (strcmp(p->program.functions[i].name, name) == 0)
            return i;
    return POLYINV_NONE;
}

static _Noreturn void refuse_call(parser *p) {
    const char **names = POLYINV_NEW(p->arena, const char *, p->program.count);
    for (size_t i = 0; i < p->program.count; i++)
        names[i] = p->program.functions[i].name;
    const char *nearest = polyinv_nearest_word(p->token->text, names, p->program.count);
    parser_refuse(p, polyinv_format(
                         p->arena, "there is no function '%s'%s", p->token->text,
                         nearest ? polyinv_format(p->arena, "; did you mean '%s'?", nearest) : ""));
}

static const polyinv_poly *parse_call(parser *p, size_t callee, const program_token *parenthesis) {
    const program_token *name = p->token;
    if (p->context != IN_STATEMENT)
        parser_refuse(p, "a call may stand only in a statement");
    flow_node call = {.kind = NODE_CALL, .index = callee};
    p->token = parenthesis + 1;
    if (!token_is(p->token, ")")) {
        do {
            const polyinv_poly *argument = parse_expression(p);
            POLYINV_PUSH(p->arena, call.arguments, call.argument_count, argument);
        } while (parser_accept(p, ","));
    }
    if (!parser_accept(p, ")"))
        parser_expected(p, "',' or ')'");
    const flow_function *function = &p->program.functions[callee];
    if (call.argument_count != function->parameter_count)
        reader_refuse(p->reader, name->position,
                      polyinv_format(p->arena, "expected %zu argument%s for '%s', but found %zu",
                                     function->parameter_count,
                                     function->parameter_count == 1 ? "" : "s", function->name,
                                     call.argument_count));
    return temporary_for(p, name, call);
}

static const polyinv_poly *parse_entry_value(parser *p) {
    size_t parameter =
        find_name(p->function->parameters, p->function->parameter_count, p->token->text);
    if (p->token->kind != TOKEN_NAME || parameter == POLYINV_NONE)
        parser_expected(p, polyinv_format(p->arena, "a parameter of '%s'", p->function->name));
    p->token++;
    return polyinv_symbol(p->arena, parameter);
}

/* The paper writes ret^f for the result of f. */
static const polyinv_poly *parse_result(parser *p) {
    p->token++;
    if (token_is(p->token, "^") && p->token[1].kind == TOKEN_NAME) {
        const program_token *end = past_hyphenated(++p->token);
        while (end > p->token && strcmp(tokens_text(p, p->token, end), p->function->name) != 0)
            end -= 2;
        if (end < p->token)
            parser_expected(p, polyinv_format(p->arena, "'%s' or an exponent", p->function->name));
        p->token = end;
    }
    return polyinv_symbol(p->arena, p->function->parameter_count);
}

static const polyinv_poly *parse_name(parser *p) {
    const program_token *name = p->token;
    const polyinv_cfg *cfg = p->reader->cfg;
    size_t unknown = find_name(cfg->unknown_names, cfg->unknown_count, name->text);
    if (unknown != POLYINV_NONE && p->context >= IN_TEMPLATE) {
        p->token++;
        return polyinv_symbol(p->arena, unknown_variable(unknown));
    }
    if (p->context == IN_OBJECTIVE)
        parser_expected(p, "an unknown");
    const program_token *end = past_hyphenated(name);
    size_t callee = token_is(end, "(") ? find_function(p, tokens_text(p, name, end)) : POLYINV_NONE;
    if (callee != POLYINV_NONE)
        return parse_call(p, callee, end);
    if (token_is(name + 1, "(")) {
        if (!token_spells(name, "floor") && !token_spells(name, "old"))
            refuse_call(p);
        p->token += 2;
        if (token_spells(name, "floor"))
            return parse_floor(p, name, ")");
        const polyinv_poly *value = parse_entry_value(p);
        parser_expect(p, ")");
        return value;
    }
    if (unknown != POLYINV_NONE)
        parser_refuse(p, polyinv_format(p->arena, "the unknown '%s' may stand only in a template",
                                        name->text));
    if (name->barred)
        return parse_entry_value(p);
    if (token_spells(name, "ret"))
        return parse_result(p);
    size_t variable = parser_variable(p, name);
    p->token++;
    return polyinv_symbol(p->arena, variable);
}

static operand parse_primary(parser *p) {
    const program_token *at = p->token;
    if (at->kind == TOKEN_NUMBER)
        return number(p, at, number_value(p->arena, p->token++->text));
    parser_nest(p);
    operand value = {0};
    if (at->kind == TOKEN_NAME) {
        value.poly = parse_name(p);
    } else if (parser_accept(p, "⌊")) {
        value.poly = parse_floor(p, at, "⌋");
    } else if (parser_accept(p, "(")) {
        value = p->context > IN_ANNOTATION ? (operand){.poly = parse_expression(p)}
                                           : parse_disjunction(p);
        parser_expect(p, ")");
    } else {
        parser_expected(p, "an expression");
    }
    p->depth--;
    return value;
}

static operand parse_power(parser *p) {
    const program_token *at = p->token;
    operand base = parse_primary(p);
    if (!parser_accept(p, "^"))
        return base;
    const char *digits = p->token->text;
    if (p->token->kind != TOKEN_NUMBER || digits[strspn(digits, "0123456789")])
        parser_expected(p, "a whole number as the exponent");
    unsigned long exponent = strtoul(p->token++->text, NULL, 10);
    const polyinv_poly *poly = as_number(p, at, base);
    return number(p, at,
                  exponent > MAX_EXPONENT ? NULL : polyinv_pow(p->arena, poly, (unsigned)exponent));
}

static operand parse_signed(parser *p) {
    const program_token *at = p->token;
    bool negative = false;
    while (token_is(p->token, "-") || token_is(p->token, "+"))
        negative ^= token_is(p->token++, "-");
    if (p->token == at)
        return parse_power(p);
    const polyinv_poly *poly = as_number(p, at, parse_power(p));
    return number(p, at, negative ? polyinv_neg(p->arena, poly) : poly);
}

static operand parse_product(parser *p) {
    const program_token *first = p->token;
    operand value = parse_signed(p);
    while (token_is(p->token, "*") || token_is(p->token, "/")) {
        const polyinv_poly *left = as_number(p, first, value);
        bool divides = token_is(p->token++, "/");
        const program_token *at = p->token;
        const polyinv_poly *right = as_number(p, at, parse_signed(p));
        if (divides && (right->degree > 0 || poly_is_zero(right)))
            reader_refuse(p->reader, at->position,
                          "expected a constant other than 0 as the divisor");
        value = number(p, at, (divides ? polyinv_div : polyinv_mul)(p->arena, left, right));
    }
    return value;
}

static operand parse_sum(parser *p) {
    const program_token *first = p->token;
    operand value = parse_product(p);
    while (token_is(p->token, "+") || token_is(p->token, "-")) {
        const polyinv_poly *left = as_number(p, first, value);
        bool adds = token_is(p->token++, "+");
        const program_token *at = p->token;
        const polyinv_poly *right = as_number(p, at, parse_product(p));
        value = number(p, at, (adds ? polyinv_add : polyinv_sub)(p->arena, left, right));
    }
    return value;
}

const polyinv_poly *parse_expression(parser *p) {
    const program_token *at = p->token;
    return as_number(p, at, parse_sum(p));
}

typedef struct {
    const char *sign;
    polyinv_relation relation;
    bool flipped;
} comparison;

static const comparison *comparison_at(const program_token *token) {
    static const comparison comparisons[] = {{"<", POLYINV_GT, true},   {"<=", POLYINV_GE, true},
                                             {">", POLYINV_GT, false},  {">=", POLYINV_GE, false},
                                             {"==", POLYINV_EQ, false}, {"=", POLYINV_EQ, false},
                                             {"!=", POLYINV_NE, false}};
    for (size_t i = 0; i < sizeof comparisons / sizeof *comparisons; i++)
        if (token_is(token, comparisons[i].sign))
            return &comparisons[i];
    return NULL;
}

polyinv_atom parse_comparison_with(parser *p, const polyinv_poly **left) {
    const program_token *at = p->token;
    const comparison *kind = comparison_at(at);
    if (!kind)
        parser_expected(p, "one of <, <=, >, >=, == and !=");
    p->token++;
    const polyinv_poly *right = parse_expression(p);
    const polyinv_poly *difference =
        kind->flipped ? polyinv_sub(p->arena, right, *left) : polyinv_sub(p->arena, *left, right);
    *left = right;
    return (polyinv_atom){number(p, at, difference).poly, kind->relation};
}

/* a < b < c is a < b and b < c. */
static operand parse_comparisons(parser *p) {
    const program_token *first = p->token;
    operand value = parse_sum(p);
    if (!comparison_at(p->token))
        return value;
    const polyinv_poly *left = as_number(p, first, value);
    open_way *fails = NULL;
    while (comparison_at(p->token)) {
        condition_ways test = parser_test(p, first->position, parse_comparison_with(p, &left));
        fails = join_ways(fails, test.fails);
        p->open = test.holds;
    }
    value = (operand){.ways = {p->open, fails}};
    p->open = NULL;
    return value;
}

static operand parse_literal(parser *p) {
    const program_token *at = p->token;
    operand value = {0};
    if (parser_accept(p, "true")) {
        value.ways.holds = p->open;
    } else if (parser_accept(p, "false")) {
        value.ways.fails = p->open;
    } else if (p->context == IN_STATEMENT && parser_accept(p, "*")) {
        flow_node *fork = parser_emit(p, at->position, (flow_node){.kind = NODE_FORK});
        value.ways = (condition_ways){p->open, parser_way(p, &fork->other)};
    } else {
        return parse_comparisons(p);
    }
    p->open = NULL;
    return value;
}

static operand parse_negation(parser *p) {
    size_t negations = 0;
    while (parser_accept(p, "not"))
        negations++;
    operand value = parse_literal(p);
    if (negations == 0)
        return value;
    condition_ways ways = as_condition(p, value);
    return (operand){.ways = negations % 2 ? (condition_ways){ways.fails, ways.holds} : ways};
}

static operand parse_conjunction(parser *p) {
    operand value = parse_negation(p);
    while (token_is(p->token, "and")) {
        p->open = as_condition(p, value).holds;
        p->token++;
        condition_ways right = as_condition(p, parse_negation(p));
        value.ways = (condition_ways){right.holds, join_ways(value.ways.fails, right.fails)};
    }
    return value;
}

static operand parse_disjunction(parser *p) {
    operand value = parse_conjunction(p);
    while (token_is(p->token, "or")) {
        p->open = as_condition(p, value).fails;
        p->token++;
        condition_ways right = as_condition(p, parse_conjunction(p));
        value.ways = (condition_ways){join_ways(value.ways.holds, right.holds), right.fails};
    }
    return value;
}

condition_ways parse_condition(parser *p) {
    return as_condition(p, parse_disjunction(p));
}
