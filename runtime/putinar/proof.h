/* From exact solutions to certificates, which `arena` owns entirely. */
#ifndef POLYINV_PUTINAR_PROOF_H
#define POLYINV_PUTINAR_PROOF_H

#include "putinar/system.h"

/* The refutation that a solution gives to one identity. Returns false if it passes a limit. */
bool refutation_of_identity(polyinv_refutation *proof, polyinv_arena *arena, const identity *shape,
                            system_solution solution);

/* Refutes p != 0, the hypothesis with this number, which the halves of p == 0 follow. */
polyinv_refutation refutation_of_halves(polyinv_arena *arena, size_t hypothesis);

/* Seeks the refutation of one pair with no unknowns. */
bool prove_pair(polyinv_refutation *proof, polyinv_arena *arena, const constraint_pair *pair,
                proof_effort effort, work_budget *budget);

/* The certificate for templates with no unknowns, given the refutation of each of their pairs. */
polyinv_certificate *certificate_of_proofs(polyinv_arena *arena, const template_set *facts,
                                           pair_list pairs, const polyinv_refutation *proofs,
                                           polyinv_method method);

/* The certificate that a solution of the system gives, or NULL if it passes a limit. */
polyinv_certificate *certificate_of_solution(polyinv_arena *arena, const template_set *set,
                                             pair_list pairs, const quadratic_system *system,
                                             system_solution solution, polyinv_method method);

/* Seeks a certificate for templates with no unknowns, pair by pair. `*hardest` is the number of the
 * pair to try first, and becomes that of a pair that fails. */
polyinv_certificate *certify_facts(polyinv_arena *arena, const template_set *facts,
                                   proof_effort effort, polyinv_method method, size_t *hardest,
                                   work_budget *budget);

#endif
