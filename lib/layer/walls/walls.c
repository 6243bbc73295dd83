#include "layer/walls/walls.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "layer/coupling.h"
#include "layer/walls/slit.h"

/* The image kernel has two more derivatives than the free one, and its series converge later by this factor.
 * test_walls.c holds it. */
static const double IMAGE_MARGIN = 0.1;

typedef struct {
    Walls walls;
    SummationKind summation;
    double tolerance;
    NearRules *rules;
} Tables;

typedef struct {
    const Wall *wall;
    double *position, *normal; /* of the mirrored targets */
    Coupling *coupling;
} Image;

typedef struct {
    Cloud targets;
    size_t count;
    Image images[2];
    Slit *slit; /* NULL with one wall */
} Plan;

static void *walls_create(const Sphere *sphere, const LayerOptions *options) {
    const double tolerance = IMAGE_MARGIN * options->tolerance;
    const Tables tables = {options->walls, options->summation, tolerance,
                           near_rules_create(sphere, tolerance)};
    return DUPLICATE(Tables, &tables, 1);
}

static void walls_destroy(void *opaque) {
    Tables *tables = opaque;
    near_rules_destroy(tables->rules);
    free(tables);
}

/* Reflects field[group][3][size] about a value of one component. */
static double *reflect(const Cloud *cloud, size_t axis, double about, double *field) {
    for (size_t group = 0; group < cloud->groups; group++) {
        double *component = field + (3 * group + axis) * cloud->size;
        for (size_t i = 0; i < cloud->size; i++) component[i] = 2 * about - component[i];
    }
    return field;
}

static Image image_create(const Tables *tables, const Wall *wall, const Surface *surfaces, SumLayout layout) {
    const Cloud targets = layout.targets;
    const size_t size = 3 * targets.groups * targets.size;
    Image image = {.wall = wall};
    image.position = reflect(&targets, wall->axis, wall->position, DUPLICATE(double, targets.position, size));
    if (targets.normal)
        image.normal = reflect(&targets, wall->axis, 0, DUPLICATE(double, targets.normal, size));
    layout.targets.position = image.position;
    layout.targets.normal = image.normal;
    layout.skip_own_group = false;
    layout.tolerance = tables->tolerance;
    layout.wall = wall;
    image.coupling = coupling_create(&layout, tables->summation, tables->rules, surfaces);
    return image;
}

static void *walls_plan(void *opaque, const Surface *surfaces, const SumLayout *layout) {
    const Tables *tables = opaque;
    Plan plan = {.targets = layout->targets, .count = tables->walls.count};
    for (size_t i = 0; i < plan.count; i++)
        plan.images[i] = image_create(tables, &tables->walls.wall[i], surfaces, *layout);
    if (plan.count == 2) plan.slit = slit_create(&tables->walls, tables->rules, surfaces, layout);
    return DUPLICATE(Plan, &plan, 1);
}

static void walls_apply(void *opaque, Kernel kernel, const double *density, const double *strength,
                        double *result) {
    const Plan *plan = opaque;
    const size_t size = kernel_components(kernel) * plan->targets.groups * plan->targets.size;
    for (const Image *image = plan->images; image < plan->images + plan->count; image++) {
        double *mirrored = NEW(double, size);
        coupling_add(image->coupling, kernel, density, strength, mirrored);
        if (kernel != KERNEL_PRESSURE) reflect(&plan->targets, image->wall->axis, 0, mirrored);
        dense_add(size, 1, mirrored, result);
        free(mirrored);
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

const Domain walls_domain = {walls_create, walls_destroy, walls_plan, walls_apply, walls_destroy_plan};
