#include "domain/tiles.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* Tiles to a range. With more, fewer pairs beyond the range are summed, but in smaller pieces. */
static const double DIVISIONS = 4;

/* A drop or a probe, and the square of the grid that holds it. */
typedef struct {
    double square[2], place; /* the latter orders probes along the first axis */
    size_t index;
} Item;

static int compare_items(const void *first, const void *second) {
    const Item *a = first, *b = second;
    for (size_t k = 0; k < 2; k++)
        if (a->square[k] != b->square[k]) return a->square[k] < b->square[k] ? -1 : 1;
    if (a->place != b->place) return a->place < b->place ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static double coordinate(const Cloud *cloud, size_t axis, size_t point) {
    return cloud->position[(3 * (point / cloud->size) + axis) * cloud->size + point % cloud->size];
}

/* A new array. Each item is `each` points, and lies midway between its first and its last, which on a drop
 * are near the poles. A cloud that is no wider than the range stays whole. */
static Item *sort_items(const TileGrid *grid, const Cloud *cloud, size_t each) {
    const size_t count = cloud->groups * cloud->size / each;
    Item *items = NEW(Item, count);
    for (size_t k = 0; k < grid->dimensions; k++) {
        double low = INFINITY, high = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            items[i].square[k] = (coordinate(cloud, grid->axes[k], i * each) +
                                  coordinate(cloud, grid->axes[k], (i + 1) * each - 1)) /
                                 2;
            low = fmin(low, items[i].square[k]);
            high = fmax(high, items[i].square[k]);
        }
        for (size_t i = 0; i < count; i++)
            items[i].square[k] =
                high - low <= grid->range ? 0 : floor((items[i].square[k] - low) * DIVISIONS / grid->range);
    }
    for (size_t i = 0; i < count; i++) {
        items[i].index = i;
        if (each == 1) items[i].place = coordinate(cloud, grid->axes[0], i);
    }
    qsort(items, count, sizeof *items, compare_items);
    return items;
}

static void enclose(const TileGrid *grid, Tile *tile) {
    const size_t size = tile->cloud.size;
    const double *first = tile->cloud.position, *end = first + 3 * tile->cloud.groups * size;
    for (size_t k = 0; k < grid->dimensions; k++) {
        double low = INFINITY, high = -INFINITY;
        for (const double *group = first; group < end; group += 3 * size)
            for (size_t i = 0; i < size; i++) {
                const double x = group[grid->axes[k] * size + i];
                low = x < low ? x : low;
                high = x > high ? x : high;
            }
        tile->middle[k] = (low + high) / 2;
    }
    double largest = 0;
    for (const double *group = first; group < end; group += 3 * size)
        for (size_t i = 0; i < size; i++) {
            double square = 0;
            for (size_t k = 0; k < grid->dimensions; k++)
                square += pow(group[grid->axes[k] * size + i] - tile->middle[k], 2);
            largest = square > largest ? square : largest;
        }
    tile->radius = sqrt(largest);
}

static void fill_tile(const TileGrid *grid, const Cloud *from, Tiling *tiling, Tile *tile) {
    Cloud *cloud = &tile->cloud;
    double *position = tiling->position + 3 * tile->first,
           *normal = from->normal ? tiling->normal + 3 * tile->first : NULL;
    cloud->position = position;
    cloud->normal = normal;
    const size_t *original = tiling->original + tile->first;
    for (size_t start = 0; start < 3 * cloud->groups * cloud->size; start += 3 * cloud->size) {
        const size_t group = *original / from->size;
        for (size_t i = 0; i < cloud->size; i++, original++) {
            const size_t at = *original + 2 * from->size * group;
            vec3_put(position + start, cloud->size, i, vec3_at(from->position, from->size, at));
            if (normal) vec3_put(normal + start, cloud->size, i, vec3_at(from->normal, from->size, at));
        }
    }
    enclose(grid, tile);
}

/* A cloud that is not of drops has one group. */
static Tiling tiling_create(const TileGrid *grid, const Cloud *cloud, bool of_drops) {
    const size_t points = cloud->groups * cloud->size, each = of_drops ? cloud->size : 1;
    SCOPED Item *items = sort_items(grid, cloud, each);
    Tiling tiling = {.points = points,
                     .original = SCRATCH(size_t, points),
                     .position = SCRATCH(double, 3 * points),
                     .normal = cloud->normal ? SCRATCH(double, 3 * points) : NULL};
    for (size_t i = 0; i < points / each; i++) {
        if (i == 0 || items[i].square[0] != items[i - 1].square[0] ||
            items[i].square[1] != items[i - 1].square[1]) {
            tiling.tiles = memory_grow(tiling.tiles, tiling.count, sizeof(Tile));
            tiling.tiles[tiling.count++] =
                (Tile){{!of_drops, of_drops ? each : 0, NULL, NULL}, .first = i * each};
        }
        Cloud *last = &tiling.tiles[tiling.count - 1].cloud;
        ++*(of_drops ? &last->groups : &last->size);
        for (size_t j = 0; j < each; j++) tiling.original[i * each + j] = items[i].index * each + j;
    }
    for (size_t i = 0; i < tiling.count; i++) fill_tile(grid, cloud, &tiling, &tiling.tiles[i]);
    return tiling;
}

static void tiling_release(const Tiling *tiling) {
    for (size_t i = 0; i < tiling->count; i++) free(tiling->tiles[i].near);
    FREE(tiling->tiles, tiling->original, tiling->position, tiling->normal);
}

static size_t drop_at(const Tiles *tiles, size_t place) {
    const size_t nodes = tiles->layout.sources.size;
    return tiles->sources.original[place * nodes] / nodes;
}

Tiles tiles_create(const TileGrid *grid, const Surface *surfaces, const SumLayout *layout) {
    const Tiles tiles = {*grid, *layout, tiling_create(grid, &layout->sources, true),
                         tiling_create(grid, &layout->targets, layout->skip_own_group),
                         SCRATCH(Surface, layout->sources.groups)};
    for (size_t i = 0; i < layout->sources.groups; i++) tiles.surfaces[i] = surfaces[drop_at(&tiles, i)];
    for (Tile *to = tiles.targets.tiles; to < tiles.targets.tiles + tiles.targets.count; to++)
        for (size_t from = 0; from < tiles.sources.count; from++) {
            if (!tiles_within(to, &tiles.sources.tiles[from], grid->range)) continue;
            to->near = memory_grow(to->near, to->near_count, sizeof from);
            to->near[to->near_count++] = from;
            tiles.sources.tiles[from].last_use = (size_t)(to - tiles.targets.tiles);
        }
    return tiles;
}

void tiles_release(const Tiles *tiles) {
    tiling_release(&tiles->sources);
    tiling_release(&tiles->targets);
    free(tiles->surfaces);
}

double tiles_span(const Tiles *tiles) {
    double span = 0;
    for (const Tile *to = tiles->targets.tiles; to < tiles->targets.tiles + tiles->targets.count; to++)
        for (size_t i = 0; i < to->near_count; i++) {
            const Tile *from = &tiles->sources.tiles[to->near[i]];
            span = fmax(span, tile_distance(to, from) + to->radius + from->radius);
        }
    return span;
}

double *tiles_sort(const Tiles *tiles, size_t each, const double *values) {
    double *sorted = SCRATCH_ROWS(double, tiles->layout.sources.groups, each);
    for (size_t i = 0; i < tiles->layout.sources.groups; i++)
        memcpy(sorted + i * each, values + drop_at(tiles, i) * each, each * sizeof *sorted);
    return sorted;
}

void tiles_unsort(const Tiles *tiles, size_t components, const double *sums, double *result) {
    const Tiling *targets = &tiles->targets;
    for (const Tile *tile = targets->tiles; tile < targets->tiles + targets->count; tile++)
        for (size_t group = 0; group < tile->cloud.groups; group++) {
            const size_t first = tile->first + group * tile->cloud.size;
            cloud_scatter(&tiles->layout.targets, components, sums + components * first, tile->cloud.size,
                          targets->original + first, result);
        }
}

TileSums tile_sums_create(const Tiles *tiles, NearRules *rules, const double *position,
                          const double *normal) {
    TileSums sums = {.tiles = tiles};
    SumLayout layout = tiles->layout;
    layout.tolerance = rules->tolerance;
    for (size_t to = 0; to < tiles->targets.count; to++) {
        const Tile *tile = &tiles->targets.tiles[to];
        layout.targets = tile->cloud;
        if (position) layout.targets.position = position + 3 * tile->first;
        if (normal) layout.targets.normal = normal + 3 * tile->first;
        for (const size_t *from = tile->near; from < tile->near + tile->near_count; from++) {
            const Tile *sources = &tiles->sources.tiles[*from];
            layout.sources = sources->cloud;
            layout.skip_own_group = tiles->layout.skip_own_group && !position && *from == to;
            sums.couplings = memory_grow(sums.couplings, sums.count, sizeof(Coupling *));
            sums.couplings[sums.count++] =
                layout.skip_own_group && layout.sources.groups == 1
                    ? NULL
                    : coupling_create(&layout, rules, tiles->surfaces + tile_first_drop(sources));
        }
    }
    return sums;
}

void tile_sums_release(const TileSums *sums) {
    for (size_t i = 0; i < sums->count; i++) coupling_destroy(sums->couplings[i]);
    free(sums->couplings);
}

void tile_sums_add(const TileSums *sums, Kernel kernel, const double *density, const double *strength,
                   double *result) {
    const Tiles *tiles = sums->tiles;
    const size_t components = kernel.green->components, modes = tiles->surfaces->sphere->modes;
    Coupling *const *coupling = sums->couplings;
    for (const Tile *to = tiles->targets.tiles; to < tiles->targets.tiles + tiles->targets.count; to++)
        for (size_t i = 0; i < to->near_count; i++, coupling++) {
            const Tile *from = &tiles->sources.tiles[to->near[i]];
            if (*coupling)
                coupling_add(*coupling, kernel, density + components * modes * tile_first_drop(from),
                             strength + components * from->first,
                             result + kernel_components(kernel) * to->first);
        }
}
