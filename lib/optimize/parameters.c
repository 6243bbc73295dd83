/* The parameters of model/parameter.h as controls, in the problem's order. */
#include "optimize/control.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "model/scales.h"

static size_t parameter_count(const Problem *problem) {
    return problem->parameter_count;
}

static char *parameter_name(const Problem *problem, size_t index) {
    return memory_format("%s", problem->parameters[index].name);
}

static double first_center(const Subject *subject, const Parameter *parameter) {
    Surface *surface = surfaces_create(subject->sphere, 1);
    surface_set(surface, subject->base + 3 * subject->sphere->modes * parameter->drop);
    const double center = surface->centroid[parameter->axis];
    surfaces_destroy(surface, 1);
    return center;
}

/* A limit that is itself out of range is kept at this distance. */
static const double MARGIN = 1e-3;

/* The least of the limits that the property's own effect sets on the drops. */
static double limit_of(const Problem *problem, const Parameter *parameter) {
    const Effect *effect = parameter->effect;
    PropertySet varied = 0;
    for (size_t i = 0; i < effect_property_count(effect); i++)
        if (problem_varies(problem, &effect->properties[i])) varied |= 1U << i;
    double most = INFINITY;
    for (size_t drop = 0; drop < problem->drops; drop++)
        if (parameter->acts_on[drop])
            most = fmin(most, parameter->property->limit(
                                  problem->fluids[drop].values + effect_slot(effect, NULL), varied));
    return most;
}

static Status parameter_start(const Subject *subject, double *value, double *lower, double *upper) {
    const Problem *problem = subject->problem;
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const Parameter *parameter = &problem->parameters[i];
        const Property *property = parameter->property;
        if (!property) {
            value[i] = first_center(subject, parameter);
            continue;
        }
        value[i] = property_convert(property, problem->viscosity,
                                    problem->fluids[parameter->drop].values[parameter_slot(parameter)]);
        const Range *range = &property->range;
        lower[i] = range->low + (range->above_low ? MARGIN * (value[i] - range->low) : 0);
        upper[i] =
            property->limit ? fmax(value[i], (1 - MARGIN) * limit_of(problem, parameter)) : range->high;
    }
    return STATUS_OK;
}

static void parameter_apply(const Subject *subject, const double *value) {
    const Problem *problem = subject->problem;
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const Parameter *parameter = &problem->parameters[i];
        if (!parameter->property) {
            const size_t mean = (3 * parameter->drop + parameter->axis) * subject->sphere->modes;
            subject->modes[mean] =
                subject->base[mean] + sqrt(4 * M_PI) * (value[i] - first_center(subject, parameter));
            continue;
        }
        for (size_t drop = 0; drop < problem->drops; drop++)
            if (parameter->acts_on[drop])
                problem->fluids[drop].values[parameter_slot(parameter)] =
                    property_convert(parameter->property, problem->viscosity, value[i]);
    }
}

static void parameter_gradient(const Subject *subject, const double *value, const Derivatives *derivatives,
                               double *gradient) {
    (void)value;
    memcpy(gradient, derivatives->by_parameter, subject->problem->parameter_count * sizeof *gradient);
}

static void parameter_scale(const Problem *problem, const Surface *surfaces, double *scale) {
    const double time = natural_time(problem, surfaces);
    for (size_t i = 0; i < problem->parameter_count; i++)
        scale[i] = parameter_size(problem, &problem->parameters[i], surfaces, time);
}

/* No step takes away much more than half of a tension. */
static double parameter_longest_step(double norm) {
    return fmax(0.5, norm / 2);
}

static bool moves_centers(const Problem *problem) {
    return problem_varies(problem, NULL);
}

const Control parameter_control = {
    parameter_count,    parameter_name,  parameter_start,        parameter_apply,
    parameter_gradient, parameter_scale, parameter_longest_step, .moves_surfaces = moves_centers};
