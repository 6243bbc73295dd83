/* The repulsion that holds films open. */
#ifndef PHYSICS_REPULSION_H
#define PHYSICS_REPULSION_H

#include "physics/effects.h"

extern const Effect repulsion_effect;

bool repulsion_acts(const Fluid *fluid);

#endif
