#include "surface/neck.h"

#include "surface/nearest.h"

/* Two sides face each other across the drop if their normals' product is below this. */
static const double FACING = -0.7;

static bool is_saddle(const Surface *surface, size_t node) {
    const Vec3 form = vec3_at(surface->second_form, surface->sphere->nodes, node);
    return form.x * form.z < form.y * form.y;
}

/* The radius of the largest ball within the drop that touches it at this node, as far as the nodes of the
 * facing side show. */
static double inner_radius(const Surface *surface, size_t node) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 point = vec3_at(surface->points, nodes, node), normal = vec3_at(surface->normal, nodes, node);
    double radius = INFINITY;
    for (size_t other = 0; other < nodes; other++) {
        if (vec3_dot(normal, vec3_at(surface->normal, nodes, other)) > FACING) continue;
        const Vec3 chord = vec3_sub(point, vec3_at(surface->points, nodes, other));
        if (vec3_dot(chord, normal) > 0)
            radius = fmin(radius, vec3_dot(chord, chord) / (2 * vec3_dot(chord, normal)));
    }
    return radius;
}

/* A saddle, the side that faces it, and half the distance between them. */
typedef struct {
    Patch here, facing;
    double radius;
} Waist;

/* Follows the inward normal to the facing side, from a guess at both that and the radius. */
static Waist waist_at(const Surface *surface, Patch here, const Waist *guess) {
    Waist waist = {here, guess->facing, guess->radius};
    for (int round = 0; round < 3; round++) {
        const Foot foot = surface_nearest(surface, vec3_step(here.point, -2 * waist.radius, here.normal),
                                          ROUGH_FOOT, &waist.facing);
        waist.radius -= foot.distance / 2;
    }
    if (!(waist.radius > 0 && patch_gauss_curvature(&here) < 0 &&
          vec3_dot(here.normal, waist.facing.normal) < FACING))
        waist.radius = INFINITY;
    return waist;
}

/* Walks to the thinnest place nearby, in steps that halve whenever no neighbour is thinner. */
static double thinnest_beside(const Surface *surface, Waist waist) {
    enum { MOST_MOVES = 40 };
    double step = M_PI / (double)surface->sphere->rings / 2;
    for (int move = 0; move < MOST_MOVES && step > 2e-3 && isfinite(waist.radius); move++) {
        Waist best = waist;
        for (int way = 0; way < 4; way++) {
            const double offset[2] = {step * cos(way * M_PI / 2), step * sin(way * M_PI / 2)};
            const Waist trial = waist_at(surface, surface_patch_beside(surface, &waist.here, offset), &waist);
            if (trial.radius < best.radius) best = trial;
        }
        if (best.radius == waist.radius) step /= 2;
        waist = best;
    }
    return waist.radius;
}

double surface_neck(const Surface *surface, double widest) {
    /* A saddle that is nearly flat, as in a film, is not worth the search. */
    size_t thinnest = 0;
    double radius = INFINITY;
    for (size_t node = 0; node < surface->sphere->nodes; node++) {
        if (!is_saddle(surface, node) || surface->curvature[node] * widest < 0.25) continue;
        const double inner = inner_radius(surface, node);
        if (inner >= radius) continue;
        radius = inner;
        thinnest = node;
    }
    if (radius > 2 * widest) return INFINITY;
    const Patch here = surface_node_patch(surface, thinnest);
    const size_t across =
        surface_nearest_node(surface, vec3_step(here.point, -2 * radius, here.normal), &(double){0});
    const double neck = thinnest_beside(
        surface, waist_at(surface, here, &(Waist){here, surface_node_patch(surface, across), radius}));
    return neck <= widest ? neck : INFINITY;
}
