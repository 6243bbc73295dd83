#include "model/adjoint.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/vec3.h"
#include "model/adjoint_flow.h"
#include "model/cost.h"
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

/* Fields at the nodes of all the drops. */
typedef struct {
    double *velocity, *density; /* [drop][3][nodes]: the forward flow */
    double *adjoint, *source;   /* [drop][nodes] */
} Nodal;

static void bring_to_nodes(const Model *model, const double *record, const double *adjoint, size_t drop,
                           const Nodal *nodal) {
    const Sphere *sphere = model->solver.sphere;
    const size_t nodes = sphere->nodes;
    sphere_synthesize(sphere, 1, adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop),
                      nodal->adjoint + nodes * drop);
    sphere_synthesize(sphere, 3, record + layout_at(&model->record, FIELD_VELOCITY, drop),
                      nodal->velocity + 3 * nodes * drop);
    if (model->problem->fluids[drop].viscosity_ratio == 1) return;
    double *density = nodal->density + 3 * nodes * drop;
    sphere_synthesize(sphere, 3, record + layout_at(&model->record, FIELD_DENSITY, drop), density);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < nodes; i++) density[k * nodes + i] /= model->solver.surfaces[drop].jacobian[i];
}

static void set_drop_rate(const Model *model, const double *record, const double *adjoint, size_t drop,
                          const Nodal *nodal, double *rate) {
    const Sphere *sphere = model->solver.sphere;
    const size_t nodes = sphere->nodes, start = layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop);
    const double *velocity = nodal->velocity + 3 * nodes * drop, *source = nodal->source + nodes * drop;
    double *motion = SCRATCH(double, 7 * nodes), *gradient = motion + 3 * nodes, *change = motion + 6 * nodes;
    sphere_synthesize(sphere, 3, record + layout_at(&model->record, FIELD_MOTION, drop), motion);
    surface_differentiate(&model->solver.surfaces[drop], 1, adjoint + start, gradient, NULL);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 slip = vec3_sub(vec3_at(velocity, nodes, i), vec3_at(motion, nodes, i));
        vec3_put(model->slip + 3 * nodes * drop, nodes, i, slip);
        change[i] = -(source[i] + vec3_dot(slip, vec3_at(gradient, nodes, i)));
    }
    filter_analyze(&model->problem->filter, sphere, 1, change, rate + start);
    free(motion);
}

Status adjoint_rate(Model *model, double time, const double *record, const double *adjoint, double *rate,
                    double *sensitivity) {
    TRY(model_place(model, record + model->record.start[FIELD_POSITION]));
    const size_t drops = model->problem->drops, nodes = model->solver.sphere->nodes * drops;
    double *block = SCRATCH(double, 8 * nodes);
    const Nodal nodal = {block, block + 3 * nodes, block + 6 * nodes, block + 7 * nodes};
#pragma omp parallel for if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++) bring_to_nodes(model, record, adjoint, drop, &nodal);

    const BaseFlow base = {time, nodal.velocity, record + model->record.start[FIELD_VELOCITY], nodal.density};
    const Status status = adjoint_flow_solve(model, &base, nodal.adjoint, nodal.source, sensitivity);
    if (status == STATUS_OK) {
#pragma omp parallel for if (drops > 1)
        for (size_t drop = 0; drop < drops; drop++) set_drop_rate(model, record, adjoint, drop, &nodal, rate);
    }
    free(block);
    return status;
}
