#include "domain/planes/planes.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "domain/planes/image.h"
#include "domain/planes/slit.h"
#include "domain/wall.h"
#include "layer/coupling.h"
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
        plan.images[i] = image_create(&tables->images[i], rules, surfaces, *layout);
    if (plan.count == 2)
        plan.slit = slit_create(&tables->images[0], tables->images[1].origin - tables->images[0].origin,
                                rules, surfaces, layout);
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
    tables->remainder = (Remainder){"plane walls", walls_have,         IMAGE_MARGIN,  walls_plan,
                                    walls_apply,   walls_destroy_plan, .whole = false};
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
