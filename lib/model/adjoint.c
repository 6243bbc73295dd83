#include "model/adjoint.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "model/adjoint_flow.h"
#include "model/cost.h"
#include "model/sensitivity.h"
#include "model/sources.h"
#include "surface/calculus.h"

Status adjoint_at_end(Model *model, const double *position, double *adjoint) {
    TRY(model_place(model, position));
    const Sphere *sphere = model->solver.sphere;
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        double *derivative = NEW(double, sphere->nodes);
        cost_add_closing_derivative(model->problem, drop, &model->solver.surfaces[drop], derivative);
        sphere_analyze(sphere, 1, derivative,
                       adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop));
        free(derivative);
    }
    return STATUS_OK;
}

Status adjoint_add_measurements(Model *model, const double *position, MeasuredRange range, double *adjoint) {
    TRY(model_place(model, position));
    const Problem *problem = model->problem;
    const Sphere *sphere = model->solver.sphere;
    for (const Measurement *each = problem->measurements + range.first;
         each && each < problem->measurements + range.end; each++) {
        double *derivative = NEW(double, sphere->nodes + sphere->modes), *modes = derivative + sphere->nodes;
        measurement_add_derivative(each, &model->solver.surfaces[each->drop], cost_fit_weight(problem),
                                   derivative);
        sphere_analyze(sphere, 1, derivative, modes);
        dense_add(sphere->modes, 1, modes,
                  adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, each->drop));
        free(derivative);
    }
    return STATUS_OK;
}

Status adjoint_at_start(Model *model, const double *record, const double *adjoint, double *by_parameter) {
    const Problem *problem = model->problem;
    TRY(model_set(model, problem->time.start, &model->record, record));
    const size_t nodes = model->solver.sphere->nodes;
    double *load = SCRATCH(double, 4 * nodes), *pull = problem->has_surfactant ? load + nodes : NULL;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        sphere_synthesize(surface->sphere, 1,
                          adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop), load);
        if (pull)
            surface_differentiate(
                surface, 1, adjoint + layout_at(&model->adjoint, FIELD_SURFACTANT_ADJOINT, drop), pull, NULL);
        for (size_t i = 0; pull && i < 3 * nodes; i++)
            pull[i] *= model->tensions[drop].concentration[i % nodes];
        sensitivity_of_center(problem, drop, surface, load, pull, by_parameter);
    }
    free(load);
    return STATUS_OK;
}

/* Fields at the nodes of all the drops. */
typedef struct {
    double *velocity, *inner;    /* [drop][3][nodes]: the forward flow */
    double *position, *source;   /* [drop][nodes]: X* and its source */
    double *gradient, *reaction; /* those of G*; NULL without a surfactant */
} Nodal;

static void bring_to_nodes(const Model *model, const double *record, const double *adjoint, size_t drop,
                           const Nodal *nodal) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Layout *kept = &model->record;
    const size_t nodes = surface->sphere->nodes;
    const double ratio = model->problem->fluids[drop].viscosity_ratio;
    double *inner = nodal->inner + 3 * nodes * drop;
    sphere_synthesize(surface->sphere, 1, adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop),
                      nodal->position + nodes * drop);
    sphere_synthesize(surface->sphere, 3, record + layout_at(kept, FIELD_VELOCITY, drop),
                      nodal->velocity + 3 * nodes * drop);
    if (nodal->gradient)
        surface_differentiate(surface, 1,
                              adjoint + layout_at(&model->adjoint, FIELD_SURFACTANT_ADJOINT, drop),
                              nodal->gradient + 3 * nodes * drop, NULL);
    if (kept->has[FIELD_TRACTION]) {
        surface_from_amount(surface, 3, record + layout_at(kept, FIELD_TRACTION, drop), inner);
    } else if (ratio != 1) {
        surface_from_amount(surface, 3, record + layout_at(kept, FIELD_DENSITY, drop), inner);
        inner_from_density(ratio, nodes, inner, inner);
    }
}

/* change[nodes] = the rate at the grid's nodes, from minus that which follows the fluid. */
static void follow_grid(size_t nodes, const double *source, const double *slip, const double *gradient,
                        double *change) {
    for (size_t i = 0; i < nodes; i++)
        change[i] = -(source[i] + vec3_dot(vec3_at(slip, nodes, i), vec3_at(gradient, nodes, i)));
}

static void set_drop_rate(const Model *model, const double *record, const double *adjoint, size_t drop,
                          const Nodal *nodal, double *rate) {
    const Sphere *sphere = model->solver.sphere;
    const size_t nodes = sphere->nodes, start = layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop);
    double *gradient = SCRATCH(double, 4 * nodes), *change = gradient + 3 * nodes,
           *slip = model->slip + 3 * nodes * drop;
    sphere_synthesize(sphere, 3, record + layout_at(&model->record, FIELD_MOTION, drop), slip);
    for (size_t i = 0; i < 3 * nodes; i++) slip[i] = nodal->velocity[3 * nodes * drop + i] - slip[i];
    surface_differentiate(&model->solver.surfaces[drop], 1, adjoint + start, gradient, NULL);
    follow_grid(nodes, nodal->source + nodes * drop, slip, gradient, change);
    filter_analyze(&model->problem->filter, sphere, 1, change, rate + start);
    if (nodal->gradient) {
        follow_grid(nodes, nodal->reaction + nodes * drop, slip, nodal->gradient + 3 * nodes * drop, change);
        sphere_analyze(sphere, 1, change, rate + layout_at(&model->adjoint, FIELD_SURFACTANT_ADJOINT, drop));
    }
    free(gradient);
}

Status adjoint_rate(Model *model, double time, const double *record, const double *adjoint, double *rate,
                    double *sensitivity) {
    TRY(model_set(model, time, &model->record, record));
    const size_t drops = model->problem->drops, nodes = model->solver.sphere->nodes * drops;
    const bool covered = model->problem->has_surfactant;
    double *block = SCRATCH(double, (covered ? 12 : 8) * nodes);
    const Nodal nodal = {block,
                         block + 3 * nodes,
                         block + 6 * nodes,
                         block + 7 * nodes,
                         covered ? block + 8 * nodes : NULL,
                         covered ? block + 11 * nodes : NULL};
#pragma omp parallel for if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++) bring_to_nodes(model, record, adjoint, drop, &nodal);

    const BaseFlow base = {time, nodal.velocity, record + model->record.start[FIELD_VELOCITY], nodal.inner};
    const Status status = adjoint_flow_solve(model, &base, &(AdjointState){nodal.position, nodal.gradient},
                                             &(AdjointRates){nodal.source, nodal.reaction, sensitivity});
    if (status == STATUS_OK) {
#pragma omp parallel for if (drops > 1)
        for (size_t drop = 0; drop < drops; drop++) set_drop_rate(model, record, adjoint, drop, &nodal, rate);
    }
    free(block);
    return status;
}
