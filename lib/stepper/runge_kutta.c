#include "stepper/runge_kutta.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"

RungeKutta runge_kutta_create(const Tableau *tableau, const System *system, double time,
                              const double *state) {
    return (RungeKutta){.tableau = tableau,
                        .system = *system,
                        .time = time,
                        .state = DUPLICATE(double, state, system->size),
                        .rates = NEW_ROWS(double, tableau->stages, system->size),
                        .outputs = NEW_ROWS(double, tableau->stages, system->outputs)};
}

void runge_kutta_release(RungeKutta *stepper) {
    FREE(stepper->state, stepper->rates, stepper->outputs);
    *stepper = (RungeKutta){0};
}

static Status evaluate(const RungeKutta *stepper, size_t stage, double time, const double *state) {
    const System *system = &stepper->system;
    return system->rate(system->context, time, stage, state, stepper->rates + stage * system->size,
                        stepper->outputs + stage * system->outputs);
}

Status runge_kutta_begin(RungeKutta *stepper) {
    if (!stepper->begun) TRY(evaluate(stepper, 0, stepper->time, stepper->state));
    stepper->begun = true;
    return STATUS_OK;
}

/* sum += step times the first `count` rates, each with its weight */
static void add_rates(const RungeKutta *stepper, double step, size_t count, const double *weights,
                      double *sum) {
    const size_t size = stepper->system.size;
    for (size_t stage = 0; stage < count; stage++)
        if (weights[stage] != 0) dense_add(size, step * weights[stage], stepper->rates + stage * size, sum);
}

void runge_kutta_add(const RungeKutta *stepper, double step, const double *weights, double *sum) {
    add_rates(stepper, step, stepper->tableau->stages, weights, sum);
}

Status runge_kutta_stages(RungeKutta *stepper, double to) {
    TRY(runge_kutta_begin(stepper));
    const Tableau *tableau = stepper->tableau;
    const double step = to - stepper->time;
    SCOPED double *point = SCRATCH(double, stepper->system.size);
    for (size_t stage = 1; stage < tableau->stages; stage++) {
        memcpy(point, stepper->state, stepper->system.size * sizeof *point);
        add_rates(stepper, step, stage, tableau->coupling[stage], point);
        TRY(evaluate(stepper, stage, stepper->time + tableau->offset[stage] * step, point));
    }
    return STATUS_OK;
}

Status runge_kutta_step(RungeKutta *stepper, double to) {
    TRY(runge_kutta_stages(stepper, to));
    runge_kutta_add(stepper, to - stepper->time, stepper->tableau->weight, stepper->state);
    stepper->time = to;
    stepper->begun = false;
    return STATUS_OK;
}
