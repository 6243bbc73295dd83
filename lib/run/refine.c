#include "run/refine.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "base/resources.h"
#include "model/films.h"
#include "store/footprint.h"

/* The surfaces as they came, from which each finer grid is made, so that none inherits the errors of a
 * coarser one. */
typedef struct {
    Sphere *sphere;
    Surface *surfaces;
    Gathering *gatherings; /* [drop] */
    bool gathers;
} Origin;

static void regrid(Design *design, const Origin *origin, int degree) {
    if (!origin->gathers) {
        design_regrid(design, degree, NULL);
        return;
    }
    const size_t drops = design->problem->drops;
    Sphere *sphere = sphere_create(degree);
    SCOPED double *base = SCRATCH_ROWS(double, drops, 3 * sphere->modes);
    for (size_t drop = 0; drop < drops; drop++)
        gather_surface(&origin->surfaces[drop], &origin->gatherings[drop], sphere,
                       base + 3 * sphere->modes * drop);
    design_regrid(design, degree, base);
    sphere_destroy(sphere);
}

static Status solve(const Design *design, InstantFlow *flow, Estimator *estimator, const Probes *probes) {
    instant_flow_release(flow);
    *flow = instant_flow_create(design->problem);
    TRY(instant_solve(design->problem, design->modes, flow, estimator, probes));
    report_detail("degree %d: estimated error %.2g", design->problem->degree,
                  estimator->estimate[estimator->worst]);
    return STATUS_OK;
}

/* On a gathered grid a film's error falls as exp(-2 factor degree). Below this degree the film is not
 * resolved, and GMRES may stall, so there is nothing to try. */
static double least_degree(const Origin *origin, size_t drops) {
    double least = 0;
    for (size_t drop = 0; origin->gathers && drop < drops; drop++)
        least = fmax(least, 7 / origin->gatherings[drop].factor);
    return least;
}

static Status refine(Design *design, const Origin *origin, InstantFlow *flow, Estimator *estimator,
                     const Probes *probes) {
    while (estimator_can_rise(estimator)) {
        Problem finer = *design->problem;
        finer.degree =
            estimator_degree_from(fmax(estimator_degree(estimator, 0), least_degree(origin, finer.drops)));
        if (ranks_agree(resources_check_memory(problem_memory(&finer))) != STATUS_OK) {
            report_warning("the degree stays at %d, since at %d %s", design->problem->degree, finer.degree,
                           failure_message());
            break;
        }
        regrid(design, origin, finer.degree);
        TRY(solve(design, flow, estimator, probes));
    }
    return STATUS_OK;
}

Status refine_and_solve(Design *design, InstantFlow *flow, Estimator *estimator, const Probes *probes) {
    const Problem *problem = design->problem;
    *flow = (InstantFlow){0};
    Status status = solve(design, flow, estimator, probes);
    if (status == STATUS_OK && estimator_can_rise(estimator)) {
        Origin origin = {.sphere = sphere_create(problem->degree),
                         .gatherings = NEW(Gathering, problem->drops)};
        origin.surfaces = surfaces_create(origin.sphere, problem->drops);
        surfaces_set(origin.surfaces, problem->drops, design->modes);
        const Neighbours neighbours = neighbours_create(&problem->domain, origin.surfaces, problem->drops);
        /* At viscosity ratio 1 the density does not feel a film. */
        origin.gathers = !design->moves_surfaces && design_check_uniform(design) == STATUS_OK &&
                         fluids_differ(problem->drops, problem->fluids) &&
                         films_gather(&neighbours, origin.gatherings);
        neighbours_release(&neighbours);
        status = refine(design, &origin, flow, estimator, probes);
        surfaces_destroy(origin.surfaces, problem->drops);
        sphere_destroy(origin.sphere);
        free(origin.gatherings);
    }
    if (status == STATUS_OK) estimator_warn(estimator, "velocity", problem->time.start);
    return status;
}
