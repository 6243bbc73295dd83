/* The repulsion that holds films open. */
#ifndef PHYSICS_REPULSION_H
#define PHYSICS_REPULSION_H

#include "physics/effect.h"

extern const Effect repulsion_effect;

#endif
