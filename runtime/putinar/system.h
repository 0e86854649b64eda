/* Step 3: the quadratic system. Equating the coefficients in each pair's identity gives rows that
 * are linear in the unknowns, and linear in the lambdas. Both engines solve this one system. */
#ifndef POLYINV_PUTINAR_SYSTEM_H
#define POLYINV_PUTINAR_SYSTEM_H

#include "putinar/identity.h"

/* coefficient * unknown * lambda, where POLYINV_NONE stands for 1. */
typedef struct {
    size_t unknown, lambda;
    fmpq *coefficient;
} system_entry;

/* The entries add up to 0. Two of them may have the same unknown and lambda. */
typedef struct {
    size_t pair;
    bool is_margin; /* its constant says how large the positivity witness must be */
    size_t count;
    system_entry *entries;
} system_row;

/* A positive semi-definite matrix of unknowns. One of size 1 is an unknown that is not negative. */
typedef struct {
    size_t size, first;
    size_t pair;
} gram_block;

static inline size_t gram_unknown(gram_block block, size_t row, size_t column) {
    size_t larger = row > column ? row : column;
    return block.first + larger * (larger + 1) / 2 + (row + column - larger);
}

typedef struct {
    hypothesis_role role;
    bool any_sign; /* otherwise it is not negative */
} system_lambda;

typedef struct {
    /* The templates' unknowns come first. Those in no block may have any sign. */
    size_t unknown_count, template_unknown_count;
    bool *in_block; /* for each unknown */
    bool *vanishes; /* for each unknown: signs alone show it to be 0, and no row has it any more */
    bool homogeneous; /* no template has a fixed part, so a solution can be scaled */
    size_t lambda_count;
    system_lambda *lambdas;
    size_t row_count;
    system_row *rows;
    size_t block_count;
    gram_block *blocks;
    size_t identity_count;
    identity *identities; /* for each pair */
} quadratic_system;

/* Returns false if the system would be too large, or the budget runs out. */
bool system_of_pairs(quadratic_system *system, polyinv_arena *arena, pair_list pairs,
                     size_t template_unknown_count, proof_effort effort, work_budget *budget);

/* Adds the row unknown = value. Copies that were made of `*system` stay as they were. */
void system_pin(polyinv_arena *arena, quadratic_system *system, size_t unknown, const fmpq_t value);

/* Exact values for a system. */
typedef struct {
    const fmpq *unknowns, *lambdas;
} system_solution;

/* The lambdas at their guesses, with `rate`, which is at most 1 if any is ROLE_OUTER, on cycles. */
fmpq *system_guess_lambdas(polyinv_arena *arena, const quadratic_system *system, const fmpq_t rate);

bool system_has_role(const quadratic_system *system, hypothesis_role role);

#endif
