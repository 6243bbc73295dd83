/* The distance between drops. */
#ifndef SURFACE_GAP_H
#define SURFACE_GAP_H

#include "surface/surface.h"

typedef struct {
    double distance; /* 0 or negative when the drops touch or overlap */
    size_t drops[2]; /* rising */
} Gap;

/* The narrowest gap among count >= 2 sound surfaces, between the nodes too. Where drops overlap it is
 * that of some overlapping pair. */
Gap surfaces_gap(const Surface *surfaces, size_t count);

#endif
