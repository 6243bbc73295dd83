#include "surface/feet.h"

#include "base/memory.h"

/* Slower than the vector loop, but it always goes downhill. */
static void descend(const Surface *surface, Vec3 point, Approach *approach) {
    const double angle = 1e-6;
    Patch patch = surface_node_patch(surface, approach->node);
    approach->distance = surface_nearest(surface, point, angle, &patch).distance;
    approach->normal = patch.normal;
    approach->place = sphere_place(patch.theta, patch.phi);
}

Approach *surface_approaches(const Surface *surface, size_t count, const double *points, double range,
                             double precision, size_t *found) {
    Approach *approaches = SCRATCH(Approach, count);
    const double ball = pow(surface->reach + range, 2);
    size_t tried = 0;
    for (size_t i = 0; i < count; i++) {
        const Vec3 apart = vec3_sub(vec3_at(points, count, i), vec3_from(surface->centroid));
        if (vec3_dot(apart, apart) <= ball) approaches[tried++].index = i;
    }
    ISA_CHOOSE(find_feet)(surface, precision, count, points, tried, approaches);
    *found = 0;
    for (Approach *each = approaches; each < approaches + tried; each++) {
        if (isnan(each->distance)) descend(surface, vec3_at(points, count, each->index), each);
        if (each->distance <= range) approaches[(*found)++] = *each;
    }
    return approaches;
}

void approaches_lay(const Sphere *sphere, size_t count, const Approach *approaches, const double *amounts,
                    double *modes) {
    ISA_CHOOSE(lay_amounts)(sphere, count, approaches, amounts, modes);
}
