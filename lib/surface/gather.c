#include "surface/gather.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/gap.h"

/* A milder gathering does not pay for the harmonics that it adds to the surface. */
static const double MILDEST = 0.7;

/* The factor for a film of thickness h between surfaces whose mean curvatures add up to k. The flow in it is
 * as singular as a source at the depth w = sqrt(2 h / k), the film's width. Gathering draws that source
 * inwards and pushes the centre outwards, and the series converges fastest when both are equally deep. */
static double best_factor(const Contact *contact) {
    const double curvature = patch_mean_curvature(&contact->here) + patch_mean_curvature(&contact->there);
    if (!(curvature > 0 && contact->distance > 0)) return 1;
    const double width = sqrt(2 * contact->distance / curvature);
    return sqrt(tanh(width / sqrt(contact->here.jacobian) / 2));
}

typedef struct {
    const Surface *surfaces;
    size_t drop;
    Gathering best;
    double second_factor; /* of the next thinnest film */
} Search;

static void add_film(Search *search, Contact contact) {
    const double factor = best_factor(&contact);
    search->second_factor = fmin(search->second_factor, fmax(factor, search->best.factor));
    if (factor < search->best.factor)
        search->best = (Gathering){contact.here.theta, contact.here.phi, factor};
}

static void consider(void *context, size_t other) {
    Search *search = context;
    if (other != search->drop)
        add_film(search, surfaces_contact(&search->surfaces[search->drop], &search->surfaces[other]));
}

bool gather_plan(const Surface *surfaces, size_t count, const Walls *walls, Gathering *gatherings) {
    BallTree *tree = surfaces_tree(surfaces, count);
    bool any = false;
    for (size_t drop = 0; drop < count; drop++) {
        Search search = {surfaces, drop, {0, 0, 1}, 1};
        ball_tree_search(tree, &(Ball){vec3_from(surfaces[drop].centroid), 2 * surfaces[drop].reach},
                         consider, &search);
        for (size_t i = 0; i < walls->count; i++)
            add_film(&search, wall_contact(&surfaces[drop], &walls->wall[i]));
        /* A second film, which may lie opposite, must come off no worse than the first. */
        search.best.factor /= search.second_factor;
        if (search.best.factor > MILDEST) search.best.factor = 1;
        gatherings[drop] = search.best;
        any |= search.best.factor < 1;
    }
    ball_tree_destroy(tree);
    return any;
}

static Vec3 on_sphere(double theta, double phi) {
    return (Vec3){sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)};
}

/* Multiplies the tangent of half the angle from the pole by the factor. */
static Vec3 moebius(Vec3 pole, double factor, Vec3 point) {
    const double cosine = vec3_dot(point, pole), near = 1 + cosine, far = factor * factor * (1 - cosine);
    return vec3_scale(1 / (near + far),
                      vec3_step(vec3_scale(near - far, pole), 2 * factor, vec3_tangential(point, pole)));
}

void gather_surface(const Surface *surface, const Gathering *gathering, const Sphere *sphere, double *modes) {
    if (gathering->factor == 1) {
        modes_copy(3, surface->sphere->degree, surface->modes, sphere->degree, modes);
        return;
    }
    const Vec3 pole = on_sphere(gathering->theta, gathering->phi);
    double *points = SCRATCH(double, 3 * sphere->nodes);
#pragma omp parallel for
    for (size_t node = 0; node < sphere->nodes; node++) {
        const Vec3 s = moebius(pole, gathering->factor, sphere_point(sphere, node));
        vec3_put(points, sphere->nodes, node,
                 surface_patch(surface, atan2(hypot(s.x, s.y), s.z), atan2(s.y, s.x)).point);
    }
    sphere_analyze(sphere, 3, points, modes);
    free(points);
}
