#include "domain/channel/channel.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "domain/channel/echo.h"
#include "domain/wall.h"
#include "layer/kernels/stokes.h"

/* A drop that the walls cannot follow to this error is refused. */
static const double WORST_ERROR = 1e-4;

/* The time goes with the square of the digits. */
static const double USUAL_TOLERANCE = 1e-8;

typedef struct {
    const Section *section;
    Tiles tiles;
    TileSums free_space;
    Echo *echo;
} Plan;

static bool channel_has(const Green *green) {
    return green == &STOKES;
}

static void *channel_plan(const Remainder *remainder, NearRules *rules, const Surface *surfaces,
                          const SumLayout *layout) {
    const Channel *channel = (const Channel *)remainder;
    const Section *section = &channel->section;
    const TileGrid grid = {1, {section->frame[0]}, -log(layout->tolerance) / section->decay};
    Plan *plan = NEW(Plan, 1);
    plan->section = section;
    plan->tiles = tiles_create(&grid, surfaces, layout);
    plan->free_space = tile_sums_create(&plan->tiles, rules, NULL, NULL);
    plan->echo = echo_create(section, channel->responses, rules, &plan->tiles);
    return plan;
}

static void channel_destroy_plan(void *opaque) {
    Plan *plan = opaque;
    echo_destroy(plan->echo);
    tile_sums_release(&plan->free_space);
    tiles_release(&plan->tiles);
    free(plan);
}

/* The pressure upstream of a drop less that downstream, by the reciprocal theorem. The strengths along the
 * axis are values[nodes], times weights[nodes] unless those are NULL. */
static double pressure_step(const Section *section, const Surface *surface, const double *values,
                            const double *weights) {
    const size_t nodes = surface->sphere->nodes;
    double step = 0;
    for (size_t i = 0; i < nodes; i++)
        step += values[i] * (weights ? weights[i] : 1) *
                section->speed(section, section_spot(section, surface->points, nodes, i), &(Spot){0});
    return step;
}

/* A new array of those for each tile. */
static double *steps_of_tiles(const Plan *plan, const double *strength) {
    const Tiling *sources = &plan->tiles.sources;
    double *steps = NEW(double, sources->count);
#pragma omp parallel for
    for (size_t i = 0; i < sources->count; i++) {
        const Tile *tile = &sources->tiles[i];
        for (size_t drop = tile_first_drop(tile); drop < tile_first_drop(tile) + tile->cloud.groups; drop++)
            steps[i] +=
                pressure_step(plan->section, &plan->tiles.surfaces[drop],
                              strength + (3 * drop + plan->section->frame[0]) * tile->cloud.size, NULL);
    }
    return steps;
}

/* Beyond the range, all that is left of a drop's flow is half its step in pressure on either side. */
static void add_far_pressure(const Plan *plan, Kernel kernel, const double *strength, double *result) {
    const Tiling *sources = &plan->tiles.sources, *targets = &plan->tiles.targets;
    SCOPED double *steps = NULL;
    for (const Tile *to = targets->tiles; to < targets->tiles + targets->count; to++) {
        if (to->near_count == sources->count) continue;
        if (!steps) steps = steps_of_tiles(plan, strength);
        double pressure = 0;
        for (size_t from = 0; from < sources->count; from++)
            if (!tiles_within(to, &sources->tiles[from], plan->tiles.grid.range))
                pressure += (to->middle[0] < sources->tiles[from].middle[0] ? 0.5 : -0.5) * steps[from];
        const size_t components = kernel_components(kernel);
        for (size_t i = 0; i < components * to->cloud.groups * to->cloud.size; i++)
            result[components * to->first + i] +=
                kernel.quantity == LAYER_FLUX ? -pressure * to->cloud.normal[i] : pressure;
    }
}

static void channel_apply(void *opaque, Kernel kernel, const double *density, const double *strength,
                          double *result) {
    const Plan *plan = opaque;
    const Sphere *sphere = plan->tiles.surfaces->sphere;
    SCOPED double *modes = tiles_sort(&plan->tiles, 3 * sphere->modes, density),
                  *nodal = tiles_sort(&plan->tiles, 3 * sphere->nodes, strength),
                  *sums = NEW_ROWS(double, kernel_components(kernel), plan->tiles.targets.points);
    tile_sums_add(&plan->free_space, kernel, modes, nodal, sums);
    echo_add(plan->echo, kernel, modes, nodal, sums);
    if (kernel.quantity != LAYER_VALUE && ranks_index() == 0) add_far_pressure(plan, kernel, nodal, sums);
    tiles_unsort(&plan->tiles, kernel_components(kernel), sums, result);
}

static void port_add(const Port *port, double amplitude, size_t count, const double *points, double *velocity,
                     double *gradient) {
    const Section *section = &((const Channel *)((const char *)port - offsetof(Channel, port)))->section;
    const size_t *frame = section->frame;
    for (size_t i = 0; i < count; i++) {
        Spot slope;
        const double speed = section->speed(section, section_spot(section, points, count, i), &slope);
        if (velocity) velocity[frame[0] * count + i] += amplitude * speed;
        if (!gradient) continue;
        gradient[(3 * frame[0] + frame[1]) * count + i] += amplitude * slope.y;
        gradient[(3 * frame[0] + frame[2]) * count + i] += amplitude * slope.z;
    }
}

Domain channel_start(const DomainKind *kind, const char *name, const Section *section, Channel *channel) {
    *channel = (Channel){{name, channel_has, 1, channel_plan, channel_apply, channel_destroy_plan,
                          .whole = true, .needs_smooth_density = true},
                         {port_add, vec3_scale(-section->resistance, vec3_axis(section->frame[0])), "m^3/s"},
                         *section,
                         NEW(Response *, 1)};
    Domain domain = domain_start(kind, channel);
    domain.port = &channel->port;
    domain.tolerance = USUAL_TOLERANCE;
    return domain;
}

void channel_destroy(void *tables) {
    Channel *channel = tables;
    responses_destroy(*channel->responses);
    FREE(channel->responses, channel);
}

Status channel_admits(const Domain *domain, const SampledFlow *flow, Vec3 about) {
    for (size_t i = 0; i < domain->boundary_count; i++)
        TRY(wall_admits(domain->boundaries[i], false, flow, about));
    return STATUS_OK;
}

Status channel_resolves(const Domain *domain, const Surface *surface) {
    const Channel *channel = domain->tables;
    if (section_gap(&channel->section, surface->sphere->nodes, surface->points) < 0)
        return FAIL(STATUS_BAD_INPUT,
                    "has crossed the wall of %s; set fluid.repulsion to hold a film, or raise surface.degree",
                    channel->remainder.name);
    if (echo_least_error(&channel->section, surface) <= WORST_ERROR) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "is too small beside %s to be so near its wall; for so small a drop, plane [walls] will do",
                channel->remainder.name);
}

static void port_pressure(const Domain *domain, const DropFlow *flow, double *values) {
    const Section *section = &((const Channel *)domain->tables)->section;
    *values = 0;
    for (size_t drop = 0; drop < flow->drops; drop++) {
        const Surface *surface = &flow->surfaces[drop];
        *values += pressure_step(section, surface,
                                 flow->density + (3 * drop + section->frame[0]) * surface->sphere->nodes,
                                 surface->weight);
    }
}

const DomainOutput PORT_PRESSURE = {"port_pressure", "pressure drop that the drops add to the channel's",
                                    "Pa", 0, port_pressure};
