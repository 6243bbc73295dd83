#ifndef PHYSICS_BUOYANCY_H
#define PHYSICS_BUOYANCY_H

#include "physics/effect.h"

extern const Effect buoyancy_effect;

#endif
