/* The driver of a static solve. Under an automatic degree it refines the grid until the accuracy is met. */
#ifndef RUN_REFINE_H
#define RUN_REFINE_H

#include "model/instant.h"
#include "optimize/design.h"

/* Creates and fills `flow`, which needs releasing in any case, and leaves the design on the grid that served.
 * That may be of a higher degree and, unless the controls move the surfaces, gathered at films. It warns of
 * what error is left. */
Status refine_and_solve(Design *design, InstantFlow *flow, Estimator *estimator, const Probes *probes);

#endif
