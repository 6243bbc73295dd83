/* Kloeckner, Barnett, Greengard and O'Neil, J. Comput. Phys. 252, 332 (2013), as Fikl and Bodony apply it. */
#include "layer/qbx/qbx.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "layer/qbx/expansion.h"
#include "layer/qbx/panels.h"
#include "surface/tangents.h"

/* The largest expansion radius, over 3 V / A, which is a sphere's radius. */
static const double RADIUS_CAP = 0.6;

typedef struct {
    Panels panels;
    Series series;
    double longest_edge; /* on the unit sphere */
} Rule;

typedef struct {
    double theta, phi; /* of the foot on the surface */
    Expansion expansion;
} Target;

static Series series_create(size_t order) {
    const Series series = {order, NEW(Gegenbauer, SERIES_POWERS * order + 1)};
    for (size_t family = 0; family < SERIES_POWERS; family++) {
        const double index = 1.5 + (double)family;
        double lead = 1;
        for (size_t term = 0; term < order; term++) {
            const double k = (double)term + 1;
            lead *= 2 * (k + index - 1) / k;
            const double lag = (k - 1) * (k + 2 * index - 2) / (4 * (k + index - 1) * (k + index - 2));
            series.terms[family * order + term] = (Gegenbauer){lead, lag};
        }
    }
    return series;
}

/* The expansion radius r at the largest element of the unit sphere, where two errors balance. With
 * w = 4 nodes / edge, the oversampled rule misses the series of order p by (w r)^(p + 1) exp(-w r) / p!,
 * times w/2 for each derivative of the velocity kernel beyond the first. Truncation costs (k r)^(p + 1),
 * where k is measured on drops of moderate deformation: the outer field decays, so its series is slower. */
static double nominal_radius(const Rule *rule, Expanded what, Side side) {
    const double w = 4 * (double)rule->panels.position[GRID_OVERSAMPLED].side / rule->longest_edge;
    const double derivatives = what == EXPAND_VELOCITY ? 0 : what == EXPAND_TRACTION ? 1 : 2;
    const double k = side == SIDE_INNER ? 0.8 : 2;
    double exponent = log(w / k) + (derivatives - 1) * log(w / 2);
    for (size_t term = 1; term <= rule->series.order; term++) exponent += log(w / (k * (double)term));
    /* The estimate holds only beyond its peak. */
    return fmax(exponent, (double)rule->series.order + 3) / w;
}

/* A run may make many rules from the same options, so it speaks only once. */
static void warn_if_coarse(const Rule *rule, const QbxOptions *qbx) {
    static bool warned = false;
    if (warned) return;
    /* With fewer than three base nodes to its wavelength a harmonic is aliased, and tension may amplify it.
     */
    const int degree = rule->panels.degree, side = qbx->order + 1;
    const int columns = (3 * degree + side - 1) / side, bands = (3 * degree + 2 * side - 1) / (2 * side);
    const bool aliased = qbx->elements[0] < bands || qbx->elements[1] < columns;
    const bool cramped = nominal_radius(rule, EXPAND_TRACTION, SIDE_INNER) > RADIUS_CAP;
    if (aliased)
        report_warning("%d x %d QBX elements of order %d do not resolve degree %d, so time steps may be "
                       "unstable; use at least %d x %d, or lower the degree",
                       qbx->elements[0], qbx->elements[1], qbx->order, degree, bands, columns);
    if (cramped)
        report_warning(
            "%d x %d QBX elements of oversampled order %d cannot form expansions of order %d "
            "accurately; raise qbx.elements or qbx.oversampled_order, or lower qbx.expansion_order",
            qbx->elements[0], qbx->elements[1], qbx->oversampled_order, qbx->expansion_order);
    warned = aliased || cramped;
}

static void *qbx_create(const Sphere *sphere, const LayerOptions *options) {
    const QbxOptions *qbx = &options->qbx;
    Rule *rule = NEW(Rule, 1);
    rule->panels = panels_create(sphere, qbx);
    rule->series = series_create((size_t)qbx->expansion_order);
    rule->longest_edge = fmax(rule->panels.band_angle, rule->panels.column_angle);
    warn_if_coarse(rule, qbx);
    return rule;
}

static void qbx_destroy(void *opaque) {
    Rule *rule = opaque;
    panels_release(&rule->panels);
    free(rule->series.terms);
    free(rule);
}

/* A maximum that is smooth, as the cost must be. */
static double soft_maximum(double a, double b) {
    const double ratio = a < b ? a / b : b / a, ratio4 = (ratio * ratio) * (ratio * ratio);
    return fmax(a, b) * sqrt(sqrt(sqrt(1 + ratio4 * ratio4)));
}

/* The target lies at `distance` along the normal from the patch's point. */
static Target target_at(const Rule *rule, const Surface *surface, const Patch *patch, double distance,
                        Side side, double nominal) {
    /* Towards a pole the elements narrow without limit. The longest edge sets the quadrature error, and
     * the elements one band nearer to the equator still count. */
    const Panels *panels = &rule->panels;
    const double width = fmin(1, sin(patch->theta) + panels->band_angle / 2) * panels->column_angle;
    const double edge =
        soft_maximum(panels->band_angle * vec3_norm(patch->tangent[0]), width * vec3_norm(patch->tangent[1]));
    /* However coarse the elements, a centre must stay in the near half of the drop. */
    const double half_thickness = 3 * surface->volume / surface->area;
    const double radius =
        1 / soft_maximum(rule->longest_edge / (nominal * edge), 1 / (RADIUS_CAP * half_thickness));
    const double height = side * fmax(radius, fabs(distance));
    const Vec3 center = vec3_step(patch->point, height, patch->normal);
    return (Target){patch->theta, patch->phi, {center, patch->normal, distance - height}};
}

static Target *node_targets(const Rule *rule, const Surface *surface, Side side, double nominal) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    Target *targets = NEW(Target, nodes);
    for (size_t node = 0; node < nodes; node++) {
        Patch patch = {.theta = sphere->theta[node / sphere->longitudes],
                       .phi = sphere_phi(sphere, node % sphere->longitudes),
                       .point = vec3_at(surface->points, nodes, node),
                       .normal = vec3_at(surface->normal, nodes, node)};
        node_tangents(surface, node, patch.tangent);
        targets[node] = target_at(rule, surface, &patch, 0, side, nominal);
    }
    return targets;
}

static void sum_band(const Rule *rule, Expanded what, const Band *band, size_t count, const Target *targets,
                     double *sums) {
    ExpansionSum *const sum = ISA_CHOOSE(expansion_sum);
    /* At m edges from a target the base rule errs by h m^(-2P - 2), which this reach makes h^(P + 2).
     * The kernels of the derivatives are steeper. */
    const double reach = fmax(what == EXPAND_MOMENTS ? 2 : 1.5, 1 / sqrt(rule->longest_edge));
    double window = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || targets[i].theta != targets[i - 1].theta)
            window = band_window(&rule->panels, band, targets[i].theta, reach);
        Points runs[MOST_RUNS];
        const size_t run_count = band_runs(&rule->panels, band, targets[i].phi, window, runs);
        sum(what, &rule->series, &targets[i].expansion, run_count, runs,
            sums + i * expanded_components(what));
    }
}

/* A new array [count][components] of the expansions of the whole surface, without their constants. */
static double *sum_surface(const Rule *rule, Expanded what, const Surface *surface, const double *density,
                           size_t count, const Target *targets) {
    const size_t size = count * expanded_components(what), bands = rule->panels.bands;
    double *shares = SCRATCH_ROWS(double, bands, size);
#pragma omp parallel for schedule(dynamic)
    for (size_t index = 0; index < bands; index++) {
        Band band = band_create(&rule->panels, index, surface->modes, density);
        sum_band(rule, what, &band, count, targets, shares + index * size);
        band_release(&band);
    }
    for (size_t index = 1; index < bands; index++) dense_add(size, 1, shares + index * size, shares);
    return shares;
}

/* Adds to result[3][count]. */
static void add_kernel(const Rule *rule, Expanded what, const Surface *surface, const double *density,
                       size_t count, const Target *targets, double *result) {
    const Kernel kernel = what == EXPAND_VELOCITY ? KERNEL_VELOCITY : KERNEL_TRACTION;
    double *sums = sum_surface(rule, what, surface, density, count, targets);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < 3; k++) result[k * count + i] += kernel_constant(kernel) * sums[3 * i + k];
    free(sums);
}

/* Both sides take the same radius, so that their truncation errors cancel in a principal value. */
static void add_side(const Rule *rule, Expanded what, const Surface *surface, const double *density,
                     Side side, double *result) {
    Target *targets = node_targets(rule, surface, side, nominal_radius(rule, what, SIDE_INNER));
    add_kernel(rule, what, surface, density, surface->sphere->nodes, targets, result);
    free(targets);
}

/* The highest degree of harmonics that both the expansions and the base nodes follow. The first bound
 * leaves a margin of two for stretching; the second is four nodes to a wavelength. */
static int followed_degree(const Rule *rule) {
    const double radius = nominal_radius(rule, EXPAND_TRACTION, SIDE_INNER);
    const double spacing = rule->longest_edge / (double)rule->panels.position[GRID_BASE].side;
    return (int)fmin((double)(rule->series.order + 1) / (3 * radius), 1.5 / spacing);
}

/* The principal value is the inner limit plus q/2, or the outer limit less q/2. Inner expansions are far
 * more accurate on a drop, but one side alone gives the harmonics that it cannot follow eigenvalues outside
 * (-1/2, 1/2), and the density's equation turns singular. Those go half to each side. */
static void principal_value(const Rule *rule, const Surface *surface, const double *density, double *result) {
    const Sphere *sphere = surface->sphere;
    const size_t modes = sphere->modes, nodes = sphere->nodes;
    const int followed = followed_degree(rule);
    double *inner = DUPLICATE(double, density, 3 * modes), *outer = NEW(double, 3 * modes);
    double *jump = DUPLICATE(double, density, 3 * modes);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = k * modes + mode_count(followed); i < (k + 1) * modes; i++) {
            inner[i] = outer[i] = density[i] / 2;
            jump[i] = 0;
        }
    sphere_synthesize(sphere, 3, jump, result);
    for (size_t i = 0; i < 3 * nodes; i++) result[i] /= 2 * surface->jacobian[i % nodes];
    add_side(rule, EXPAND_TRACTION, surface, inner, SIDE_INNER, result);
    if (followed < sphere->degree) add_side(rule, EXPAND_TRACTION, surface, outer, SIDE_OUTER, result);
    free(inner);
    free(outer);
    free(jump);
}

static void qbx_apply(const void *rule, Kernel kernel, const Surface *surface, const double *density,
                      double *result) {
    if (kernel == KERNEL_TRACTION) {
        principal_value(rule, surface, density, result);
    } else {
        memset(result, 0, 3 * surface->sphere->nodes * sizeof *result);
        add_side(rule, EXPAND_VELOCITY, surface, density, SIDE_INNER, result);
    }
}

const Quadrature qbx_quadrature = {qbx_create, qbx_apply, qbx_destroy, NULL};

/* Differentiates f/r + r (r.f)/r^3 once and twice. */
static Limit limit_from_moments(const double moments[MOMENT_COUNT]) {
    const double *f = moments + MOMENT_F, *fr = moments + MOMENT_FR, *frr = moments + MOMENT_FRR;
    const double *rr = moments + MOMENT_RR, *rrr = moments + MOMENT_RRR;
    const double constant = kernel_constant(KERNEL_VELOCITY), along = fr[0] + fr[4] + fr[8];
    double rest[3]; /* f / r^3 - 3 (r.f) r / r^5 */
    for (size_t k = 0; k < 3; k++) rest[k] = f[k] - 3 * (frr[k] + frr[12 + k] + frr[24 + k]);
    Limit limit = {.pressure = kernel_constant(KERNEL_PRESSURE) * along};
    for (size_t i = 0; i < 3; i++)
        for (size_t k = 0; k < 3; k++) {
            limit.gradient[i][k] =
                constant * ((i == k) * along - fr[3 * i + k] + fr[3 * k + i] - 3 * rr[3 * i + k]);
            for (size_t l = 0; l < 3; l++) {
                const double diagonal =
                    (i == k) * rest[l] + (i == l) * rest[k] + (k == l) * (rest[i] - 2 * f[i]);
                const double mixed = frr[9 * i + 3 * k + l] - frr[9 * k + 3 * i + l] - frr[9 * l + 3 * i + k];
                limit.hessian[i][k][l] = constant * (diagonal + 3 * mixed + 15 * rrr[9 * i + 3 * k + l]);
            }
        }
    return limit;
}

void qbx_limits(const void *rule, const Surface *surface, const double *density, Side side, Limit *limits) {
    const size_t nodes = surface->sphere->nodes;
    Target *targets = node_targets(rule, surface, side, nominal_radius(rule, EXPAND_MOMENTS, side));
    double *moments = sum_surface(rule, EXPAND_MOMENTS, surface, density, nodes, targets);
    for (size_t node = 0; node < nodes; node++)
        limits[node] = limit_from_moments(moments + node * MOMENT_COUNT);
    free(moments);
    free(targets);
}

void qbx_velocity_near(const void *rule, const Surface *surface, const double *density, size_t count,
                       const Foot *feet, double *velocity) {
    Target *targets = NEW(Target, count);
    for (size_t i = 0; i < count; i++) {
        const Side side = feet[i].distance > 0 ? SIDE_OUTER : SIDE_INNER;
        const Patch patch = surface_patch(surface, feet[i].theta, feet[i].phi);
        targets[i] = target_at(rule, surface, &patch, feet[i].distance, side,
                               nominal_radius(rule, EXPAND_VELOCITY, side));
    }
    memset(velocity, 0, 3 * count * sizeof *velocity);
    add_kernel(rule, EXPAND_VELOCITY, surface, density, count, targets, velocity);
    free(targets);
}
