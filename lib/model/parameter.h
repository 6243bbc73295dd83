/* A number of the case that the optimiser may vary: a property of some drops, or where one starts. */
#ifndef MODEL_PARAMETER_H
#define MODEL_PARAMETER_H

#include "physics/effects.h"

typedef struct {
    char *name;
    const Effect *effect;
    const Property *property; /* of that effect; NULL for a centre */
    size_t axis;              /* of a vector */
    bool *acts_on;            /* [drops] */
    size_t drop;              /* the first of those */
} Parameter;

/* Where a property's number lies among the Fluid's values, and among its own effect's. */
static inline size_t parameter_slot(const Parameter *parameter) {
    return effect_slot(parameter->effect, parameter->property) + parameter->axis;
}

static inline size_t parameter_own_slot(const Parameter *parameter) {
    return parameter_slot(parameter) - effect_slot(parameter->effect, NULL);
}

#endif
