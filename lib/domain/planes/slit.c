#include "domain/planes/slit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "domain/planes/hele_shaw.h"
#include "domain/planes/slit_waves.h"

typedef struct {
    size_t first, count;
    Vec3 low, high; /* the corners of the box about its points */
} Tile;

/* Points tile by tile, in the slit's frame: the last component is the height above the lower wall. */
typedef struct {
    size_t count, size; /* of all the points, and of each of the groups that they came in */
    size_t *original;   /* group * size + index of each */
    double *position;   /* [3][count] */
    size_t tile_count;
    Tile *tiles;
} Tiling;

struct Slit {
    const Green *lower;
    double width, tolerance;
    double cutoff;      /* the distance beyond which the flow is Hele-Shaw's */
    const Sphere *grid; /* on which the sources lie */
    Tiling sources, targets;
    double *normal; /* of the targets, in their order and frame; or NULL */
};

static size_t place_of(const Slit *slit, size_t size, size_t original, size_t k) {
    return (3 * (original / size) + slit->lower->frame[k]) * size + original % size;
}

/* A new array [3][count] of field[group][3][size]. */
static double *in_order(const Slit *slit, const Tiling *tiling, const double *field) {
    double *sorted = SCRATCH(double, 3 * tiling->count);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < tiling->count; i++)
            sorted[k * tiling->count + i] = field[place_of(slit, tiling->size, tiling->original[i], k)];
    return sorted;
}

static int compare_squares(const void *first, const void *second, void *context) {
    const double(*square)[2] = context;
    const size_t a = *(const size_t *)first, b = *(const size_t *)second;
    for (size_t k = 0; k < 2; k++)
        if (square[a][k] != square[b][k]) return square[a][k] < square[b][k] ? -1 : 1;
    return (a > b) - (a < b);
}

static void tile_add(Tile *tile, Vec3 point) {
    if (tile->count++ == 0) tile->low = tile->high = point;
    tile->low = (Vec3){fmin(tile->low.x, point.x), fmin(tile->low.y, point.y), fmin(tile->low.z, point.z)};
    tile->high =
        (Vec3){fmax(tile->high.x, point.x), fmax(tile->high.y, point.y), fmax(tile->high.z, point.z)};
}

/* The squares start from the corner of the cloud, so that a compact one takes a single tile. */
static Tiling tiling_create(const Slit *slit, const Cloud *cloud) {
    const size_t count = cloud->groups * cloud->size;
    Tiling tiling = {.count = count, .size = cloud->size, .original = SCRATCH(size_t, count)};
    double(*square)[2] = memory_scratch(count, sizeof *square);
    for (size_t k = 0; k < 2; k++) {
        double corner = INFINITY;
        for (size_t i = 0; i < count; i++) {
            square[i][k] = cloud->position[place_of(slit, cloud->size, i, k)];
            corner = fmin(corner, square[i][k]);
        }
        for (size_t i = 0; i < count; i++) square[i][k] = floor((square[i][k] - corner) / slit->cutoff);
    }
    for (size_t i = 0; i < count; i++) tiling.original[i] = i;
    qsort_r(tiling.original, count, sizeof *tiling.original, compare_squares, square);

    tiling.position = in_order(slit, &tiling, cloud->position);
    for (size_t i = 0; i < count; i++) {
        const double *here = square[tiling.original[i]], *before = square[tiling.original[i > 0 ? i - 1 : 0]];
        if (i == 0 || here[0] != before[0] || here[1] != before[1]) {
            tiling.tiles = memory_grow(tiling.tiles, tiling.tile_count, sizeof(Tile));
            tiling.tiles[tiling.tile_count++] = (Tile){.first = i};
        }
        tiling.position[2 * count + i] -= slit->lower->origin;
        tile_add(&tiling.tiles[tiling.tile_count - 1], vec3_at(tiling.position, count, i));
    }
    free(square);
    return tiling;
}

static void tiling_release(Tiling *tiling) {
    free(tiling->original);
    free(tiling->position);
    free(tiling->tiles);
}

/* A source's nearest image of the second order lies two widths above or below it. */
static double clearance(const Slit *slit, double low, double high, const Tile *targets) {
    return fmax(2 * slit->width - fmax(targets->high.z - low, high - targets->low.z), slit->width);
}

static const Sphere *choose_grid(const Slit *slit, NearRules *rules, const Surface *surfaces, size_t drops) {
    double distance = INFINITY;
    for (const Surface *surface = surfaces; surface < surfaces + drops; surface++) {
        const double height = surface->centroid[slit->lower->frame[2]] - slit->lower->origin;
        for (const Tile *tile = slit->targets.tiles; tile < slit->targets.tiles + slit->targets.tile_count;
             tile++)
            distance =
                fmin(distance, clearance(slit, height - surface->reach, height + surface->reach, tile) /
                                   surface->top_stretch);
    }
    return near_rules_grid(rules, distance);
}

Slit *slit_create(const Green *lower, double width, NearRules *rules, const Surface *surfaces,
                  const SumLayout *layout) {
    const size_t drops = layout->sources.groups;
    Slit *slit = NEW(Slit, 1);
    slit->lower = lower;
    slit->width = width;
    slit->tolerance = layout->tolerance;
    slit->cutoff = hele_shaw_range(slit->width, slit->tolerance);
    slit->targets = tiling_create(slit, &layout->targets);
    if (layout->targets.normal) slit->normal = in_order(slit, &slit->targets, layout->targets.normal);

    const Sphere *grid = slit->grid = choose_grid(slit, rules, surfaces, drops);
    SCOPED double *points = SCRATCH_ROWS(double, drops, 3 * grid->nodes);
    for (size_t drop = 0; drop < drops; drop++)
        sphere_synthesize(grid, 3, surfaces[drop].modes, points + 3 * grid->nodes * drop);
    slit->sources = tiling_create(slit, &(Cloud){drops, grid->nodes, points, NULL});
    return slit;
}

void slit_destroy(Slit *slit) {
    if (!slit) return;
    tiling_release(&slit->sources);
    tiling_release(&slit->targets);
    free(slit->normal);
    free(slit);
}

static Points points_of(const Tiling *tiling, const Tile *tile, const double *vectors) {
    return (Points){tile->count, tiling->count, tiling->position + tile->first,
                    vectors ? vectors + tile->first : NULL};
}

/* The largest distance along the walls between the sources and the targets, or somewhat more. */
static double span_of(const Points *sources, const Tile *from, const Points *targets, const Tile *to) {
    const Points *const points[] = {sources, targets};
    const Vec3 middle[] = {vec3_scale(0.5, vec3_add(from->low, from->high)),
                           vec3_scale(0.5, vec3_add(to->low, to->high))};
    double span = hypot(middle[0].x - middle[1].x, middle[0].y - middle[1].y);
    for (size_t side = 0; side < 2; side++) {
        double largest = 0;
        for (size_t i = 0; i < points[side]->count; i++) {
            const Vec3 r = vec3_sub(vec3_at(points[side]->position, points[side]->stride, i), middle[side]);
            largest = fmax(largest, r.x * r.x + r.y * r.y);
        }
        span += sqrt(largest);
    }
    return span;
}

static void add_tile(const Slit *slit, Kernel kernel, const Tile *from, const double *strength,
                     const Tile *to, double *sums) {
    const Points sources = points_of(&slit->sources, from, strength),
                 targets = points_of(&slit->targets, to, slit->normal);
    const Vec3 ahead = vec3_sub(to->low, from->high), behind = vec3_sub(from->low, to->high);
    if (hypot(fmax(fmax(ahead.x, behind.x), 0), fmax(fmax(ahead.y, behind.y), 0)) >= slit->cutoff) {
        hele_shaw_add(kernel, slit->width, &sources, &targets, sums + to->first);
        return;
    }
    const WaveRange range = {slit->width, span_of(&sources, from, &targets, to),
                             clearance(slit, from->low.z, from->high.z, to), slit->tolerance};
    slit_waves_add(kernel, &range, &sources, &targets, sums + to->first);
}

void slit_add(const Slit *slit, Kernel kernel, const double *density, double *result) {
    const Tiling *sources = &slit->sources, *targets = &slit->targets;
    SCOPED double *nodal = SCRATCH(double, 3 * sources->count), *sums = NEW(double, 3 * targets->count);
    for (size_t drop = 0; drop < sources->count / sources->size; drop++)
        near_strength(slit->grid, 3, density + 3 * slit->grid->modes * drop,
                      nodal + 3 * sources->size * drop);
    SCOPED double *strength = in_order(slit, sources, nodal);
    for (size_t to = 0; to < targets->tile_count; to++)
        for (size_t from = 0; from < sources->tile_count; from++)
            add_tile(slit, kernel, &sources->tiles[from], strength, &targets->tiles[to], sums);
    for (size_t k = 0; k < kernel_components(kernel); k++)
        for (size_t i = 0; i < targets->count; i++) {
            const size_t original = targets->original[i];
            result[kernel.quantity == LAYER_PRESSURE ? original
                                                     : place_of(slit, targets->size, original, k)] +=
                sums[k * targets->count + i];
        }
}
