/* The steps from bytes to a graph: decode, scan, parse into a flow graph with one node for each
 * small step, analyse it, and lower its paths to edges. A step that refuses the program leaves
 * through reader_refuse. */
#ifndef POLYINV_LANGUAGE_READER_H
#define POLYINV_LANGUAGE_READER_H

#include <setjmp.h>

#include "algebra/poly.h"
#include "polyinv/language.h"

typedef struct {
    polyinv_arena *arena;
    const char *file;
    polyinv_reading reading;
    size_t first_size; /* of the arena */
    polyinv_cfg *cfg;
    polyinv_program result;
    jmp_buf escape;
} program_reader;

_Noreturn void reader_refuse(program_reader *reader, polyinv_position position,
                             const char *message);

/* Refuses a program whose polynomials or paths have grown too large in all. */
void reader_limit_memory(program_reader *reader, polyinv_position position);

/* A byte that is not part of a character decodes to INVALID_BYTE plus its value. */
enum { INVALID_BYTE = 0x200000 };

/* Returns the characters, followed by two zeros. Every line ends in one '\n'. */
const uint32_t *decode_program(polyinv_arena *arena, const uint8_t *bytes, size_t length,
                               size_t *count);

/* Appends the UTF-8 form of a character, and returns the new end. */
char *encode_character(char *end, uint32_t character);

typedef enum { TOKEN_END, TOKEN_NAME, TOKEN_NUMBER, TOKEN_SIGN } token_kind;

typedef struct {
    token_kind kind;  /* keywords are signs */
    const char *text; /* a sign has one spelling here, in ASCII */
    polyinv_position position;
    bool spaced; /* whether space comes before it */
    bool barred; /* a name with a bar over it, the paper's mark for an entry value */
} program_token;

/* Returns the tokens, of which the last is TOKEN_END. */
const program_token *scan_program(program_reader *reader, const uint32_t *characters, size_t count);

typedef enum {
    NODE_SKIP,
    NODE_ASSIGN,   /* variable := poly */
    NODE_CHOOSE,   /* variable := any real */
    NODE_FLOOR,    /* variable := floor(poly) */
    NODE_CALL,     /* variable := function number `index` of the arguments */
    NODE_TEST,     /* to `next` if the atom holds, else to `other` */
    NODE_FORK,     /* to both */
    NODE_GOAL,     /* the same, where `other` starts the tests of a goal */
    NODE_FAIL,     /* goal number `index` is violated */
    NODE_LOOP,     /* the head of a loop */
    NODE_TEMPLATE, /* a place that has templates */
    NODE_LABEL,    /* a place whose facts are wanted */
    NODE_BOUND,    /* poly is to be bounded */
    NODE_RETURN    /* the function returns; only its final goals and templates follow */
} node_kind;

/* Polynomials are over the function's variables, and have unknown number k as x<63 - k>. A run
 * that goes on to NULL ends there. */
typedef struct flow_node {
    node_kind kind;
    polyinv_position position;
    size_t number; /* only the way back to a loop's head leads to a lower one */
    struct flow_node *next, *other;
    size_t variable, index;
    const polyinv_poly *poly;
    polyinv_relation relation;
    /* For a test that says variable == floor(...): the floor. Where it holds, that is an integer.
     */
    const polyinv_poly *whole;
    const char *text; /* of the expression to bound */
    size_t argument_count, template_count;
    const polyinv_poly **arguments;
    polyinv_atom *templates;

    /* On arrival: the variables that may still be read, and those that are sure to be integers. */
    polyinv_variable_set live, integers;
} flow_node;

/* The variables are the parameters' entry values, `ret`, and then the rest. A parameter that is
 * never assigned is its own entry value. */
typedef struct {
    const char *name;
    polyinv_position position;
    size_t parameter_count;
    const char **parameters;
    size_t variable_count;
    const char *variables[POLYINV_MAX_VARIABLES]; /* NULL for a temporary */
    size_t node_count;
    flow_node **nodes; /* by number, from the first to run */
    flow_node *exit;   /* its NODE_RETURN */

    bool has_result; /* it has a return statement */
    bool entry;      /* a run may start here */
    bool called;     /* a call names it */
} flow_function;

typedef struct {
    size_t count;
    flow_function *functions;
} flow_program;

static inline size_t unknown_variable(size_t unknown) {
    return POLYINV_MAX_VARIABLES - 1 - unknown;
}

/* Also gives the graph its goals, unknowns and objective. */
flow_program parse_program(program_reader *reader, const program_token *tokens);

/* Finds the entries, and the live and the integer variables. */
void analyse_flow(flow_program program);

/* The variables that the facts of a NODE_LABEL speak of. */
polyinv_variable_set labelled_variables(const flow_function *function, const flow_node *node);
bool is_integer_valued(const polyinv_poly *p, polyinv_variable_set integers);
bool returns_integer(const flow_function *function);

/* Gives the graph its locations and edges. */
void lower_program(program_reader *reader, flow_program program);

#endif
