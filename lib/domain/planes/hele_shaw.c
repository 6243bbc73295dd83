/* A force f at the height h drives the flux f h (width - h) / 2, and the pressure is the real part of a
 * constant times that over x + i y. A tile's sources are summed as a Laurent series, and all the tiles out of
 * its range as a Taylor series (Greengard and Rokhlin, J. Comput. Phys. 73, 325 (1987)). Their lengths are in
 * ranges. */
#include "domain/planes/hele_shaw.h"

#include <complex.h>

#include "base/memory.h"
#include "base/ranks.h"

/* The stress takes two derivatives of the pressure. */
enum { DERIVATIVES = 2 };

double hele_shaw_range(double width, double tolerance) {
    return -log(tolerance) * width / M_PI;
}

static size_t terms_for(double radii, double distance, double tolerance) {
    return DERIVATIVES + 1 + (size_t)ceil(log(tolerance) / log(fmax(radii / distance, tolerance)));
}

static double largest_radius(const Tiling *tiling) {
    double radius = 0;
    for (size_t i = 0; i < tiling->count; i++) radius = fmax(radius, tiling->tiles[i].radius);
    return radius;
}

static double complex offset_from(const Tile *tile, double x, double y, double range) {
    return (x - tile->middle[0]) / range + (y - tile->middle[1]) / range * I;
}

static void set_laurent(double width, double range, const Tile *tile, const Points *sources, size_t terms,
                        double complex *series) {
    for (size_t j = 0; j < sources->count; j++) {
        const Vec3 at = vec3_at(sources->position, sources->stride, j),
                   force = vec3_at(sources->vector, sources->stride, j);
        const double complex offset = offset_from(tile, at.x, at.y, range);
        double complex term =
            -3 * at.z * (width - at.z) / (M_PI * width * width * width * range) * (force.x + force.y * I);
        for (size_t m = 0; m < terms; m++, term *= offset) series[m] += term;
    }
}

/* 1 / (apart + w)^(m + 1) has the term binomial(m + n, n) (-w)^n / apart^(m + n + 1). */
static void add_taylor(size_t terms, const double complex *laurent, double complex apart,
                       double complex *taylor) {
    const double complex inverse = 1 / apart;
    double complex power = inverse;
    for (size_t m = 0; m < terms; m++, power *= inverse) {
        double complex term = laurent[m] * power;
        for (size_t n = 0; m + n < terms; n++) {
            taylor[n] += term;
            term *= -(double)(m + n + 1) / (double)(n + 1) * inverse;
        }
    }
}

/* f is the complex pressure and its derivatives. */
static Vec3 quantity_at(LayerQuantity quantity, double width, const double complex f[DERIVATIVES + 1],
                        double height, Vec3 normal) {
    const double p = creal(f[0]), x = creal(f[1]), y = -cimag(f[1]), xx = creal(f[2]), xy = -cimag(f[2]);
    const double profile = height * (height - width) / 2, slope = height - width / 2;
    if (quantity == LAYER_PRESSURE) return (Vec3){p, 0, 0};
    if (quantity == LAYER_VALUE) return (Vec3){profile * x, profile * y, 0};
    const double stress[3][3] = {{2 * profile * xx - p, 2 * profile * xy, slope * x},
                                 {2 * profile * xy, -2 * profile * xx - p, slope * y},
                                 {slope * x, slope * y, -p}};
    return vec3_apply((const double *)stress, normal);
}

static void add_targets(Kernel kernel, double width, double range, const Tile *tile, const Points *targets,
                        size_t terms, const double complex *taylor, double *result) {
    for (size_t i = 0; i < targets->count; i++) {
        const Vec3 at = vec3_at(targets->position, targets->stride, i);
        const double complex offset = offset_from(tile, at.x, at.y, range);
        double complex f[DERIVATIVES + 1] = {0};
        for (size_t n = terms; n-- > 0;) {
            f[2] = f[2] * offset + 2 * f[1] / range;
            f[1] = f[1] * offset + f[0] / range;
            f[0] = f[0] * offset + taylor[n];
        }
        double value[3];
        vec3_to(value,
                quantity_at(kernel.quantity, width, f, at.z,
                            targets->vector ? vec3_at(targets->vector, targets->stride, i) : (Vec3){0}));
        for (size_t k = 0; k < 3 && k < kernel_components(kernel); k++)
            result[k * targets->stride + i] += value[k];
    }
}

void hele_shaw_add(Kernel kernel, double width, const Tiles *tiles, const Points *sources,
                   const Points *targets, double *result) {
    const Tiling *from = &tiles->sources, *to = &tiles->targets;
    size_t near = 0;
    for (size_t i = 0; i < to->count; i++) near += to->tiles[i].near_count;
    if (near == from->count * to->count) return;
    const double range = tiles->grid.range, tolerance = tiles->layout.tolerance,
                 radii = largest_radius(from) + largest_radius(to);
    const size_t most = terms_for(radii, radii + range, tolerance) + 1;
    SCOPED double complex *laurent = NEW_ROWS(double complex, from->count, most);
#pragma omp parallel for
    for (size_t j = 0; j < from->count; j++)
        set_laurent(width, range, &from->tiles[j], &sources[j], most, laurent + j * most);
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < to->count; i++) {
        if (!ranks_own(i)) continue;
        const Tile *tile = &to->tiles[i];
        SCOPED double complex *taylor = NEW(double complex, most);
        for (size_t j = 0; j < from->count; j++) {
            const Tile *other = &from->tiles[j];
            if (tiles_within(tile, other, range)) continue;
            add_taylor(terms_for(tile->radius + other->radius, tile_distance(tile, other), tolerance),
                       laurent + j * most, offset_from(other, tile->middle[0], tile->middle[1], range),
                       taylor);
        }
        add_targets(kernel, width, range, tile, &targets[i], most, taylor, result + tile->first);
    }
}
