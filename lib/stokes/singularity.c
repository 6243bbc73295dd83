#include "stokes/singularity.h"
#include "surface/nearest.h"

/* The search starts from the best of this many nodes and the centroid. Newton's method only halves the
 * distance to a double zero, such as that of x^2 + y^2, and does worse at a higher one. */
enum { STARTS = 48, MOST_STEPS = 200 };

/* An operand, and the instruction that is singular at some value of it. */
typedef struct {
    Formula operand;
    const Instruction *user;
} Guard;

static bool can_be_singular(const Instruction *at) {
    if (at->operation == OP_POWER) return at->number < 0 || at->number != floor(at->number);
    return at->operation == OP_DIVIDE || (at->operation == OP_CALL && FUNCTIONS[at->index].past_singularity);
}

/* From values[4][count] of formula_gradient. */
static Vec3 newton_step(const Guard *guard, const double *values, size_t count, size_t i) {
    const double past = guard->user->operation == OP_CALL
                            ? FUNCTIONS[guard->user->index].past_singularity(values[i])
                            : values[i];
    const Vec3 slope = vec3_at(values + count, count, i);
    return past == 0 ? (Vec3){0} : vec3_scale(-past / vec3_dot(slope, slope), slope);
}

/* False if it finds none near the drop. */
static bool follow(const Guard *guard, const Surface *surface, Vec3 *point) {
    for (int step = 0; step < MOST_STEPS; step++) {
        double values[4];
        formula_gradient(&guard->operand, 1, (double[]){point->x, point->y, point->z}, values);
        const Vec3 move = newton_step(guard, values, 1, 0);
        *point = vec3_add(*point, move);
        if (!(vec3_norm(vec3_sub(*point, vec3_from(surface->centroid))) < 4 * surface->reach)) return false;
        if (vec3_norm(move) < 1e-7 * surface->reach) return true;
    }
    return false;
}

static Vec3 best_start(const Guard *guard, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double points[3 * STARTS], values[4 * STARTS], least = INFINITY;
    for (size_t i = 0; i < STARTS; i++)
        vec3_put(points, STARTS, i,
                 i == 0 ? vec3_from(surface->centroid)
                        : vec3_at(surface->points, nodes, i * (nodes - 1) / (STARTS - 1)));
    formula_gradient(&guard->operand, STARTS, points, values);
    size_t best = 0;
    for (size_t i = 0; i < STARTS; i++) {
        const double length = vec3_norm(newton_step(guard, values, STARTS, i));
        if (!(length < least)) continue;
        least = length;
        best = i;
    }
    return vec3_at(points, STARTS, best);
}

/* For messages, in which 3e-8 would hide a 0. */
static Vec3 without_noise(Vec3 point, double noise) {
    return (Vec3){fabs(point.x) < noise ? 0 : point.x, fabs(point.y) < noise ? 0 : point.y,
                  fabs(point.z) < noise ? 0 : point.z};
}

/* On a singular line or sheet, going to and fro finds the point that is nearest to the surface. */
static void search(const Guard *guard, const Surface *surface, Vec3 point, Singularity *nearest) {
    enum { PASSES = 4 };
    for (int pass = 0; pass < PASSES && follow(guard, surface, &point); pass++) {
        Patch patch = surface_node_patch(surface, surface_nearest_node(surface, point, &(double){0}));
        const double distance =
            surface_nearest(surface, point, ROUGH_FOOT, &patch).distance / surface_radius(surface);
        if (distance < fmin(nearest->distance, 1))
            *nearest = (Singularity){distance, without_noise(point, 1e-5 * surface->reach)};
        point = patch.point;
    }
}

Singularity formula_singularity(const Formula *formula, const Surface *surface) {
    Singularity nearest = {.distance = INFINITY};
    for (size_t i = 0; i < formula->count; i++) {
        if (!can_be_singular(&formula->code[i])) continue;
        const Guard guard = {formula_operand(formula, i), &formula->code[i]};
        if (guard.operand.code[guard.operand.count - 1].operation == OP_NUMBER) continue;
        search(&guard, surface, best_start(&guard, surface), &nearest);
        search(&guard, surface, vec3_from(surface->centroid), &nearest);
    }
    return nearest;
}
