/* The polynomial equalities that hold on a set of samples, by linear algebra. */
#ifndef POLYINV_SAMPLE_RELATIONS_H
#define POLYINV_SAMPLE_RELATIONS_H

#include "sample/sample.h"

typedef struct {
    size_t count;
    const polyinv_poly **polys;
    unsigned complete_to; /* up to this degree, every relation follows from these */
} relation_list;

/* Finds generators of the relations among these variables, degree by degree, until `degree` or
 * until there would be more than `most_monomials`. */
relation_list find_relations(polyinv_arena *arena, const sample_set *set,
                             polyinv_variable_set variables, unsigned degree, size_t most_monomials,
                             work_budget *budget);

/* The same, but it keeps a variable that a nonlinear relation solves for. Only then does
 * `complete_to` hold without exception: x = n^2 hides the relation w = x^3 in degree 6. */
relation_list find_every_relation(polyinv_arena *arena, const sample_set *set,
                                  polyinv_variable_set variables, unsigned degree,
                                  size_t most_monomials, work_budget *budget);

#endif
