/* The calculus: refuting a stack of hypotheses. */
#ifndef POLYINV_PROOF_KERNEL_REFUTE_H
#define POLYINV_PROOF_KERNEL_REFUTE_H

#include "unit.h"

/* Fails unless p uses only these variables. */
void kernel_require_scope(kernel *k, kernel_variables variables, const exact_poly *p);

/* Whether p is sure to have an integer value. */
bool kernel_is_integer_valued(kernel_variables variables, const exact_poly *p);

/* Appends a hypothesis. */
void kernel_assume(kernel *k, kernel_atom atom);

/* Each of these returns only if the hypotheses imply what it names: a contradiction, the claim, or
 * the lemmas. Only the last changes the hypotheses, by appending the lemmas. `depth` counts the
 * lemmas around the proof. */
void kernel_refute(kernel *k, kernel_variables variables, const kernel_refutation *proof,
                   unsigned depth);
void kernel_prove(kernel *k, kernel_variables variables, kernel_atom claim,
                  const kernel_refutation *proof, unsigned depth);
void kernel_prove_lemmas(kernel *k, kernel_variables variables, kernel_lemmas lemmas,
                         unsigned depth);

#endif
