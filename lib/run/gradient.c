#include "run/gradient.h"

#include <stdlib.h>

#include "base/memory.h"
#include "model/cost.h"
#include "store/steps.h"

/* Integrates the sensitivities over time, with the weights of the scheme's stages. */
static Status add_steps(const Problem *problem, Trajectory *trajectory, double *by_knot) {
    const Tableau *scheme = scheme_of(problem->time.method);
    for (size_t step = trajectory_stored(trajectory, AXIS_STEP); step-- > 0;) {
        const double *times = NULL, *sensitivity = NULL;
        TRY(trajectory_get(trajectory, "/adjoint/stage_time", step, &times));
        TRY(trajectory_get(trajectory, "/adjoint/stage_sensitivity", step, &sensitivity));
        const double length = times[scheme->stages - 1] - times[0];
        for (size_t stage = 0; stage < scheme->stages; stage++)
            cost_add_instant_to_knots(problem, times[stage], scheme->weight[stage] * length,
                                      sensitivity + stage * problem->far_field.count, by_knot);
    }
    return STATUS_OK;
}

Status gradient_gather(const Design *design, Trajectory *trajectory, double *gradient) {
    const Problem *problem = design->problem;
    double *by_knot = NEW(double, far_field_knots(&problem->far_field));
    double *by_parameter = NULL;
    Status status = problem->far_field.count > 0 ? add_steps(problem, trajectory, by_knot) : STATUS_OK;
    if (status == STATUS_OK && problem->parameter_count > 0)
        status = trajectory_get_whole(trajectory, "/adjoint/parameter_sensitivity", &by_parameter);
    cost_add_closing_to_knots(problem, by_knot);
    if (status == STATUS_OK) design_gradient(design, &(Derivatives){by_knot, by_parameter, NULL}, gradient);
    free(by_parameter);
    free(by_knot);
    return status;
}
