#include "optimize/design.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "evolve/timeline.h"
#include "evolve/watch.h"
#include "layer/layer.h"
#include "optimize/radial.h"
#include "optimize/spheroid.h"
#include "surface/gap.h"

size_t design_control_count(const Problem *problem, ControlKind kind) {
    if (kind == CONTROL_SPHEROID) return problem->drops * SPHEROID_CONTROLS;
    if (kind == CONTROL_SHAPE) return problem->drops * radial_controls(problem->degree);
    size_t count = 0;
    for (size_t f = 0; f < problem->far_field.count; f++)
        if (problem->far_field.flows[f].control) count += problem->far_field.flows[f].knots;
    return count;
}

Surface *design_surfaces(const Design *design) {
    Surface *surfaces = surfaces_create(design->sphere, design->problem->drops);
    surfaces_set(surfaces, design->problem->drops, design->modes);
    return surfaces;
}

static void default_target_volumes(const Design *design) {
    Surface *surface = surfaces_create(design->sphere, 1);
    for (size_t drop = 0; design->problem->cost.volume != 0 && drop < design->problem->drops; drop++) {
        Target *target = &design->problem->targets[drop];
        surface_set(surface, design->base + 3 * design->sphere->modes * drop);
        if (target->volume == 0) target->volume = surface->volume;
    }
    surfaces_destroy(surface, 1);
}

static void take_amplitudes(Design *design) {
    const FarField *far_field = &design->problem->far_field;
    size_t i = 0;
    for (const Flow *flow = far_field->flows; i < design->count; flow++)
        for (size_t knot = 0; flow->control && knot < flow->knots; knot++, i++) {
            design->control[i] = flow->amplitude[knot];
            design->lower[i] = flow->lower;
            design->upper[i] = flow->upper;
        }
}

static Status take_spheroids(Design *design) {
    const size_t modes = design->sphere->modes;
    for (size_t drop = 0; drop < design->problem->drops; drop++)
        if (!spheroid_recognize(modes, design->base + 3 * modes * drop,
                                design->control + SPHEROID_CONTROLS * drop))
            return FAIL(
                STATUS_BAD_INPUT,
                "optimize.control = spheroid, but drop '%s' is not one: make two of its axes equal, or use "
                "control = shape",
                design->problem->names[drop]);
    design_set(design, design->control);
    return STATUS_OK;
}

Status design_create(Problem *problem, ControlKind kind, const double *base, Design *design) {
    const size_t count = design_control_count(problem, kind),
                 size = 3 * mode_count(problem->degree) * problem->drops;
    *design = (Design){.problem = problem,
                       .kind = kind,
                       .sphere = sphere_create(problem->degree),
                       .base = DUPLICATE(double, base, size),
                       .modes = DUPLICATE(double, base, size),
                       .count = count,
                       .control = NEW(double, count),
                       .lower = NEW(double, count),
                       .upper = NEW(double, count)};
    for (size_t i = 0; i < count; i++) {
        design->lower[i] = -INFINITY;
        design->upper[i] = INFINITY;
    }
    default_target_volumes(design);
    if (kind == CONTROL_FLOW) take_amplitudes(design);
    return kind == CONTROL_SPHEROID ? take_spheroids(design) : STATUS_OK;
}

void design_release(Design *design) {
    sphere_destroy(design->sphere);
    free(design->base);
    free(design->modes);
    free(design->control);
    free(design->lower);
    free(design->upper);
    *design = (Design){0};
}

void design_set(Design *design, const double *control) {
    const Problem *problem = design->problem;
    memmove(design->control, control, design->count * sizeof *control);
    if (design->kind == CONTROL_FLOW) {
        for (size_t f = 0; f < problem->far_field.count; f++) {
            const Flow *flow = &problem->far_field.flows[f];
            for (size_t knot = 0; flow->control && knot < flow->knots; knot++)
                flow->amplitude[knot] = *control++;
        }
        return;
    }
    const size_t size = 3 * design->sphere->modes, each = design->count / problem->drops;
    for (size_t drop = 0; drop < problem->drops; drop++, control += each)
        if (design->kind == CONTROL_SPHEROID)
            spheroid_modes(design->sphere->modes, design->base + size * drop, control,
                           design->modes + size * drop);
        else
            radial_modes(design->sphere, design->base + size * drop, control, design->modes + size * drop);
}

static Status check_surfaces(const Problem *problem, const Surface *surfaces) {
    size_t sound = 0;
    while (sound < problem->drops && surface_is_sound(&surfaces[sound])) sound++;
    if (watch_soundness(problem, sound) != STATUS_OK) return STATUS_BAD_INPUT;
    if (problem->drops == 1) return STATUS_OK;
    const Gap gap = surfaces_gap(surfaces, problem->drops);
    if (gap.distance > 0) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "drops '%s' and '%s' overlap or touch: move them apart, or make them smaller",
                problem->names[gap.drops[0]], problem->names[gap.drops[1]]);
}

Status design_check(const Design *design) {
    Surface *surfaces = design_surfaces(design);
    const Status status = check_surfaces(design->problem, surfaces);
    surfaces_destroy(surfaces, design->problem->drops);
    return status;
}

/* Spreads dJ / d amplitude at one time over the knots. */
static void add_to_knots(const Problem *problem, double time, double weight, const double *sensitivity,
                         double *gradient) {
    const double phase = problem_phase(problem, time);
    for (size_t f = 0; f < problem->far_field.count; f++) {
        const Flow *flow = &problem->far_field.flows[f];
        const double rate = sensitivity[f] + problem->cost.effort * flow_amplitude(flow, phase);
        for (size_t knot = 0; flow->control && knot < flow->knots; knot++)
            *gradient++ += weight * rate * flow_knot_weight(flow, knot, phase);
    }
}

double *design_mode_gradient(const Design *design, const double *shape) {
    const size_t drops = design->problem->drops, nodes = design->sphere->nodes,
                 size = 3 * design->sphere->modes;
    Surface *surfaces = design_surfaces(design);
    double *force = SCRATCH(double, 3 * nodes), *gradient = SCRATCH_ROWS(double, size, drops);
    for (size_t drop = 0; drop < drops; drop++, shape += nodes) {
        for (size_t i = 0; i < 3 * nodes; i++) force[i] = shape[i % nodes] * surfaces[drop].normal[i];
        layer_expand(&surfaces[drop], force, gradient + size * drop);
    }
    free(force);
    surfaces_destroy(surfaces, drops);
    return gradient;
}

void design_static_gradient(const Design *design, const double *shape, const double *sensitivity,
                            double *gradient) {
    const Problem *problem = design->problem;
    const size_t size = 3 * design->sphere->modes, each = design->count / problem->drops;
    memset(gradient, 0, design->count * sizeof *gradient);
    if (design->kind == CONTROL_FLOW) {
        add_to_knots(problem, 0, 1, sensitivity, gradient);
        return;
    }
    double *mode_gradient = design_mode_gradient(design, shape);
    for (size_t drop = 0; drop < problem->drops; drop++, gradient += each)
        if (design->kind == CONTROL_SPHEROID)
            spheroid_gradient(design->sphere->modes, design->control + each * drop,
                              mode_gradient + size * drop, gradient);
        else
            radial_gradient(design->sphere, design->base + size * drop, mode_gradient + size * drop,
                            gradient);
    free(mode_gradient);
}

void design_add_step_gradient(const Design *design, double from, double to, const double *sensitivity,
                              double *gradient) {
    const Problem *problem = design->problem;
    const Scheme *scheme = scheme_of(problem->time.method);
    for (size_t s = 0; s < scheme->stages; s++)
        add_to_knots(problem, from + scheme->offset[s] * (to - from), scheme->weight[s] * (to - from),
                     sensitivity + s * problem->far_field.count, gradient);
}
