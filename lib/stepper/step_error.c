/* The constants make the estimate exact to leading order for dy/dt = c y. With z = c h, and in units of h c
 * y: the last stage differs from the next by z^2 / 2 in the second-order scheme, whose error is z^2 / 6. In
 * the classical scheme it differs by z^3 / 12, the two midpoint rates by z^2 / 4, and the error is z^4 / 120.
 */
#include "stepper/step_error.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

/* Between two rates, over the system's scales. */
static double distance(const RungeKutta *stepper, const double *a, const double *b) {
    const size_t size = stepper->system.size;
    SCOPED double *difference = DUPLICATE(double, a, size), *weights = SCRATCH(double, size);
    dense_add(size, -1, b, difference);
    system_weights(&stepper->system, stepper->state, 1, weights);
    return weighted_norm(size, difference, weights);
}

void step_error_note(StepError *error, const RungeKutta *stepper, double step) {
    const size_t size = stepper->system.size;
    const double *rates = stepper->rates;
    error->step = fabs(step);
    if (stepper->tableau == &CLASSICAL_RK4) error->spread = distance(stepper, rates + size, rates + 2 * size);
    memcpy(error->last_rate, rates + (stepper->tableau->stages - 1) * size, size * sizeof *rates);
}

void step_error_add(StepError *error, const RungeKutta *stepper) {
    if (error->step == 0) return;
    const double difference = distance(stepper, stepper->rates, error->last_rate);
    const double z = 3 * difference < error->spread ? 3 * difference / error->spread : 1;
    error->sum += error->step * difference * (stepper->tableau == &CLASSICAL_RK4 ? z / 10 : 1.0 / 3);
    error->step = 0;
}
