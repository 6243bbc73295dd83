#include "surface/gap.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/extent.h"

static Patch patch_facing(const Surface *surface, Vec3 point) {
    double distance = 0;
    return surface_node_patch(surface, surface_nearest_node(surface, point, &distance));
}

/* u.(grad n).v on the surface that lies `height` above a patch. Both principal curvatures shrink with the
 * height as their mean does, which is near enough for a Newton step. */
static double offset_bending(const Patch *patch, double height, Vec3 u, Vec3 v) {
    const Vec3 dual[2] = {vec3_scale(1 / patch->jacobian, vec3_cross(patch->tangent[1], patch->normal)),
                          vec3_scale(1 / patch->jacobian, vec3_cross(patch->normal, patch->tangent[0]))};
    const double *bending = patch->bending;
    const Vec3 turn[2] = {vec3_step(vec3_scale(bending[0], dual[0]), bending[1], dual[1]),
                          vec3_step(vec3_scale(bending[1], dual[0]), bending[2], dual[1])};
    const double mean = (vec3_dot(turn[0], dual[0]) + vec3_dot(turn[1], dual[1])) / 2;
    return (vec3_dot(u, dual[0]) * vec3_dot(turn[0], v) + vec3_dot(u, dual[1]) * vec3_dot(turn[1], v)) /
           fmax(1 + height * mean, 0.5);
}

/* Minimises the signed distance from `other` over the points of `surface`, by Newton's method. */
Contact surfaces_contact(const Surface *surface, const Surface *other) {
    Patch here = patch_facing(surface, vec3_from(other->centroid));
    Patch there = patch_facing(other, here.point);
    double distance = surface_nearest(other, here.point, ROUGH_FOOT, &there).distance, longest = 0.5;
    for (int iteration = 0; iteration < 40; iteration++) {
        const Vec3 *tangent = here.tangent;
        const double facing = -vec3_dot(here.normal, there.normal);
        const double slope[2] = {vec3_dot(there.normal, tangent[0]), vec3_dot(there.normal, tangent[1])};
        double hessian[3], offset[2];
        for (size_t k = 0; k < 3; k++)
            hessian[k] = facing * here.bending[k] +
                         offset_bending(&there, distance, tangent[k / 2], tangent[(k + 1) / 2]);
        patch_newton_step(slope, hessian, longest, offset);
        if (hypot(offset[0], offset[1]) < 1e-5) break;
        const Patch trial = surface_patch_beside(surface, &here, offset);
        Patch foot = there;
        const double trial_distance = surface_nearest(other, trial.point, ROUGH_FOOT, &foot).distance;
        if (trial_distance < distance) {
            here = trial;
            there = foot;
            distance = trial_distance;
        } else {
            longest = hypot(offset[0], offset[1]) / 4;
        }
    }
    /* If `other` lies within `surface`, the nearest points are apart but the foot is on the inner side. */
    const bool within = distance > 0 && vec3_dot(vec3_sub(there.point, here.point), here.normal) < 0;
    return (Contact){within ? -distance : distance, here, there};
}

Contact wall_contact(const Surface *surface, const Wall *wall) {
    const Vec3 normal = wall_normal(wall), along = {normal.y, normal.z, normal.x};
    const Patch here = surface_furthest(surface, vec3_scale(-1, normal));
    const double height = wall_height(wall, here.point);
    return (Contact){height,
                     here,
                     {.point = vec3_step(here.point, -height, normal),
                      .tangent = {along, vec3_cross(normal, along)},
                      .normal = normal,
                      .jacobian = 1}};
}

typedef struct {
    const Surface *surfaces;
    size_t drop;
    Ball query;
    bool exact; /* otherwise the distance is that between the balls, a lower bound */
    Gap best;
} Search;

static void aim_query(Search *search) {
    const Surface *surface = &search->surfaces[search->drop];
    search->query = (Ball){vec3_from(surface->centroid), surface->reach + search->best.distance};
}

static void consider(void *context, size_t index) {
    Search *search = context;
    if (index <= search->drop || (search->exact && search->best.distance <= 0)) return;
    const Surface *a = &search->surfaces[search->drop], *b = &search->surfaces[index];
    double distance =
        vec3_norm(vec3_sub(vec3_from(a->centroid), vec3_from(b->centroid))) - a->reach - b->reach;
    if (search->exact) {
        /* The allowance spares a regular lattice from measuring thousands of equal gaps. */
        if (distance > search->best.distance * (1 - 1e-5)) return;
        distance = surfaces_contact(a, b).distance;
    }
    if (distance < search->best.distance) search->best = (Gap){distance, {search->drop, index}, NULL};
    aim_query(search);
}

static void search_pairs(Search *search, const BallTree *tree, size_t count) {
    for (search->drop = 0; search->drop + 1 < count; search->drop++) {
        aim_query(search);
        ball_tree_search(tree, &search->query, consider, search);
    }
}

BallTree *surfaces_tree(const Surface *surfaces, size_t count) {
    Ball *balls = NEW(Ball, count);
    for (size_t i = 0; i < count; i++) balls[i] = (Ball){vec3_from(surfaces[i].centroid), surfaces[i].reach};
    BallTree *tree = ball_tree_create(count, balls);
    free(balls);
    return tree;
}

static Gap gap_between_drops(const Surface *surfaces, size_t count) {
    BallTree *tree = surfaces_tree(surfaces, count);
    Search search = {.surfaces = surfaces, .best = {INFINITY, {0, 1}, NULL}};
    search_pairs(&search, tree, count);

    /* The pair with the nearest balls sets a bound that rules out most others. */
    search.best.distance =
        surfaces_contact(&surfaces[search.best.drops[0]], &surfaces[search.best.drops[1]]).distance;
    search.exact = true;
    if (count > 2) search_pairs(&search, tree, count);
    ball_tree_destroy(tree);
    return search.best;
}

Gap surfaces_gap(const Surface *surfaces, size_t count, const Walls *walls) {
    Gap gap = count > 1 ? gap_between_drops(surfaces, count) : (Gap){.distance = INFINITY};
    for (const Wall *wall = walls->wall; wall < walls->wall + walls->count; wall++)
        for (size_t drop = 0; drop < count; drop++) {
            if (wall_height(wall, vec3_from(surfaces[drop].centroid)) - surfaces[drop].reach > gap.distance)
                continue;
            const double distance = wall_contact(&surfaces[drop], wall).distance;
            if (distance < gap.distance) gap = (Gap){distance, {drop, drop}, wall};
        }
    /* Newton's method stops about this far short, so surfaces that close are taken to touch. */
    const double precision = 1e-9 * fmin(surfaces[gap.drops[0]].reach, surfaces[gap.drops[1]].reach);
    if (fabs(gap.distance) < precision) gap.distance = 0;
    return gap;
}
