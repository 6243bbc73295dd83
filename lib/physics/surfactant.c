/* An insoluble surfactant (Stone and Leal, J. Fluid Mech. 220, 161 (1990)). Its concentration G is over the
 * value at which the drop has its stated tension, and multiplies that by
 *
 *     linear     g = (1 - E G) / (1 - E)
 *     langmuir   g = (1 + E log(1 - c G)) / (1 + E log(1 - c))
 *
 * with the elasticity E and the coverage c.
 *
 * The tension follows the smooth part of G, as its gradient does. The rest would pull on the surface with no
 * Marangoni stress to answer it, and grow if the surfactant is stiff. */
#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "physics/tension.h"
#include "surface/calculus.h"

enum { LAW, ELASTICITY, COVERAGE, DIFFUSIVITY };
enum { NONE, LINEAR, LANGMUIR };
enum { TENSION_SLOPE, WORK }; /* d sigma / d G */

/* g, and its derivatives. */
typedef struct {
    double value, by_concentration, by_elasticity, by_coverage;
} Factor;

/* Both laws are 1 + E fall(G), over the same at G = 1. */
static double fall(const double *values, double concentration) {
    return values[LAW] == LINEAR ? -concentration : log1p(-values[COVERAGE] * concentration);
}

static Factor factor_at(const double *values, double concentration) {
    const double e = values[ELASTICITY], c = values[COVERAGE], here = fall(values, concentration),
                 first = fall(values, 1);
    const double scale = 1 / (1 + e * first), value = scale * (1 + e * here);
    if (values[LAW] == LINEAR) return (Factor){value, -scale * e, scale * (here - value * first), 0};
    const double crowding = 1 / (1 - c * concentration);
    return (Factor){value, -scale * e * c * crowding, scale * (here - value * first),
                    scale * e * (value / (1 - c) - concentration * crowding)};
}

static void prepare(const Site *site) {
    const Tension *tension = &site->drop->tension;
    const size_t nodes = site->surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++) {
        const Factor factor = factor_at(site->values, site->field.smooth[i]);
        const double slope = site->work[TENSION_SLOPE][i] = tension->value[i] * factor.by_concentration;
        tension->value[i] *= factor.value;
        tension->factor[i] *= factor.value;
        vec3_add_at(tension->gradient, nodes, i, slope, vec3_at(site->field.gradient, nodes, i));
    }
}

static void add_diffusion(const Site *site, const FieldRate *rate) {
    dense_add(3 * site->surface->sphere->nodes, site->values[DIFFUSIVITY], site->field.gradient, rate->flux);
}

static double damping(const Site *site, double radius, int n) {
    return site->values[DIFFUSIVITY] * n * (n + 1) / (radius * radius);
}

/* More surfactant changes the tension, and diffuses. A displacement changes the metric in which it does. */
static void add_sources(const Site *site, const Adjoint *adjoint) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes;
    const double diffusivity = site->values[DIFFUSIVITY];
    for (size_t i = 0; i < nodes; i++)
        adjoint->reaction[i] -=
            site->work[TENSION_SLOPE][i] * gradient_trace(adjoint->flow.gradient, nodes, i);
    if (diffusivity == 0) return;
    SCOPED double *modes = SCRATCH(double, surface->sphere->modes), *laplacian = SCRATCH(double, nodes);
    surface_divergence(surface, adjoint->field_gradient, modes);
    surface_from_amount(surface, 1, modes, laplacian);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 slope = vec3_at(site->field.gradient, nodes, i);
        double bending[9];
        surface_shape_operator(surface, i, bending);
        const Vec3 bent = vec3_step(vec3_scale(surface->curvature[i], slope), -2, vec3_apply(bending, slope));
        adjoint->reaction[i] += diffusivity * laplacian[i];
        adjoint->source[i] -= diffusivity * vec3_dot(vec3_at(adjoint->field_gradient, nodes, i), bent);
    }
}

static void add_stiff_part(const Site *site, const Change *change) {
    const Surface *surface = site->surface;
    const size_t nodes = surface->sphere->nodes;
    for (size_t i = 0; i < nodes; i++)
        vec3_add_at(change->jump, nodes, i, -site->work[TENSION_SLOPE][i],
                    vec3_step(vec3_at(change->field_gradient, nodes, i),
                              -surface->curvature[i] * change->field[i], vec3_at(surface->normal, nodes, i)));
    dense_add(3 * nodes, site->values[DIFFUSIVITY], change->field_gradient, change->rate.flux);
}

/* The largest of -G d sigma / d G. */
static double modulus(const Site *site) {
    if (!site->field.smooth)
        return -factor_at(site->values, 1).by_concentration / site->drop->fluid->capillary;
    double most = 0;
    for (size_t i = 0; i < site->surface->sphere->nodes; i++)
        most = fmax(most, -site->field.smooth[i] * site->work[TENSION_SLOPE][i]);
    return most;
}

static double stiffness(const Site *site) {
    const double n = site->surface->sphere->degree;
    return modulus(site) * n * (n + 1) /
           ((2 * n + 1) * (1 + site->drop->fluid->viscosity_ratio) * site->surface->least_stretch);
}

/* The part of the surface that it fills; 0 under the linear law, which has no limit. */
static double filling(const double *values, double concentration) {
    return values[LAW] == LANGMUIR ? values[COVERAGE] * concentration : 0;
}

/* The ripples of an earlier run may take it a little below zero. */
static Status check_input(const Site *site) {
    const double ripple = -0.05;
    for (size_t i = 0; i < site->surface->sphere->nodes; i++) {
        const double value = site->field.value[i];
        if (value < ripple || filling(site->values, value) >= 1)
            return FAIL(STATUS_BAD_INPUT, "the concentration on drop '%s' reaches %.4g, which %s",
                        site->drop->name, value,
                        value < 0 ? "is negative" : "fills up the surface at this coverage");
    }
    return STATUS_OK;
}

static Status check(const Site *site, Occasion occasion) {
    if (occasion == CHECK_INPUT) return check_input(site);
    /* The steps would only creep up to a full surface. */
    const double as_good_as_full = 0.9999, nearly_full = 0.9;
    double filled = 0;
    for (size_t i = 0; i < site->surface->sphere->nodes; i++)
        filled = fmax(filled, filling(site->values, site->field.smooth[i]));
    if (filled >= (occasion == CHECK_STEP ? as_good_as_full : 1))
        return FAIL(
            STATUS_BREAKDOWN,
            "the surfactant has filled up part of the surface of drop '%s', where Langmuir's law ends; "
            "lower coverage, or raise elasticity or diffusivity",
            site->drop->name);
    if (occasion != CHECK_STEP || !tension_is_spent(site->drop)) return STATUS_OK;
    return FAIL(
        STATUS_BREAKDOWN,
        "the tension has fallen to zero on part of drop '%s'%s; weaken the flow or the fields, or raise "
        "diffusivity",
        site->drop->name,
        filled > nearly_full ? ", where the surfactant has nearly filled up the surface" : "");
}

/* The elasticity at which the denominator of g vanishes. With the coverage free too it moves, and only
 * `admits` keeps it. */
static double most_elasticity(const double *values, PropertySet varied) {
    return values[LAW] == LANGMUIR && property_set_has(varied, COVERAGE) ? INFINITY
                                                                         : 1 / fabs(fall(values, 1));
}

static double most_coverage(const double *values, PropertySet varied) {
    (void)varied;
    return values[LAW] == LANGMUIR;
}

static Status admits(const double *values, PropertySet given, size_t *blamed) {
    *blamed = COVERAGE;
    if (filling(values, 1) >= 1)
        return FAIL(STATUS_BAD_INPUT,
                    "coverage = 1 fills up the surface, where Langmuir's law ends; lower it");
    *blamed = LAW;
    if (values[LAW] == LANGMUIR && values[ELASTICITY] > 0 && !property_set_has(given, COVERAGE))
        return FAIL(STATUS_BAD_INPUT,
                    "surfactant = langmuir needs a coverage, without which it changes no tension");
    *blamed = ELASTICITY;
    if (values[ELASTICITY] < most_elasticity(values, 0)) return STATUS_OK;
    return FAIL(
        STATUS_BAD_INPUT,
        "elasticity = %g leaves no tension at the first concentration; under this law it must be below "
        "%.6g",
        values[ELASTICITY], most_elasticity(values, 0));
}

static const char *doubt(const Site *site, PropertySet given, size_t *blamed) {
    *blamed = LAW;
    if (!property_set_has(given, ELASTICITY))
        return "the surfactant has no elasticity, so it changes no tension and the drop moves as a clean "
               "one; give "
               "elasticity, as 0 if that is meant";
    if (isinf(site->drop->fluid->capillary))
        return "the surfactant does nothing, since the drop has no tension";
    *blamed = COVERAGE;
    return site->values[LAW] == LINEAR && property_set_has(given, COVERAGE)
               ? "coverage does nothing under the linear law; it belongs to surfactant = langmuir"
               : NULL;
}

static double by_law(const Site *site, const Adjoint *adjoint, size_t slot) {
    const size_t nodes = site->surface->sphere->nodes;
    SCOPED double *change = SCRATCH(double, nodes);
    for (size_t i = 0; i < nodes; i++) {
        const Factor factor = factor_at(site->values, site->field.value[i]);
        change[i] = slot == ELASTICITY ? factor.by_elasticity : factor.by_coverage;
    }
    return by_change_of_tension(site, adjoint, change) / site->drop->fluid->capillary;
}

static double by_diffusivity(const Site *site, const Adjoint *adjoint, size_t slot) {
    (void)slot;
    return -surface_inner_product(site->surface, site->field.gradient, adjoint->field_gradient);
}

static double size_of(const Site *site, size_t slot, double time) {
    if (slot == COVERAGE) return 0.3;
    return fmax(site->values[slot],
                slot == ELASTICITY ? 0.2 : pow(surface_radius(site->surface), 2) / (6 * time));
}

static const CarriedField CONCENTRATION = {"concentration",
                                           "concentration of surfactant, over that of the stated tension",
                                           "1",
                                           "m^2",
                                           "raise diffusivity",
                                           .first = 1,
                                           .rate = add_diffusion,
                                           .damping = damping};

const Effect surfactant_effect = {
    "surfactant",
    {[LAW] = {"surfactant", 1, "none", ANY, NULL,
              "The law of an insoluble surfactant. The stated tension is that at the concentration 1.",
              .words = {"none", "linear", "langmuir"}},
     [ELASTICITY] = {"elasticity", 1, "0", NOT_NEGATIVE, NULL,
                     "E in that law: how strongly the surfactant lowers the tension. Below 1 for `linear`.",
                     .derivative = by_law, .size = size_of, .limit = most_elasticity},
     [COVERAGE] = {"coverage", 1, "0", FROM(0, 1), NULL,
                   "For `langmuir`: the part of the surface that the concentration 1 fills. Below 1.",
                   .derivative = by_law, .size = size_of, .limit = most_coverage},
     [DIFFUSIVITY] = {"diffusivity", 1, "0", NOT_NEGATIVE, "m^2/s", "Of the surfactant along the surface.",
                      .derivative = by_diffusivity, .size = size_of}},
    admits,
    doubt,
    &CONCENTRATION,
    .outputs = {&TENSION_OUTPUT},
    .work = WORK,
    .prepare = prepare,
    .adjoint = add_sources,
    .check = check,
    .stiff = add_stiff_part,
    .stiffness = stiffness};
