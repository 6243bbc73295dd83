/* The table of effects, and where their properties lie in a Fluid. */
#ifndef PHYSICS_EFFECTS_H
#define PHYSICS_EFFECTS_H

#include "physics/effect.h"

extern const Effect *const EFFECTS[];
extern const size_t EFFECT_COUNT;

size_t effect_property_count(const Effect *effect);

/* The index in Fluid.values of a property's first number or, for NULL, of the effect's. */
size_t effect_slot(const Effect *effect, const Property *property);

/* Whether the fluid's properties switch it on; and whether it also has a section to drive it, if it needs
 * one. */
bool effect_is_on(const Effect *effect, const Fluid *fluid);
bool effect_acts(const Effect *effect, const Fluid *fluid, const FarField *far_field);

/* Between a property's value and what a Fluid holds of it, either way. */
static inline double property_convert(const Property *property, double viscosity, double value) {
    return property->inverse ? viscosity / value : value;
}

#endif
