/* The distance between drops, and from drops to walls. */
#ifndef SURFACE_GAP_H
#define SURFACE_GAP_H

#include "surface/ball_tree.h"
#include "surface/nearest.h"
#include "surface/wall.h"

typedef struct {
    double distance;  /* 0 or negative when the drops touch or overlap */
    size_t drops[2];  /* rising; the same drop twice if the gap is at a wall */
    const Wall *wall; /* or NULL */
} Gap;

/* The narrowest gap among sound surfaces and walls, between the nodes too; infinite for a lone drop. Where
 * some overlap it is that of one such pair. */
Gap surfaces_gap(const Surface *surfaces, size_t count, const Walls *walls);

/* Where two sound surfaces come nearest to each other. */
typedef struct {
    double distance; /* as in a Gap */
    Patch here, there;
} Contact;

Contact surfaces_contact(const Surface *surface, const Surface *other);
Contact wall_contact(const Surface *surface, const Wall *wall);

/* A new tree of the balls about the surfaces. */
BallTree *surfaces_tree(const Surface *surfaces, size_t count);

#endif
