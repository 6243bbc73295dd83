/* The distance between drops. */
#ifndef SURFACE_GAP_H
#define SURFACE_GAP_H

#include "surface/ball_tree.h"
#include "surface/nearest.h"

typedef struct {
    double distance; /* 0 or negative when the drops touch or overlap */
    size_t drops[2]; /* rising */
} Gap;

/* The narrowest gap among count >= 2 sound surfaces, between the nodes too. Where drops overlap it is
 * that of some overlapping pair. */
Gap surfaces_gap(const Surface *surfaces, size_t count);

/* Where two sound surfaces come nearest to each other. */
typedef struct {
    double distance; /* as in a Gap */
    Patch here, there;
} Contact;

Contact surfaces_contact(const Surface *surface, const Surface *other);

/* A new tree of the balls about the surfaces. */
BallTree *surfaces_tree(const Surface *surfaces, size_t count);

#endif
