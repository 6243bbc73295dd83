#include "optimize/parameters.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "model/scales.h"
#include "model/surfactant.h"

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

static double most_elasticity(const Problem *problem, const Parameter *parameter) {
    double most = INFINITY;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Surfactant *surfactant = &problem->fluids[drop].surfactant;
        /* With the coverage free as well, the limit moves, and problem_admits keeps it. */
        if (parameter->acts_on[drop] &&
            (surfactant->law == SURFACTANT_LINEAR || !problem_varies(problem, PARAMETER_COVERAGE)))
            most = fmin(most, surfactant_most_elasticity(surfactant));
    }
    return most;
}

static Status parameter_start(const Subject *subject, double *value, double *lower, double *upper) {
    const Problem *problem = subject->problem;
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const Parameter *parameter = &problem->parameters[i];
        const ParameterKind kind = parameter->kind;
        value[i] = kind == PARAMETER_CENTER
                       ? first_center(subject, parameter)
                       : parameter_get(parameter, problem->viscosity, &problem->fluids[parameter->drop]);
        if (kind != PARAMETER_CENTER && kind != PARAMETER_BUOYANCY)
            lower[i] = kind == PARAMETER_CAPILLARY ? MARGIN * value[i] : 0;
        if (kind == PARAMETER_VISCOSITY_RATIO) upper[i] = MOST_VISCOSITY_RATIO;
        if (kind == PARAMETER_COVERAGE) upper[i] = fmax(value[i], 1 - MARGIN);
        if (kind == PARAMETER_ELASTICITY)
            upper[i] = fmax(value[i], (1 - MARGIN) * most_elasticity(problem, parameter));
    }
    return STATUS_OK;
}

static void parameter_apply(const Subject *subject, const double *value) {
    const Problem *problem = subject->problem;
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const Parameter *parameter = &problem->parameters[i];
        if (parameter->kind == PARAMETER_CENTER) {
            const size_t mean = (3 * parameter->drop + parameter->axis) * subject->sphere->modes;
            subject->modes[mean] =
                subject->base[mean] + sqrt(4 * M_PI) * (value[i] - first_center(subject, parameter));
            continue;
        }
        for (size_t drop = 0; drop < problem->drops; drop++)
            if (parameter->acts_on[drop])
                parameter_set(parameter, problem->viscosity, value[i], &problem->fluids[drop]);
    }
}

static void parameter_gradient(const Subject *subject, const double *value, const Derivatives *derivatives,
                               double *gradient) {
    (void)value;
    memcpy(gradient, derivatives->by_parameter, subject->problem->parameter_count * sizeof *gradient);
}

static void parameter_scale(const Problem *problem, const Surface *surfaces, double *scale) {
    const double time = natural_time(problem, surfaces);
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const size_t drop = problem->parameters[i].drop;
        scale[i] = parameter_size(&problem->parameters[i], problem->viscosity, &problem->fluids[drop],
                                  surface_radius(&surfaces[drop]), time);
    }
}

/* No step takes away much more than half of a tension. */
static double parameter_longest_step(double norm) {
    return fmax(0.5, norm / 2);
}

static bool moves_centers(const Problem *problem) {
    return problem_varies(problem, PARAMETER_CENTER);
}

const Control parameter_control = {
    parameter_count,    parameter_name,  parameter_start,        parameter_apply,
    parameter_gradient, parameter_scale, parameter_longest_step, .moves_surfaces = moves_centers};
