#include "optimize/design.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/admissible.h"
#include "model/cost.h"
#include "model/scales.h"
#include "optimize/weights.h"
#include "surface/calculus.h"

static const Control *const CONTROLS[CONTROL_KINDS] = {[CONTROL_FLOW] = &amplitude_control,
                                                       [CONTROL_PARAMETERS] = &parameter_control,
                                                       [CONTROL_SPHEROID] = &spheroid_control,
                                                       [CONTROL_SHAPE] = &radial_control};

size_t design_control_count(const Problem *problem, ControlSet kinds) {
    size_t count = 0;
    for (ControlKind kind = 0; kind < CONTROL_KINDS; kind++)
        if (kinds & CONTROL_BIT(kind)) count += CONTROLS[kind]->count(problem);
    return count;
}

bool design_moves_surfaces(const Problem *problem, ControlSet kinds) {
    for (ControlKind kind = 0; kind < CONTROL_KINDS; kind++)
        if (kinds & CONTROL_BIT(kind) && CONTROLS[kind]->moves_surfaces &&
            CONTROLS[kind]->moves_surfaces(problem))
            return true;
    return false;
}

char *design_control_name(const Design *design, size_t control) {
    const ControlBlock *block = design->blocks;
    while (control >= block->first + block->count) block++;
    return block->kind->name(design->problem, control - block->first);
}

static Subject subject_of(const Design *design) {
    return (Subject){design->problem, design->sphere, design->base, design->modes};
}

Surface *design_surfaces(const Design *design) {
    Surface *surfaces = surfaces_create(design->sphere, design->problem->drops);
    surfaces_set(surfaces, design->problem->drops, design->modes);
    return surfaces;
}

static void complete_targets(const Design *design) {
    const Problem *problem = design->problem;
    if (problem->measurement_count == 0 && (problem_is_unsteady(problem) || !cost_has_adjoint(problem)))
        return;
    Surface *surface = surfaces_create(design->sphere, 1);
    SCOPED double *radius = SCRATCH(double, problem->drops);
    for (size_t drop = 0; drop < problem->drops; drop++) {
        surface_set(surface, design->base + 3 * design->sphere->modes * drop);
        if (problem->targets[drop].volume == 0) problem->targets[drop].volume = surface->volume;
        radius[drop] = surface_radius(surface);
    }
    for (size_t i = 0; i < problem->measurement_count; i++) {
        Measurement *measurement = &problem->measurements[i];
        measurement->unit = quantity_is_length(measurement->quantity) ? radius[measurement->drop] : 1;
    }
    surfaces_destroy(surface, 1);
}

static void settle_weights(const Design *design) {
    if (!memchr(design->problem->cost.automatic, true, COST_TERM_COUNT)) return;
    Surface *surfaces = design_surfaces(design);
    weights_settle(design->problem, surfaces);
    surfaces_destroy(surfaces, design->problem->drops);
}

static void start_fields(Design *design) {
    Problem *problem = design->problem;
    const size_t nodes = design->sphere->nodes;
    problem->first_fields = design->fields = NEW_ROWS(double, problem_field_rows(problem), nodes);
    for (size_t row = 0; row < problem_field_rows(problem); row++) {
        const Effect *effect = problem->fields[row / problem->drops];
        if (effect_acts(effect, &problem->fluids[row % problem->drops], &problem->far_field))
            for (size_t i = 0; i < nodes; i++) design->fields[row * nodes + i] = effect->field->first;
    }
}

/* A static problem keeps the fields' values at the nodes, which means nothing on a moved surface unless they
 * are all alike. */
Status design_check_uniform(const Design *design) {
    const size_t nodes = design->sphere->nodes;
    for (size_t i = 0; i < problem_field_rows(design->problem) * nodes; i++)
        if (fabs(design->fields[i] - design->fields[i - i % nodes]) > 1e-12 * fabs(design->fields[i]))
            return FAIL(STATUS_BAD_INPUT,
                        "a static case whose controls move the drops needs a uniform %s on each",
                        design->problem->fields[i / nodes / design->problem->drops]->field->name);
    return STATUS_OK;
}

Status design_create(Problem *problem, ControlSet kinds, const double *base, Design *design) {
    const size_t count = design_control_count(problem, kinds),
                 size = 3 * mode_count(problem->degree) * problem->drops;
    *design = (Design){.problem = problem,
                       .moves_surfaces = design_moves_surfaces(problem, kinds),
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
    complete_targets(design);
    settle_weights(design);
    start_fields(design);
    const Subject subject = subject_of(design);
    size_t first = 0;
    for (ControlKind kind = 0; kind < CONTROL_KINDS; kind++) {
        if (!(kinds & CONTROL_BIT(kind))) continue;
        const Control *control = CONTROLS[kind];
        design->blocks[design->block_count++] = (ControlBlock){control, first, control->count(problem)};
        if (control->start)
            TRY(control->start(&subject, design->control + first, design->lower + first,
                               design->upper + first));
        first += control->count(problem);
    }
    design_set(design, design->control);
    return STATUS_OK;
}

void design_release(Design *design) {
    sphere_destroy(design->sphere);
    FREE(design->base, design->modes, design->fields, design->control, design->lower, design->upper);
    *design = (Design){0};
}

Design design_copy(const Design *design, Problem *problem) {
    const size_t size = 3 * design->sphere->modes * problem->drops;
    Design copy = *design;
    copy.problem = problem;
    copy.sphere = sphere_create(design->sphere->degree);
    copy.base = DUPLICATE(double, design->base, size);
    copy.modes = DUPLICATE(double, design->modes, size);
    problem->first_fields = copy.fields =
        DUPLICATE(double, design->fields, problem_field_rows(problem) * copy.sphere->nodes);
    copy.control = DUPLICATE(double, design->control, design->count);
    copy.lower = DUPLICATE(double, design->lower, design->count);
    copy.upper = DUPLICATE(double, design->upper, design->count);
    return copy;
}

void design_regrid(Design *design, int degree, const double *base) {
    const size_t series = 3 * design->problem->drops, size = series * mode_count(degree);
    double *regridded = SCRATCH(double, size);
    modes_copy(series, base ? degree : design->sphere->degree, base ? base : design->base, degree, regridded);
    FREE(design->base, design->modes);
    Sphere *sphere = sphere_create(degree);
    double *fields = SCRATCH_ROWS(double, problem_field_rows(design->problem), sphere->nodes);
    sphere_resample(design->sphere, problem_field_rows(design->problem), design->fields, sphere, fields);
    free(design->fields);
    sphere_destroy(design->sphere);
    design->problem->first_fields = design->fields = fields;
    design->problem->degree = degree;
    design->sphere = sphere;
    design->base = regridded;
    design->modes = DUPLICATE(double, regridded, size);
    design_set(design, design->control);
}

void design_set(Design *design, const double *control) {
    memmove(design->control, control, design->count * sizeof *control);
    const Subject subject = subject_of(design);
    for (const ControlBlock *block = design->blocks; block < design->blocks + design->block_count; block++)
        block->kind->apply(&subject, design->control + block->first);
}

double design_scales(const Design *design, double *scale) {
    Surface *surfaces = design_surfaces(design);
    for (const ControlBlock *block = design->blocks; block < design->blocks + design->block_count; block++)
        block->kind->scale(design->problem, surfaces, scale + block->first);
    const double cost = cost_of_a_miss(design->problem, surfaces, natural_time(design->problem, surfaces));
    surfaces_destroy(surfaces, design->problem->drops);
    return cost;
}

Status design_check(const Design *design) {
    if (design->moves_surfaces && !problem_is_unsteady(design->problem)) TRY(design_check_uniform(design));
    Surface *surfaces = design_surfaces(design);
    const Status status = problem_admits(design->problem, surfaces);
    surfaces_destroy(surfaces, design->problem->drops);
    return status;
}

void design_warn(const Design *design) {
    Surface *surfaces = design_surfaces(design);
    problem_warn_of_targets(design->problem, surfaces);
    weights_warn(design->problem, surfaces);
    surfaces_destroy(surfaces, design->problem->drops);
}

double *design_mode_gradient(const Design *design, const double *shape_gradient) {
    const size_t drops = design->problem->drops, nodes = design->sphere->nodes,
                 size = 3 * design->sphere->modes;
    Surface *surfaces = design_surfaces(design);
    SCOPED double *force = SCRATCH(double, 3 * nodes);
    double *gradient = SCRATCH_ROWS(double, size, drops);
    for (size_t drop = 0; drop < drops; drop++, shape_gradient += nodes) {
        for (size_t i = 0; i < 3 * nodes; i++)
            force[i] = shape_gradient[i % nodes] * surfaces[drop].normal[i];
        surface_to_amount(&surfaces[drop], 3, force, gradient + size * drop);
    }
    surfaces_destroy(surfaces, drops);
    return gradient;
}

void design_gradient(const Design *design, const Derivatives *derivatives, double *gradient) {
    const Subject subject = subject_of(design);
    for (const ControlBlock *block = design->blocks; block < design->blocks + design->block_count; block++)
        block->kind->gradient(&subject, design->control + block->first, derivatives, gradient + block->first);
}

void design_static_gradient(const Design *design, const double *shape_gradient, const double *sensitivity,
                            double *gradient) {
    SCOPED double *by_knot = NEW(double, far_field_knots(&design->problem->far_field));
    SCOPED double *by_mode = design->moves_surfaces ? design_mode_gradient(design, shape_gradient) : NULL;
    cost_add_instant_to_knots(design->problem, 0, 1, sensitivity, by_knot);
    design_gradient(design, &(Derivatives){by_knot, sensitivity + design->problem->far_field.count, by_mode},
                    gradient);
}
