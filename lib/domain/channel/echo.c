#include "domain/channel/echo.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "domain/channel/lines.h"
#include "layer/kernels/stokes.h"

/* The pressure of long waves magnifies the product of two errors, so neither may exceed the first of these.
 * Below the second, rounding prevails. */
static const double LOOSEST = 1e-3, TIGHTEST = 1e-11;

/* The exponent exceeds that of the tolerance by this, for the powers of k in front. Beyond a way of so many
 * half widths, the shape of the section sets the resolution, not the gap; and beyond that exponent, its
 * corners slow the convergence. test_channels.c holds all three. */
static const double MARGIN = 1.5, LONGEST_WAY = 1.3, CORNERS_PREVAIL = 20;

/* A response takes time with the cube of the lines round the wall, and memory with their square. */
static const double MOST_LINES = 400;

enum { LOOKED_AT = 64, BATCH = 8, TASK_SIZE = 96 };

/* A drop, or a run of a tile's probes. */
typedef struct {
    Points points;
    size_t tile, first,
        offset; /* the first point of its group among all the targets, and its own in that group */
    Lines lines;
    double *forces; /* [3][lines.count], if this rank has its tile */
} Listener;

typedef struct {
    Lines lines;
    Coupling *coupling;
    size_t first; /* of its samples, among those of all the drops */
} Speaker;

struct Echo {
    const Section *section;
    const Tiles *tiles;
    Response *response;
    Speaker *speakers; /* [drop] */
    size_t samples, listener_count;
    Listener *listeners;
    double *answered; /* the density whose forces those have; NULL at first */
};

/* A wave on the wall falls by exp(-k gap) on its way from a point force, and again on its way back. A smooth
 * density has no short waves at all: a harmonic of degree n on a sphere of radius a gives (k a)^n exp(-k a).
 * So the drop acts as if it were further off by this depth, and a film needs no more lines however thin it
 * gets. */
static double depth_of(const Surface *surface, double exponent) {
    /* Where a grid gathers more than this, it is at a tip, which no film is. */
    const double stretch = fmax(surface->least_stretch, surface_radius(surface) / 2);
    return stretch * exponent / (exponent + surface->sphere->degree);
}

static double most_top(const Section *section) {
    return M_PI * MOST_LINES / section->perimeter;
}

double echo_least_error(const Section *section, const Surface *surface) {
    const double gap = section_gap(section, surface->sphere->nodes, surface->points);
    return exp(-most_top(section) * (2 * gap + depth_of(surface, -log(LOOSEST))));
}

static SpectrumRange range_of(const Section *section, const Tiles *tiles) {
    const double exponent = MARGIN - log(fmin(fmax(tiles->layout.tolerance, TIGHTEST), LOOSEST));
    const Cloud *targets = &tiles->layout.targets;
    double there = INFINITY, back = INFINITY;
    for (const Surface *drop = tiles->surfaces; drop < tiles->surfaces + tiles->layout.sources.groups; drop++)
        there = fmin(there, fmax(section_gap(section, drop->sphere->nodes, drop->points), 0) +
                                depth_of(drop, exponent));
    for (size_t group = 0; group < targets->groups; group++)
        back = fmin(back, section_gap(section, targets->size, targets->position + 3 * targets->size * group));
    const double way =
        fmin(there + fmin(there, fmax(back, 0)), LONGEST_WAY * fmin(1, pow(CORNERS_PREVAIL / exponent, 2)) *
                                                     fmin(section->half.y, section->half.z));
    const double top = fmin(exponent / way, most_top(section));
    return (SpectrumRange){fmin(exponent, fmax(top * way, -log(LOOSEST))), top,
                           hypot(tiles_span(tiles), hypot(section->half.y, section->half.z)), section->decay};
}

/* An odd step passes through all the longitudes. */
static Facing facing_drop(size_t nodes, const double *points, double depth) {
    return (Facing){{nodes, nodes, points, NULL}, nodes / LOOKED_AT | 1U, depth};
}

static void add_speakers(Echo *echo, NearRules *rules) {
    const Tiles *tiles = echo->tiles;
    const Outline *outline = &echo->response->outline;
    SumLayout layout = tiles->layout;
    const size_t drops = layout.sources.groups, nodes = layout.sources.size;
    layout.skip_own_group = false;
    layout.summation = SUMMATION_DIRECT;
    echo->speakers = SCRATCH(Speaker, drops);
    for (size_t drop = 0; drop < drops; drop++) {
        const Surface *surface = &tiles->surfaces[drop];
        const Facing facing =
            facing_drop(nodes, surface->points, depth_of(surface, echo->response->levels.exponent));
        const Lines lines =
            lines_create(echo->section, echo->response, outline->sample_count, outline->samples, &facing);
        layout.sources = (Cloud){1, nodes, surface->points, NULL};
        layout.targets = (Cloud){1, lines.count, lines.position, NULL};
        echo->speakers[drop] = (Speaker){lines, coupling_create(&layout, rules, surface), echo->samples};
        echo->samples += lines.count;
    }
}

/* How many of these probes lie within half a width of the first. Longer runs would need many points on each
 * line. */
static size_t run_length(const Section *section, const Points *probes) {
    const double *x = probes->position + section->frame[0] * probes->stride;
    size_t count = 1;
    while (count < probes->count && x[count] - x[0] < fmin(section->half.y, section->half.z)) count++;
    return count;
}

static void add_listeners(Echo *echo, size_t tile, size_t group) {
    const Tile *own = &echo->tiles->targets.tiles[tile];
    const Outline *outline = &echo->response->outline;
    const size_t size = own->cloud.size;
    for (size_t offset = 0; offset < size;) {
        const size_t start = 3 * size * group + offset;
        Points points = {size - offset, size, own->cloud.position + start,
                         own->cloud.normal ? own->cloud.normal + start : NULL};
        if (!echo->tiles->layout.skip_own_group) points.count = run_length(echo->section, &points);
        const Facing facing = echo->tiles->layout.skip_own_group ? facing_drop(size, points.position, 0)
                                                                 : (Facing){points, 1, 0};
        const Lines lines =
            lines_create(echo->section, echo->response, outline->source_count, outline->sources, &facing);
        echo->listeners = memory_grow(echo->listeners, echo->listener_count, sizeof(Listener));
        echo->listeners[echo->listener_count++] =
            (Listener){points, tile,  own->first + size * group,
                       offset, lines, ranks_own(tile / BATCH) ? SCRATCH(double, 3 * lines.count) : NULL};
        offset += points.count;
    }
}

Echo *echo_create(const Section *section, Response **responses, NearRules *rules, const Tiles *tiles) {
    const SpectrumRange range = range_of(section, tiles);
    Echo echo = {section, tiles,
                 .response = response_take(responses, section, response_levels(section, &range))};
    add_speakers(&echo, rules);
    for (size_t tile = 0; tile < tiles->targets.count; tile++)
        for (size_t group = 0; group < tiles->targets.tiles[tile].cloud.groups; group++)
            if (tiles->targets.tiles[tile].near_count > 0) add_listeners(&echo, tile, group);
    return DUPLICATE(Echo, &echo, 1);
}

void echo_destroy(Echo *echo) {
    for (size_t drop = 0; drop < echo->tiles->layout.sources.groups; drop++) {
        coupling_destroy(echo->speakers[drop].coupling);
        lines_release(&echo->speakers[drop].lines);
    }
    for (size_t i = 0; i < echo->listener_count; i++) {
        lines_release(&echo->listeners[i].lines);
        free(echo->listeners[i].forces);
    }
    response_return(echo->response);
    FREE(echo->speakers, echo->listeners, echo->answered, echo);
}

/* Adds transforms[count][2][waves] of fields that are moved on by a distance. */
static void add_moved(const Spectrum *spectrum, double distance, size_t count, const double *from,
                      double *to) {
    const size_t waves = spectrum->count;
    SCOPED double *cosine = SCRATCH(double, waves), *sine = SCRATCH(double, waves);
    for (size_t wave = 0; wave < waves; wave++)
        sincos(spectrum->k[wave] * distance, &sine[wave], &cosine[wave]);
    for (size_t i = 0; i < count; i++, from += 2 * waves, to += 2 * waves)
#pragma omp simd
        for (size_t wave = 0; wave < waves; wave++) {
            to[wave] += cosine[wave] * from[wave] + sine[wave] * from[waves + wave];
            to[waves + wave] += cosine[wave] * from[waves + wave] - sine[wave] * from[wave];
        }
}

/* A new array [line][3][2][waves]: the velocity of a tile's drops on the walls, about its middle. */
static double *transform_tile(const Echo *echo, const Tile *tile, const double *samples) {
    const Spectrum *spectrum = &echo->response->spectrum;
    const size_t lines = MIRRORS * echo->response->outline.sample_count, each = 6 * spectrum->count;
    double *sum = NEW_ROWS(double, lines, each);
    SCOPED double *own = SCRATCH_ROWS(double, lines, each);
    for (size_t drop = 0; drop < tile->cloud.groups; drop++) {
        const Speaker *speaker = &echo->speakers[tile_first_drop(tile) + drop];
#pragma omp parallel for
        for (size_t line = 0; line < lines; line++)
            lines_forward(echo->section, &speaker->lines, line, spectrum->count, samples + 3 * speaker->first,
                          own + line * each);
        add_moved(spectrum, speaker->lines.middle - tile->middle[0], 3 * lines, own, sum);
    }
    return sum;
}

/* forces[line][3][2][waves] are about the middle of the listener's tile. */
static void set_forces(const Echo *echo, const Listener *listener, const double *forces) {
    const Spectrum *spectrum = &echo->response->spectrum;
    const size_t lines = MIRRORS * echo->response->outline.source_count, each = 6 * spectrum->count;
    SCOPED double *moved = NEW_ROWS(double, lines, each);
    add_moved(spectrum, echo->tiles->targets.tiles[listener->tile].middle[0] - listener->lines.middle,
              3 * lines, forces, moved);
#pragma omp parallel for
    for (size_t line = 0; line < lines; line++)
        lines_backward(echo->section, &listener->lines, line, spectrum->count, moved + line * each,
                       listener->forces);
}

/* For the tiles of targets from `first`, which are solved together since the response is large.
 * transforms[tile of sources] are made when they are needed, and go after their last use. */
static void answer_batch(const Echo *echo, size_t first, const double *samples, double **transforms) {
    const Tiles *tiles = echo->tiles;
    const Response *response = echo->response;
    const size_t count = tiles->targets.count - first < BATCH ? tiles->targets.count - first : BATCH;
    const size_t each = 6 * response->spectrum.count, lines = MIRRORS * response->outline.sample_count,
                 behind = MIRRORS * response->outline.source_count;
    SCOPED double *velocity = NEW_ROWS(double, count *lines, each),
                  *forces = SCRATCH_ROWS(double, count *behind, each);
    for (size_t i = 0; i < count; i++) {
        const Tile *to = &tiles->targets.tiles[first + i];
        for (const size_t *from = to->near; from < to->near + to->near_count; from++) {
            const Tile *tile = &tiles->sources.tiles[*from];
            if (!transforms[*from]) transforms[*from] = transform_tile(echo, tile, samples);
            add_moved(&response->spectrum, tile->middle[0] - to->middle[0], 3 * lines, transforms[*from],
                      velocity + i * lines * each);
            if (tile->last_use > first + i) continue;
            free(transforms[*from]);
            transforms[*from] = NULL;
        }
    }
    response_solve(response, count, velocity, forces);
    for (const Listener *listener = echo->listeners; listener < echo->listeners + echo->listener_count;
         listener++)
        if (listener->tile >= first && listener->tile < first + count)
            set_forces(echo, listener, forces + (listener->tile - first) * behind * each);
}

static void answer(const Echo *echo, const double *density, const double *strength) {
    const Tiles *tiles = echo->tiles;
    const Sphere *sphere = tiles->surfaces->sphere;
    SCOPED double *samples = NEW(double, 3 * echo->samples);
    for (size_t drop = 0; drop < tiles->layout.sources.groups; drop++)
        coupling_add(echo->speakers[drop].coupling, KERNEL_VELOCITY, density + 3 * sphere->modes * drop,
                     strength + 3 * sphere->nodes * drop, samples + 3 * echo->speakers[drop].first);
    ranks_sum(samples, 3 * echo->samples);
    SCOPED double **transforms = NEW(double *, tiles->sources.count);
    for (size_t first = 0; first < tiles->targets.count; first += BATCH)
        if (ranks_own(first / BATCH)) answer_batch(echo, first, samples, transforms);
    for (size_t i = 0; i < tiles->sources.count; i++) free(transforms[i]);
}

/* A solve ends with the traction of a density, and goes on to the velocity of one that is the same within the
 * tolerance. The same forces serve for both. */
static bool is_answered(const Echo *echo, Kernel kernel, size_t size, const double *density) {
    if (!echo->answered || kernel.quantity == LAYER_FLUX) return false;
    SCOPED double *change = DUPLICATE(double, density, size);
    dense_add(size, -1, echo->answered, change);
    return dense_norm(size, change) <= echo->tiles->layout.tolerance * dense_norm(size, density);
}

static void add_listener(const Echo *echo, const Listener *listener, Kernel kernel, double *result) {
    const Points *all = &listener->points, sources = {listener->lines.count, listener->lines.count,
                                                      listener->lines.position, listener->forces};
    const double core = 1e-6 / echo->section->decay; /* which no target comes within */
#pragma omp parallel for schedule(dynamic)
    for (size_t first = 0; first < all->count; first += TASK_SIZE) {
        const Points targets = {all->count - first < TASK_SIZE ? all->count - first : TASK_SIZE, all->stride,
                                all->position + first, all->vector ? all->vector + first : NULL};
        kernel_loops(kernel, echo->tiles->layout.single_apart)
            ->pairs(kernel, &sources, &targets, core, 1, result + first);
    }
}

void echo_add(Echo *echo, Kernel kernel, const double *density, const double *strength, double *result) {
    const size_t size = 3 * echo->tiles->surfaces->sphere->modes * echo->tiles->layout.sources.groups;
    if (!is_answered(echo, kernel, size, density)) {
        answer(echo, density, strength);
        free(echo->answered);
        echo->answered = DUPLICATE(double, density, size);
    }
    for (const Listener *listener = echo->listeners; listener < echo->listeners + echo->listener_count;
         listener++)
        if (listener->forces)
            add_listener(echo, listener, kernel,
                         result + kernel_components(kernel) * listener->first + listener->offset);
}
