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
        double *block = SCRATCH(double, 3 * sphere->modes + VALUES_PER_NODE * nodes);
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

void surface_set(Surface *surface, const double *modes) {
    const Sphere *sphere = surface->sphere;
    const size_t stride = JET_SECOND_ORDER * sphere->nodes;
    memmove(surface->modes, modes, 3 * sphere->modes * sizeof *modes);
    SCOPED double *jets = SCRATCH(double, 3 * stride);
    double least = INFINITY, top = 0, anisotropy = 1;
#pragma omp parallel if (sphere->nodes >= SHARED_NODES && !omp_in_parallel())
    {
#pragma omp for
        for (size_t k = 0; k < 3; k++)
            sphere_jet(sphere, modes + k * sphere->modes, JET_SECOND_ORDER, jets + k * stride);
#pragma omp for reduction(min : least) reduction(max : top, anisotropy) nowait
        for (size_t ring = 0; ring < sphere->rings; ring++)
            ISA_CHOOSE(surface_set_ring)(surface, jets, ring, &least, &top, &anisotropy);
    }
    surface->least_stretch = least;
    surface->top_stretch = top;
    surface->anisotropy = anisotropy;
    ISA_CHOOSE(surface_set_measures)(surface);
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

/* Across a fold the normal flips. It also turns sharply round the rim of a thin drop, but not once the drop's
 * affine part is undone, which leaves a flip as it is. */
static bool folds_between(const Surface *surface, size_t first, size_t second) {
    /* The coarsest grids turn it by over a right angle anyway. */
    const double sharpest = surface->sphere->degree >= 8 ? -0.7 : -1;
    const size_t nodes = surface->sphere->nodes;
    const Vec3 a = vec3_at(surface->normal, nodes, first), b = vec3_at(surface->normal, nodes, second);
    if (vec3_dot(a, b) >= sharpest) return false;
    double product = 0, a_squared = 0, b_squared = 0;
    for (size_t mode = 1; mode < mode_count(1); mode++) {
        const Vec3 axis = vec3_at(surface->modes, surface->sphere->modes, mode);
        product += vec3_dot(a, axis) * vec3_dot(b, axis);
        a_squared += pow(vec3_dot(a, axis), 2);
        b_squared += pow(vec3_dot(b, axis), 2);
    }
    return product < sharpest * sqrt(a_squared * b_squared);
}

Surface surface_moved(const Surface *surface, Vec3 shift) {
    const size_t nodes = surface->sphere->nodes, modes = surface->sphere->modes;
    Surface moved = *surface;
    moved.modes = DUPLICATE(double, surface->modes, 3 * modes);
    moved.points = SCRATCH(double, 3 * nodes);
    vec3_add_at(moved.modes, modes, 0, sqrt(4 * M_PI), shift);
    vec3_add_at(moved.centroid, 1, 0, 1, shift);
    for (size_t i = 0; i < nodes; i++)
        vec3_put(moved.points, nodes, i, vec3_add(vec3_at(surface->points, nodes, i), shift));
    return moved;
}

void surface_moved_release(const Surface *moved) {
    FREE(moved->modes, moved->points);
}

bool surface_is_sound(const Surface *surface) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    if (!(surface->volume > 0 && surface->least_stretch > 0) || !dense_is_finite(9, surface->moment) ||
        !dense_is_finite(nodes, surface->curvature))
        return false;
    const size_t width = sphere->longitudes;
    for (size_t first = 0; first + width < nodes; first += width)
        for (size_t i = first, west = first + width - 1; i < first + width; west = i++)
            if (folds_between(surface, i, west) || folds_between(surface, i, i + width)) return false;
    return true;
}

double surface_radius(const Surface *surface) {
    return cbrt(0.75 / M_PI * surface->volume);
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
