/* Between walls a drop's flow dies away within some range, or becomes simple there. So the drops and the
 * targets are sorted into tiles, and only those within the range of each other are summed in full. */
#ifndef DOMAIN_TILES_H
#define DOMAIN_TILES_H

#include "layer/coupling.h"

typedef struct {
    size_t dimensions, axes[2]; /* the one or two along which the fluid is endless */
    double range;
} TileGrid;

typedef struct {
    Cloud cloud;
    size_t first;             /* of its points, among those of all the tiles */
    double middle[2], radius; /* of a circle about them, along the grid's axes */
    size_t near_count, *near; /* the tiles of sources within the range of these targets, rising */
    size_t last_use;          /* of sources: the last tile of targets that has them within range */
} Tile;

static inline double tile_distance(const Tile *a, const Tile *b) {
    const double x = a->middle[0] - b->middle[0], y = a->middle[1] - b->middle[1];
    return sqrt(x * x + y * y);
}

static inline bool tiles_within(const Tile *a, const Tile *b, double range) {
    return tile_distance(a, b) - a->radius - b->radius < range;
}

/* Points tile by tile, which rise along the first axis. A drop is not split, but a group of probes is, and
 * they rise within a tile too. */
typedef struct {
    size_t count, points;
    Tile *tiles;
    size_t *original; /* [points]: group * size + index in the layout */
    double *position, *normal;
} Tiling;

typedef struct {
    TileGrid grid;
    SumLayout layout;
    Tiling sources, targets;
    Surface *surfaces; /* in the order of the sources; they borrow their arrays */
} Tiles;

Tiles tiles_create(const TileGrid *grid, const Surface *surfaces, const SumLayout *layout);
void tiles_release(const Tiles *tiles);

/* The number of a tile's first drop in the order of the sources. */
static inline size_t tile_first_drop(const Tile *tile) {
    return tile->first / tile->cloud.size;
}

/* No target is further from a source within its range, along the grid's axes. */
double tiles_span(const Tiles *tiles);

/* A new copy of values[drop][each], in the order of the sources. */
double *tiles_sort(const Tiles *tiles, size_t each, const double *values);

/* Adds sums[tile][group][component][size] to a result in the order of the layout. */
void tiles_unsort(const Tiles *tiles, size_t components, const double *sums, double *result);

/* A coupling for each pair of tiles within the range. */
typedef struct {
    const Tiles *tiles;
    size_t count;
    Coupling **couplings;
} TileSums;

/* For the targets themselves, less each drop's action on its own nodes. Or, unless they are NULL, for other
 * positions and normals in their place, with nothing left out. All must outlive the sums. */
TileSums tile_sums_create(const Tiles *tiles, NearRules *rules, const double *position, const double *normal);
void tile_sums_release(const TileSums *sums);

/* As coupling_add, with all three arrays in the order of the tiles. */
void tile_sums_add(const TileSums *sums, Kernel kernel, const double *density, const double *strength,
                   double *result);

#endif
