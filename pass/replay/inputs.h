/* Where the inputs of a run come from: a plan to follow, and past its end a seeded generator. */
#ifndef POLYINV_REPLAY_INPUTS_H
#define POLYINV_REPLAY_INPUTS_H

#include "polyinv/arena.h"
#include "replay/value.h"

enum { MOST_INPUTS = 1 << 15, MOST_CONSTANTS = 64, LONGEST_ARRAY = 1024 };

typedef enum {
    INPUT_ARGUMENT,
    INPUT_LENGTH, /* of the array that a pointer parameter is given */
    INPUT_ELEMENT,
    INPUT_CHOICE /* the result of an undefined function */
} input_role;

/* Something that a run takes values from, one after another. */
typedef struct {
    const char *name;
    input_role role;
    unsigned width;
    bool is_float, is_unsigned;
    uint64_t limit; /* if not 0, its values are from 0 up to but without this */

    /* Within one run. */
    uint64_t run;
    size_t cursor; /* in the plan */
    unsigned habit;
    bool has_previous;
    word previous;
} input_source;

typedef struct {
    input_source *source;
    word bits;
} input_entry;

/* Values in the order in which a run took them. As a plan, only the order within each source
 * counts, so that a change of path leaves the other sources' values in place. */
typedef struct {
    size_t count, capacity;
    input_entry *entries;
} tape;

void tape_copy(polyinv_arena *arena, tape *to, const tape *from);

/* Removes up to `count` entries. */
void tape_remove(tape *t, size_t first, size_t count);

/* Some numbers that the program mentions. */
typedef struct {
    size_t count;
    word items[MOST_CONSTANTS]; /* signed integers, or doubles */
} constant_list;

void constant_list_add(constant_list *list, word constant);

typedef struct {
    polyinv_arena *arena;
    uint64_t seed, run;
    const tape *plan;
    tape record;
    bool invents;     /* past the plan's end it draws values; otherwise they are zero */
    bool only_finite; /* floats */
    /* If not 0, integers are drawn mostly below this, so that a loop up to one of them ends. */
    uint64_t reach;
    constant_list integers, floats;
} input_supply;

/* A seeded number from 0 up to but without `bound`, which is not 0. */
uint64_t supply_roll(input_supply *supply, uint64_t bound);

/* Starts a run. The plan must last until its end. */
void supply_restart(input_supply *supply, const tape *plan, bool invents);

/* Takes and records the source's next value. Returns false if the run has taken too many. */
bool supply_next(input_supply *supply, input_source *source, word *out);

/* Draws a value that suits the source: small, at a boundary, or near a constant. */
word supply_draw(input_supply *supply, const input_source *source);

/* The value as a number, rounded. */
double input_number(input_entry entry);

/* The value after adding about `change`, which moves an integer by at least 1. */
word input_moved(input_entry entry, double change);

/* The value in decimal, with the digits that it takes to read it back exactly. */
const char *input_text(polyinv_arena *arena, input_entry entry);

#endif
