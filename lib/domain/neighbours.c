#include "domain/neighbours.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/extent.h"

Neighbours neighbours_create(const Domain *domain, const Surface *surfaces, size_t drops) {
    SCOPED Ball *balls = SCRATCH(Ball, drops);
    for (size_t i = 0; i < drops; i++) {
        const double *center = surfaces[i].centroid;
        balls[i] = (Ball){{center[0], center[1], center[2]}, surfaces[i].reach, i};
    }
    return (Neighbours){domain, surfaces, drops, image_tree_create(drops, balls, &domain->lattice)};
}

/* From the balls about the drops or, where those are close, from their reach along the line between them. */
static double least_gap(const Surface *surface, const Surface *other, Vec3 direction, double distance) {
    const double gap = distance - surface->reach - other->reach;
    if (gap > fmin(surface->reach, other->reach) / 4 || distance == 0) return gap;
    return distance - surface_reach_along(surface, direction) -
           surface_reach_along(other, vec3_scale(-1, direction));
}

Neighbour *neighbours_find(const Neighbours *neighbours, size_t drop, double range, size_t *count) {
    const Domain *domain = neighbours->domain;
    const Vec3 centroid = vec3_from(neighbours->surfaces[drop].centroid);
    const double reach = neighbours->surfaces[drop].reach;
    size_t met = 0;
    SCOPED BallImage *images = image_tree_find(&neighbours->tree, centroid, reach + range, &met);
    Neighbour *found = SCRATCH(Neighbour, met + domain->boundary_count);
    *count = 0;
    for (size_t i = 0; i < met; i++) {
        if (image_is(&images[i], drop)) continue;
        const Surface *other = &neighbours->surfaces[images[i].index];
        const Vec3 apart = vec3_sub(vec3_add(vec3_from(other->centroid), images[i].shift), centroid);
        const double distance = vec3_norm(apart);
        const Vec3 direction = vec3_scale(1 / distance, apart);
        const double gap = least_gap(&neighbours->surfaces[drop], other, direction, distance);
        if (gap <= range)
            found[(*count)++] =
                (Neighbour){other, NULL, images[i].index, direction, distance, gap, 0, images[i].shift};
    }
    for (size_t i = 0; i < domain->boundary_count; i++) {
        const Boundary *boundary = domain->boundaries[i];
        const BoundaryFoot foot = boundary->nearest(boundary, centroid);
        if (foot.distance - reach <= range)
            found[(*count)++] = (Neighbour){NULL,
                                            boundary,
                                            drop,
                                            vec3_scale(-1, foot.normal),
                                            foot.distance,
                                            foot.distance - reach,
                                            .evenness = foot.evenness};
    }
    return found;
}

Contact neighbour_contact(const Surface *surface, const Neighbour *neighbour) {
    if (neighbour->boundary) return neighbour->boundary->contact(neighbour->boundary, surface);
    SCOPED_BY(surface_moved_release) Surface image = surface_moved(neighbour->surface, neighbour->shift);
    return surfaces_contact(surface, &image);
}

/* Narrows the gap to the least of the true ones or, unless `exact`, of their bounds. */
static void narrow(const Neighbours *neighbours, bool exact, Gap *gap) {
    /* It spares a regular lattice from measuring thousands of equal gaps. */
    const double allowance = 1 - 1e-5;
    for (size_t drop = 0; drop < neighbours->drops && (!exact || gap->distance > 0); drop++) {
        size_t count = 0;
        SCOPED Neighbour *found = neighbours_find(neighbours, drop, gap->distance, &count);
        for (const Neighbour *other = found; other < found + count; other++) {
            const bool known = drop == gap->drops[0] && other->drop == gap->drops[1] &&
                               other->boundary == gap->boundary &&
                               vec3_norm(vec3_sub(other->shift, gap->shift)) == 0;
            if (other->drop < drop || (exact && (known || other->least_gap > allowance * gap->distance)))
                continue;
            const double distance =
                exact ? neighbour_contact(&neighbours->surfaces[drop], other).distance : other->least_gap;
            if (distance < gap->distance)
                *gap = (Gap){distance, {drop, other->drop}, other->boundary, other->shift};
        }
    }
}

Gap narrowest_gap(const Domain *domain, const Surface *surfaces, size_t drops) {
    const Neighbours neighbours = neighbours_create(domain, surfaces, drops);
    /* A drop's own image is nearer than an edge. */
    Gap gap = {.distance = lattice_exists(&domain->lattice) ? vec3_norm(domain->lattice.edge[0]) : INFINITY};
    narrow(&neighbours, false, &gap);
    if (isfinite(gap.distance)) {
        /* The pair with the least bound has a gap that rules out most others. */
        const Neighbour other = {.surface = gap.boundary ? NULL : &surfaces[gap.drops[1]],
                                 .boundary = gap.boundary,
                                 .shift = gap.shift};
        gap.distance = neighbour_contact(&surfaces[gap.drops[0]], &other).distance;
        narrow(&neighbours, true, &gap);
    }
    neighbours_release(&neighbours);
    /* Newton's method stops about this far short, so surfaces that close are taken to touch. */
    const double precision = 1e-9 * fmin(surfaces[gap.drops[0]].reach, surfaces[gap.drops[1]].reach);
    if (fabs(gap.distance) < precision) gap.distance = 0;
    return gap;
}
