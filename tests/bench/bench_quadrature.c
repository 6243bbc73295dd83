/* Time against error for the two quadratures of the single layer, on a 1.5 : 1 : 0.667 ellipsoid. The
 * reference is the polar rule at its tightest. */
#include <stdlib.h>

#include "base/memory.h"
#include "layer/kernels/stokes.h"
#include "layer/polar.h"
#include "layer/quadrature.h"
#include "surface/ellipsoid.h"
#include "timing.h"

static const double BUDGET = 0.15;

typedef struct {
    Sphere *sphere;
    Surface *surface;
    double *density;
    size_t count;
    double *exact, *result; /* [3][count] */
    const Quadrature *quadrature;
    void *rule;
} Bench;

static void set_drop(Bench *bench) {
    const size_t nodes = bench->sphere->nodes;
    double *values = NEW(double, 3 * nodes);
    ellipsoid_modes(&(Ellipsoid){{0}, {1.5, 1, 0.667}, {0.3, 0.5, -0.2}}, bench->sphere->modes, values);
    surface_set(bench->surface, values);
    for (size_t node = 0; node < nodes; node++) {
        const Vec3 x = vec3_at(bench->surface->points, nodes, node);
        vec3_put(values, nodes, node, (Vec3){sin(x.y) + x.z, x.x * x.z - 0.3, cos(x.x + x.y)});
    }
    sphere_analyze(bench->sphere, 3, values, bench->density);
    free(values);
}

static void run_quadrature(void *context) {
    Bench *bench = context;
    bench->quadrature->apply(bench->rule, KERNEL_VELOCITY, bench->surface, bench->density, bench->result);
}

static Bench bench_create(int degree) {
    Sphere *sphere = sphere_create(degree);
    const size_t count = sphere->nodes;
    Bench bench = {.sphere = sphere,
                   .surface = surfaces_create(sphere, 1),
                   .density = NEW(double, 3 * sphere->modes),
                   .count = count,
                   .exact = NEW(double, 3 * count),
                   .result = NEW(double, 3 * count)};
    set_drop(&bench);
    SCOPED Foot *feet = NEW(Foot, count);
    for (size_t i = 0; i < count; i++) {
        const Patch patch = surface_node_patch(bench.surface, i);
        feet[i] = (Foot){patch.theta, patch.phi, 0, bench.surface->top_stretch};
    }
    PolarRule *rule = polar_create(sphere, 1e-14);
    polar_add(rule, KERNEL_VELOCITY, false, bench.surface, bench.density,
              &(Points){count, count, bench.surface->points, NULL}, feet, bench.exact);
    polar_destroy(rule);
    return bench;
}

static void bench_release(Bench *bench) {
    free(bench->density);
    free(bench->exact);
    free(bench->result);
    surfaces_destroy(bench->surface, 1);
    sphere_destroy(bench->sphere);
}

/* The largest error over the largest velocity. */
static double bench_error(const Bench *bench) {
    double error = 0, scale = 0;
    for (size_t i = 0; i < bench->count; i++) {
        const Vec3 exact = vec3_at(bench->exact, bench->count, i),
                   found = vec3_at(bench->result, bench->count, i);
        error = fmax(error, vec3_norm(vec3_sub(found, exact)));
        scale = fmax(scale, vec3_norm(exact));
    }
    return error / scale;
}

static char *describe(const QbxOptions *qbx) {
    return memory_format("QBX %d x %d, orders %d, %d, %d", qbx->elements[0], qbx->elements[1], qbx->order,
                         qbx->oversampled_order, qbx->expansion_order);
}

/* Spectral if `qbx` is NULL. */
static void on_surface(double rate, int degree, const QbxOptions *qbx) {
    Bench bench = bench_create(degree);
    bench.quadrature = qbx ? &qbx_quadrature : &spectral_quadrature;
    LayerOptions options = {.tolerance = 1e-10};
    if (qbx) options.qbx = *qbx;
    bench.rule = bench.quadrature->create(bench.sphere, &options);
    const double seconds = timing_best(run_quadrature, &bench, BUDGET), pairs = pow((double)bench.count, 2);
    char *name = qbx ? describe(qbx) : memory_format("spectral");
    char *unit = memory_format("plain sums (%.2g s, error %.1e)", seconds, bench_error(&bench));
    timing_print(seconds * rate / pairs, unit, "single layer, degree %d, %s", degree, name);
    free(unit);
    free(name);
    bench.quadrature->destroy(bench.rule);
    bench_release(&bench);
}

int main(int argc, char **argv) {
    const double rate = timing_start(argc, argv);
    const QbxOptions settings[] = {{{6, 12}, 3, 12, 4},  {{12, 24}, 3, 12, 4}, {{24, 24}, 3, 12, 4},
                                   {{24, 48}, 3, 12, 4}, {{12, 24}, 5, 20, 6}, {{12, 24}, 7, 24, 8},
                                   {{24, 48}, 7, 24, 8}};
    for (int degree = 8; degree <= 32; degree += 8) on_surface(rate, degree, NULL);
    for (size_t i = 0; i < COUNT_OF(settings); i++) on_surface(rate, 16, &settings[i]);
    return 0;
}
