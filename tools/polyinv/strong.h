/* --strong: what the command adds to the core's strong synthesis. */
#ifndef POLYINV_COMMAND_STRONG_H
#define POLYINV_COMMAND_STRONG_H

#include "job.h"

/* Says of each location that is `shown`, or of all if that is NULL, how complete its facts are. */
void note_completeness(job *work, const polyinv_cfg *cfg, const unsigned *complete_to,
                       const bool *shown);

/* The first place that has a template, where what is said of them all is shown. */
const polyinv_location *first_template(const polyinv_cfg *cfg);

/* Reports exactly which values of the unknowns make the graph's templates inductive, and a
 * certified solution from each connected component. It runs QEPCAD B, and fails the job if it
 * cannot. */
void describe_all_solutions(job *work, const polyinv_cfg *cfg);

#endif
