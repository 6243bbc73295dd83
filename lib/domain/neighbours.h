/* What lies near a drop: other drops, periodic images, its own too, and the domain's boundaries. */
#ifndef DOMAIN_NEIGHBOURS_H
#define DOMAIN_NEIGHBOURS_H

#include "domain/domain.h"
#include "layer/images.h"

typedef struct {
    const Domain *domain;
    const Surface *surfaces;
    size_t drops;
    ImageTree tree;
} Neighbours;

/* It borrows the domain and the sound surfaces[drops], which must not change. */
Neighbours neighbours_create(const Domain *domain, const Surface *surfaces, size_t drops);

static inline void neighbours_release(const Neighbours *neighbours) {
    image_tree_release(&neighbours->tree);
}

typedef struct {
    const Surface *surface;   /* if it is a drop; or else NULL, */
    const Boundary *boundary; /* and this is not */
    size_t drop;              /* its number; at a boundary, that of the drop whose neighbour it is */
    Vec3 direction;           /* from the centroid, to its centroid or to the foot on the boundary */
    double distance;          /* likewise */
    double least_gap;         /* a lower bound */
    double evenness;          /* as at that foot; 0 for a drop */
    Vec3 shift;               /* from the surface to its image that is the neighbour */
} Neighbour;

/* A new array [*count] of the drop's neighbours whose least gap is within the range, in an order that the
 * positions fix. In a periodic domain the range must be finite. Any thread may call it. */
Neighbour *neighbours_find(const Neighbours *neighbours, size_t drop, double range, size_t *count);

/* The nearest points of a drop's surface and its neighbour. */
Contact neighbour_contact(const Surface *surface, const Neighbour *neighbour);

typedef struct {
    double distance;          /* 0 or negative where they touch or overlap */
    size_t drops[2];          /* rising; the same drop twice at a boundary or its own image */
    const Boundary *boundary; /* or NULL */
    Vec3 shift;               /* of the second drop */
} Gap;

/* The narrowest gap of all, between the nodes too; infinite for a lone drop in free space. Where some overlap
 * it is that of one such pair. */
Gap narrowest_gap(const Domain *domain, const Surface *surfaces, size_t drops);

#endif
