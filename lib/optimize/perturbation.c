#include "optimize/perturbation.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "surface/nearest.h"

enum { MOST_AXES = 12, USUAL_DIRECTIONS = 5 };

/* Its height goes as one over a length, so a step along it is an area. */
static void draw_bump(const Surface *surface, double stated_width, Random *random, double *modes) {
    const double width = stated_width > 0 ? stated_width : surface_radius(surface) / 10;
    const size_t nodes = surface->sphere->nodes;
    const double theta = acos(random_uniform(random, -1, 1)), phi = random_uniform(random, 0, 2 * M_PI);
    const Vec3 top = surface_patch(surface, theta, phi).point;
    /* A bump that fell between the nodes would check nothing, so it is widened to reach the nearest. */
    double nearest = 0;
    surface_nearest_node(surface, top, &nearest);
    const double spread = fmax(width, nearest / 2);
    SCOPED double *shift = SCRATCH(double, 3 * nodes);
    for (size_t i = 0; i < nodes; i++) {
        const double away = vec3_norm(vec3_sub(vec3_at(surface->points, nodes, i), top)) / spread;
        const double height = exp(-away * away / 2) / (sqrt(2 * M_PI) * width);
        vec3_put(shift, nodes, i, vec3_scale(height, vec3_at(surface->normal, nodes, i)));
    }
    sphere_analyze(surface->sphere, 3, shift, modes);
}

/* The controls that are changed directly: all but those of the last block, if bumps stand for it. */
static size_t plain_controls(const Design *design) {
    const ControlBlock *last = &design->blocks[design->block_count - 1];
    return last->kind->checked_by_bumps ? last->first : design->count;
}

bool perturbations_have_bumps(const Design *design) {
    return plain_controls(design) < design->count;
}

/* A direction of length 1, whose parts are random in the controls' scales. Returns its own scale. For steps
 * in the case's units their ratios are `rounded` to powers of ten, so that controls of like size count alike.
 */
static double draw_combination(size_t count, const double *scale, bool rounded, Random *random,
                               double *direction) {
    double in_scales = 0;
    for (size_t i = 0; i < count; i++) {
        const double part = random_uniform(random, -1, 1);
        direction[i] = part * (rounded ? pow(10, round(log10(scale[i] / scale[0]))) : scale[i]);
        in_scales = hypot(in_scales, direction[i] / scale[i]);
    }
    const double length = dense_norm(count, direction);
    dense_scale(count, 1 / length, direction);
    return length / in_scales;
}

Perturbations perturbations_create(const Design *design, const CheckOptions *options) {
    const size_t drops = design->problem->drops, each = 3 * design->sphere->modes,
                 plain = plain_controls(design);
    const bool bumps = perturbations_have_bumps(design);
    const bool axes = !bumps && plain <= (options->directions > 0 ? options->directions : MOST_AXES);
    size_t count = options->directions > 0 ? options->directions : USUAL_DIRECTIONS;
    if (axes) count = plain;
    const size_t size = design->count + (bumps ? each * drops : 0);
    SCOPED double *control_scale = NEW(double, design->count);
    const Perturbations set = {count, DUPLICATE(double, design->control, design->count), size,
                               NEW_ROWS(double, size, count), NEW(double, count)};
    design_scales(design, control_scale);
    Surface *surfaces = bumps ? design_surfaces(design) : NULL;
    Random random = {options->seed};
    for (size_t d = 0; d < count; d++) {
        double *direction = set.directions + d * size;
        if (axes) {
            direction[d] = 1;
            set.scale[d] = control_scale[d];
        } else if (plain > 0) {
            set.scale[d] =
                draw_combination(plain, control_scale, options->step_count > 0, &random, direction);
        }
        for (size_t drop = d % drops; bumps && drop < drops; drop += count) {
            double *bump = direction + design->count + each * drop;
            const double area = pow(surface_radius(&surfaces[drop]), 2);
            draw_bump(&surfaces[drop], options->bump_width, &random, bump);
            if (set.scale[d] == 0) set.scale[d] = area;
            dense_scale(each, area / set.scale[d], bump);
        }
    }
    surfaces_destroy(surfaces, drops);
    return set;
}

void perturbations_release(Perturbations *set) {
    FREE(set->origin, set->directions, set->scale);
}

void perturbation_apply(const Perturbations *set, size_t direction, double step, Design *design) {
    const double *along = set->directions + direction * set->size;
    memcpy(design->control, set->origin, design->count * sizeof *along);
    dense_add(design->count, step, along, design->control);
    design_set(design, design->control);
    dense_add(set->size - design->count, step, along + design->count, design->modes);
}

void perturbations_differentiate(const Perturbations *set, const Design *design, const double *gradient,
                                 const double *shape_gradient, double *derivative) {
    SCOPED double *by_mode =
        perturbations_have_bumps(design) ? design_mode_gradient(design, shape_gradient) : NULL;
    for (size_t d = 0; d < set->count; d++) {
        const double *along = set->directions + d * set->size;
        derivative[d] = dense_dot(design->count, gradient, along);
        if (by_mode) derivative[d] += dense_dot(set->size - design->count, by_mode, along + design->count);
    }
}
