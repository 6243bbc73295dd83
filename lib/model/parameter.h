/* A number of the case that the optimiser may vary: a property of some drops, or where one starts. */
#ifndef MODEL_PARAMETER_H
#define MODEL_PARAMETER_H

#include <stdbool.h>
#include <stddef.h>

#include "stokes/fluid.h"

typedef enum {
    PARAMETER_TENSION,
    PARAMETER_CAPILLARY,
    PARAMETER_VISCOSITY_RATIO,
    PARAMETER_BUOYANCY,
    PARAMETER_ELASTICITY,
    PARAMETER_COVERAGE,
    PARAMETER_DIFFUSIVITY,
    PARAMETER_CENTER
} ParameterKind;

typedef struct {
    char *name;
    ParameterKind kind;
    size_t axis;   /* of a vector */
    bool *acts_on; /* [drops] */
    size_t drop;   /* the first of those */
} Parameter;

/* Both are in the case's units, for which they need the outer viscosity. Neither takes a centre. */
double parameter_get(const Parameter *parameter, double viscosity, const Fluid *fluid);
void parameter_set(const Parameter *parameter, double viscosity, double value, Fluid *fluid);

/* A change that would make much difference to a drop of this radius, over this time. */
double parameter_size(const Parameter *parameter, double viscosity, const Fluid *fluid, double radius,
                      double time);

#endif
