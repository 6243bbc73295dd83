/* Below, V is the volume, c the centroid and d its target, rho = x - c, M the moment, and j = u.n -
 * normal_target. The shape derivatives of the first two terms are those of Fikl and Bodony. */
#include "cost/terms.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "cost/outline.h"
#include "surface/calculus.h"

static double speed_miss(const DropState *drop, size_t node) {
    const size_t nodes = drop->surface->sphere->nodes;
    return vec3_dot(vec3_at(drop->velocity, nodes, node), vec3_at(drop->surface->normal, nodes, node)) -
           drop->options->normal_target;
}

/* 1/2 integral of j^2 dS */
static double speed_value(const DropState *drop) {
    double sum = 0;
    for (size_t i = 0; i < drop->surface->sphere->nodes; i++)
        sum += drop->surface->weight[i] * pow(speed_miss(drop, i), 2);
    return sum / 2;
}

/* u.grad j + curvature j (j/2 - u.n) */
static void speed_by_shape(const DropState *drop, double weight, double *derivative) {
    const Surface *surface = drop->surface;
    const size_t nodes = surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 u = vec3_at(drop->velocity, nodes, i), normal = vec3_at(surface->normal, nodes, i);
        double bending[9];
        surface_shape_operator(surface, i, bending);
        double advection = vec3_dot(u, vec3_apply(bending, u));
        for (size_t k = 0; k < 3; k++)
            advection += surface->normal[k * nodes + i] *
                         vec3_dot(u, vec3_at(drop->gradient + 3 * k * nodes, nodes, i));
        const double j = speed_miss(drop, i);
        derivative[i] += weight * (advection + surface->curvature[i] * j * (j / 2 - vec3_dot(u, normal)));
    }
}

static void speed_by_velocity(const DropState *drop, double weight, double *derivative) {
    for (size_t i = 0; i < drop->surface->sphere->nodes; i++) derivative[i] += weight * speed_miss(drop, i);
}

static Vec3 from_centroid(const Surface *surface, size_t node) {
    return vec3_sub(vec3_at(surface->points, surface->sphere->nodes, node), vec3_from(surface->centroid));
}

static bool has_path(const Target *target) {
    return target->path != NULL;
}

static Vec3 centroid_miss(const DropState *drop) {
    double point[3];
    path_at(drop->target->path, drop->time, point);
    return vec3_sub(vec3_from(drop->surface->centroid), vec3_from(point));
}

/* |c - d|^2 / 2 */
static double centroid_value(const DropState *drop) {
    const Vec3 miss = centroid_miss(drop);
    return vec3_dot(miss, miss) / 2;
}

/* (c - d).rho / V */
static void centroid_by_shape(const DropState *drop, double weight, double *derivative) {
    const Surface *surface = drop->surface;
    const Vec3 miss = vec3_scale(weight / surface->volume, centroid_miss(drop));
    for (size_t i = 0; i < surface->sphere->nodes; i++)
        derivative[i] += vec3_dot(miss, from_centroid(surface, i));
}

static bool has_moment(const Target *target) {
    return target->has_moment;
}

static void moment_miss(const DropState *drop, double miss[9]) {
    for (size_t i = 0; i < 9; i++) miss[i] = drop->surface->moment[i] - drop->target->moment[i];
}

/* |M - M_d|^2 / 2 */
static double moment_value(const DropState *drop) {
    double miss[9];
    moment_miss(drop, miss);
    return dense_dot(9, miss, miss) / 2;
}

/* (M - M_d):(rho rho - M) / V */
static void moment_by_shape(const DropState *drop, double weight, double *derivative) {
    const Surface *surface = drop->surface;
    double miss[9];
    moment_miss(drop, miss);
    const double trace = dense_dot(9, miss, surface->moment);
    for (size_t i = 0; i < surface->sphere->nodes; i++) {
        const Vec3 rho = from_centroid(surface, i);
        derivative[i] += weight * (vec3_dot(rho, vec3_apply(miss, rho)) - trace) / surface->volume;
    }
}

/* (V - V_d)^2 / 2 */
static double volume_value(const DropState *drop) {
    return pow(drop->surface->volume - drop->target->volume, 2) / 2;
}

static void volume_by_shape(const DropState *drop, double weight, double *derivative) {
    for (size_t i = 0; i < drop->surface->sphere->nodes; i++)
        derivative[i] += weight * (drop->surface->volume - drop->target->volume);
}

static bool has_outline(const Target *target) {
    return target->outline != NULL;
}

static double outline_value(const DropState *drop) {
    return outline_miss(drop->surface, drop->target->outline, 0, NULL);
}

static void outline_by_shape(const DropState *drop, double weight, double *derivative) {
    outline_miss(drop->surface, drop->target->outline, weight, derivative);
}

static bool has_measurements(const Target *target) {
    return target->has_measurements;
}

/* a^2 / 2 */
static double effort_value(double amplitude, double *derivative) {
    *derivative = amplitude;
    return amplitude * amplitude / 2;
}

/* 1/2 integral of (da/dt)^2 dt, which is exact as a sum since a is linear between the knots */
static double roughness(const Flow *flow, double duration, double weight, double *by_knot) {
    const double spacing = duration / (double)(flow->knots - 1);
    double sum = 0;
    for (size_t knot = 0; knot + 1 < flow->knots; knot++) {
        const double rate = (flow->amplitude[knot + 1] - flow->amplitude[knot]) / spacing;
        sum += rate * rate * spacing / 2;
        if (!by_knot) continue;
        by_knot[knot] -= weight * rate;
        by_knot[knot + 1] += weight * rate;
    }
    return sum;
}

const CostTerm COST_TERMS[] = {
    {"normal_velocity", .running = {speed_value, speed_by_shape, speed_by_velocity}, .lengths = 4,
     .times = -2},
    {"track", .unsteady_only = true, .applies = has_path, .target = "a target or a path",
     .running = {centroid_value, centroid_by_shape, NULL}, .lengths = 2},
    {"final", .unsteady_only = true, .applies = has_path, .target = "a target or a path",
     .closing = {centroid_value, centroid_by_shape, NULL}, .lengths = 2},
    {"shape", .unsteady_only = true, .applies = has_moment, .target = "target_axes",
     .closing = {moment_value, moment_by_shape, NULL}, .lengths = 4},
    {"volume", .static_only = "a moving drop keeps its volume",
     .closing = {volume_value, volume_by_shape, NULL}, .lengths = 6},
    {"effort", .unsteady_only = true, .of_amplitude = effort_value},
    {"smooth", .unsteady_only = true, .of_schedule = roughness, .times = -1},
    {"fit", .unsteady_only = true, .applies = has_measurements, .target = "a table under `measured`",
     .of_measurements = true},
    {"outline", .applies = has_outline, .target = "a target_shape",
     .closing = {outline_value, outline_by_shape, NULL}, .lengths = 4},
};

const size_t COST_TERM_COUNT = COUNT_OF(COST_TERMS);
_Static_assert(COUNT_OF(COST_TERMS) <= MAX_COST_TERMS, "raise MAX_COST_TERMS");
