/* Nystrom quadrature by expansion (QBX) on Gauss-Legendre quadrilaterals; see share/doc/qbx.md.
 * Kloeckner, Barnett, Greengard and O'Neil, J. Comput. Phys. 252, 332 (2013), as Fikl and Bodony apply it. */
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "layer/qbx/expansion.h"
#include "layer/qbx/panels.h"
#include "layer/quadrature.h"
#include "surface/tangents.h"

/* The largest expansion radius, over 3 V / A, which is a sphere's radius. */
static const double RADIUS_CAP = 0.6;

typedef struct {
    Panels panels;
    Series series;
    double longest_edge; /* on the unit sphere */
} Rule;

typedef enum { SIDE_INNER = -1, SIDE_OUTER = 1 } Side;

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
 * for a flux, and by 2/w times that for a value. Truncation costs (k r)^(p + 1), where k is measured inside
 * drops of moderate deformation. */
static double nominal_radius(const Rule *rule, LayerQuantity quantity) {
    const double w = 4 * (double)rule->panels.position[GRID_OVERSAMPLED].side / rule->longest_edge;
    const double k = 0.8;
    double exponent = log(w / k) - (quantity == LAYER_VALUE ? log(w / 2) : 0);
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
    const bool cramped = nominal_radius(rule, LAYER_FLUX) > RADIUS_CAP;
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
    FREE(rule->series.terms, rule);
}

/* A maximum that is smooth, as the cost must be. */
static double soft_maximum(double a, double b) {
    const double ratio = a < b ? a / b : b / a, ratio4 = (ratio * ratio) * (ratio * ratio);
    return fmax(a, b) * sqrt(sqrt(sqrt(1 + ratio4 * ratio4)));
}

/* Both sides take the same radius, so that their truncation errors cancel in a principal value. */
static Target target_at(const Rule *rule, const Surface *surface, size_t node, Side side, double nominal) {
    const Sphere *sphere = surface->sphere;
    const double theta = sphere->theta[node / sphere->longitudes];
    Vec3 tangent[2];
    node_tangents(surface, node, tangent);
    /* Towards a pole the elements narrow without limit. The longest edge sets the quadrature error, and
     * the elements one band nearer to the equator still count. */
    const Panels *panels = &rule->panels;
    const double width = fmin(1, sin(theta) + panels->band_angle / 2) * panels->column_angle;
    const double edge =
        soft_maximum(panels->band_angle * vec3_norm(tangent[0]), width * vec3_norm(tangent[1]));
    /* However coarse the elements, a centre must stay in the near half of the drop. */
    const double half_thickness = 3 * surface->volume / surface->area;
    const double height =
        side / soft_maximum(rule->longest_edge / (nominal * edge), 1 / (RADIUS_CAP * half_thickness));
    const Vec3 normal = vec3_at(surface->normal, sphere->nodes, node);
    const Vec3 center = vec3_step(vec3_at(surface->points, sphere->nodes, node), height, normal);
    return (Target){
        theta, sphere_phi(sphere, node % sphere->longitudes), {&rule->series, center, normal, -height}};
}

/* Sets sums[target][component]. */
static void sum_band(const Rule *rule, Kernel kernel, const Band *band, size_t count, const Target *targets,
                     double *sums) {
    const Loops *loops = kernel_loops(kernel, false);
    /* At m edges from a target the base rule errs by h m^(-2P - 2), which this reach makes h^(P + 2). */
    const double reach = fmax(1.5, 1 / sqrt(rule->longest_edge));
    double window = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || targets[i].theta != targets[i - 1].theta)
            window = band_window(&rule->panels, band, targets[i].theta, reach);
        Points runs[MOST_RUNS];
        const size_t run_count = band_runs(&rule->panels, band, targets[i].phi, window, runs);
        loops->expansion(kernel.quantity, &targets[i].expansion, run_count, runs,
                         sums + i * kernel.green->components);
    }
}

/* Adds the limit from one side to result[component][nodes]. */
static void add_side(const Rule *rule, Kernel kernel, const Surface *surface, const double *density,
                     Side side, double *result) {
    const size_t nodes = surface->sphere->nodes, components = kernel.green->components,
                 size = nodes * components;
    const double nominal = nominal_radius(rule, kernel.quantity);
    SCOPED Target *targets = SCRATCH(Target, nodes);
    for (size_t node = 0; node < nodes; node++) targets[node] = target_at(rule, surface, node, side, nominal);
    SCOPED double *shares = SCRATCH_ROWS(double, rule->panels.bands, size);
#pragma omp parallel for schedule(dynamic)
    for (size_t index = 0; index < rule->panels.bands; index++) {
        const Band band = band_create(&rule->panels, index, surface->modes, components, density);
        sum_band(rule, kernel, &band, nodes, targets, shares + index * size);
        band_release(&band);
    }
    for (size_t index = 1; index < rule->panels.bands; index++)
        dense_add(size, 1, shares + index * size, shares);
    for (size_t i = 0; i < size; i++)
        result[i % components * nodes + i / components] += kernel_constant(kernel) * shares[i];
}

/* The highest degree of harmonics that both the expansions and the base nodes follow. The first bound
 * leaves a margin of two for stretching; the second is four nodes to a wavelength. */
static int followed_degree(const Rule *rule) {
    const double radius = nominal_radius(rule, LAYER_FLUX);
    const double spacing = rule->longest_edge / (double)rule->panels.position[GRID_BASE].side;
    return (int)fmin((double)(rule->series.order + 1) / (3 * radius), 1.5 / spacing);
}

/* The principal value is the inner limit plus q/2, or the outer limit less q/2. Inner expansions are far
 * more accurate on a drop, but one side alone gives the harmonics that it cannot follow eigenvalues outside
 * (-1/2, 1/2), and the density's equation turns singular. Those go half to each side. */
static void principal_value(const Rule *rule, Kernel kernel, const Surface *surface, const double *density,
                            double *result) {
    const Sphere *sphere = surface->sphere;
    const size_t modes = sphere->modes, nodes = sphere->nodes, components = kernel.green->components;
    const int followed = followed_degree(rule);
    SCOPED double *inner = DUPLICATE(double, density, components *modes),
                  *outer = NEW(double, components *modes);
    SCOPED double *jump = DUPLICATE(double, density, components *modes);
    for (size_t k = 0; k < components; k++)
        for (size_t i = k * modes + mode_count(followed); i < (k + 1) * modes; i++) {
            inner[i] = outer[i] = density[i] / 2;
            jump[i] = 0;
        }
    sphere_synthesize(sphere, components, jump, result);
    for (size_t i = 0; i < components * nodes; i++) result[i] /= 2 * surface->jacobian[i % nodes];
    add_side(rule, kernel, surface, inner, SIDE_INNER, result);
    if (followed < sphere->degree) add_side(rule, kernel, surface, outer, SIDE_OUTER, result);
}

static void qbx_apply(const void *rule, Kernel kernel, const Surface *surface, const double *density,
                      double *result) {
    if (kernel.quantity == LAYER_FLUX) {
        principal_value(rule, kernel, surface, density, result);
    } else {
        memset(result, 0, kernel.green->components * surface->sphere->nodes * sizeof *result);
        add_side(rule, kernel, surface, density, SIDE_INNER, result);
    }
}

static bool qbx_has(const Loops *loops) {
    return loops->expansion;
}

const Quadrature qbx_quadrature = {"QBX", qbx_has, qbx_create, qbx_apply, qbx_destroy, NULL};
