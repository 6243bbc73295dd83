#include "domain/planes/planes.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/random.h"
#include "domain/planes/image.h"
#include "domain/planes/slit.h"
#include "layer/coupling.h"
#include "layer/kernels/stokes.h"
#include "surface/extent.h"

/* The image kernel has two more derivatives than the free one, and its series converge later by this factor.
 * test_walls.c holds it. */
static const double IMAGE_MARGIN = 0.1;

typedef struct {
    Boundary boundary;
    Green image; /* which holds its axis and its position */
    double side; /* 1 if the fluid lies above it, and -1 if below */
} Wall;

/* The remainder is the image in each wall and, between two, the further reflections of slit.h. */
typedef struct {
    Remainder remainder;
    size_t count;
    Wall walls[2]; /* the lower comes first */
} Tables;

typedef struct {
    const Green *green;
    double *position, *normal; /* of the mirrored targets */
    Coupling *coupling;
} Image;

typedef struct {
    Cloud targets;
    size_t count;
    Image images[2];
    Slit *slit; /* NULL with one wall */
} Plan;

static Image image_create(const Green *green, NearRules *rules, const Surface *surfaces, SumLayout layout) {
    const Cloud targets = layout.targets;
    const size_t size = 3 * targets.groups * targets.size;
    Image image = {green, DUPLICATE(double, targets.position, size),
                   targets.normal ? DUPLICATE(double, targets.normal, size) : NULL, NULL};
    image_reflect(green, targets.groups, targets.size, green->origin, image.position);
    if (image.normal) image_reflect(green, targets.groups, targets.size, 0, image.normal);
    layout.targets.position = image.position;
    layout.targets.normal = image.normal;
    layout.skip_own_group = false;
    layout.tolerance *= IMAGE_MARGIN;
    image.coupling = coupling_create(&layout, rules, surfaces);
    return image;
}

static bool walls_have(const Green *green) {
    return green == &STOKES;
}

static void *walls_plan(const Remainder *remainder, NearRules *rules, const Surface *surfaces,
                        const SumLayout *layout) {
    const Tables *tables = (const Tables *)remainder;
    Plan plan = {.targets = layout->targets, .count = tables->count};
    for (size_t i = 0; i < plan.count; i++)
        plan.images[i] = image_create(&tables->walls[i].image, rules, surfaces, *layout);
    if (plan.count == 2)
        plan.slit = slit_create(&tables->walls[0].image,
                                tables->walls[1].image.origin - tables->walls[0].image.origin, rules,
                                surfaces, layout);
    return DUPLICATE(Plan, &plan, 1);
}

static void walls_apply(void *opaque, Kernel kernel, const double *density, const double *strength,
                        double *result) {
    const Plan *plan = opaque;
    const size_t size = kernel_components(kernel) * plan->targets.groups * plan->targets.size;
    for (const Image *image = plan->images; image < plan->images + plan->count; image++) {
        SCOPED double *mirrored = NEW(double, size);
        coupling_add(image->coupling, (Kernel){image->green, kernel.quantity}, density, strength, mirrored);
        if (kernel.quantity != LAYER_PRESSURE)
            image_reflect(image->green, plan->targets.groups, plan->targets.size, 0, mirrored);
        dense_add(size, 1, mirrored, result);
    }
    if (plan->slit) slit_add(plan->slit, kernel, density, result);
}

static void walls_destroy_plan(void *opaque) {
    Plan *plan = opaque;
    for (Image *image = plan->images; image < plan->images + plan->count; image++) {
        coupling_destroy(image->coupling);
        free(image->position);
        free(image->normal);
    }
    slit_destroy(plan->slit);
    free(plan);
}

static BoundaryFoot wall_nearest(const Boundary *boundary, Vec3 point) {
    const Wall *wall = (const Wall *)boundary;
    const Vec3 axis = vec3_axis(wall->image.frame[2]);
    return (BoundaryFoot){vec3_step(vec3_tangential(point, axis), wall->image.origin, axis),
                          vec3_scale(wall->side, axis),
                          wall->side * (vec3_dot(point, axis) - wall->image.origin)};
}

static Contact wall_contact(const Boundary *boundary, const Surface *surface) {
    const Vec3 normal = wall_nearest(boundary, (Vec3){0}).normal, along = {normal.y, normal.z, normal.x};
    const Patch here = surface_furthest(surface, vec3_scale(-1, normal));
    const BoundaryFoot foot = wall_nearest(boundary, here.point);
    const Patch there = {
        .point = foot.point, .tangent = {along, vec3_cross(normal, along)}, .normal = normal, .jacobian = 1};
    return (Contact){foot.distance, here, there};
}

static void add_wall(Domain *domain, size_t axis, double position, double side) {
    Tables *tables = domain->tables;
    Wall *wall = &tables->walls[tables->count++];
    *wall = (Wall){{wall_nearest, wall_contact, .length = position}, image_green(axis, position), side};
    Boundary *boundary = &wall->boundary;
    const char *which = side > 0 ? "lower" : "upper", *where = side > 0 ? "above" : "below";
    snprintf(boundary->name, BOUNDARY_WORDS, "the %s wall", which);
    snprintf(boundary->fluid, BOUNDARY_WORDS, "%s %c = %g", where, "xyz"[axis], position);
    snprintf(boundary->measure, BOUNDARY_WORDS, "%s at %c", which, "xyz"[axis]);
    domain->boundaries[domain->boundary_count++] = boundary;
}

static Status planes_create(const DomainKeys *keys, Domain *domain) {
    const char *origin = NULL;
    const size_t axis = (size_t)*keys->find(keys->context, "axis", &origin);
    const double *lower = keys->find(keys->context, "lower", &origin),
                 *upper = keys->find(keys->context, "upper", &origin);
    if (!lower && !upper)
        return FAIL(STATUS_BAD_INPUT, "%s: [walls] needs lower, upper or both; without walls, leave it out",
                    keys->origin);
    if (lower && upper && !(*lower < *upper))
        return FAIL(STATUS_BAD_INPUT, "%s: the wall upper = %.15g must lie above lower = %.15g", origin,
                    *upper, *lower);
    Tables *tables = NEW(Tables, 1);
    tables->remainder =
        (Remainder){"plane walls", walls_have, IMAGE_MARGIN, walls_plan, walls_apply, walls_destroy_plan};
    *domain = (Domain){.kind = &planes_domain, .tables = tables, .remainder = &tables->remainder};
    if (lower) add_wall(domain, axis, *lower, 1);
    if (upper) add_wall(domain, axis, *upper, -1);
    return STATUS_OK;
}

/* The flow must be the wall's own velocity, up to the rounding of terms that cancel. */
static Status check_wall(const Boundary *wall, const SampledFlow *flow, Vec3 about) {
    enum { SAMPLES = 32 };
    const double rounding = 1e-9;
    const BoundaryFoot foot = wall_nearest(wall, about);
    double points[3 * SAMPLES], velocity[3 * SAMPLES] = {0}, gradient[9 * SAMPLES] = {0}, aside[3];
    Random random = {1};
    for (size_t i = 0; i < SAMPLES; i++) {
        for (size_t k = 0; k < 3; k++) aside[k] = random_uniform(&random, -1, 1);
        vec3_put(points, SAMPLES, i,
                 wall_nearest(wall, vec3_step(about, 2 * foot.distance, vec3_from(aside))).point);
    }
    flow->sample(flow->context, SAMPLES, points, velocity, gradient);
    for (size_t i = 0; i < SAMPLES; i++) {
        const Vec3 point = vec3_at(points, SAMPLES, i), u = vec3_at(velocity, SAMPLES, i),
                   first = vec3_at(velocity, SAMPLES, 0);
        double slope = 0;
        for (size_t k = 0; k < 9; k++) slope = hypot(slope, gradient[k * SAMPLES + i]);
        const double allowed = rounding * (flow->speed + slope * foot.distance);
        if (fabs(vec3_dot(u, foot.normal)) > allowed)
            return FAIL(STATUS_BAD_INPUT,
                        "goes through %s: it must be tangential there, but is (%.4g, %.4g, %.4g) at "
                        "(%.4g, %.4g, %.4g)",
                        wall->name, u.x, u.y, u.z, point.x, point.y, point.z);
        if (vec3_norm(vec3_sub(u, first)) > allowed)
            return FAIL(STATUS_BAD_INPUT,
                        "slips on %s: it must be uniform there, as the wall's own velocity, but is "
                        "(%.4g, %.4g, %.4g) at one point and (%.4g, %.4g, %.4g) at another",
                        wall->name, first.x, first.y, first.z, u.x, u.y, u.z);
    }
    return STATUS_OK;
}

static Status planes_admit(const Domain *domain, const SampledFlow *flow, Vec3 about) {
    for (size_t i = 0; i < domain->boundary_count; i++) TRY(check_wall(domain->boundaries[i], flow, about));
    return STATUS_OK;
}

const DomainKind planes_domain = {
    "walls",
    planes_create,
    free,
    planes_admit,
    {"walls.axis=z; walls.lower=-2.5", "walls.axis=z; walls.lower=-2.5; walls.upper=3"}};
