/* One path from a cut point, and the values of the slice along it.
 *
 * Each word has an ideal: a polynomial that is congruent to it, unless it is poison. Poison has an
 * ideal too, which need not fit its type. So a guard must be one of three things: a definition of a
 * new variable, which some value satisfies whatever the others are; a condition that the run met;
 * or the range of a value that is not poison.
 *
 * Values are computed when they are first needed. A NULL polynomial stands for an unknown value.
 * Where a path must split, it asks `choose`, and is run again from its start for each answer. */
#ifndef POLYINV_LIFT_PATH_H
#define POLYINV_LIFT_PATH_H

#include "lift/body.h"
#include "lift/interval.h"
#include "lift/rounding.h"

enum {
    /* The rest are kept for the values that an update cannot express. */
    MAX_PATH_VARIABLES = POLYINV_MAX_VARIABLES - MAX_STATE - 1,
    MAX_GUARDS = 256,
    MAX_CALLS = 8,
    MAX_IDEAL_TERMS = 128,
    MAX_EVALUATION_DEPTH = 200
};

typedef struct {
    const polyinv_poly *ideal;
    unsigned exact; /* the views in which the ideal is the word itself */
} word;

typedef struct memo {
    unsigned stamp;
    node *alias;   /* of a phi */
    bool is_fixed; /* it has one word, whatever view is asked for */
    bool has_word[AS_BOTH], has_real;
    word words[AS_BOTH];
    real real;
    const polyinv_poly *settled;
    decision truth;
} memo;

typedef enum { ORDERED, MAYBE_NAN, IS_NAN } nan_status;

typedef struct {
    polyinv_variable about;
    const node *subject;         /* what it stands for, or was made for */
    const polyinv_poly *wrapped; /* the ideal whose turns it counts */
    interval range;
    bool has_range; /* its type's range is among the guards */
    nan_status nan;
    int headroom; /* t, if a side goal bounds it by 2^t; or 0 */
} path_variable;

/* The owner of a guard is the variable that it defines, or one of these. */
enum { CONDITION = -1, INCIDENTAL = -2 };

typedef struct {
    polyinv_atom atom;
    int owner;
} guard;

typedef struct {
    const polyinv_poly *core; /* has no constant term */
    interval range;
} known_range;

typedef struct {
    size_t taken, count;
} choice;

struct unit;

typedef struct {
    body *body;
    struct unit *unit;
    polyinv_arena *arena;
    size_t source, source_count;
    table edges; /* by hash */

    size_t choice_count, choice_capacity, cursor;
    choice *choices;
    size_t replayed; /* choices; up to there, the last run did all that this one does */
    unsigned splits, split_limit;

    unsigned stamp, depth;
    bool dead;   /* no run takes it */
    bool strict; /* what is being computed is not poison, or the run has undefined behaviour */
    bool in_annotation; /* the operation at hand never runs */
    size_t variable_count, guard_count, known_count, call_count;
    polyinv_variable_set reals;
    path_variable variables[POLYINV_MAX_VARIABLES];
    guard guards[MAX_GUARDS];
    known_range known[MAX_GUARDS];
    polyinv_premise calls[MAX_CALLS];
} path;

/* path.c */

/* Returns a number below `count`: each of them, over the runs of the path. */
size_t choose(path *p, size_t count);

/* Whether the path may split once more for the sake of a value; if so, the split is counted. */
bool may_split(path *p);

memo *memo_of(path *p, node *n);

/* Returns a new variable, or NULL if there is no room. */
const polyinv_poly *add_variable(path *p, polyinv_variable about, const node *subject);

/* A new variable in the range of its view, for a value that is not modelled. */
const polyinv_poly *add_unknown(path *p, const node *n, polyinv_origin origin);

/* POLYINV_INPUT for a value that comes from outside the module, and else POLYINV_HIDDEN. */
polyinv_origin origin_of(const node *n);

void add_guard(path *p, const polyinv_poly *poly, polyinv_relation relation, int owner);

/* Adds that `ideal` is a word of this width in this view. */
void add_range(path *p, const polyinv_poly *ideal, unsigned width, unsigned view, int owner);

/* The same for a variable that has just been added. */
void add_type_range(path *p, size_t index, unsigned width, unsigned view);

/* The least or greatest word of a width in a view. */
const polyinv_poly *least_word(path *p, unsigned width, unsigned view);
const polyinv_poly *greatest_word(path *p, unsigned width, unsigned view);

interval range_of(path *p, const polyinv_poly *poly);

/* Makes a variable stand for a value. */
void bind_variable(path *p, node *n, const polyinv_poly *variable, unsigned view);

/* integers.c */

/* An ideal of the word. `wanted` is the view that it is to be read in, if any. */
word evaluate(path *p, node *n, unsigned wanted);

/* The word read in a view; with AS_ANY, any ideal. */
const polyinv_poly *read_word(path *p, node *n, unsigned view);

/* The number that is congruent to `ideal` and in the range of the view. */
const polyinv_poly *wrap(path *p, const polyinv_poly *ideal, unsigned width, unsigned view,
                         const node *cause);

/* The views in which the word is exact, with those that its range shows. */
unsigned exact_views(path *p, word w, unsigned width);

/* Adds the range of an exact word, if that is sound and may help. */
void bound_operand(path *p, word w, unsigned width);

const polyinv_poly *apply(path *p, operation op, const polyinv_poly *x, const polyinv_poly *y);

/* division.c */

/* The quotient by a positive divisor, rounded down. */
const polyinv_poly *floor_quotient(path *p, const polyinv_poly *dividend,
                                   const polyinv_poly *divisor, polyinv_origin origin,
                                   const node *cause);

/* The operations that bring a quotient. */
word evaluate_division(path *p, node *n, unsigned wanted);

/* conditions.c */

/* Goes on only with the runs in which the condition has this value. */
void assume(path *p, node *condition, bool truth);

/* Splits the path on a condition. Returns UNDECIDED if it may not. */
decision decide_condition(path *p, node *condition);

/* floats.c */

/* The float's value. NULL if it is unknown; `*may_be_nan` tells whether it may be no number. */
const polyinv_poly *read_float(path *p, node *n, bool *may_be_nan);

void assume_float_comparison(path *p, node *comparison, bool truth);

/* edges.c */

/* Adds the path so far as an edge to a location. An update that is NULL may be any value. */
void add_edge(path *p, size_t target, const polyinv_poly **update);

/* Adds it as an edge to a goal, with one more guard unless `failure` is NULL. */
void add_goal_edge(path *p, size_t goal, const polyinv_atom *failure);

/* The same for the side goal that floats stay finite. */
void add_side_edge(path *p, const polyinv_atom *failure);

#endif
