/* What a periodic box takes from the rest of the case, and the drops that lie in it at random. */
#include "case/parts.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "domain/box/carry.h"
#include "domain/box/packing.h"
#include "model/carried.h"

/* Random spheres jam not far above this. */
static const double DENSEST = 0.6;

/* Log-normal, from Box and Muller's normal numbers. Their mean and deviation are then made exact, so that a
 * few drops stand for the distribution: a power of them has the right ratio, which bisection finds. */
static double *random_radii(size_t count, double mean, double spread, Random *random) {
    SCOPED double *normal = SCRATCH(double, count);
    double *radii = SCRATCH(double, count), low = 0, high = count > 1 && spread > 0 ? 20 : 0;
    for (size_t i = 0; i < count; i++) {
        const double size = sqrt(-2 * log(1 - random_uniform(random, 0, 1)));
        normal[i] = size * cos(random_uniform(random, 0, 2 * M_PI));
    }
    for (int halving = 0; halving < 60; halving++) {
        const double power = (low + high) / 2;
        double sum = 0;
        for (size_t i = 0; i < count; i++) sum += radii[i] = exp(power * normal[i]);
        for (size_t i = 0; i < count; i++) radii[i] = radii[i] * (double)count / sum;
        *(dense_dot(count, radii, radii) / (double)count - 1 < spread * spread ? &low : &high) = power;
    }
    dense_scale(count, mean, radii);
    return radii;
}

Status resolve_random_drops(Settings *settings, Setup *setup) {
    const Value *count = &settings->values[KEY_DROP_COUNT];
    if (!lattice_exists(&setup->problem.domain.lattice))
        return FAIL(STATUS_BAD_INPUT, "%s: count places drops at random in a box; add [box], or give a table",
                    count->origin);
    RandomDrops *drops = &setup->random;
    *drops = (RandomDrops){
        setup->problem.drops, (size_t)count->number[0], {(uint64_t)settings_number(settings, KEY_SEED)}};
    SCOPED double *radii = random_radii(drops->count, settings_number(settings, KEY_MEAN_RADIUS),
                                        settings_number(settings, KEY_SPREAD), &drops->random);
    for (size_t i = 0; i < drops->count; i++) {
        SCOPED char *name = memory_format("drop%zu", i + 1);
        TRY(resolve_drop(settings, NULL, name, setup));
        for (size_t k = 0; k < 3; k++) setup->ellipsoids[drops->first + i].axes[k] = radii[i];
    }
    return STATUS_OK;
}

/* The ball about a first shape. Sets its volume. */
static Ball ball_of(const Setup *setup, size_t drop, double *volume) {
    const double *center = setup->ellipsoids[drop].center, *axes = setup->ellipsoids[drop].axes;
    *volume = 4 * M_PI / 3 * axes[0] * axes[1] * axes[2];
    if (!setup->shapes[drop].modes)
        return (Ball){{center[0], center[1], center[2]}, fmax(axes[0], fmax(axes[1], axes[2])), drop};
    Surface *surface = shape_surface(&setup->shapes[drop]);
    const Ball ball = {
        {surface->centroid[0], surface->centroid[1], surface->centroid[2]}, surface->reach, drop};
    *volume = surface->volume;
    shape_surface_destroy(surface);
    return ball;
}

Status resolve_box(const Settings *settings, Setup *setup) {
    Problem *problem = &setup->problem;
    Lattice *lattice = &problem->domain.lattice;
    if (!lattice_exists(lattice)) return STATUS_OK;
    const Value *fraction = &settings->values[KEY_VOLUME_FRACTION];
    double volume = 0, own = 0, gradient[9];
    for (size_t drop = 0; drop < problem->drops; drop++, volume += own) ball_of(setup, drop, &own);
    if (fraction->set) {
        const double edge = cbrt(volume / fraction->number[0]);
        *lattice = lattice_of((double[]){edge, 0, 0, 0, edge, 0, 0, 0, edge});
    }
    if (volume > (setup->random.count > 0 ? DENSEST * (1 + 1e-9) : 1) * lattice->volume)
        return FAIL(STATUS_BAD_INPUT, "%s: the drops would fill %.3g of the box, and %s; make it larger",
                    settings->sections[SECTION_BOX]->origin, volume / lattice->volume,
                    setup->random.count > 0 ? "random spheres fit only up to 0.6" : "so overlap");
    first_gradient(&problem->far_field, gradient);
    *lattice = lattice_turned_for(lattice, gradient);
    return STATUS_OK;
}

void place_random_drops(const Setup *setup, Ellipsoid *ellipsoids) {
    const size_t count = setup->problem.drops;
    RandomDrops drops = setup->random;
    if (drops.count == 0) return;
    SCOPED Ball *balls = SCRATCH(Ball, count);
    SCOPED bool *movable = SCRATCH(bool, count);
    for (size_t drop = 0; drop < count; drop++) {
        balls[drop] = ball_of(setup, drop, &(double){0});
        movable[drop] = drop >= drops.first && drop < drops.first + drops.count;
    }
    if (!pack_balls(&setup->problem.domain.lattice, count, balls, movable, &drops.random))
        report_warning("no room was found for the %zu random drops; try more of them, or a larger box",
                       drops.count);
    for (size_t drop = drops.first; drop < drops.first + drops.count; drop++)
        vec3_to(ellipsoids[drop].center, vec3_from(balls[drop].center));
}
