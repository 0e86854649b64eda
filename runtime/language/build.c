/* The nodes and the variables of the function that is being read. */
#include <string.h>

#include "language/parser.h"

enum { MAX_NODES = 10000 };

open_way *parser_way(parser *p, flow_node **way) {
    return polyinv_duplicate(p->arena, &(open_way){.way = way}, 1, sizeof(open_way));
}

open_way *join_ways(open_way *first, open_way *second) {
    while (second) {
        open_way *rest = second->rest;
        second->rest = first;
        first = second;
        second = rest;
    }
    return first;
}

void close_ways(open_way *ways, flow_node *node) {
    for (; ways; ways = ways->rest)
        *ways->way = node;
}

flow_node *parser_emit(parser *p, polyinv_position position, flow_node node) {
    if (++p->node_count > MAX_NODES)
        reader_refuse(p->reader, position, "the program is past the limit of 10000 steps");
    node.position = position;
    node.number = p->function->node_count;
    flow_node *added = polyinv_duplicate(p->arena, &node, 1, sizeof node);
    POLYINV_PUSH(p->arena, p->function->nodes, p->function->node_count, added);
    close_ways(p->open, added);
    p->open = parser_way(p, &added->next);
    return added;
}

/* n == floor(n) is how a program says that n is an integer. */
static void recognise_whole_number(parser *p, flow_node *test, const flow_node *before) {
    if (test->relation != POLYINV_EQ || before->kind != NODE_FLOOR || before->next != test)
        return;
    const polyinv_poly *floor = polyinv_symbol(p->arena, before->variable);
    int variable = polyinv_as_symbol(before->poly);
    const polyinv_poly *difference = polyinv_sub(p->arena, before->poly, floor);
    if (variable >= 0 && (polyinv_equal(test->poly, difference) ||
                          polyinv_equal(test->poly, polyinv_neg(p->arena, difference)))) {
        test->variable = (size_t)variable;
        test->whole = floor;
    }
}

condition_ways parser_test(parser *p, polyinv_position position, polyinv_atom atom) {
    flow_node *test = parser_emit(
        p, position, (flow_node){.kind = NODE_TEST, .poly = atom.poly, .relation = atom.relation});
    recognise_whole_number(p, test, p->function->nodes[test->number - 1]);
    condition_ways ways = {p->open, parser_way(p, &test->other)};
    p->open = NULL;
    return ways;
}

size_t parser_add_variable(parser *p, const char *name) {
    flow_function *function = p->function;
    /* One is kept for the expression of a bound. */
    if (function->variable_count + p->reader->cfg->unknown_count + 1 >= POLYINV_MAX_VARIABLES)
        parser_refuse(p, "the function is past the limit of 63 variables and unknowns");
    function->variables[function->variable_count] = name;
    return function->variable_count++;
}

size_t parser_temporary(parser *p) {
    size_t variable = 0;
    while (variable < p->function->variable_count &&
           (p->function->variables[variable] || p->temporaries & variable_bit(variable)))
        variable++;
    if (variable == p->function->variable_count)
        parser_add_variable(p, NULL);
    p->temporaries |= variable_bit(variable);
    return variable;
}

size_t find_name(const char *const *names, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        if (names[i] && strcmp(names[i], name) == 0)
            return i;
    return POLYINV_NONE;
}

bool parser_assigns(const parser *p, const char *name) {
    for (const program_token *t = p->body; t->kind != TOKEN_END && !token_is(t, "}"); t++)
        if (t->kind == TOKEN_NAME && token_is(t + 1, ":=") && strcmp(t->text, name) == 0)
            return true;
    return false;
}

size_t parser_variable(parser *p, const program_token *name) {
    size_t variable = find_name(p->function->variables, p->function->variable_count, name->text);
    if (variable != POLYINV_NONE)
        return variable;
    if (!parser_assigns(p, name->text)) {
        polyinv_program *result = &p->reader->result;
        const char *message =
            polyinv_format(p->arena, "'%s' is never assigned, so it is always 0", name->text);
        POLYINV_PUSH(p->arena, result->warnings, result->warning_count,
                     (polyinv_diagnostic){name->position, message});
    }
    return parser_add_variable(p, name->text);
}
