#include "model/sensitivity.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "model/surfactant.h"
#include "surface/calculus.h"

/* A change of tension[nodes] does work against the adjoint flow's dilation. Its mean pressure does none, and
 * is taken out, since on a nearly round drop its quadrature's error would swamp the rest. */
static double by_tension(const DropAdjoint *adjoint, const double *change) {
    const Surface *surface = adjoint->surface;
    const size_t nodes = surface->sphere->nodes;
    double sum = 0, pressure = 0;
    for (size_t i = 0; i < nodes; i++) {
        sum -= surface->weight[i] * change[i] * gradient_trace(adjoint->gradient, nodes, i);
        pressure += surface->weight[i] * change[i] * surface->curvature[i] / surface->area;
    }
    return sum + pressure * surface_inner_product(surface, adjoint->velocity, surface->normal);
}

static double by_amplitude(const Flow *flow, const DropAdjoint *adjoint) {
    const Surface *surface = adjoint->surface;
    const size_t nodes = surface->sphere->nodes;
    double *values = NEW(double, 3 * nodes);
    if (flow_is_tension(flow)) formula_series(&flow->tension, 0, (Vec3){0}, nodes, surface->points, values);
    flow_add_velocity(flow, 1, nodes, surface->points, values);
    const double sum = flow_is_tension(flow) ? by_tension(adjoint, values)
                                             : -surface_inner_product(surface, adjoint->density, values);
    free(values);
    return sum;
}

static double by_law(ParameterKind kind, const Fluid *fluid, const DropAdjoint *adjoint) {
    const size_t nodes = adjoint->surface->sphere->nodes;
    double *change = SCRATCH(double, nodes);
    for (size_t i = 0; i < nodes; i++) {
        const TensionFactor factor =
            surfactant_factor(&fluid->surfactant, adjoint->tension ? adjoint->tension->concentration[i] : 0);
        change[i] = kind == PARAMETER_ELASTICITY ? factor.by_elasticity
                    : kind == PARAMETER_COVERAGE ? factor.by_coverage
                                                 : factor.value;
    }
    const double sum = by_tension(adjoint, change);
    free(change);
    return sum;
}

static double by_property(const Parameter *parameter, double viscosity, const Fluid *fluid,
                          const DropAdjoint *adjoint) {
    const Surface *surface = adjoint->surface;
    double drift[3];
    switch (parameter->kind) {
    case PARAMETER_TENSION:
        return by_law(parameter->kind, fluid, adjoint) / viscosity;
    case PARAMETER_CAPILLARY:
        return -by_law(parameter->kind, fluid, adjoint) / pow(fluid->capillary, 2);
    case PARAMETER_ELASTICITY:
    case PARAMETER_COVERAGE:
        return by_law(parameter->kind, fluid, adjoint) / fluid->capillary;
    case PARAMETER_VISCOSITY_RATIO:
        return -surface_inner_product(surface, adjoint->velocity, adjoint->inner);
    case PARAMETER_BUOYANCY:
        surface_drop_velocity(surface, adjoint->velocity, drift);
        return surface->volume * drift[parameter->axis] / viscosity;
    case PARAMETER_DIFFUSIVITY:
        return adjoint->surfactant_gradient
                   ? -surface_inner_product(surface, adjoint->tension->concentration_gradient,
                                            adjoint->surfactant_gradient)
                   : 0;
    default:
        return 0;
    }
}

void sensitivity_of_drop(const Problem *problem, size_t drop, const DropAdjoint *adjoint,
                         double *sensitivity) {
    for (size_t i = 0; i < problem->far_field.count; i++)
        *sensitivity++ = by_amplitude(&problem->far_field.flows[i], adjoint);
    for (size_t i = 0; i < problem->parameter_count; i++) {
        const Parameter *parameter = &problem->parameters[i];
        sensitivity[i] = parameter->acts_on[drop]
                             ? by_property(parameter, problem->viscosity, &problem->fluids[drop], adjoint)
                             : 0;
    }
}

void sensitivity_of_center(const Problem *problem, size_t drop, const Surface *surface, const double *load,
                           const double *pull, double *by_parameter) {
    const size_t nodes = surface->sphere->nodes;
    for (size_t index = 0; index < problem->parameter_count; index++) {
        const Parameter *parameter = &problem->parameters[index];
        if (parameter->kind != PARAMETER_CENTER || parameter->drop != drop) continue;
        const size_t start = parameter->axis * nodes;
        for (size_t i = 0; i < nodes; i++)
            by_parameter[index] +=
                surface->weight[i] * (load[i] * surface->normal[start + i] + (pull ? pull[start + i] : 0));
    }
}
