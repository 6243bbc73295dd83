#include "surface/calculus.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"

static void jet_laplacian(const Surface *surface, const double *jet, double *laplacian) {
    const size_t nodes = surface->sphere->nodes;
#pragma omp simd
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 dual_t = vec3_at(surface->dual, nodes, i);
        const Vec3 dual_p = vec3_at(surface->dual + 3 * nodes, nodes, i);
        laplacian[i] = vec3_dot(dual_t, dual_t) * jet[JET_THETA_THETA * nodes + i] +
                       2 * vec3_dot(dual_t, dual_p) * jet[JET_THETA_PHI * nodes + i] +
                       vec3_dot(dual_p, dual_p) * jet[JET_PHI_PHI * nodes + i] +
                       surface->connection[i] * jet[JET_THETA * nodes + i] +
                       surface->connection[nodes + i] * jet[JET_PHI * nodes + i];
    }
}

void surface_differentiate(const Surface *surface, size_t fields, const double *modes, double *gradient,
                           double *laplacian) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes, parts = laplacian ? JET_SECOND_ORDER : JET_FIRST_ORDER;
    SCOPED double *jet = SCRATCH_ROWS(double, parts, nodes);
    for (size_t field = 0; field < fields; field++) {
        sphere_jet(sphere, modes + field * sphere->modes, parts, jet);
        for (size_t k = 0; k < 3; k++, gradient += nodes)
            for (size_t i = 0; i < nodes; i++)
                gradient[i] = jet[JET_THETA * nodes + i] * surface->dual[k * nodes + i] +
                              jet[JET_PHI * nodes + i] * surface->dual[(3 + k) * nodes + i];
        if (laplacian) jet_laplacian(surface, jet, laplacian + field * nodes);
    }
}

void surface_divergence(const Surface *surface, const double *flux, double *modes) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    SCOPED double *parts = SCRATCH(double, 2 * nodes);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 amount = vec3_scale(surface->jacobian[i], vec3_at(flux, nodes, i));
        parts[i] = vec3_dot(amount, vec3_at(surface->dual, nodes, i));
        parts[nodes + i] = vec3_dot(amount, vec3_at(surface->dual + 3 * nodes, nodes, i)) *
                           sphere->sin_theta[i / sphere->longitudes];
    }
    sphere_divergence(sphere, parts, modes);
}

void surface_to_amount(const Surface *surface, size_t fields, const double *values, double *modes) {
    const size_t nodes = surface->sphere->nodes;
    SCOPED double *weighted = SCRATCH_ROWS(double, fields, nodes);
    for (size_t k = 0; k < fields; k++)
        for (size_t i = 0; i < nodes; i++)
            weighted[k * nodes + i] = values[k * nodes + i] * surface->jacobian[i];
    sphere_analyze(surface->sphere, fields, weighted, modes);
}

void surface_from_amount(const Surface *surface, size_t fields, const double *modes, double *values) {
    const size_t nodes = surface->sphere->nodes;
    sphere_synthesize(surface->sphere, fields, modes, values);
    for (size_t k = 0; k < fields; k++)
        for (size_t i = 0; i < nodes; i++) values[k * nodes + i] /= surface->jacobian[i];
}

void surface_shape_operator(const Surface *surface, size_t node, double tensor[9]) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 dual_t = vec3_at(surface->dual, nodes, node);
    const Vec3 dual_p = vec3_at(surface->dual + 3 * nodes, nodes, node);
    const Vec3 form = vec3_at(surface->second_form, nodes, node);
    const Vec3 normal_t = vec3_step(vec3_scale(form.x, dual_t), form.y, dual_p);
    const Vec3 normal_p = vec3_step(vec3_scale(form.y, dual_t), form.z, dual_p);
    for (size_t k = 0; k < 3; k++)
        vec3_to(tensor + 3 * k, vec3_step(vec3_scale(surface->dual[k * nodes + node], normal_t),
                                          surface->dual[(3 + k) * nodes + node], normal_p));
}

void surface_normal_component(const Surface *surface, const double *vector, double *component) {
    const size_t nodes = surface->sphere->nodes;
#pragma omp simd
    for (size_t i = 0; i < nodes; i++)
        component[i] = vec3_dot(vec3_at(vector, nodes, i), vec3_at(surface->normal, nodes, i));
}

double surface_integral(const Surface *surface, const double *values) {
    return dense_dot(surface->sphere->nodes, surface->weight, values);
}

double surface_inner_product(const Surface *surface, const double *a, const double *b) {
    const size_t nodes = surface->sphere->nodes;
    double sum = 0;
    for (size_t i = 0; i < nodes; i++)
        sum += surface->weight[i] * vec3_dot(vec3_at(a, nodes, i), vec3_at(b, nodes, i));
    return sum;
}

double surface_root_mean_square(const Surface *surface, const double *vector) {
    return sqrt(surface_inner_product(surface, vector, vector) / surface->area);
}

void surface_drop_velocity(const Surface *surface, const double *velocity, double drop_velocity[3]) {
    const size_t nodes = surface->sphere->nodes;
    Vec3 sum = {0};
    for (size_t i = 0; i < nodes; i++) {
        const double flux =
            surface->weight[i] * vec3_dot(vec3_at(velocity, nodes, i), vec3_at(surface->normal, nodes, i));
        sum =
            vec3_step(sum, flux, vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid)));
    }
    vec3_to(drop_velocity, vec3_scale(1 / surface->volume, sum));
}

void surface_stresslet(const Surface *surface, const double *density, double stresslet[9]) {
    const size_t nodes = surface->sphere->nodes;
    double dipole[9] = {0};
    for (size_t k = 0; k < 9; k++)
        for (size_t i = 0; i < nodes; i++)
            dipole[k] += surface->weight[i] * density[k / 3 * nodes + i] *
                         (surface->points[k % 3 * nodes + i] - surface->centroid[k % 3]);
    for (size_t k = 0; k < 9; k++)
        stresslet[k] = (dipole[k] + dipole[k % 3 * 3 + k / 3]) / 2 -
                       (k % 4 == 0 ? (dipole[0] + dipole[4] + dipole[8]) / 3 : 0);
}
