#include "domain/channel/tube.h"

#include <stdio.h>

#include "base/memory.h"
#include "domain/channel/channel.h"

/* The slowest Stokes flow in a tube falls as exp(-2.568 x / radius). It has one wave round the wall. */
static const double DECAY = 2.5;

typedef struct {
    Channel channel;
    Boundary wall;
} Tube;

static double tube_gap(const Section *section, Spot spot) {
    return section->half.y - sqrt(spot.y * spot.y + spot.z * spot.z);
}

static double tube_speed(const Section *section, Spot spot, Spot *slope) {
    const double factor = section->resistance / 4;
    *slope = (Spot){-2 * factor * spot.y, -2 * factor * spot.z};
    return factor * (section->half.y * section->half.y - spot.y * spot.y - spot.z * spot.z);
}

/* Point i of so many to a quarter, none of which lies on an axis. */
static Spot on_circle(double radius, size_t count, size_t i) {
    const double angle = M_PI / 2 * ((double)i + 0.5) / (double)count;
    return (Spot){radius * cos(angle), radius * sin(angle)};
}

/* On the wall, n sources at this radius ripple by (wall / radius)^n. */
static Outline tube_outline(const Section *section, double top, double exponent) {
    const double radius = section->half.y;
    const size_t count = (size_t)ceil(top * radius / 2 + 1), checks = 2 * count;
    const double lines = (double)(MIRRORS * count), behind = radius * exp(exponent / lines);
    const Outline outline = {count,
                             checks,
                             count,
                             SCRATCH(Spot, count),
                             SCRATCH(Spot, count),
                             SCRATCH(Check, checks),
                             SCRATCH_ROWS(double, MIRRORS *checks, count)};
    for (size_t j = 0; j < count; j++) {
        outline.samples[j] = on_circle(radius, count, j);
        outline.sources[j] = on_circle(behind, count, j);
    }
    for (size_t i = 0; i < checks; i++) {
        const Spot normal = on_circle(1, checks, i);
        outline.checks[i] = (Check){on_circle(radius, checks, i), normal, M_PI / 2 * radius / (double)checks};
        for (size_t mirror = 0; mirror < MIRRORS; mirror++)
            for (size_t j = 0; j < count; j++) {
                const Spot sample = spot_mirror(outline.samples[j], mirror);
                const double half = (atan2(normal.z, normal.y) - atan2(sample.z, sample.y)) / 2;
                outline.interpolation[(mirror * checks + i) * count + j] =
                    sin(lines * half) / (lines * tan(half));
            }
    }
    return outline;
}

static const Section *section_of(const Boundary *wall) {
    return &((const Tube *)((const char *)wall - offsetof(Tube, wall)))->channel.section;
}

/* From the axis itself, any direction will do. */
static BoundaryFoot tube_nearest(const Boundary *wall, Vec3 point) {
    const size_t *frame = section_of(wall)->frame;
    const Vec3 radial = vec3_tangential(point, vec3_axis(frame[0]));
    const double distance = vec3_norm(radial), gap = wall->length - distance;
    const Vec3 outward = distance > 0 ? vec3_scale(1 / distance, radial) : vec3_axis(frame[1]);
    return (BoundaryFoot){vec3_step(point, gap, outward), vec3_scale(-1, outward), gap,
                          1 - distance * distance / (wall->length * wall->length)};
}

static size_t nearest_node(const Boundary *wall, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < nodes; i++) {
        const double gap =
            tube_gap(section_of(wall), section_spot(section_of(wall), surface->points, nodes, i));
        if (gap < least) nearest = i;
        least = fmin(least, gap);
    }
    return nearest;
}

/* By Newton's method from the nearest node. */
static Contact tube_contact(const Boundary *wall, const Surface *surface) {
    const Vec3 axis = vec3_axis(section_of(wall)->frame[0]);
    Patch here = surface_node_patch(surface, nearest_node(wall, surface));
    BoundaryFoot foot = tube_nearest(wall, here.point);
    double longest = 0.5;
    for (int iteration = 0; iteration < 40; iteration++) {
        const Vec3 round = vec3_cross(foot.normal, axis), *tangent = here.tangent;
        const double slope[2] = {vec3_dot(foot.normal, tangent[0]), vec3_dot(foot.normal, tangent[1])};
        double hessian[3], offset[2];
        for (size_t k = 0; k < 3; k++)
            hessian[k] = -vec3_dot(here.normal, foot.normal) * here.bending[k] -
                         vec3_dot(round, tangent[k / 2]) * vec3_dot(round, tangent[(k + 1) / 2]) /
                             (wall->length - foot.distance);
        /* A film that is a ring has no least point. A little more bending keeps the steps from wandering
         * round it. */
        hessian[0] += 1e-3 * surface->least_stretch;
        hessian[2] += 1e-3 * surface->least_stretch;
        patch_newton_step(slope, hessian, longest, offset);
        if (hypot(offset[0], offset[1]) < 1e-6) break;
        const Patch trial = surface_patch_beside(surface, &here, offset);
        if (tube_nearest(wall, trial.point).distance < foot.distance)
            here = trial;
        else
            longest = hypot(offset[0], offset[1]) / 4;
        foot = tube_nearest(wall, here.point);
    }
    const Patch there = {.point = foot.point,
                         .tangent = {axis, vec3_cross(foot.normal, axis)},
                         .normal = foot.normal,
                         .bending = {0, 0, -1 / wall->length},
                         .jacobian = 1};
    return (Contact){foot.distance, here, there};
}

static Vec3 tube_net(const Boundary *wall, const double low[3], const double high[3], double u, double v) {
    const size_t *frame = section_of(wall)->frame;
    double point[3];
    point[frame[0]] = low[frame[0]] + u * (high[frame[0]] - low[frame[0]]);
    point[frame[1]] = wall->length * cos(2 * M_PI * v);
    point[frame[2]] = wall->length * sin(2 * M_PI * v);
    return vec3_from(point);
}

static Status tube_create(const DomainKeys *keys, Domain *domain) {
    const char *origin = NULL;
    const size_t axis = (size_t)*keys->find(keys->context, "axis", &origin);
    const double radius = *keys->find(keys->context, "radius", &origin);
    const Section section = {{axis, (axis + 1) % 3, (axis + 2) % 3},
                             .half = {radius, radius},
                             .area = M_PI * radius * radius,
                             .perimeter = 2 * M_PI * radius,
                             .decay = DECAY / radius,
                             .resistance = 8 / (M_PI * pow(radius, 4)),
                             .gap = tube_gap,
                             .speed = tube_speed,
                             .outline = tube_outline};
    Tube *tube = NEW(Tube, 1);
    *domain = channel_start(&tube_domain, "the tube", &section, &tube->channel);
    tube->wall = (Boundary){tube_nearest, tube_contact, tube_net, "the tube's wall", .length = radius};
    snprintf(tube->wall.fluid, BOUNDARY_WORDS, "within %g of the %c axis", radius, "xyz"[axis]);
    snprintf(tube->wall.measure, BOUNDARY_WORDS, "radius about %c", "xyz"[axis]);
    domain->boundaries[domain->boundary_count++] = &tube->wall;
    for (size_t k = 1; k < 3; k++) {
        domain->low[section.frame[k]] = -radius;
        domain->high[section.frame[k]] = radius;
    }
    return STATUS_OK;
}

const DomainKind tube_domain = {
    "tube",
    tube_create,
    channel_destroy,
    channel_admits,
    .examples = {"tube.axis=x; tube.radius=3; port.p.amplitude=20; port.p.control=yes"},
    .outputs = {&PORT_PRESSURE},
    .resolves = channel_resolves};
