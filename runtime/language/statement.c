/* Statements, functions and programs. */
#include <string.h>

#include "cfg/bounded.h"
#include "language/parser.h"

enum { MAX_FUNCTIONS = 256 };

/* The annotations in front of a statement. */
typedef struct {
    const program_token *first, *end;
} annotation_run;

static void parse_block(parser *p);

static void emit_label(parser *p, polyinv_position position) {
    if (p->reader->reading.every_label)
        parser_emit(p, position, (flow_node){.kind = NODE_LABEL});
}

/* Under `bounded`, a run that leaves the box is not valid. */
static void keep_in_box(parser *p, polyinv_position position, size_t variable) {
    if (p->reader->reading.bounded <= 0)
        return;
    const polyinv_poly *c = bounded_constant(p->arena, p->reader->reading.bounded);
    const polyinv_poly *x = polyinv_symbol(p->arena, variable);
    p->open =
        parser_test(p, position, (polyinv_atom){polyinv_sub(p->arena, c, x), POLYINV_GE}).holds;
    p->open =
        parser_test(p, position, (polyinv_atom){polyinv_add(p->arena, c, x), POLYINV_GE}).holds;
}

static void emit_assignment(parser *p, polyinv_position position, size_t variable,
                            const polyinv_poly *value) {
    node_kind kind = value ? NODE_ASSIGN : NODE_CHOOSE;
    parser_emit(p, position, (flow_node){.kind = kind, .variable = variable, .poly = value});
}

static void require_variable_name(parser *p) {
    const polyinv_cfg *cfg = p->reader->cfg;
    if (p->token->kind != TOKEN_NAME || p->token->barred || token_spells(p->token, "ret") ||
        find_name(cfg->unknown_names, cfg->unknown_count, p->token->text) != POLYINV_NONE)
        parser_expected(p, "the name of a variable");
}

static void parse_assignment(parser *p) {
    require_variable_name(p);
    const program_token *name = p->token++;
    parser_expect(p, ":=");
    size_t variable = parser_variable(p, name);
    emit_assignment(p, name->position, variable,
                    parser_accept(p, "*") ? NULL : parse_expression(p));
    keep_in_box(p, name->position, variable);
}

static void parse_if(parser *p) {
    condition_ways ways = parse_condition(p);
    parser_expect(p, "then");
    p->open = ways.holds;
    parse_block(p);
    open_way *after_then = p->open;
    p->open = ways.fails;
    bool has_else = parser_accept(p, "else");
    if (has_else)
        parse_block(p);
    if (!parser_accept(p, "fi"))
        parser_expected(p, has_else ? "';' or 'fi'" : "';', 'else' or 'fi'");
    p->open = join_ways(p->open, after_then);
}

/* The label of a loop is its head, so a goal in front of it must hold at every test. A
 * pre-condition there is assumed only on entry, unless it stands after `while`. */
static void parse_while(parser *p, polyinv_position position, annotation_run before) {
    annotation_run inside = {p->token, past_annotations(p->token, false)};
    flow_node *head = parser_emit(p, position, (flow_node){.kind = NODE_LOOP});
    parse_annotations(p, before.first, before.end, TEMPLATES);
    parse_annotations(p, inside.first, inside.end, TEMPLATES);
    parse_annotations(p, inside.first, inside.end, PRECONDITIONS | GOALS);
    parse_annotations(p, before.first, before.end, GOALS);
    p->token = inside.end;
    condition_ways ways = parse_condition(p);
    parser_expect(p, "do");
    p->open = ways.holds;
    parse_block(p);
    if (!parser_accept(p, "od"))
        parser_expected(p, "';' or 'od'");
    close_ways(p->open, head);
    p->open = ways.fails;
}

/* The annotations at the end of a function's body belong to its endpoint. */
static bool at_endpoint(const parser *p) {
    return token_is(past_annotations(p->token, true), "}");
}

static void parse_trailing_annotations(parser *p, bool semicolons) {
    if (at_endpoint(p))
        return;
    const program_token *first = p->token;
    p->token = past_annotations(first, semicolons);
    parse_annotations(p, first, p->token, ALL_ANNOTATIONS);
}

/* Annotations after a return could never be reached, so they speak of the value that it returns. */
static void parse_return(parser *p, polyinv_position position) {
    p->function->has_result = true;
    emit_assignment(p, position, p->function->parameter_count, parse_expression(p));
    keep_in_box(p, position, p->function->parameter_count);
    parse_trailing_annotations(p, true);
    p->returns = join_ways(p->returns, p->open);
    p->open = NULL;
}

static void parse_statement(parser *p, annotation_run before) {
    polyinv_position position = p->token->position;
    if (parser_accept(p, "while")) {
        parse_while(p, position, before);
        return;
    }
    parse_annotations(p, before.first, before.end, TEMPLATES | GOALS);
    emit_label(p, position);
    p->temporaries = 0;
    if (parser_accept(p, "if"))
        parse_if(p);
    else if (parser_accept(p, "return"))
        parse_return(p, position);
    else if (p->token->kind == TOKEN_NAME)
        parse_assignment(p);
    else if (!parser_accept(p, "skip"))
        parser_expected(p, "a statement");
}

static bool ends_block(const program_token *token) {
    return token_is(token, "else") || token_is(token, "fi") || token_is(token, "od") ||
           token_is(token, "}");
}

/* Stops before the annotations of the endpoint. */
static void parse_block(parser *p) {
    parser_nest(p);
    if (ends_block(p->token))
        parser_expected(p, "a statement");
    while (!at_endpoint(p) && !ends_block(p->token)) {
        annotation_run before = {p->token, past_annotations(p->token, true)};
        parse_annotations(p, before.first, before.end, PRECONDITIONS);
        p->token = before.end;
        if (ends_block(p->token)) {
            parse_annotations(p, before.first, before.end, TEMPLATES | GOALS);
            break;
        }
        parse_statement(p, before);
        parse_trailing_annotations(p, false);
        const program_token *last = p->token - 1;
        if (!parser_accept(p, ";") && !token_is(last, ";") && !token_is(last, "]") &&
            !token_is(last, "#"))
            break;
    }
    p->depth--;
}

static void declare_variables(parser *p) {
    flow_function *function = p->function;
    for (size_t i = 0; i < function->parameter_count; i++) {
        const char *name = function->parameters[i];
        parser_add_variable(p, parser_assigns(p, name) ? polyinv_format(p->arena, "old(%s)", name)
                                                       : name);
    }
    parser_add_variable(p, "ret");
    parser_emit(p, function->position, (flow_node){.kind = NODE_SKIP});
    for (size_t i = 0; i < function->parameter_count; i++)
        if (function->variables[i] != function->parameters[i])
            emit_assignment(p, function->position, parser_add_variable(p, function->parameters[i]),
                            polyinv_symbol(p->arena, i));
}

/* A function that ends without a return returns 0, as the paper has it. */
static void parse_body(parser *p, flow_function *function, const program_token *body) {
    p->function = function;
    p->token = p->body = body;
    p->open = p->returns = NULL;
    declare_variables(p);
    parse_block(p);
    if (!at_endpoint(p))
        parser_expected(p, "';' or '}'");
    const program_token *end = past_annotations(p->token, true);
    emit_assignment(p, end->position, function->parameter_count, polyinv_integer(p->arena, 0));
    p->open = join_ways(p->open, p->returns);
    parse_annotations(p, p->token, end, PRECONDITIONS);
    function->exit = parser_emit(p, end->position, (flow_node){.kind = NODE_RETURN});
    parse_annotations(p, p->token, end, TEMPLATES | GOALS);
    emit_label(p, end->position);
}

static flow_function parse_header(parser *p) {
    if (p->token->kind != TOKEN_NAME)
        parser_expected(p, "a function, as in 'f(x) { ... }'");
    const program_token *end = past_hyphenated(p->token);
    flow_function function = {.name = tokens_text(p, p->token, end),
                              .position = p->token->position};
    if (p->program.count == MAX_FUNCTIONS)
        parser_refuse(p, "the program is past the limit of 256 functions");
    for (size_t i = 0; i < p->program.count; i++)
        if (strcmp(p->program.functions[i].name, function.name) == 0)
            parser_refuse(p, polyinv_format(p->arena, "'%s' is defined twice", function.name));
    p->token = end;
    parser_expect(p, "(");
    while (!parser_accept(p, ")")) {
        if (function.parameter_count > 0 && !parser_accept(p, ","))
            parser_expected(p, "',' or ')'");
        require_variable_name(p);
        const char *name = p->token->text;
        if (find_name(function.parameters, function.parameter_count, name) != POLYINV_NONE)
            parser_refuse(p, polyinv_format(p->arena, "'%s' is a parameter twice", name));
        if (function.parameter_count == POLYINV_MAX_VARIABLES)
            parser_refuse(p, "the function is past the limit of 63 variables and unknowns");
        POLYINV_PUSH(p->arena, function.parameters, function.parameter_count, name);
        p->token++;
    }
    parser_expect(p, "{");
    return function;
}

/* A call may come before its callee, so the headers are read first. */
static const program_token **parse_headers(parser *p) {
    const program_token **bodies = POLYINV_NEW(p->arena, const program_token *, MAX_FUNCTIONS);
    while (p->token->kind != TOKEN_END || p->program.count == 0) {
        if (parse_declaration(p))
            continue;
        flow_function function = parse_header(p);
        bodies[p->program.count] = p->token;
        POLYINV_PUSH(p->arena, p->program.functions, p->program.count, function);
        for (size_t depth = 1; depth > 0 && p->token->kind != TOKEN_END; p->token++)
            depth = depth + token_is(p->token, "{") - token_is(p->token, "}");
        parser_accept(p, ";");
    }
    return bodies;
}

flow_program parse_program(program_reader *reader, const program_token *tokens) {
    parser p = {.reader = reader, .arena = reader->arena, .token = tokens};
    const program_token **bodies = parse_headers(&p);
    for (size_t i = 0; i < p.program.count; i++)
        parse_body(&p, &p.program.functions[i], bodies[i]);
    finish_templates(&p, tokens->position);
    return p.program;
}
