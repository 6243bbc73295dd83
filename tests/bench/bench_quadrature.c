/* Time against error for the single layer on a 1.5 : 1 : 0.667 ellipsoid: the two quadratures on the surface,
 * and QBX against the polar rule just outside it. The reference is the polar rule at its tightest. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "layer/polar.h"
#include "layer/qbx/qbx.h"
#include "surface/ellipsoid.h"
#include "timing.h"

enum { NEAR_TARGETS = 256 };
static const double NEAR_DISTANCE = 0.01, BUDGET = 0.15;

typedef struct {
    Sphere *sphere;
    Surface *surface;
    double *density;
    size_t count;
    PolarTarget *targets;
    Foot *feet;
    double *exact, *result; /* [count][3], and as the rule lays it out */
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

static void run_polar(void *context) {
    Bench *bench = context;
    polar_evaluate(bench->rule, KERNEL_VELOCITY, NULL, bench->surface, bench->density, bench->count,
                   bench->targets, bench->result);
}

static void run_quadrature(void *context) {
    Bench *bench = context;
    bench->quadrature->apply(bench->rule, KERNEL_VELOCITY, bench->surface, bench->density, bench->result);
}

static void run_qbx_near(void *context) {
    Bench *bench = context;
    qbx_velocity_near(bench->rule, bench->surface, bench->density, bench->count, bench->feet, bench->result);
}

/* The targets are the nodes, or points at a distance from the surface. */
static Bench bench_create(int degree, double distance) {
    Sphere *sphere = sphere_create(degree);
    const size_t count = distance > 0 ? NEAR_TARGETS : sphere->nodes;
    Bench bench = {.sphere = sphere,
                   .surface = surfaces_create(sphere, 1),
                   .density = NEW(double, 3 * sphere->modes),
                   .count = count,
                   .targets = NEW(PolarTarget, count),
                   .feet = NEW(Foot, count),
                   .exact = NEW(double, 3 * count),
                   .result = NEW(double, 3 * count)};
    set_drop(&bench);
    Random random = {1};
    for (size_t i = 0; i < count; i++) {
        const double theta = acos(random_uniform(&random, -1, 1)), phi = random_uniform(&random, 0, 2 * M_PI);
        const Patch patch =
            distance > 0 ? surface_patch(bench.surface, theta, phi) : surface_node_patch(bench.surface, i);
        bench.targets[i].foot = bench.feet[i] =
            (Foot){patch.theta, patch.phi, distance, bench.surface->top_stretch};
        vec3_to(bench.targets[i].point, vec3_step(patch.point, distance, patch.normal));
    }
    PolarRule *rule = polar_create(sphere, 1e-14);
    polar_evaluate(rule, KERNEL_VELOCITY, NULL, bench.surface, bench.density, count, bench.targets,
                   bench.exact);
    polar_destroy(rule);
    return bench;
}

static void bench_release(Bench *bench) {
    free(bench->density);
    free(bench->targets);
    free(bench->feet);
    free(bench->exact);
    free(bench->result);
    surfaces_destroy(bench->surface, 1);
    sphere_destroy(bench->sphere);
}

/* The largest error over the largest velocity. */
static double bench_error(const Bench *bench, bool by_target) {
    double error = 0, scale = 0;
    for (size_t i = 0; i < bench->count; i++) {
        const Vec3 exact = vec3_from(bench->exact + 3 * i);
        const Vec3 found =
            by_target ? vec3_from(bench->result + 3 * i) : vec3_at(bench->result, bench->count, i);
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
    Bench bench = bench_create(degree, 0);
    bench.quadrature = qbx ? &qbx_quadrature : &spectral_quadrature;
    LayerOptions options = {.tolerance = 1e-10};
    if (qbx) options.qbx = *qbx;
    bench.rule = bench.quadrature->create(bench.sphere, &options);
    const double seconds = timing_best(run_quadrature, &bench, BUDGET), pairs = pow((double)bench.count, 2);
    char *name = qbx ? describe(qbx) : memory_format("spectral");
    char *unit = memory_format("plain sums (%.2g s, error %.1e)", seconds, bench_error(&bench, false));
    timing_print(seconds * rate / pairs, unit, "single layer, degree %d, %s", degree, name);
    free(unit);
    free(name);
    bench.quadrature->destroy(bench.rule);
    bench_release(&bench);
}

/* The polar rule gets the loosest tolerance at which it is at least as accurate. */
static void near_surface(Bench *bench, const QbxOptions *qbx) {
    bench->rule = qbx_quadrature.create(bench->sphere, &(LayerOptions){.qbx = *qbx});
    const double seconds = timing_best(run_qbx_near, bench, BUDGET), error = bench_error(bench, false);
    qbx_quadrature.destroy(bench->rule);
    double polar_seconds = 0, polar_error = INFINITY;
    for (int digits = 1; digits <= 13 && polar_error > error; digits++) {
        bench->rule = polar_create(bench->sphere, pow(10, -digits));
        run_polar(bench);
        polar_error = bench_error(bench, true);
        if (polar_error <= error) polar_seconds = timing_best(run_polar, bench, BUDGET);
        polar_destroy(bench->rule);
    }
    char *name = describe(qbx);
    char *unit =
        memory_format("polar rules (%.0f us, error %.1e; polar %.0f us, %.1e)", 1e6 * seconds / NEAR_TARGETS,
                      error, 1e6 * polar_seconds / NEAR_TARGETS, polar_error);
    timing_print(seconds / polar_seconds, unit, "near target, degree %d, %s", bench->sphere->degree, name);
    free(unit);
    free(name);
}

int main(int argc, char **argv) {
    const double rate = timing_start(argc, argv);
    const QbxOptions settings[] = {{{6, 12}, 3, 12, 4},  {{12, 24}, 3, 12, 4}, {{24, 24}, 3, 12, 4},
                                   {{24, 48}, 3, 12, 4}, {{12, 24}, 5, 20, 6}, {{12, 24}, 7, 24, 8},
                                   {{24, 48}, 7, 24, 8}};
    for (int degree = 8; degree <= 32; degree += 8) on_surface(rate, degree, NULL);
    for (size_t i = 0; i < COUNT_OF(settings); i++) on_surface(rate, 16, &settings[i]);
    Bench bench = bench_create(16, NEAR_DISTANCE);
    for (size_t i = 0; i < COUNT_OF(settings); i++) near_surface(&bench, &settings[i]);
    bench_release(&bench);
    return 0;
}
