#include "domain/planes/slit.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "domain/planes/hele_shaw.h"
#include "domain/planes/slit_waves.h"

/* Its arrays are [3][points], tile by tile, in the slit's frame: the last component of a position is the
 * height above the lower wall. */
struct Slit {
    const Green *lower;
    const Tiles *tiles;
    WaveRange range;
    const Sphere *grid;                 /* on which the sources lie */
    double *sources, *targets, *normal; /* the last may be NULL */
};

/* Copies field[groups][3][size] into those arrays, from the point `first`. */
static void put_in_frame(const Slit *slit, size_t groups, size_t size, const double *field, double origin,
                         size_t first, size_t points, double *to) {
    for (size_t group = 0; group < groups; group++, first += size)
        for (size_t k = 0; k < 3; k++) {
            const double *from = field + (3 * group + slit->lower->frame[k]) * size;
            for (size_t i = 0; i < size; i++) to[k * points + first + i] = from[i] - (k == 2 ? origin : 0);
        }
}

/* A new array. */
static double *targets_in_frame(const Slit *slit, const double *field, double origin) {
    const Tiling *targets = &slit->tiles->targets;
    double *values = SCRATCH(double, 3 * targets->points);
    for (const Tile *tile = targets->tiles; tile < targets->tiles + targets->count; tile++)
        put_in_frame(slit, tile->cloud.groups, tile->cloud.size, field + 3 * tile->first, origin, tile->first,
                     targets->points, values);
    return values;
}

typedef struct {
    double low, high;
} Heights;

static Heights heights_of(size_t count, const double *points) {
    Heights heights = {INFINITY, -INFINITY};
    for (const double *z = points + 2 * count; z < points + 3 * count; z++)
        heights = (Heights){*z < heights.low ? *z : heights.low, *z > heights.high ? *z : heights.high};
    return heights;
}

/* A source's nearest image of the second order lies two widths above or below it. */
static double clearance(double width, Heights sources, Heights targets) {
    return fmax(2 * width - fmax(targets.high - sources.low, sources.high - targets.low), width);
}

static const Sphere *choose_grid(const Slit *slit, double width, Heights targets, NearRules *rules) {
    const Tiles *tiles = slit->tiles;
    double distance = INFINITY;
    for (const Surface *surface = tiles->surfaces; surface < tiles->surfaces + tiles->layout.sources.groups;
         surface++) {
        const double height = surface->centroid[slit->lower->frame[2]] - slit->lower->origin;
        const Heights own = {height - surface->reach, height + surface->reach};
        distance =
            fmin(distance, fmin(clearance(width, own, targets), tiles->grid.range) / surface->top_stretch);
    }
    return near_rules_grid(rules, distance);
}

Slit *slit_create(const Green *lower, double width, NearRules *rules, const Tiles *tiles) {
    Slit slit = {lower, .tiles = tiles};
    slit.targets = targets_in_frame(&slit, tiles->targets.position, lower->origin);
    if (tiles->targets.normal) slit.normal = targets_in_frame(&slit, tiles->targets.normal, 0);
    const Heights targets = heights_of(tiles->targets.points, slit.targets);

    slit.grid = choose_grid(&slit, width, targets, rules);
    const size_t drops = tiles->layout.sources.groups, nodes = slit.grid->nodes;
    SCOPED double *points = SCRATCH(double, 3 * nodes);
    slit.sources = SCRATCH_ROWS(double, drops, 3 * nodes);
    for (size_t drop = 0; drop < drops; drop++) {
        sphere_synthesize(slit.grid, 3, tiles->surfaces[drop].modes, points);
        put_in_frame(&slit, 1, nodes, points, lower->origin, drop * nodes, drops * nodes, slit.sources);
    }
    slit.range = (WaveRange){width, tiles_span(tiles),
                             clearance(width, heights_of(drops * nodes, slit.sources), targets),
                             tiles->layout.tolerance};
    return DUPLICATE(Slit, &slit, 1);
}

void slit_destroy(Slit *slit) {
    if (slit) FREE(slit->sources, slit->targets, slit->normal, slit);
}

/* A new array, with an entry for each tile. A drop counts as `nodes` points, unless that is 0. */
static Points *split(const Tiling *tiling, size_t nodes, const double *position, const double *vectors) {
    Points *parts = SCRATCH(Points, tiling->count);
    for (size_t i = 0; i < tiling->count; i++) {
        const Tile *tile = &tiling->tiles[i];
        const size_t size = tile->cloud.size, first = nodes ? tile_first_drop(tile) * nodes : tile->first;
        parts[i] = (Points){tile->cloud.groups * (nodes ? nodes : size),
                            nodes ? tiling->points / size * nodes : tiling->points, position + first,
                            vectors ? vectors + first : NULL};
    }
    return parts;
}

void slit_add(const Slit *slit, Kernel kernel, const double *density, double *result) {
    const Tiles *tiles = slit->tiles;
    const size_t drops = tiles->layout.sources.groups, nodes = slit->grid->nodes,
                 points = tiles->targets.points, components = kernel_components(kernel);
    SCOPED double *nodal = SCRATCH(double, 3 * nodes), *strength = SCRATCH_ROWS(double, drops, 3 * nodes),
                  *sums = NEW_ROWS(double, components, points);
    for (size_t drop = 0; drop < drops; drop++) {
        near_strength(slit->grid, 3, density + 3 * slit->grid->modes * drop, nodal);
        put_in_frame(slit, 1, nodes, nodal, 0, drop * nodes, drops * nodes, strength);
    }
    SCOPED Points *sources = split(&tiles->sources, nodes, slit->sources, strength),
                  *targets = split(&tiles->targets, 0, slit->targets, slit->normal);
    slit_waves_add(kernel, &slit->range, tiles, sources, targets, sums);
    hele_shaw_add(kernel, slit->range.width, tiles, sources, targets, sums);
    for (const Tile *tile = tiles->targets.tiles; tile < tiles->targets.tiles + tiles->targets.count;
         tile++) {
        const size_t size = tile->cloud.size;
        for (size_t first = tile->first; first < tile->first + tile->cloud.groups * size; first += size)
            for (size_t k = 0; k < components; k++)
                dense_add(size, 1, sums + k * points + first,
                          result + components * first + (components == 1 ? 0 : slit->lower->frame[k]) * size);
    }
}
