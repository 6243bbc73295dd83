#include "model/error_scale.h"

#include "base/dense.h"
#include "model/cost.h"
#include "model/scales.h"

/* Sets scale[modes], against which to measure the error of a step in the harmonics of a field of this size on
 * one drop. It is wider for the waves that surface tension damps, since their errors do not add up over the
 * run. */
static void scale_modes(const Problem *problem, size_t drop, const Surface *surface, double size,
                        double *scale) {
    /* A wave that decays this many times over in the run has half of its allowance, which is full from this
     * degree on. */
    const double decays = 30, most_allowance = 10, full_degree = 8;
    for (int n = 0; n <= surface->sphere->degree; n++) {
        const double damping = n > 2 ? capillary_rate(&problem->fluids[drop], surface->top_stretch, n) *
                                           problem_duration(problem)
                                     : 0;
        const double allowance =
            most_allowance * fmin(1, pow(n / full_degree, 2)) * damping / (damping + decays);
        /* A harmonic of size sqrt(4 pi) is 1 in the root mean square. */
        for (int m = -n; m <= n; m++) scale[mode_index(n, m)] = sqrt(4 * M_PI) * size * (1 + allowance);
    }
}

/* An amount follows the area, which is a derivative of the position and errs as many times more as its
 * degree. */
static void scale_amount(const Problem *problem, size_t row, const Surface *surfaces, double *scale) {
    const size_t drop = row % problem->drops;
    scale_modes(problem, drop, &surfaces[drop],
                problem_field_size(problem, row, surfaces) * surfaces[drop].area / (4 * M_PI), scale);
    for (int n = 2; n <= surfaces->sphere->degree; n++)
        dense_scale(2 * (size_t)n + 1, n, scale + mode_index(n, -n));
}

/* Positions are measured in radii. Fixed steps leave the cost out. */
void state_error_scale(const Model *model, const double *state, double cost_of_flows, double *scale) {
    const Problem *problem = model->problem;
    const Layout *layout = &model->state;
    const Surface *surfaces = model->solver.surfaces;
    for (size_t drop = 0; drop < problem->drops; drop++)
        for (size_t k = 0; k < 3; k++)
            scale_modes(problem, drop, &surfaces[drop], surface_radius(&surfaces[drop]),
                        scale + layout_at(layout, FIELD_POSITION, drop) + k * mode_count(layout->degree));
    for (size_t row = 0; row < problem_field_rows(problem); row++)
        scale_amount(problem, row, surfaces, scale + layout_at(layout, FIELD_AMOUNTS, row));
    const size_t cost = layout->start[FIELD_COST];
    scale[cost] = INFINITY;
    if (problem->time.fixed) return;
    const double of_a_miss = cost_of_a_miss(problem, surfaces, problem_duration(problem));
    const double sensitivity =
        cost_sensitivity(state[cost], of_a_miss, problem->time.tolerance) + cost_of_flows;
    if (sensitivity > 0) scale[cost] = sensitivity;
}

double adjoint_size(const Model *model, const double *adjoint, size_t drop) {
    const Layout *layout = &model->adjoint;
    return dense_norm(mode_count(layout->degree), adjoint + layout_at(layout, FIELD_POSITION_ADJOINT, drop)) /
           sqrt(4 * M_PI);
}

/* Most of the error in X* oscillates or decays, and so reaches the gradient diluted. Both figures are fitted
 * to `make bench BENCH=steps`, and the_error_follows_the_tolerance holds them, in test_adaptive.c. */
static const double DILUTION = 10, LEAST_MISS = 1e-2;

/* The gradient goes with the time integral of X*, so its error is measured against its mean over the run as
 * well as its present size. All the drops share one scale of force, which is X* times the area. That is no
 * less than a small part of what a miss of one radius would cause, since the errors of the forward run leave
 * no more to be had. */
void adjoint_error_scale(const Model *model, const double *adjoint, const double *size_integrals,
                         double *scale) {
    const Problem *problem = model->problem;
    const Layout *layout = &model->adjoint;
    const Surface *surfaces = model->solver.surfaces;
    const double duration = problem_duration(problem);
    double force = 0, radii = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        force = fmax(force, surfaces[drop].area *
                                (adjoint_size(model, adjoint, drop) + size_integrals[drop] / duration));
        radii += surface_radius(&surfaces[drop]);
    }
    force = DILUTION * (force + LEAST_MISS * cost_of_a_miss(problem, surfaces, duration) / radii);
    for (size_t drop = 0; drop < problem->drops; drop++)
        scale_modes(problem, drop, &surfaces[drop], force / surfaces[drop].area,
                    scale + layout_at(layout, FIELD_POSITION_ADJOINT, drop));
    for (size_t row = 0; row < problem_field_rows(problem); row++) {
        const Surface *surface = &surfaces[row % problem->drops];
        scale_modes(problem, row % problem->drops, surface,
                    force * surface_radius(surface) /
                        (surface->area * problem_field_size(problem, row, surfaces)),
                    scale + layout_at(layout, FIELD_AMOUNTS_ADJOINT, row));
    }
    for (size_t flow = 0; flow < problem->far_field.count; flow++) {
        double speed = 0;
        for (size_t drop = 0; drop < problem->drops; drop++)
            speed += imposed_speed(&problem->far_field.flows[flow], &problem->fluids[drop], &surfaces[drop]);
        scale[layout->size + flow] = speed > 0 ? force * speed * duration : INFINITY;
        if (layout->has[FIELD_STRAIN_ADJOINT])
            scale[layout->start[FIELD_STRAIN_ADJOINT] + flow] = scale[layout->size + flow] / duration;
    }
    for (size_t i = 0; i < problem->parameter_count; i++)
        scale[layout->size + problem->far_field.count + i] =
            force * surface_radius(&surfaces[problem->parameters[i].drop]) /
            parameter_size(problem, &problem->parameters[i], surfaces, duration);
}
