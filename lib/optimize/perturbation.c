#include "optimize/perturbation.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "surface/nearest.h"

enum { MOST_AXES = 12, USUAL_DIRECTIONS = 5 };

static void draw_bump(const Surface *surface, double width, Random *random, double *modes) {
    const size_t nodes = surface->sphere->nodes;
    const double theta = acos(random_uniform(random, -1, 1)), phi = random_uniform(random, 0, 2 * M_PI);
    const Vec3 top = surface_patch(surface, theta, phi).point;
    /* A bump that fell between the nodes would check nothing, so it is widened to reach the nearest. */
    double nearest = 0;
    surface_nearest_node(surface, top, &nearest);
    const double spread = fmax(width, nearest / 2);
    double *shift = SCRATCH(double, 3 * nodes);
    for (size_t i = 0; i < nodes; i++) {
        const double away = vec3_norm(vec3_sub(vec3_at(surface->points, nodes, i), top)) / spread;
        const double height = exp(-away * away / 2) / (sqrt(2 * M_PI) * width);
        vec3_put(shift, nodes, i, vec3_scale(height, vec3_at(surface->normal, nodes, i)));
    }
    sphere_analyze(surface->sphere, 3, shift, modes);
    free(shift);
}

Perturbations perturbations_create(const Design *design, const CheckOptions *options) {
    const size_t drops = design->problem->drops, each = 3 * design->sphere->modes;
    const bool bumps = design->kind == CONTROL_SHAPE;
    const bool axes = !bumps && design->count <= (options->directions > 0 ? options->directions : MOST_AXES);
    const size_t count = axes                      ? design->count
                         : options->directions > 0 ? options->directions
                                                   : USUAL_DIRECTIONS;
    const size_t size = bumps ? each * drops : design->count;
    const Perturbations set = {count, size, DUPLICATE(double, bumps ? design->modes : design->control, size),
                               NEW_ROWS(double, size, count)};
    Surface *surfaces = bumps ? design_surfaces(design) : NULL;
    Random random = {options->seed};
    for (size_t d = 0; d < count; d++) {
        double *direction = set.directions + d * size;
        if (bumps) {
            draw_bump(&surfaces[d % drops], options->bump_width, &random, direction + each * (d % drops));
        } else if (axes) {
            direction[d] = 1;
        } else {
            for (size_t i = 0; i < size; i++) direction[i] = random_uniform(&random, -1, 1);
            dense_scale(size, 1 / dense_norm(size, direction), direction);
        }
    }
    surfaces_destroy(surfaces, drops);
    return set;
}

void perturbations_release(Perturbations *set) {
    free(set->origin);
    free(set->directions);
}

void perturbation_apply(const Perturbations *set, size_t direction, double step, Design *design) {
    double *moved = design->kind == CONTROL_SHAPE ? design->modes : design->control;
    memcpy(moved, set->origin, set->size * sizeof *moved);
    dense_add(set->size, step, set->directions + direction * set->size, moved);
    if (design->kind != CONTROL_SHAPE) design_set(design, moved);
}

void perturbations_differentiate(const Perturbations *set, const Design *design, const double *gradient,
                                 const double *shape, double *derivative) {
    double *mode_gradient = design->kind == CONTROL_SHAPE ? design_mode_gradient(design, shape) : NULL;
    for (size_t d = 0; d < set->count; d++)
        derivative[d] =
            dense_dot(set->size, mode_gradient ? mode_gradient : gradient, set->directions + d * set->size);
    free(mode_gradient);
}
