#include "stokes/pressure.h"

#include "base/dense.h"
#include "base/memory.h"
#include "surface/tangents.h"

void velocity_add_laplacian(const Formula velocity[3], double factor, size_t count, const double *points,
                            double *laplacian, double *size) {
    SCOPED double *series = SCRATCH(double, 3 * count);
    for (size_t k = 0; k < 3; k++)
        for (size_t axis = 0; axis < 3; axis++) {
            formula_series(&velocity[k], 2, vec3_axis(axis), count, points, series);
            dense_add(count, 2 * factor, series + 2 * count, laplacian + k * count);
            for (size_t i = 0; size && i < count; i++) size[i] += fabs(2 * series[2 * count + i]);
        }
}

/* Carried back to the unit sphere, the gradient's divergence is the Laplacian of the pressure there. */
void pressure_add_on_surface(const Surface *surface, const double *gradient, double *pressure) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    SCOPED double *values = SCRATCH(double, 2 * nodes), *modes = SCRATCH(double, sphere->modes);
    for (size_t i = 0; i < nodes; i++) {
        Vec3 tangent[2];
        node_tangents(surface, i, tangent);
        for (size_t k = 0; k < 2; k++)
            values[k * nodes + i] = vec3_dot(vec3_at(gradient, nodes, i), tangent[k]);
    }
    sphere_divergence(sphere, values, modes);
    for (int n = 1; n <= sphere->degree; n++)
        dense_scale(2 * (size_t)n + 1, -1.0 / (n * (n + 1)), modes + mode_index(n, -n));
    sphere_synthesize(sphere, 1, modes, values);
    dense_add(nodes, 1, values, pressure);
}

enum { GAUSS_POINTS = 12, MOST_HALVINGS = 2000 };

typedef struct {
    const Formula *velocity;
    double nodes[GAUSS_POINTS], weights[GAUSS_POINTS];
    int halvings;
} Walk;

typedef struct {
    double value, size;
} Integral;

static Integral integrate_panel(const Walk *walk, Vec3 from, Vec3 to) {
    const Vec3 half = vec3_scale(0.5, vec3_sub(to, from));
    double points[3 * GAUSS_POINTS], laplacian[3 * GAUSS_POINTS] = {0}, size[GAUSS_POINTS] = {0};
    for (size_t i = 0; i < GAUSS_POINTS; i++)
        vec3_put(points, GAUSS_POINTS, i, vec3_step(from, 1 + walk->nodes[i], half));
    velocity_add_laplacian(walk->velocity, 1, GAUSS_POINTS, points, laplacian, size);
    Integral integral = {0, 0};
    for (size_t i = 0; i < GAUSS_POINTS; i++) {
        integral.value += walk->weights[i] * vec3_dot(half, vec3_at(laplacian, GAUSS_POINTS, i));
        integral.size += walk->weights[i] * vec3_norm(half) * size[i];
    }
    return integral;
}

/* Halves the segment until that changes nothing beside `size`, the largest that the terms have had on the
 * way. The longer that takes, the more rounding is allowed for. */
static double integrate(Walk *walk, Vec3 from, Vec3 to, Integral whole, double size) {
    const Vec3 middle = vec3_scale(0.5, vec3_add(from, to));
    const Integral first = integrate_panel(walk, from, middle), second = integrate_panel(walk, middle, to);
    const double sum = first.value + second.value;
    size = fmax(size, whole.size);
    if (!(fabs(sum - whole.value) > 1e-15 * (1 + walk->halvings) * size)) return sum;
    if (++walk->halvings > MOST_HALVINGS) return NAN;
    const double before = integrate(walk, from, middle, first, size);
    return before + integrate(walk, middle, to, second, size);
}

static double integrate_line(Walk *walk, Vec3 from, Vec3 to) {
    walk->halvings = 0;
    return integrate(walk, from, to, integrate_panel(walk, from, to), 0);
}

/* The straight way often leads through a singularity, as to a probe behind a port. A bend in no special
 * direction misses it; but the formula may not hold out there. */
double pressure_difference(const Formula velocity[3], Vec3 from, Vec3 to) {
    static const Vec3 BEND = {0.211, 0.317, 0.139};
    Walk walk = {.velocity = velocity};
    gauss_legendre(GAUSS_POINTS, walk.nodes, walk.weights);
    const Vec3 corner = vec3_step(vec3_scale(0.5, vec3_add(from, to)), vec3_norm(vec3_sub(to, from)), BEND);
    const double bent = integrate_line(&walk, from, corner) + integrate_line(&walk, corner, to);
    return isfinite(bent) ? bent : integrate_line(&walk, from, to);
}
