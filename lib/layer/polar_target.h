/* A point on or very near a surface, at which a layer potential is wanted. */
#ifndef LAYER_POLAR_TARGET_H
#define LAYER_POLAR_TARGET_H

#include "surface/nearest.h"

typedef struct {
    double point[3];
    double normal[3]; /* for the traction kernel */
    Foot foot;        /* from surface_nearest */
} PolarTarget;

#endif
