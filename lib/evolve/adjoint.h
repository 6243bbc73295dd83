/* The scalar adjoint X*, stepped from the end time to 0 over the forward stages in reverse. */
#ifndef EVOLVE_ADJOINT_H
#define EVOLVE_ADJOINT_H

#include "evolve/timeline.h"

typedef struct Adjoint Adjoint;

/* Starts at the end time, from the final surfaces [drop][3][modes]. The problem and the timeline must
 * outlive it. */
Adjoint *adjoint_create(const Problem *problem, const Timeline *timeline, const double *final_modes);
void adjoint_destroy(Adjoint *adjoint);

/* The harmonics of X* at the current time, [drop][modes]. */
const double *adjoint_field(const Adjoint *adjoint);

/* Goes back over `step`, from steps - 1 down to 0, given the record that forward_advance filled.
 * sensitivity[stage][flow] receives the drops' share of dJ / d amplitude(t) per unit time. */
Status adjoint_retreat(Adjoint *adjoint, size_t step, const double *record, double *sensitivity);

#endif
