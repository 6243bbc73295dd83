#include "trial.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "model/drops.h"
#include "model/films.h"
#include "model/model.h"
#include "physics/buoyancy.h"
#include "surface/calculus.h"
#include "surface/ellipsoid.h"

static double log_uniform(Random *random, double low, double high) {
    return exp(random_uniform(random, log(low), log(high)));
}

static int pick(Random *random, int count) {
    return (int)random_uniform(random, 0, count);
}

/* A needle, a disc or a blade, of the volume of the unit sphere times `size` cubed. */
static Ellipsoid draw_ellipsoid(Random *random, double aspect, double size) {
    Ellipsoid shape = {0};
    const double lengths[3] = {aspect, pow(aspect, pick(random, 3) / 2.0), 1};
    const int first = pick(random, 3);
    for (int k = 0; k < 3; k++) {
        shape.axes[(first + k) % 3] = size * lengths[k] / cbrt(lengths[0] * lengths[1]);
        shape.angles[k] = random_uniform(random, 0, 2 * M_PI);
    }
    return shape;
}

/* A linear flow without divergence. */
static void draw_flow(Random *random, Flow *flow) {
    double *amplitude = NEW(double, 1), trace = 0;
    *amplitude = 1;
    *flow = (Flow){.knots = 1, .amplitude = amplitude};
    for (int i = 0; i < 3; i++) {
        Term terms[3];
        for (int j = 0; j < 3; j++)
            terms[j] = (Term){random_uniform(random, -1, 1), {j == 0, j == 1, j == 2}};
        if (i == 2) terms[i].coefficient = -trace;
        trace += terms[i].coefficient;
        flow->polynomial.velocity[i] = polynomial_from_terms(3, terms);
    }
    if (polynomial_flow_complete(&flow->polynomial) != STATUS_OK) abort();
}

/* Moves the second drop along the normal at the nearest points, which leaves those where they are. */
static void set_gap(Surface *surfaces, double gap, double *modes) {
    const size_t count = surfaces->sphere->modes;
    surfaces_set(surfaces, 2, modes);
    const Contact contact = surfaces_contact(&surfaces[0], &surfaces[1]);
    double shift[3];
    vec3_to(shift, vec3_step(vec3_sub(contact.here.point, contact.there.point), gap, contact.here.normal));
    for (size_t k = 0; k < 3; k++) modes[(3 + k) * count] += sqrt(4 * M_PI) * shift[k];
}

static void solve(Model *model, const double *modes) {
    if (model_set(model, 0, NULL, modes) != STATUS_OK || model_solve(model, 0) != STATUS_OK) abort();
}

static double true_error(const Model *model) {
    Problem problem = *model->problem;
    problem.layer.accuracy /= 30;
    const int degree = problem.degree + 8;
    Model finer = model_create(&problem, degree);
    Gathering gatherings[2];
    films_gather(&model->solver.neighbours, gatherings);
    const size_t size = 3 * mode_count(degree), nodes = model->solver.sphere->nodes;
    double *modes = NEW(double, 2 * size), *velocity = NEW(double, 4 * nodes), worst = 0;
    for (size_t drop = 0; drop < problem.drops; drop++) {
        /* No further than this degree holds the surface to 1e-7. */
        gatherings[drop].factor = fmax(gatherings[drop].factor, tanh(-log(1e-7) / (2 * degree)));
        gather_surface(&model->solver.surfaces[drop], &gatherings[drop], finer.solver.sphere,
                       modes + size * drop);
    }
    solve(&finer, modes);
    const Forcing forcing = finer.forcing;
    for (size_t drop = 0; drop < problem.drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        solver_probe(&finer.solver, &forcing, finer.density, nodes, surface->points, velocity,
                     velocity + 3 * nodes);
        const double speed = surface_root_mean_square(surface, velocity);
        dense_add(3 * nodes, -1, model->velocity + 3 * nodes * drop, velocity);
        const double error = surface_root_mean_square(surface, velocity) / speed;
        if (!(error <= worst)) worst = error;
    }
    free(velocity);
    free(modes);
    model_release(&finer);
    return worst;
}

Trial trial_run(const TrialRange *range, uint64_t seed) {
    static const double ratios[] = {0, 0.01, 0.1, 1, 1, 3, 10, 1e2, 1e4, 1e6};
    Random random = {seed};
    const bool pair = seed % 2 == 1;
    Trial trial = {.degree = 6 + pick(&random, range->most_degree - 5)};
    trial.aspect = pair && pick(&random, 2) ? 1 : log_uniform(&random, 1, pair ? 2 : range->most_aspect);
    trial.gap = pair ? log_uniform(&random, range->least_gap, 1) : 0;
    trial.viscosity_ratio = ratios[pick(&random, COUNT_OF(ratios))];

    const Fluid fluid = {.viscosity_ratio = trial.viscosity_ratio,
                         .capillary = pick(&random, 3) ? log_uniform(&random, 0.05, 2) : INFINITY};
    Problem problem = {.degree = trial.degree,
                       .drops = pair ? 2 : 1,
                       .names = (char *[]){"a", "b"},
                       .viscosity = 1,
                       .fluids = (Fluid[]){fluid, fluid},
                       .far_field = {1, NEW(Flow, 1)},
                       .layer.tolerance = 1e-7};
    problem.layer.accuracy = quadrature_accuracy(&problem, 1e-4);
    const size_t upwards = effect_slot(&buoyancy_effect, NULL) + 2;
    problem.fluids[0].values[upwards] = problem.fluids[1].values[upwards] =
        pick(&random, 2) ? random_uniform(&random, 0, 3) : 0;
    draw_flow(&random, problem.far_field.flows);
    problem_list_effects(&problem);

    Model model = model_create(&problem, trial.degree);
    const size_t count = mode_count(trial.degree);
    double *modes = NEW(double, 6 * count);
    for (size_t drop = 0; drop < problem.drops; drop++) {
        Ellipsoid shape = draw_ellipsoid(&random, trial.aspect, drop > 0 ? log_uniform(&random, 0.2, 1) : 1);
        shape.center[0] = 4 * (double)drop;
        ellipsoid_modes(&shape, count, modes + 3 * count * drop);
    }
    if (pair) set_gap(model.solver.surfaces, trial.gap, modes);
    solve(&model, modes);

    EstimateMemory memory[2] = {0};
    ErrorParts parts[2] = {0};
    const Forcing forcing = model.forcing;
    estimate_errors(&model.solver, &forcing, model.density, model.velocity, trial.degree, memory, parts);
    trial.parts = error_total(&parts[1]) > error_total(&parts[0]) ? parts[1] : parts[0];
    trial.estimate = error_total(&trial.parts);
    trial.error = true_error(&model);
    free(modes);
    model_release(&model);
    far_field_release(&problem.far_field);
    return trial;
}
