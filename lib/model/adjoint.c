#include "model/adjoint.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/adjoint_flow.h"
#include "model/carried.h"
#include "model/cost.h"
#include "stokes/strain.h"
#include "surface/calculus.h"

Status adjoint_at_end(Model *model, const double *position, double *adjoint) {
    TRY(model_place(model, position));
    const Sphere *sphere = model->solver.sphere;
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        SCOPED double *derivative = NEW(double, sphere->nodes);
        cost_add_closing_derivative(model->problem, drop, &model->solver.surfaces[drop], derivative);
        sphere_analyze(sphere, 1, derivative,
                       adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop));
    }
    return STATUS_OK;
}

Status adjoint_add_measurements(Model *model, const double *position, MeasuredRange range, double *adjoint) {
    TRY(model_place(model, position));
    const Problem *problem = model->problem;
    const Sphere *sphere = model->solver.sphere;
    for (const Measurement *each = problem->measurements + range.first;
         each && each < problem->measurements + range.end; each++) {
        SCOPED double *derivative = NEW(double, sphere->nodes), *modes = SCRATCH(double, sphere->modes);
        measurement_add_derivative(each, &model->solver.surfaces[each->drop], cost_fit_weight(problem),
                                   derivative);
        sphere_analyze(sphere, 1, derivative, modes);
        dense_add(sphere->modes, 1, modes,
                  adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, each->drop));
    }
    return STATUS_OK;
}

Status adjoint_at_start(Model *model, const double *record, const double *adjoint, double *by_parameter) {
    const size_t drops = model->problem->drops, size = 3 * model->solver.sphere->nodes;
    TRY(model_set(model, model->problem->time.start, &model->record, record));
    for (size_t drop = model->own.first; drop < model->own.end; drop++) {
        DropAdjoint own = drop_adjoint_create(model, drop, adjoint);
        drop_adjoint_jump(&own, own.position.value, model->jump + size * drop);
        drop_adjoint_release(&own);
    }
    ranks_share(drops, size, model->jump);
    for (size_t drop = 0; drop < drops; drop++)
        adjoint_flow_add_by_center(model, drop, model->jump + size * drop, by_parameter);
    return STATUS_OK;
}

/* Sets one drop's velocity[3][nodes], inner[3][nodes] as BaseFlow has it, and its slip in the model. */
static void read_record(const Model *model, const double *record, size_t drop, double *velocity,
                        double *inner) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Layout *kept = &model->record;
    const size_t nodes = surface->sphere->nodes;
    const double ratio = model->problem->fluids[drop].viscosity_ratio;
    double *slip = model->slip + 3 * nodes * drop;
    sphere_synthesize(surface->sphere, 3, record + layout_at(kept, FIELD_VELOCITY, drop), velocity);
    sphere_synthesize(surface->sphere, 3, record + layout_at(kept, FIELD_MOTION, drop), slip);
    for (size_t i = 0; i < 3 * nodes; i++) slip[i] = velocity[i] - slip[i];
    if (kept->has[FIELD_TRACTION]) {
        surface_from_amount(surface, 3, record + layout_at(kept, FIELD_TRACTION, drop), inner);
    } else if (ratio != 1) {
        surface_from_amount(surface, 3, record + layout_at(kept, FIELD_DENSITY, drop), inner);
        inner_from_density(ratio, nodes, inner, inner);
    }
}

/* A strain of the lattice changes the flow as a far field would, and moves the images that press on a drop.
 * An amplitude adds to the strain for the rest of the run, so its sensitivity gains the strain's adjoint. */
static void add_strains(const Model *model, const double *record, const double *adjoint, double *rate,
                        double *sensitivity) {
    const Problem *problem = model->problem;
    const Surface *surfaces = model->solver.surfaces;
    const size_t size = 3 * model->solver.sphere->nodes, start = model->adjoint.start[FIELD_STRAIN_ADJOINT];
    SCOPED double *density = SCRATCH_ROWS(double, problem->drops, size),
                  *velocity = SCRATCH_ROWS(double, problem->drops, size);
    for (size_t drop = 0; drop < problem->drops; drop++)
        surface_from_amount(&surfaces[drop], 3, record + layout_at(&model->record, FIELD_DENSITY, drop),
                            density + size * drop);
    for (size_t i = 0; i < problem->far_field.count; i++) {
        if (!flow_steers_lattice(problem, &problem->far_field.flows[i])) continue;
        double gradient[9];
        unit_gradient(&problem->far_field.flows[i], gradient);
        strain_derivative(&model->solver, model->strain_layer, gradient, density, velocity);
        SCOPED double *shares = SCRATCH(double, problem->drops);
#pragma omp parallel for if (model->own.end - model->own.first > 1)
        for (size_t index = model->own.first; index < model->own.end; index++) {
            const Drop *drop = &model->drops[index];
            shares[index] =
                surface_inner_product(drop->surface, model->density + size * index, velocity + size * index);
            for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
                if (site->effect->by_strain)
                    shares[index] -= site->effect->by_strain(site, model->velocity + size * index, gradient);
        }
        ranks_add_up(problem->drops, 1, shares, &rate[start + i]);
        sensitivity[i] += adjoint[start + i];
    }
}

Status adjoint_rate(Model *model, double time, const double *record, const double *adjoint, double *rate,
                    double *sensitivity) {
    TRY(model_set(model, time, &model->record, record));
    const size_t drops = model->problem->drops, size = 3 * model->solver.sphere->nodes;
    const DropRange own = model->own;
    SCOPED double *velocity = SCRATCH_ROWS(double, drops, size), *inner = SCRATCH_ROWS(double, drops, size);
    SCOPED DropAdjoint *adjoints = SCRATCH(DropAdjoint, drops);
#pragma omp parallel for if (own.end - own.first > 1)
    for (size_t drop = own.first; drop < own.end; drop++) {
        read_record(model, record, drop, velocity + size * drop, inner + size * drop);
        adjoints[drop] = drop_adjoint_create(model, drop, adjoint);
    }
    const BaseFlow base = {time, velocity, record + model->record.start[FIELD_VELOCITY], inner};
    const Status status = adjoint_flow_solve(model, &base, adjoints, sensitivity);
    memset(rate, 0, model->adjoint.size * sizeof *rate);
#pragma omp parallel for if (own.end - own.first > 1)
    for (size_t drop = own.first; drop < own.end; drop++) {
        if (status == STATUS_OK) drop_adjoint_rate(&adjoints[drop], &model->problem->filter, rate);
        drop_adjoint_release(&adjoints[drop]);
    }
    layout_share(&model->adjoint, rate);
    if (status == STATUS_OK && model->strain_layer) add_strains(model, record, adjoint, rate, sensitivity);
    return status;
}
