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

#endif
