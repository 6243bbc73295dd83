#include "model/parameter.h"

#include <math.h>

#include "base/vec3.h"

double parameter_get(const Parameter *parameter, double viscosity, const Fluid *fluid) {
    switch (parameter->kind) {
    case PARAMETER_TENSION:
        return viscosity / fluid->capillary;
    case PARAMETER_CAPILLARY:
        return fluid->capillary;
    case PARAMETER_VISCOSITY_RATIO:
        return fluid->viscosity_ratio;
    case PARAMETER_BUOYANCY:
        return viscosity * fluid->buoyancy[parameter->axis];
    case PARAMETER_ELASTICITY:
        return fluid->surfactant.elasticity;
    case PARAMETER_COVERAGE:
        return fluid->surfactant.coverage;
    default:
        return fluid->surfactant.diffusivity;
    }
}

void parameter_set(const Parameter *parameter, double viscosity, double value, Fluid *fluid) {
    switch (parameter->kind) {
    case PARAMETER_TENSION:
        fluid->capillary = viscosity / value;
        break;
    case PARAMETER_CAPILLARY:
        fluid->capillary = value;
        break;
    case PARAMETER_VISCOSITY_RATIO:
        fluid->viscosity_ratio = value;
        break;
    case PARAMETER_BUOYANCY:
        fluid->buoyancy[parameter->axis] = value / viscosity;
        break;
    case PARAMETER_ELASTICITY:
        fluid->surfactant.elasticity = value;
        break;
    case PARAMETER_COVERAGE:
        fluid->surfactant.coverage = value;
        break;
    default:
        fluid->surfactant.diffusivity = value;
    }
}

double parameter_size(const Parameter *parameter, double viscosity, const Fluid *fluid, double radius,
                      double time) {
    switch (parameter->kind) {
    case PARAMETER_TENSION:
        return viscosity * (isinf(fluid->capillary) ? radius / time : 1 / fluid->capillary);
    case PARAMETER_CAPILLARY:
        return fluid->capillary;
    case PARAMETER_VISCOSITY_RATIO:
        return 1 + fluid->viscosity_ratio;
    case PARAMETER_BUOYANCY:
        return viscosity * fmax(vec3_norm(vec3_from(fluid->buoyancy)), 4 / (radius * time));
    case PARAMETER_ELASTICITY:
        return fmax(fluid->surfactant.elasticity, 0.2);
    case PARAMETER_COVERAGE:
        return 0.3;
    case PARAMETER_DIFFUSIVITY:
        return fmax(fluid->surfactant.diffusivity, radius * radius / (6 * time));
    default:
        return radius;
    }
}
