/* Plane walls as boundaries, and what any wall asks of a flow. */
#ifndef DOMAIN_WALL_H
#define DOMAIN_WALL_H

#include "domain/domain.h"

typedef struct {
    Boundary boundary; /* whose length is the wall's position */
    size_t axis;
    double side; /* 1 if the fluid lies above it, and -1 if below */
} Wall;

/* Fills in a wall among the domain's tables, and makes it a boundary. `which` names it: "the lower wall". */
void wall_add(Domain *domain, const char *which, size_t axis, double position, double side, Wall *wall);

/* Fails unless the keys lower and upper are in that order. */
Status walls_check_order(const char *origin, double lower, double upper);

/* Whether, up to the rounding of terms that cancel, the flow is the boundary's own velocity about a point.
 * That must be zero unless it may slide. The message goes on from "the flow". */
Status wall_admits(const Boundary *wall, bool may_slide, const SampledFlow *flow, Vec3 about);

#endif
