/* Each neighbour presses on a drop along that drop's own normal: the jump gains p n, with p = A exp(-d / l)
 * and d the distance to the neighbour.
 *
 * With m the neighbour's normal at its nearest point, a displacement here costs (p / l) u*.m, and one of that
 * point -(p / l) u*.n dS. Each drop collects the second from its neighbours' nodes, so it writes only its own
 * source. */
#include "physics/repulsion.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"
#include "surface/feet.h"

enum { STRENGTH, RANGE };

/* Sums over the neighbours of exp(-d / l): alone, times d / l, and times m. */
enum { SUM, BY_DISTANCE, BY_NORMAL, WORK = BY_NORMAL + 3 };

/* Further off, the pressure is under a hundredth of the tolerance times A, and is left out. */
static double reach_of(const Site *site) {
    return site->values[RANGE] * log(100 / site->drop->tolerance);
}

/* Of the distances, over the radius. */
static double precision_of(const Site *site) {
    return fmax(site->drop->tolerance * fmin(site->values[RANGE] / surface_radius(site->surface), 1), 1e-13);
}

static double strength_of(const Site *site) {
    return site->values[STRENGTH] / site->drop->viscosity;
}

static Vec3 normal_sum(const Site *site, size_t node) {
    return (Vec3){site->work[BY_NORMAL][node], site->work[BY_NORMAL + 1][node],
                  site->work[BY_NORMAL + 2][node]};
}

/* One node and one neighbour's nearest point. */
typedef struct {
    size_t node;
    double distance;
    Vec3 normal, shift; /* the neighbour's */
} Meeting;

typedef void Visit(const Site *site, const Meeting *meeting, void *context);

static void visit_neighbours(const Site *site, Visit *visit, void *context) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes;
    const double reach = reach_of(site);
    size_t count = 0;
    SCOPED Neighbour *found = neighbours_find(site->drop->neighbours, site->drop->index, reach, &count);
    for (const Neighbour *other = found; other < found + count; other++) {
        for (size_t i = 0; other->boundary && i < nodes; i++) {
            const BoundaryFoot foot =
                other->boundary->nearest(other->boundary, vec3_at(surface->points, nodes, i));
            if (foot.distance <= reach)
                visit(site, &(Meeting){i, foot.distance, foot.normal, other->shift}, context);
        }
        if (other->boundary) continue;
        SCOPED_BY(surface_moved_release) Surface image = surface_moved(other->surface, other->shift);
        size_t near = 0;
        SCOPED Approach *approaches =
            surface_approaches(&image, nodes, surface->points, reach, precision_of(site), &near);
        for (const Approach *each = approaches; each < approaches + near; each++)
            visit(site, &(Meeting){each->index, each->distance, each->normal, other->shift}, context);
    }
}

static void add_to_sums(const Site *site, const Meeting *meeting, void *unused) {
    (void)unused;
    const double ranges = meeting->distance / site->values[RANGE], part = exp(-ranges);
    const double terms[WORK] = {1, ranges, meeting->normal.x, meeting->normal.y, meeting->normal.z};
    for (size_t k = 0; k < WORK; k++) site->work[k][meeting->node] += part * terms[k];
}

static void clear_sums(const Site *site) {
    for (size_t k = 0; k < WORK; k++) memset(site->work[k], 0, site->surface->sphere->nodes * sizeof(double));
}

static void set_sums(const Site *site) {
    clear_sums(site);
    visit_neighbours(site, add_to_sums, NULL);
}

static double force_at(const Site *site, const Meeting *meeting) {
    return strength_of(site) * exp(-meeting->distance / site->values[RANGE]) *
           site->surface->weight[meeting->node];
}

/* The two sides meet in the middle of the gap. */
static void add_moment(const Site *site, const Meeting *meeting, void *context) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes, node = meeting->node;
    const Vec3 way =
        vec3_sub(vec3_from(surface->centroid),
                 vec3_step(vec3_at(surface->points, nodes, node), -meeting->distance / 2, meeting->normal));
    const double force = force_at(site, meeting);
    double *sum = context;
    for (size_t k = 0; k < 3; k++)
        vec3_add_at(sum + 3 * k, 1, 0, force * surface->normal[k * nodes + node], way);
}

static void add_between(const Site *site, double sum[9]) {
    visit_neighbours(site, add_moment, sum);
}

typedef struct {
    const double *velocity, *gradient;
    double sum;
} Straining;

static void add_strained(const Site *site, const Meeting *meeting, void *context) {
    Straining *straining = context;
    const size_t nodes = site->surface->sphere->nodes;
    straining->sum -= force_at(site, meeting) / site->values[RANGE] *
                      vec3_dot(meeting->normal, vec3_apply(straining->gradient, meeting->shift)) *
                      vec3_dot(vec3_at(straining->velocity, nodes, meeting->node),
                               vec3_at(site->surface->normal, nodes, meeting->node));
}

static double by_strain(const Site *site, const double *velocity, const double gradient[9]) {
    Straining straining = {velocity, gradient, 0};
    visit_neighbours(site, add_strained, &straining);
    return straining.sum;
}

static void prepare(const Site *site) {
    (strength_of(site) > 0 ? set_sums : clear_sums)(site);
}

static void add_traction(const Site *site, double *jump) {
    const size_t nodes = site->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++)
        vec3_add_at(jump, nodes, i, strength_of(site) * site->work[SUM][i],
                    vec3_at(site->surface->normal, nodes, i));
}

/* The part of the source that the neighbours' nodes lay on this drop, point by point. */
static void subtract_laid(const Site *site, const double *velocities, double spring, double *source) {
    const Surface *surface = site->surface;
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    const double range = site->values[RANGE];
    size_t count = 0;
    SCOPED Neighbour *found =
        neighbours_find(site->drop->neighbours, site->drop->index, reach_of(site), &count);
    SCOPED double *modes = NEW(double, sphere->modes), *laid = SCRATCH(double, nodes);
    for (const Neighbour *other = found; other < found + count; other++) {
        if (!other->surface) continue;
        size_t near = 0;
        SCOPED_BY(surface_moved_release) Surface image = surface_moved(other->surface, other->shift);
        SCOPED Approach *approaches =
            surface_approaches(surface, nodes, image.points, reach_of(site), precision_of(site), &near);
        SCOPED double *amounts = SCRATCH(double, near);
        for (size_t i = 0; i < near; i++) {
            const size_t node = approaches[i].index;
            amounts[i] = exp(-approaches[i].distance / range) * other->surface->weight[node] *
                         vec3_dot(vec3_at(velocities + 3 * nodes * other->drop, nodes, node),
                                  vec3_at(other->surface->normal, nodes, node));
        }
        approaches_lay(sphere, near, approaches, amounts, modes);
    }
    surface_from_amount(surface, 1, modes, laid);
    dense_add(nodes, -spring, laid, source);
}

static void add_source(const Site *site, const Adjoint *adjoint) {
    const size_t nodes = site->surface->sphere->nodes;
    const double spring = strength_of(site) / site->values[RANGE];
    for (size_t i = 0; i < nodes; i++)
        adjoint->source[i] +=
            spring * vec3_dot(vec3_at(adjoint->flow.velocity, nodes, i), normal_sum(site, i));
    if (adjoint->velocities && spring > 0) subtract_laid(site, adjoint->velocities, spring, adjoint->source);
}

/* The neighbours are taken to stay where they are. */
static void add_stiff_part(const Site *site, const Change *change) {
    const size_t nodes = site->surface->sphere->nodes;
    const double spring = strength_of(site) / site->values[RANGE];
    for (size_t i = 0; i < nodes; i++)
        vec3_add_at(change->jump, nodes, i,
                    -spring * vec3_dot(vec3_at(change->shift, nodes, i), normal_sum(site, i)),
                    vec3_at(site->surface->normal, nodes, i));
}

/* The spring p / l, on a patch as wide as the film between spheres. */
static double stiffness(const Site *site) {
    double most = 0;
    for (size_t i = 0; site->work[SUM] && i < site->surface->sphere->nodes; i++)
        most = fmax(most, site->work[SUM][i]);
    return strength_of(site) * most * sqrt(surface_radius(site->surface) / site->values[RANGE]) /
           (2 * (1 + site->drop->fluid->viscosity_ratio));
}

static double by_property(const Site *site, const Adjoint *adjoint, size_t slot) {
    const size_t nodes = site->surface->sphere->nodes;
    if (strength_of(site) == 0 && slot == STRENGTH) set_sums(site);
    SCOPED double *power = SCRATCH(double, nodes);
    surface_normal_component(site->surface, adjoint->flow.velocity, power);
    for (size_t i = 0; i < nodes; i++) power[i] *= site->work[slot == STRENGTH ? SUM : BY_DISTANCE][i];
    return -surface_integral(site->surface, power) *
           (slot == STRENGTH ? 1 / site->drop->viscosity : strength_of(site) / site->values[RANGE]);
}

/* The stress, in the case's units, with which tension and a flow of this rate can press a film. */
static double pressing(const Site *site, double rate) {
    return site->drop->viscosity * (site->drop->tension.most / surface_radius(site->surface) + rate);
}

static double size_of_property(const Site *site, size_t slot, double time) {
    return site->values[slot] > 0 ? site->values[slot] : pressing(site, 1 / time);
}

/* A flat film bears twice the tension over the radius, so this holds it at l log 4. */
static double choose_strength(const Site *site, double rate) {
    return 8 * pressing(site, rate);
}

/* The rim of a film is about sqrt(l R) wide, and this makes that 0.7 of the grid's spacing. */
static double choose_range(const Site *site, double rate) {
    (void)rate;
    return surface_radius(site->surface) * pow(0.7 * M_PI / (double)site->surface->sphere->rings, 2);
}

const Effect repulsion_effect = {
    "repulsion",
    {{"repulsion", 1, NULL, NOT_NEGATIVE, "Pa",
      "The pressure A between surfaces that touch. It falls as exp(-gap / `repulsion_range`), and holds open "
      "the films between drops and at walls. Without it there is none.",
      .common = true, .choose = choose_strength, .derivative = by_property, .size = size_of_property},
     {"repulsion_range",
      1,
      NULL,
      {0, INFINITY, .above_low = true},
      "m",
      "The gap over which that pressure falls by a factor e. Without it, it is `auto`.",
      .common = true,
      .choose = choose_range,
      .derivative = by_property,
      .size = size_of_property}},
    .work = WORK,
    .prepare = prepare,
    .traction = add_traction,
    .only_normal = true,
    .between = add_between,
    .by_strain = by_strain,
    .adjoint = add_source,
    .stiff = add_stiff_part,
    .stiffness = stiffness};
