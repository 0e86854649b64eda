/* The parser builds the flow graph as it reads: an expression becomes a polynomial, after nodes for
 * its calls and floors, and a condition becomes tests. */
#ifndef POLYINV_LANGUAGE_PARSER_H
#define POLYINV_LANGUAGE_PARSER_H

#include "language/reader.h"

/* The ways out of nodes that do not lead anywhere yet. */
typedef struct open_way {
    flow_node **way;
    struct open_way *rest;
} open_way;

typedef struct {
    open_way *holds, *fails;
} condition_ways;

/* What an expression may contain. */
typedef enum {
    IN_STATEMENT,  /* calls, floors and `*` */
    IN_ANNOTATION, /* floors */
    IN_TEMPLATE,   /* unknowns */
    IN_OBJECTIVE   /* unknowns, and no variables */
} expression_context;

typedef struct {
    program_reader *reader;
    polyinv_arena *arena;
    const program_token *token;
    unsigned depth;
    size_t node_count;
    flow_program program;

    flow_function *function;
    const program_token *body;        /* the function's first token after '{' */
    open_way *open;                   /* the ways to the next node */
    open_way *returns;                /* the ways to the function's end */
    polyinv_variable_set temporaries; /* those that this statement uses */
    expression_context context;

    const polyinv_poly *objective; /* so far, or NULL */
    polyinv_variable_set used_unknowns;
} parser;

/* tokens.c */

bool token_is(const program_token *token, const char *sign);
/* Whether the token is this name, in any case. */
bool token_spells(const program_token *token, const char *word);
bool parser_accept(parser *p, const char *sign);
void parser_expect(parser *p, const char *sign);
_Noreturn void parser_expected(parser *p, const char *what);
_Noreturn void parser_refuse(parser *p, const char *message);
void parser_nest(parser *p);
/* The token past a name that may have hyphens, such as merge-sort. */
const program_token *past_hyphenated(const program_token *token);
/* The text of the tokens from `first` up to `end`. */
const char *tokens_text(parser *p, const program_token *first, const program_token *end);

/* build.c */

/* Appends a node that the open ways lead to. Its `next` is then the only open way. */
flow_node *parser_emit(parser *p, polyinv_position position, flow_node node);
open_way *parser_way(parser *p, flow_node **way);
open_way *join_ways(open_way *first, open_way *second);
void close_ways(open_way *ways, flow_node *node);
condition_ways parser_test(parser *p, polyinv_position position, polyinv_atom atom);
size_t parser_add_variable(parser *p, const char *name);
size_t parser_temporary(parser *p);
/* The number of what has this name, or POLYINV_NONE. */
size_t find_name(const char *const *names, size_t count, const char *name);
/* Whether the function's body assigns to this name. */
bool parser_assigns(const parser *p, const char *name);
/* The variable that a name token reads or assigns. */
size_t parser_variable(parser *p, const program_token *name);

/* expression.c */

const polyinv_poly *parse_expression(parser *p);
/* Leaves no way open. */
condition_ways parse_condition(parser *p);
/* Reads one of <, <=, >, >=, == and != and the expression after it. */
polyinv_atom parse_comparison_with(parser *p, const polyinv_poly **left);

/* number.c */

/* The exact value of a token such as 1.5e-3, or NULL if it is too large. */
const polyinv_poly *number_value(polyinv_arena *arena, const char *text);

/* annotation.c */

typedef enum { PRECONDITIONS = 1, TEMPLATES = 2, GOALS = 4, ALL_ANNOTATIONS = 7 } annotation_kinds;

/* The token past the annotations that start at `token`. With `semicolons`, past those too. */
const program_token *past_annotations(const program_token *token, bool semicolons);
/* Reads those of the annotations from `first` up to `end` that are of these kinds: pre-conditions
 * first, since they restrict the whole label. It leaves the current token as it is. */
void parse_annotations(parser *p, const program_token *first, const program_token *end,
                       annotation_kinds kinds);

/* template.c */

/* Reads `unknowns ...;` or an objective, or returns false if neither comes next. */
bool parse_declaration(parser *p);
/* Reads what stands between the brackets of a template. */
void parse_template(parser *p, flow_node *place);
/* Gives the graph its objective, and refuses unknowns that no template uses. */
void finish_templates(parser *p, polyinv_position position);

#endif
