#include "domain/planes/planes.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "domain/planes/hele_shaw.h"
#include "domain/planes/image.h"
#include "domain/planes/slit.h"
#include "domain/wall.h"
#include "layer/kernels/stokes.h"

/* The image kernel has two more derivatives than the free one, and its series converge later by this factor.
 * test_walls.c holds it. */
static const double IMAGE_MARGIN = 0.1;

/* The remainder is the image in each wall and, between two, the further reflections of slit.h. */
typedef struct {
    Remainder remainder;
    size_t count;
    Wall walls[2]; /* the lower comes first */
    Green images[2];
} Tables;

typedef struct {
    const Green *green;
    double *position, *normal; /* of the mirrored targets */
    TileSums sums;
} Image;

typedef struct {
    Tiles tiles;
    size_t count;
    Image images[2];
    /* With two walls: */
    TileSums free_space;
    Slit *slit;
} Plan;

/* Reflects a field on the targets. */
static void reflect(const Green *image, const Tiling *targets, double about, double *field) {
    for (const Tile *tile = targets->tiles; tile < targets->tiles + targets->count; tile++)
        image_reflect(image, tile->cloud.groups, tile->cloud.size, about, field + 3 * tile->first);
}

static Image image_create(const Green *green, NearRules *rules, const Tiles *tiles) {
    const Tiling *targets = &tiles->targets;
    double *position = DUPLICATE(double, targets->position, 3 * targets->points),
           *normal = targets->normal ? DUPLICATE(double, targets->normal, 3 * targets->points) : NULL;
    reflect(green, targets, green->origin, position);
    if (normal) reflect(green, targets, 0, normal);
    return (Image){green, position, normal, tile_sums_create(tiles, rules, position, normal)};
}

static bool walls_have(const Green *green) {
    return green == &STOKES;
}

static void *walls_plan(const Remainder *remainder, NearRules *rules, const Surface *surfaces,
                        const SumLayout *layout) {
    const Tables *tables = (const Tables *)remainder;
    const Green *images = tables->images;
    const double width = tables->count == 2 ? images[1].origin - images[0].origin : INFINITY;
    const TileGrid grid = {
        2, {images->frame[0], images->frame[1]}, hele_shaw_range(width, layout->tolerance)};
    Plan *plan = NEW(Plan, 1);
    plan->tiles = tiles_create(&grid, surfaces, layout);
    for (; plan->count < tables->count; plan->count++)
        plan->images[plan->count] = image_create(&images[plan->count], rules, &plan->tiles);
    if (plan->count == 1) return plan;
    plan->free_space = tile_sums_create(&plan->tiles, rules, NULL, NULL);
    plan->slit = slit_create(images, width, rules, &plan->tiles);
    return plan;
}

static void walls_apply(void *opaque, Kernel kernel, const double *density, const double *strength,
                        double *result) {
    const Plan *plan = opaque;
    const Tiles *tiles = &plan->tiles;
    const size_t size = kernel_components(kernel) * tiles->targets.points;
    SCOPED double *modes = tiles_sort(tiles, 3 * tiles->surfaces->sphere->modes, density),
                  *nodal = tiles_sort(tiles, 3 * tiles->surfaces->sphere->nodes, strength),
                  *sums = NEW(double, size);
    for (const Image *image = plan->images; image < plan->images + plan->count; image++) {
        SCOPED double *mirrored = NEW(double, size);
        tile_sums_add(&image->sums, (Kernel){image->green, kernel.quantity}, modes, nodal, mirrored);
        if (kernel.quantity != LAYER_PRESSURE) reflect(image->green, &tiles->targets, 0, mirrored);
        dense_add(size, 1, mirrored, sums);
    }
    if (plan->slit) {
        tile_sums_add(&plan->free_space, kernel, modes, nodal, sums);
        slit_add(plan->slit, kernel, modes, sums);
    }
    tiles_unsort(tiles, kernel_components(kernel), sums, result);
}

static void walls_destroy_plan(void *opaque) {
    Plan *plan = opaque;
    for (Image *image = plan->images; image < plan->images + plan->count; image++) {
        tile_sums_release(&image->sums);
        FREE(image->position, image->normal);
    }
    tile_sums_release(&plan->free_space);
    slit_destroy(plan->slit);
    tiles_release(&plan->tiles);
    free(plan);
}

static void add_wall(Domain *domain, size_t axis, double position, double side) {
    Tables *tables = domain->tables;
    wall_add(domain, side > 0 ? "lower" : "upper", axis, position, side, &tables->walls[tables->count]);
    tables->images[tables->count++] = image_green(axis, position);
}

static Status planes_create(const DomainKeys *keys, Domain *domain) {
    const char *origin = NULL;
    const size_t axis = (size_t)*keys->find(keys->context, "axis", &origin);
    const double *lower = keys->find(keys->context, "lower", &origin),
                 *upper = keys->find(keys->context, "upper", &origin);
    if (!lower && !upper)
        return FAIL(STATUS_BAD_INPUT, "%s: [walls] needs lower, upper or both; without walls, leave it out",
                    keys->origin);
    if (lower && upper) TRY(walls_check_order(origin, *lower, *upper));
    Tables *tables = NEW(Tables, 1);
    tables->remainder = (Remainder){"plane walls", walls_have,         IMAGE_MARGIN,           walls_plan,
                                    walls_apply,   walls_destroy_plan, .whole = lower && upper};
    *domain = domain_start(&planes_domain, tables);
    if (lower) add_wall(domain, axis, *lower, 1);
    if (upper) add_wall(domain, axis, *upper, -1);
    return STATUS_OK;
}

static Status planes_admit(const Domain *domain, const SampledFlow *flow, Vec3 about) {
    for (size_t i = 0; i < domain->boundary_count; i++)
        TRY(wall_admits(domain->boundaries[i], true, flow, about));
    return STATUS_OK;
}

const DomainKind planes_domain = {
    "walls", planes_create, free, planes_admit,
    .examples = {"walls.axis=z; walls.lower=-2.5", "walls.axis=z; walls.lower=-2.5; walls.upper=3"}};
