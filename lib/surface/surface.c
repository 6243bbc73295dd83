#include "surface/surface.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"

/* From SHARED_NODES up, a lone surface is worth sharing among threads. */
enum { VALUES_PER_NODE = 20, SHARED_NODES = 400 };

Surface *surfaces_create(const Sphere *sphere, size_t count) {
    const size_t nodes = sphere->nodes;
    Surface *surfaces = NEW(Surface, count);
    for (size_t i = 0; i < count; i++) {
        double *block = SCRATCH(double, VALUES_PER_NODE *nodes + 3 * sphere->modes);
        surfaces[i] = (Surface){.sphere = sphere,
                                .points = block,
                                .normal = block + 3 * nodes,
                                .curvature = block + 6 * nodes,
                                .jacobian = block + 7 * nodes,
                                .weight = block + 8 * nodes,
                                .dual = block + 9 * nodes,
                                .second_form = block + 15 * nodes,
                                .connection = block + 18 * nodes,
                                .modes = block + VALUES_PER_NODE * nodes};
    }
    return surfaces;
}

void surfaces_destroy(Surface *surfaces, size_t count) {
    for (size_t i = 0; surfaces && i < count; i++) free(surfaces[i].points);
    free(surfaces);
}

/* Fills one ring's nodes from jets[3][JET_SECOND_ORDER][nodes], and widens the range of the stretch. */
static void set_ring(const Surface *surface, const double *jets, size_t ring, double *least_stretch,
                     double *top_stretch) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes, stride = JET_SECOND_ORDER * nodes;
    const double cosecant = 1 / sphere->sin_theta[ring], solid_angle = sphere->solid_angle[ring];
    double least = *least_stretch, top = *top_stretch;
#pragma omp simd reduction(min : least) reduction(max : top)
    for (size_t i = ring * sphere->longitudes; i < (ring + 1) * sphere->longitudes; i++) {
        const Vec3 x_t = vec3_at(jets + JET_THETA * nodes, stride, i);
        const Vec3 x_p = vec3_at(jets + JET_PHI * nodes, stride, i);
        const Vec3 x_tt = vec3_at(jets + JET_THETA_THETA * nodes, stride, i);
        const Vec3 x_tp = vec3_at(jets + JET_THETA_PHI * nodes, stride, i);
        const Vec3 x_pp = vec3_at(jets + JET_PHI_PHI * nodes, stride, i);
        const Vec3 across = vec3_cross(x_t, x_p);
        const double element = vec3_norm(across), inverse = 1 / element, jacobian = element * cosecant;
        const Vec3 normal = vec3_scale(inverse, across);
        const Vec3 dual_t = vec3_scale(inverse, vec3_cross(x_p, normal));
        const Vec3 dual_p = vec3_scale(inverse, vec3_cross(normal, x_t));
        const Vec3 trace = vec3_step(
            vec3_step(vec3_scale(vec3_dot(dual_t, dual_t), x_tt), 2 * vec3_dot(dual_t, dual_p), x_tp),
            vec3_dot(dual_p, dual_p), x_pp);
        vec3_put(surface->points, nodes, i, vec3_at(jets, stride, i));
        vec3_put(surface->normal, nodes, i, normal);
        vec3_put(surface->dual, nodes, i, dual_t);
        vec3_put(surface->dual + 3 * nodes, nodes, i, dual_p);
        vec3_put(surface->second_form, nodes, i,
                 (Vec3){-vec3_dot(normal, x_tt), -vec3_dot(normal, x_tp), -vec3_dot(normal, x_pp)});
        surface->connection[i] = -vec3_dot(trace, dual_t);
        surface->connection[nodes + i] = -vec3_dot(trace, dual_p);
        surface->curvature[i] = -vec3_dot(trace, normal);
        surface->jacobian[i] = jacobian;
        surface->weight[i] = jacobian * solid_angle;

        /* The two stretches have the product J and this sum of squares. */
        const double squares = vec3_dot(x_t, x_t) + vec3_dot(x_p, x_p) * cosecant * cosecant;
        const double sum = sqrt(squares + 2 * jacobian), spread = sqrt(fabs(squares - 2 * jacobian));
        least = least < (sum - spread) / 2 ? least : (sum - spread) / 2;
        top = top > (sum + spread) / 2 ? top : (sum + spread) / 2;
    }
    *least_stretch = least;
    *top_stretch = top;
}

/* Volume integrals by the divergence theorem, about the mean point so that distance costs no digits. */
static void set_moments(Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 origin = vec3_scale(sqrt(0.25 / M_PI), vec3_at(surface->modes, surface->sphere->modes, 0));
    double area = 0, volume = 0;
    Vec3 first = {0}, second[3] = {0};
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), origin);
        const double cone = surface->weight[i] * vec3_dot(r, vec3_at(surface->normal, nodes, i));
        area += surface->weight[i];
        volume += cone;
        first = vec3_step(first, cone, r);
        second[0] = vec3_step(second[0], cone * r.x, r);
        second[1] = vec3_step(second[1], cone * r.y, r);
        second[2] = vec3_step(second[2], cone * r.z, r);
    }
    surface->area = area;
    surface->volume = volume / 3;
    double shift[3];
    vec3_to(shift, vec3_scale(0.25 / surface->volume, first));
    vec3_to(surface->centroid, vec3_add(origin, vec3_from(shift)));
    for (size_t a = 0; a < 3; a++) {
        vec3_to(surface->moment + 3 * a,
                vec3_step(vec3_scale(0.2 / surface->volume, second[a]), -shift[a], vec3_from(shift)));
        for (size_t b = 0; b < a; b++) surface->moment[3 * a + b] = surface->moment[3 * b + a];
    }
}

/* Between the nodes the distance from the centroid can rise above its largest nodal value, by its
 * second derivative times half the squared half-diagonal of a cell. */
static void set_reach(Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double furthest = 0;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid));
        furthest = furthest > vec3_dot(r, r) ? furthest : vec3_dot(r, r);
    }
    const double spacing = M_PI / (double)surface->sphere->rings;
    surface->reach = sqrt(furthest) + (surface->top_stretch - surface->least_stretch) * spacing * spacing;
}

void surface_set(Surface *surface, const double *modes) {
    const Sphere *sphere = surface->sphere;
    const size_t stride = JET_SECOND_ORDER * sphere->nodes;
    memmove(surface->modes, modes, 3 * sphere->modes * sizeof *modes);
    double *jets = SCRATCH(double, 3 * stride);
    double least = INFINITY, top = 0;
#pragma omp parallel if (sphere->nodes >= SHARED_NODES && !omp_in_parallel())
    {
#pragma omp for
        for (size_t k = 0; k < 3; k++)
            sphere_jet(sphere, modes + k * sphere->modes, JET_SECOND_ORDER, jets + k * stride);
#pragma omp for reduction(min : least) reduction(max : top) nowait
        for (size_t ring = 0; ring < sphere->rings; ring++) set_ring(surface, jets, ring, &least, &top);
    }
    surface->least_stretch = least;
    surface->top_stretch = top;
    free(jets);
    set_moments(surface);
    set_reach(surface);
}

void surfaces_set(Surface *surfaces, size_t count, const double *modes) {
    /* Not an idle parallel loop: a team nested in one would start its threads afresh. */
    if (count == 1) {
        surface_set(surfaces, modes);
        return;
    }
#pragma omp parallel for
    for (size_t i = 0; i < count; i++) surface_set(&surfaces[i], modes + i * 3 * surfaces[i].sphere->modes);
}

bool surface_is_sound(const Surface *surface) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    if (!(surface->volume > 0 && surface->least_stretch > 0) || !dense_is_finite(9, surface->moment) ||
        !dense_is_finite(nodes, surface->curvature))
        return false;
    /* Across a fold the normal flips. The coarsest grids turn it by over a right angle anyway. */
    const double sharpest = sphere->degree >= 8 ? -0.7 : -1;
    const size_t width = sphere->longitudes;
    for (size_t first = 0; first + width < nodes; first += width)
        for (size_t i = first, west = first + width - 1; i < first + width; west = i++) {
            const Vec3 normal = vec3_at(surface->normal, nodes, i);
            if (vec3_dot(normal, vec3_at(surface->normal, nodes, west)) < sharpest ||
                vec3_dot(normal, vec3_at(surface->normal, nodes, i + width)) < sharpest)
                return false;
        }
    return true;
}

double surface_tail(const Surface *surface) {
    const Sphere *sphere = surface->sphere;
    const size_t first = mode_count(sphere->degree > 3 ? sphere->degree - 2 : 1);
    double tail = 0, size = 0;
    for (const double *modes = surface->modes; modes < surface->modes + 3 * sphere->modes;
         modes += sphere->modes) {
        size += dense_dot(3, modes + 1, modes + 1);
        tail += dense_dot(sphere->modes - first, modes + first, modes + first);
    }
    return sqrt(tail / size);
}
