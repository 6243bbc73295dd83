#include "layer/polar.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "sphere/rotation.h"

/* Each panel of rings ends GROWTH times further from the pole than it starts. */
enum { GROWTH = 4, MOST_PANELS = 24, CIRCLE_STEP = 12, CIRCLES = 24 };

struct PolarRule {
    const Sphere *sphere;
    Rotator *rotator;
    double exponent;   /* -log(tolerance) */
    size_t most_rings; /* in one panel */
    double *gauss;     /* [most_rings + 1][2][most_rings]: nodes and weights, by their number */
    Waves circles[CIRCLES];
};

/* A panel needs Gauss nodes for the singularity, in proportion to -log(tolerance), and for the harmonics'
 * oscillation across it. The kernel acts as a few more degrees. These are fitted so that targets at any
 * distance from an ellipsoid meet the tolerance, which
 * probes_meet_the_tolerance_at_any_distance_on_either_side holds in test_layer.c. */
static const double RINGS_PER_EXPONENT = 0.42, RINGS_PER_RADIAN_AND_DEGREE = 0.22;
enum { SPARE_RINGS = 2, KERNEL_DEGREES = 4 };

/* The same test holds these, in radians: the first panel over the target's distance, the first panel of a
 * target on the surface, and the widest panel on a sphere and on the thinnest drop. */
static const double FIRST_PANEL = 1.25, SURFACE_PANEL = 0.5, WIDEST_ROUND = 2.4, WIDEST_THIN = 0.3;

/* Rounding moves the surface, which a flux feels in inverse proportion to the distance. Over the drop's size,
 * this keeps that within SINGLE_ERROR. */
static const double NEAREST_IN_SINGLE = 0.01;

static size_t panel_rings(const PolarRule *rule, double width) {
    const double oscillation = RINGS_PER_RADIAN_AND_DEGREE * width * (rule->sphere->degree + KERNEL_DEGREES);
    return (size_t)ceil(RINGS_PER_EXPONENT * rule->exponent + SPARE_RINGS + oscillation);
}

PolarRule *polar_create(const Sphere *sphere, double tolerance) {
    PolarRule *rule = NEW(PolarRule, 1);
    rule->sphere = sphere;
    rule->rotator = rotator_create(sphere->degree);
    rule->exponent = -log(tolerance);
    const size_t most = rule->most_rings = panel_rings(rule, M_PI);
    rule->gauss = NEW(double, 2 * most * (most + 1));
    for (size_t count = panel_rings(rule, 0); count <= most; count++)
        gauss_legendre(count, rule->gauss + 2 * most * count, rule->gauss + 2 * most * count + most);
    for (size_t i = 0; i < CIRCLES; i++)
        rule->circles[i] = waves_create(sphere->degree, (sphere->rings + 1) / 2 * 2 + CIRCLE_STEP * (i + 1));
    return rule;
}

void polar_destroy(PolarRule *rule) {
    if (!rule) return;
    for (size_t i = 0; i < CIRCLES; i++) waves_release(&rule->circles[i]);
    rotator_destroy(rule->rotator);
    FREE(rule->gauss, rule);
}

/* How uneven the map is, beyond its anisotropy: 1 for an ellipsoid, and more where the grid is gathered. That
 * bends the rings far less. */
static double unevenness(const Surface *surface) {
    return surface->top_stretch / surface->least_stretch / surface->anisotropy;
}

/* A map that stretches one way s times more than another turns the rings into ellipses, on which the
 * trapezoidal rule's error falls by (s - 1)/(s + 1) with every two points. */
static const Waves *choose_circle(const PolarRule *rule, const Surface *surface) {
    const double s = fmax(surface->anisotropy * sqrt(sqrt(unevenness(surface))), 1.001);
    const double extra = 2 * rule->exponent / log((s + 1) / (s - 1));
    return &rule->circles[(size_t)fmin(floor(extra / CIRCLE_STEP), CIRCLES - 1)];
}

/* The first panel spans the angle `inner`. */
static void lay_rings(const PolarRule *rule, const Surface *surface, double inner, PolarRings *rings) {
    /* Far from the pole a thin drop's two sides come close, which bounds the width of any panel. */
    const double widest = fmax(WIDEST_THIN, WIDEST_ROUND / (surface->anisotropy * sqrt(unevenness(surface))));
    rings->count = 0;
    for (double start = 0; start < M_PI;) {
        const double left = M_PI - start, wanted = fmin(start > 0 ? (GROWTH - 1) * start : inner, widest);
        const double width = left <= wanted ? left : fmin(wanted, left / 2);
        const size_t count = panel_rings(rule, width);
        const double *nodes = rule->gauss + 2 * rule->most_rings * count, *weights = nodes + rule->most_rings;
        for (size_t i = 0; i < count; i++, rings->count++) {
            const double angle = start + width * (1 - nodes[i]) / 2;
            rings->cosine[rings->count] = cos(angle);
            rings->sine[rings->count] = sin(angle);
            rings->weight[rings->count] =
                width * weights[i] * sin(angle) * M_PI / (double)rings->waves->longitudes;
        }
        start = left <= wanted ? M_PI : start + width;
    }
}

/* The pressure just outside the surface is its principal value less q.n / 2. */
static double pressure_jump(const Surface *surface, const double *density, const Foot *foot) {
    const Sphere *sphere = surface->sphere;
    const Patch patch = surface_patch(surface, foot->theta, foot->phi);
    SCOPED double *harmonics = SCRATCH(double, sphere->modes);
    harmonics_at(sphere->degree, sphere->recurrence, foot->theta, foot->phi, harmonics);
    double sum = 0;
    for (size_t i = 0; i < sphere->modes; i++)
        sum += harmonics[i] * vec3_dot(vec3_at(density, sphere->modes, i), patch.normal);
    return -0.5 * sum / patch.jacobian;
}

void polar_add(const PolarRule *rule, Kernel kernel, bool single, const Surface *surface,
               const double *density, const Points *targets, const Foot *feet, double *result) {
    const Sphere *sphere = rule->sphere;
    const size_t modes = sphere->modes, capacity = 2 * MOST_PANELS * rule->most_rings;
    const size_t inputs = kernel.green->components, outputs = kernel_components(kernel), fields = 3 + inputs;
    SCOPED double *bundle = NEW(double, modes *BUNDLE), *rotated = SCRATCH(double, modes *BUNDLE);
    SCOPED double *packed = SCRATCH(double, 2 * fields * legendre_count(sphere->degree));
    SCOPED double *cosine = SCRATCH(double, capacity), *sine = SCRATCH(double, capacity),
                  *weight = SCRATCH(double, capacity);
    PolarRings rings = {
        0, cosine, sine, weight, choose_circle(rule, surface), sphere->recurrence, .packed = packed};
    /* The fields are scaled to about 1, as single precision needs. */
    const double length = surface->top_stretch, size = dense_norm(inputs * modes, density),
                 unit =
                     kernel_constant(kernel) * size / length / (kernel.quantity == LAYER_VALUE ? 1 : length);
    if (size == 0) return;
    for (size_t f = 0; f < fields; f++) {
        const double *field = f < 3 ? surface->modes + kernel_place(kernel, 3, f) * modes
                                    : density + kernel_place(kernel, inputs, f - 3) * modes;
        for (size_t i = 0; i < modes; i++) bundle[i * BUNDLE + f] = field[i] / (f < 3 ? length : size);
    }
    for (size_t i = 0; i < targets->count; i++) {
        const Foot *foot = &feet[i];
        const bool touches = foot_touches(surface, foot);
        /* On the surface the sine in the area element cancels the singularity, so nothing need crowd. */
        lay_rings(rule, surface,
                  touches ? SURFACE_PANEL : FIRST_PANEL * (fabs(foot->distance) / foot->stretch), &rings);
        rotator_apply(rule->rotator, foot->theta, foot->phi, bundle, rotated);
        for (size_t k = 0; k < 3; k++) {
            const size_t at = kernel_place(kernel, 3, k) * targets->stride + i;
            rotated[k] -= sqrt(4 * M_PI) * targets->position[at] / length;
            rings.height = (targets->position[at] - kernel.green->origin) / length;
            rings.normal[k] = kernel.quantity == LAYER_FLUX ? targets->vector[at] : 0;
        }
        resample_pack(sphere->degree, fields, rotated, 1, BUNDLE, packed);
        double sums[MOST_COMPONENTS];
        kernel_loops(kernel, single && fabs(foot->distance) > NEAREST_IN_SINGLE * length)
            ->polar(kernel.quantity, &rings, sums);
        for (size_t k = 0; k < outputs; k++)
            result[kernel_place(kernel, outputs, k) * targets->stride + i] += unit * sums[k];
        if (kernel.quantity == LAYER_PRESSURE && touches) result[i] += pressure_jump(surface, density, foot);
    }
}
