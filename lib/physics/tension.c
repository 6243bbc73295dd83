/* Surface tension, whose jump is sigma kappa n - grad sigma. A displacement costs sigma C*, with
 *
 *     C* = n . laplacian u* + 2 grad u* : grad n.
 *
 * The same expression in a displacement is minus the change of the curvature. */
#include "physics/tension.h"

#include <string.h>

#include "base/vec3.h"
#include "surface/calculus.h"

static void prepare(const Site *site) {
    const Tension *tension = &site->drop->tension;
    const size_t nodes = site->surface->sphere->nodes;
    const double own = 1 / site->drop->fluid->capillary;
    for (size_t i = 0; i < nodes; i++) {
        tension->value[i] = own;
        tension->factor[i] = 1;
    }
    memset(tension->gradient, 0, 3 * nodes * sizeof(double));
}

static void add_traction(const Site *site, double *jump) {
    const Surface *surface = site->surface;
    const Tension *tension = &site->drop->tension;
    const size_t nodes = surface->sphere->nodes;
    for (size_t k = 0; k < 3 * nodes; k += nodes)
        for (size_t i = 0; i < nodes; i++)
            jump[k + i] +=
                tension->value[i] * surface->curvature[i] * surface->normal[k + i] - tension->gradient[k + i];
}

/* sigma C* at a node, for any vector. */
static double capillary_source(const Site *site, const double *gradient, const double *laplacian,
                               size_t node) {
    const size_t nodes = site->surface->sphere->nodes;
    double bending[9],
        sum = vec3_dot(vec3_at(site->surface->normal, nodes, node), vec3_at(laplacian, nodes, node));
    surface_shape_operator(site->surface, node, bending);
    for (size_t k = 0; k < 9; k++) sum += 2 * gradient[k * nodes + node] * bending[k];
    return site->drop->tension.value[node] * sum;
}

static void add_source(const Site *site, const Adjoint *adjoint) {
    for (size_t i = 0; i < site->surface->sphere->nodes; i++)
        adjoint->source[i] += capillary_source(site, adjoint->flow.gradient, adjoint->laplacian, i);
}

static void add_stiff_part(const Site *site, const Change *change) {
    const size_t nodes = site->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++)
        vec3_add_at(change->jump, nodes, i, -capillary_source(site, change->gradient, change->laplacian, i),
                    vec3_at(site->surface->normal, nodes, i));
}

double capillary_rate(const Fluid *fluid, double radius, int n) {
    const double ratio = fluid->viscosity_ratio, d = n;
    return d * (d + 1) * (d - 1) * (d + 2) * (2 * d + 1) * (1 + ratio) /
           (fluid->capillary * radius * (2 * (d * d - 1) * ratio + 2 * d * d + 1) *
            (2 * d * (d + 2) + (2 * d * d + 4 * d + 3) * ratio));
}

static double stiffness(const Site *site) {
    const Fluid tightest = {.viscosity_ratio = site->drop->fluid->viscosity_ratio,
                            .capillary = 1 / fmax(site->drop->tension.most, 0)};
    return capillary_rate(&tightest, site->surface->least_stretch, site->surface->sphere->degree);
}

bool tension_is_spent(const Drop *drop) {
    return !(drop->tension.least > 0 || (drop->tension.least == 0 && isinf(drop->fluid->capillary)));
}

/* It does work against the adjoint flow's dilation. Its mean pressure does none, and is taken out, since on a
 * nearly round drop its quadrature's error would swamp the rest. */
double by_change_of_tension(const Site *site, const Adjoint *adjoint, const double *change) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes;
    double sum = 0, pressure = 0;
    for (size_t i = 0; i < nodes; i++) {
        sum -= surface->weight[i] * change[i] * gradient_trace(adjoint->flow.gradient, nodes, i);
        pressure += surface->weight[i] * change[i] * surface->curvature[i] / surface->area;
    }
    return sum + pressure * surface_inner_product(surface, adjoint->flow.velocity, surface->normal);
}

static double by_tension(const Site *site, const Adjoint *adjoint, size_t slot) {
    (void)slot;
    return by_change_of_tension(site, adjoint, site->drop->tension.factor) / site->drop->viscosity;
}

static double by_capillary(const Site *site, const Adjoint *adjoint, size_t slot) {
    return -by_tension(site, adjoint, slot) * site->drop->viscosity / pow(site->values[slot], 2);
}

static double size_of_capillary(const Site *site, size_t slot, double time) {
    (void)time;
    return site->values[slot];
}

static double size_of_tension(const Site *site, size_t slot, double time) {
    return site->drop->viscosity *
           (isinf(site->values[slot]) ? surface_radius(site->surface) / time : 1 / site->values[slot]);
}

static void fill_output(const Drop *drop, double *values) {
    for (size_t i = 0; i < drop->surface->sphere->nodes; i++)
        values[i] = drop->viscosity * drop->tension.value[i];
}

const SurfaceOutput TENSION_OUTPUT = {"tension", "surface tension", "N/m", fill_output};

const Effect tension_effect = {"tension",
                               {{"capillary",
                                 1,
                                 "1",
                                 {0, INFINITY, .above_low = true, .infinite = true},
                                 "s/m",
                                 "The viscosity over the surface tension, which is the capillary number Ca "
                                 "at unit speed; `inf` means no "
                                 "tension.",
                                 .derivative = by_capillary,
                                 .size = size_of_capillary},
                                {"tension", 1, NULL, NOT_NEGATIVE, "N/m", "The surface tension.",
                                 .inverse = true, .derivative = by_tension, .size = size_of_tension}},
                               .prepare = prepare,
                               .traction = add_traction,
                               .balanced = true,
                               .only_normal = true, /* an effect that makes it vary says otherwise */
                               .adjoint = add_source,
                               .stiff = add_stiff_part,
                               .stiffness = stiffness};
