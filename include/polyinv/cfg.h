/* The polynomial control-flow graph, in the form of Horn clauses.
 *
 * A location is a cut point with its own variables x0, x1, ... An edge is one path between cut
 * points, and says: for all values of its variables, if each premise's location is reached with the
 * premise's arguments and each guard holds, then the target is reached with the updated values.
 * The reached states are the least set that is closed under the edges.
 *
 * A function has a PRE location over its parameters, and a POST location over the same entry values
 * and then its results. A call is an edge into the callee's PRE, and a premise on the callee's POST
 * in each edge that goes on past the call. A function that anyone may call has an edge with no
 * source into its PRE.
 *
 * Only sorts, premises, guards, updates and goal kinds carry meaning. All else is a hint for the
 * search or a label for reports, and cannot make a false fact pass the checker. */
#ifndef POLYINV_CFG_H
#define POLYINV_CFG_H

#include "polyinv/poly.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Stands for no location, no function or no goal. */
#define POLYINV_NONE ((size_t)-1)

/* A place in the source. The file is NULL, and the numbers are 0, where they are not known. */
typedef struct {
    const char *file;
    unsigned line, column;
} polyinv_position;

typedef enum { POLYINV_EQ, POLYINV_GE, POLYINV_GT, POLYINV_NE } polyinv_relation;

/* poly == 0, poly >= 0, poly > 0 or poly != 0. */
typedef struct {
    const polyinv_poly *poly;
    polyinv_relation relation;
} polyinv_atom;

typedef enum { POLYINV_INTEGER, POLYINV_REAL } polyinv_sort;

/* How a location's integer variable relates to the machine word of `width` bits behind it. */
typedef enum {
    POLYINV_SIGNED,   /* it is the word, read as signed */
    POLYINV_UNSIGNED, /* it is the word, read as unsigned */
    POLYINV_MODULAR   /* it is congruent to the word: only equalities carry over, modulo 2^width */
} polyinv_view;

/* Where an edge's variable gets its value. The guards must say as much: this is only the hint that
 * lets the search run the edge. The numerator and denominator use earlier variables only. */
typedef enum {
    POLYINV_INPUT,     /* the source's state, or any value that the guards allow */
    POLYINV_HIDDEN,    /* a value that the front end could not model; the name says which */
    POLYINV_RESULT,    /* a result of one of the edge's calls */
    POLYINV_RATIO,     /* numerator/denominator */
    POLYINV_FLOOR,     /* numerator/denominator, rounded down */
    POLYINV_TRUNCATED, /* numerator/denominator, rounded towards zero */
    POLYINV_WRAP,      /* as FLOOR, but 0 unless the operation that the name describes wraps */
    POLYINV_ROUNDING   /* a rounding error e, with the guard numerator - e^2 >= 0 */
} polyinv_origin;

typedef struct {
    polyinv_sort sort;
    const char *name; /* NULL where the source has none */
    unsigned width;   /* the bits of the machine type; 0 for a mathematical number */
    polyinv_view view;
    polyinv_origin origin;
    const polyinv_poly *numerator, *denominator;
} polyinv_variable;

typedef enum {
    POLYINV_PRE,
    POLYINV_POST,
    POLYINV_LOOP,
    POLYINV_JOIN,  /* a cut point that only keeps the number of paths down; never reported */
    POLYINV_LABEL, /* any other place whose facts are wanted */
    POLYINV_BOUND  /* x0 is an expression to bound, and the other variables may appear in bounds */
} polyinv_location_kind;

typedef struct {
    polyinv_location_kind kind;
    const char *function;
    polyinv_position position;
    size_t entry; /* the PRE location of its function */
    size_t variable_count;
    polyinv_variable *variables;
    /* Facts that the user wants here, with coefficients left open. The graph's unknown number k
     * is x<variable_count + k>, and each template is linear in the unknowns. */
    size_t template_count;
    polyinv_atom *templates;
} polyinv_location;

typedef enum {
    POLYINV_CHECK,      /* a place in the program that must not be reached */
    POLYINV_ANNOTATION, /* the same, for an annotation with no code behind it */
    POLYINV_SIDE        /* the graph models the program only if this place is not reached, so the
                           checker accepts no certificate that leaves it open */
} polyinv_goal_kind;

/* A goal is proved when no edge into it can be taken. One with no edges is proved. */
typedef struct {
    polyinv_goal_kind kind;
    const char *function;
    polyinv_position position;
    const char *description; /* such as "assertion" or "array bounds check" */
} polyinv_goal;

/* One argument for each variable of the location, over the edge's variables. */
typedef struct {
    size_t location;
    const polyinv_poly **arguments;
} polyinv_premise;

typedef struct {
    /* The source's variables come first, in the source's order. */
    size_t source; /* or POLYINV_NONE, for a way into the program */
    size_t variable_count;
    polyinv_variable *variables;

    /* Premises on POST locations, in the order of the calls. Each result is a RESULT variable. */
    size_t call_count;
    polyinv_premise *calls;

    /* In the order of the path, so that on an edge into a goal the failing test comes last. */
    size_t guard_count;
    polyinv_atom *guards;

    /* Exactly one of `target` and `goal` is POLYINV_NONE. The update has a polynomial for each
     * variable of the target; that of an integer variable has integer coefficients and variables.
     * The same holds for the arguments of calls. */
    size_t target, goal;
    const polyinv_poly **update;
} polyinv_edge;

/* What labels the facts of a graph that does not model the machine: they are never assumed or
 * folded. */
typedef enum { POLYINV_OVER_REALS = 1, POLYINV_BOUNDED_RUNS = 2 } polyinv_idealisation;

/* Start from {0} and append with POLYINV_PUSH. An arena owns all of it. */
typedef struct {
    size_t location_count;
    polyinv_location *locations;
    size_t goal_count;
    polyinv_goal *goals;
    size_t edge_count;
    polyinv_edge *edges;
    unsigned idealisations; /* a set of polyinv_idealisation */
    /* The unknown coefficients of the templates. The objective is NULL, or a polynomial of degree
     * at most 2 to minimise, with xk for unknown number k. */
    size_t unknown_count;
    const char **unknown_names;
    const polyinv_poly *objective;
} polyinv_cfg;

/* The paper's bounded reals. Returns the graph of only those runs whose variables stay within
 * [-bound, bound]: each edge also gets the ball that this box implies, which Putinar's theorem
 * needs to be complete. The result shares parts with `cfg`, and has the same locations, goals and
 * edge numbers. A bound of 0 stands for none, and returns `cfg`. */
const polyinv_cfg *polyinv_bound_runs(polyinv_arena *arena, const polyinv_cfg *cfg, double bound);

/* Returns NULL if the graph keeps the rules above, or else a message that names the first fault. */
const char *polyinv_cfg_fault(polyinv_arena *arena, const polyinv_cfg *cfg);

/* Returns a listing of the graph for people to read. It is not a stored format. */
const char *polyinv_cfg_text(polyinv_arena *arena, const polyinv_cfg *cfg);

/* Writes an atom as in "2*sum <= i^2 - i": whole coefficients, and no side that starts with a
 * minus. A variable with no name is written as x<index>. */
const char *polyinv_atom_text(polyinv_arena *arena, polyinv_atom atom,
                              const polyinv_variable *variables, size_t variable_count);

/* The integer variables among the first `count`. */
polyinv_variable_set polyinv_integers(const polyinv_variable *variables, size_t count);

/* The negation that certificates use. That of p >= 0 is -p > 0, or -p - 1 >= 0 if p has integer
 * coefficients and only variables of `integers`. That of p > 0 is -p >= 0. == and != swap. */
polyinv_atom polyinv_negate(polyinv_arena *arena, polyinv_atom atom, polyinv_variable_set integers);

#ifdef __cplusplus
}
#endif
#endif
