/* The nearest points of a surface to many others at once. */
#ifndef SURFACE_FEET_H
#define SURFACE_FEET_H

#include "surface/nearest.h"

/* A point, and the nearest one of the surface. */
typedef struct {
    size_t index;    /* of the point */
    size_t node;     /* the surface's nearest */
    double distance; /* negative inside */
    Vec3 normal;     /* of the surface there */
    Vec3 place;      /* where that is on the unit sphere */
} Approach;

/* A new array [*found], for those of points[3][count] that lie within the range. Over the
 * drop's size, a distance errs by about the precision, and a normal by its power 2/3. */
Approach *surface_approaches(const Surface *surface, size_t count, const double *points, double range,
                             double precision, size_t *found);

static inline Patch surface_patch_at(const Surface *surface, Vec3 place) {
    return surface_patch(surface, atan2(hypot(place.x, place.y), place.z), atan2(place.y, place.x));
}

/* Between the angles and the point of the unit sphere. */
static inline Vec3 sphere_place(double theta, double phi) {
    return (Vec3){sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)};
}

/* Adds to modes[modes] the harmonics of amounts[count] that lie at those places. */
void approaches_lay(const Sphere *sphere, size_t count, const Approach *approaches, const double *amounts,
                    double *modes);

/* The rest are the vector loops behind those. */

/* Newton's method from the nearest node, for the points that approaches[count] name among points[3][stride].
 * Where it does not converge, the distance is NaN. */
typedef void FindFeet(const Surface *surface, double precision, size_t stride, const double *points,
                      size_t count, Approach *approaches);
ISA_DECLARE(FindFeet, find_feet);

typedef void LayAmounts(const Sphere *sphere, size_t count, const Approach *approaches, const double *amounts,
                        double *modes);
ISA_DECLARE(LayAmounts, lay_amounts);

#endif
