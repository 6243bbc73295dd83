#include "model/tension.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/surfactant.h"
#include "surface/calculus.h"

enum { VALUES_PER_NODE = 10 };

Tension *tensions_create(const Problem *problem, size_t drops, const Sphere *sphere) {
    if (!problem->varies_tension) return NULL;
    const size_t nodes = sphere->nodes;
    Tension *tensions = NEW(Tension, drops);
    double *block = NEW_ROWS(double, drops, VALUES_PER_NODE *nodes);
    for (size_t drop = 0; drop < drops; drop++, block += VALUES_PER_NODE * nodes)
        tensions[drop] = (Tension){block,
                                   block + nodes,
                                   block + 4 * nodes,
                                   block + 5 * nodes,
                                   block + 6 * nodes,
                                   .normal_slope = block + 9 * nodes};
    return tensions;
}

void tensions_destroy(Tension *tensions) {
    if (tensions) free(tensions->concentration);
    free(tensions);
}

/* Sets held[nodes], the part of the concentration that the harmonics hold. The tension must follow that, as
 * its gradient does: the rest would pull on the surface with no Marangoni stress to answer it, and grow if
 * the surfactant is stiff. */
static void differentiate_concentration(Tension *tension, const Surface *surface, double *held) {
    const Sphere *sphere = surface->sphere;
    const size_t kept = mode_count(sphere->degree > 3 ? sphere->degree - 2 : 1);
    double *modes = SCRATCH(double, sphere->modes);
    sphere_analyze(sphere, 1, tension->concentration, modes);
    sphere_synthesize(sphere, 1, modes, held);
    surface_differentiate(surface, 1, modes, tension->concentration_gradient, NULL);
    tension->tail = modes[0] > 0 ? dense_norm(sphere->modes - kept, modes + kept) / modes[0] : 0;
    free(modes);
}

static void add_field(Tension *tension, const Formula *field, double amplitude, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double *values = SCRATCH(double, 4 * nodes);
    formula_gradient(field, nodes, surface->points, values);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 slope = vec3_scale(amplitude, vec3_at(values + nodes, nodes, i)),
                   normal = vec3_at(surface->normal, nodes, i);
        tension->value[i] += amplitude * values[i];
        tension->normal_slope[i] += vec3_dot(slope, normal);
        vec3_put(tension->gradient, nodes, i,
                 vec3_add(vec3_at(tension->gradient, nodes, i), vec3_tangential(slope, normal)));
    }
    free(values);
}

void tension_set(Tension *tension, const Problem *problem, size_t drop, const Surface *surface, double time) {
    const Fluid *fluid = &problem->fluids[drop];
    const size_t nodes = surface->sphere->nodes;
    tension->tail = tension->modulus = tension->filling = 0;
    double *held = NEW(double, nodes);
    if (fluid->surfactant.law != SURFACTANT_NONE) differentiate_concentration(tension, surface, held);
    for (size_t i = 0; i < nodes; i++) {
        const double concentration = held[i];
        const TensionFactor factor = surfactant_factor(&fluid->surfactant, concentration);
        tension->value[i] = factor.value / fluid->capillary;
        tension->by_concentration[i] = factor.by_concentration / fluid->capillary;
        tension->normal_slope[i] = 0;
        vec3_put(
            tension->gradient, nodes, i,
            vec3_scale(tension->by_concentration[i], vec3_at(tension->concentration_gradient, nodes, i)));
        tension->modulus = fmax(tension->modulus, -concentration * tension->by_concentration[i]);
        tension->filling = fmax(tension->filling, surfactant_filling(&fluid->surfactant, concentration));
    }
    free(held);
    for (const Flow *flow = problem->far_field.flows;
         flow && flow < problem->far_field.flows + problem->far_field.count; flow++)
        if (flow_is_tension(flow))
            add_field(tension, &flow->tension, flow_amplitude(flow, problem_phase(problem, time)), surface);
    tension->least = tension->most = tension->value[0];
    for (size_t i = 1; i < nodes; i++) {
        tension->least = fmin(tension->least, tension->value[i]);
        tension->most = fmax(tension->most, tension->value[i]);
    }
}

static Status filled_up(const Problem *problem, size_t drop) {
    return FAIL(STATUS_BREAKDOWN,
                "the surfactant has filled up part of the surface of drop '%s', where Langmuir's law ends; "
                "lower coverage, or raise elasticity or diffusivity",
                problem->names[drop]);
}

Status tension_check_room(const Tension *tension, const Problem *problem, size_t drop) {
    return tension->filling < 1 ? STATUS_OK : filled_up(problem, drop);
}

Status tension_check(const Tension *tension, const Problem *problem, size_t drop) {
    /* The steps would only creep up to a full surface. */
    const double as_good_as_full = 0.9999, nearly_full = 0.9;
    if (tension->filling >= as_good_as_full) return filled_up(problem, drop);
    if (tension->least > 0 || (tension->least == 0 && isinf(problem->fluids[drop].capillary)))
        return STATUS_OK;
    return FAIL(
        STATUS_BREAKDOWN, "the tension has fallen to zero on part of drop '%s'%s; %s", problem->names[drop],
        tension->filling > nearly_full ? ", where the surfactant has nearly filled up the surface" : "",
        tension->modulus > 0 ? "weaken the flow or the fields, or raise diffusivity"
                             : "weaken the fields of tension");
}
