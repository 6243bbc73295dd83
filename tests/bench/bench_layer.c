/* One ellipsoid's self-interaction, and a solve for two spheres that nearly touch. */
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "stokes/solver.h"
#include "surface/ellipsoid.h"
#include "timing.h"

static const Domain FREE_SPACE = {0};

typedef struct {
    Solver solver;
    Kernel kernel;
    double *modes, *jump, *density, *velocity;
} Work;

static Work work_create(int degree, size_t drops, const Ellipsoid *ellipsoids) {
    static const Fluid fluids[2] = {{.viscosity_ratio = 1, .capillary = 1},
                                    {.viscosity_ratio = 1, .capillary = 1}};
    const size_t modes = mode_count(degree), nodes = 2 * modes * drops;
    Work work = {.solver =
                     solver_create(degree, drops, fluids, &FREE_SPACE, &(LayerOptions){.tolerance = 1e-10}),
                 .modes = NEW(double, 3 * modes * drops + 9 * nodes)};
    work.jump = work.modes + 3 * modes * drops;
    work.density = work.jump + 3 * nodes;
    work.velocity = work.density + 3 * nodes;
    for (size_t drop = 0; drop < drops; drop++)
        ellipsoid_modes(&ellipsoids[drop], modes, work.modes + 3 * modes * drop);
    return work;
}

static void work_release(Work *work) {
    solver_release(&work->solver);
    free(work->modes);
}

static void solve(void *context) {
    Work *work = context;
    size_t iterations = 0;
    solver_set_surfaces(&work->solver, work->modes);
    const size_t nodes = work->solver.sphere->nodes;
    for (size_t drop = 0; drop < work->solver.drops; drop++) {
        const Surface *surface = &work->solver.surfaces[drop];
        for (size_t k = 0; k < 3; k++)
            for (size_t i = 0; i < nodes; i++)
                work->jump[(3 * drop + k) * nodes + i] =
                    (surface->curvature[i] - surface->points[2 * nodes + i]) * surface->normal[k * nodes + i];
    }
    if (solver_solve(&work->solver, &(Forcing){.jump = work->jump}, NULL, work->density, work->velocity,
                     &iterations))
        abort();
}

static void apply(void *context) {
    const Work *work = context;
    layer_apply(work->solver.layer, work->kernel, work->density, work->velocity);
}

/* Floating-point operations a pair of nodes: the kernel's, and half those of resampling six fields. */
static double operations(int degree) {
    const double orders = degree + 1, longitudes = 2 * orders;
    const int quadrant = (degree + 1) / 2 + 1;
    const double resampling = (2 * (2 * orders - 1) + 8) * quadrant + 10 * orders + orders * (orders + 1) / 2;
    return 42 + 6 * resampling / longitudes / 2;
}

static void measure_self(double rate, int degree, const char *unit) {
    Work work = work_create(degree, 1, &(Ellipsoid){{0}, {1.5, 1, 0.667}, {0.3, 0.5, -0.2}});
    const double pairs = pow((double)work.solver.sphere->nodes, 2);
    solve(&work);
    const double seconds = timing_best(apply, &work, 0.5);
    timing_print(seconds * rate / pairs, unit, "single layer on an ellipsoid, degree %d", degree);
    timing_print(1e-9 * operations(degree) * pairs / seconds, "GFLOP/s", "  its arithmetic");
    work.kernel = KERNEL_TRACTION;
    timing_print(timing_best(apply, &work, 0.5) * rate / pairs, "plain sums", "  the traction kernel");
    work_release(&work);
}

static double time_pair(double gap, size_t axis) {
    Ellipsoid pair[2] = {{.axes = {1, 1, 1}}, {.axes = {1, 1, 1}}};
    pair[1].center[axis] = 2 + gap;
    Work work = work_create(16, 2, pair);
    const double seconds = timing_best(solve, &work, 0.3);
    work_release(&work);
    return seconds;
}

int main(int argc, char **argv) {
    const double rate = timing_start(argc, argv);
    measure_self(rate, 8, "plain sums");
    measure_self(rate, 16, "plain sums (goal 6)");
    measure_self(rate, 24, "plain sums");
    measure_self(rate, 32, "plain sums (goal 9)");
    for (size_t axis = 0; axis < 3; axis += 2)
        timing_print(time_pair(0.01, axis) / time_pair(2, axis), "times (goal 5)",
                     "solve at a gap of 0.01 over a gap of 2, %s",
                     axis == 0 ? "side by side" : "pole to pole");
    return 0;
}
