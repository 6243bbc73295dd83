#include "model/model.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "model/cost.h"
#include "model/films.h"
#include "model/surfactant.h"
#include "model/tangential.h"
#include "surface/calculus.h"

Model model_create(const Problem *problem, int degree) {
    const Solver solver =
        solver_create(degree, problem->drops, problem->fluids, &problem->domain, &problem->layer);
    const size_t size = 3 * solver.sphere->nodes * problem->drops;
    return (Model){.problem = problem,
                   .state = layout_of_state(problem, degree),
                   .record = layout_of_record(problem, degree),
                   .adjoint = layout_of_adjoint(problem, degree),
                   .solver = solver,
                   .guess = guess_create(fluids_differ(problem->drops, problem->fluids) ? size : 0),
                   .unsound = problem->drops,
                   .tensions = tensions_create(problem, problem->drops, solver.sphere),
                   .jump = SCRATCH(double, size),
                   .resultant = SCRATCH(double, size),
                   .density = NEW(double, size),
                   .velocity = NEW(double, size),
                   .shift = NEW(Vec3, problem->drops),
                   .slip = SCRATCH(double, size),
                   .pull = NEW(double, problem->drops)};
}

void model_release(Model *model) {
    if (!model->problem) return;
    solver_release(&model->solver);
    tensions_destroy(model->tensions);
    free(model->guess.past);
    free(model->jump);
    free(model->resultant);
    free(model->density);
    free(model->velocity);
    free(model->pull);
    free(model->shift);
    free(model->slip);
    *model = (Model){0};
}

Status model_unsound(const Problem *problem, size_t drop) {
    return FAIL(STATUS_BREAKDOWN, "the surface of drop '%s' is folded over, inside out or not finite",
                problem->names[drop]);
}

static bool is_at(const Model *model, const double *position) {
    const size_t size = 3 * model->solver.sphere->modes;
    for (size_t drop = 0; model->placed && drop < model->problem->drops; drop++)
        if (memcmp(model->solver.surfaces[drop].modes, position + size * drop, size * sizeof *position) != 0)
            return false;
    return model->placed;
}

Status model_place(Model *model, const double *position) {
    if (is_at(model, position)) return STATUS_OK;
    model->unsound = solver_set_surfaces(&model->solver, position);
    model->placed = model->unsound == model->problem->drops;
    return model->placed ? STATUS_OK : model_unsound(model->problem, model->unsound);
}

Status model_set(Model *model, double time, const Layout *layout, const double *values) {
    const Problem *problem = model->problem;
    TRY(model_place(model, values + (layout ? layout->start[FIELD_POSITION] : 0)));
    if (!model->tensions) return STATUS_OK;
    const size_t nodes = model->solver.sphere->nodes;
#pragma omp parallel for if (problem->drops > 1)
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        Tension *tension = &model->tensions[drop];
        if (problem->has_surfactant && layout)
            surface_from_amount(surface, 1, values + layout_at(layout, FIELD_SURFACTANT, drop),
                                tension->concentration);
        else if (problem->has_surfactant)
            memcpy(tension->concentration, problem->concentration + nodes * drop, nodes * sizeof(double));
        tension_set(tension, problem, drop, surface, time);
    }
    for (size_t drop = 0; drop < problem->drops; drop++)
        TRY(tension_check_room(&model->tensions[drop], problem, drop));
    return STATUS_OK;
}

Status model_solve_for(Model *model, const Forcing *forcing) {
    model->forcing = *forcing;
    return solver_solve(&model->solver, forcing, &model->guess, model->density, model->velocity,
                        &model->iterations);
}

/* jump = (tension curvature - buoyancy.x) n - grad tension. Surface tension has no net force or torque, but
 * its quadrature does, and that error would move a drop at a speed that does not fall with lambda as the true
 * ones do. So the resultant is that of buoyancy alone. */
static void set_jump(const Model *model, size_t drop) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Fluid *fluid = &model->problem->fluids[drop];
    const Tension *tension = model_tension(model, drop);
    const size_t nodes = surface->sphere->nodes;
    const Vec3 buoyancy = vec3_from(fluid->buoyancy);
    const double uniform = 1 / fluid->capillary;
    double *jump = model->jump + 3 * nodes * drop, *resultant = model->resultant + 3 * nodes * drop;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 normal = vec3_at(surface->normal, nodes, i);
        const double capillary = (tension ? tension->value[i] : uniform) * surface->curvature[i];
        const double hydrostatic = -vec3_dot(buoyancy, vec3_at(surface->points, nodes, i));
        vec3_put(jump, nodes, i, vec3_scale(capillary + hydrostatic, normal));
        vec3_put(resultant, nodes, i, vec3_scale(hydrostatic, normal));
    }
    if (tension) dense_add(3 * nodes, -1, tension->gradient, jump);
}

Forcing model_forcing(const Model *model, double time) {
#pragma omp parallel for if (model->problem->drops > 1)
    for (size_t drop = 0; drop < model->problem->drops; drop++) set_jump(model, drop);
    return (Forcing){model->jump, model->resultant, &model->problem->far_field,
                     problem_phase(model->problem, time)};
}

Status model_solve(Model *model, double time) {
    const Forcing forcing = model_forcing(model, time);
    return model_solve_for(model, &forcing);
}

/* The surfactant slips past the grid as that truly moves, after the filter and the cut. */
static void set_drop_rate(const Model *model, size_t drop, double *rate) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Sphere *sphere = surface->sphere;
    const double *velocity = model->velocity + 3 * sphere->nodes * drop;
    double *slip = model->slip + 3 * sphere->nodes * drop,
           *motion = rate + layout_at(&model->state, FIELD_POSITION, drop);
    model->pull[drop] = grid_velocity(model->problem, drop, surface, model->shift[drop], velocity, slip);
    filter_analyze(&model->problem->filter, sphere, 3, slip, motion);
    if (model->problem->has_surfactant) sphere_synthesize(sphere, 3, motion, slip);
    for (size_t i = 0; i < 3 * sphere->nodes; i++) slip[i] = velocity[i] - slip[i];
    if (!model->problem->has_surfactant) return;
    const Tension *tension = &model->tensions[drop];
    surfactant_rate(surface, model->problem->fluids[drop].surfactant.diffusivity, tension->concentration,
                    tension->concentration_gradient, slip,
                    rate + layout_at(&model->state, FIELD_SURFACTANT, drop));
}

/* `stress` is the density or the inner traction, whichever the record has. */
static void record_drop(const Model *model, size_t drop, const double *stress, double *record) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Layout *kept = &model->record;
    const size_t start = 3 * surface->sphere->nodes * drop;
    const FieldName field = kept->has[FIELD_TRACTION] ? FIELD_TRACTION : FIELD_DENSITY;
    sphere_analyze(surface->sphere, 3, model->velocity + start,
                   record + layout_at(kept, FIELD_VELOCITY, drop));
    if (kept->has[field])
        surface_to_amount(surface, 3, stress + start, record + layout_at(kept, field, drop));
}

Status model_rate(Model *model, double time, const double *state, double *rate, double *record) {
    const Layout *layout = &model->state, *kept = &model->record;
    const size_t drops = layout->drops, kinds = record ? 2 : 1;
    TRY(model_set(model, time, layout, state));
    TRY(model_solve(model, time));
    rate[layout->start[FIELD_COST]] =
        cost_running(model->problem, model->solver.surfaces, model->velocity, time);
    if (problem_has_gaps(model->problem) && !model->problem->time.fixed)
        films_shift(&model->solver.neighbours, !model->problem->resolution.automatic, model->shift);
    double *inner = record && kept->has[FIELD_TRACTION]
                        ? SCRATCH_ROWS(double, drops, 3 * model->solver.sphere->nodes)
                        : NULL;
    if (inner) solver_inner_traction(&model->solver, &model->forcing, model->density, inner);

        /* The rate and the record are tasks of their own, so that threads can share a lone drop. */
#pragma omp parallel for collapse(2) schedule(dynamic) if (kinds * drops > 1)
    for (size_t kind = 0; kind < kinds; kind++)
        for (size_t drop = 0; drop < drops; drop++)
            if (kind == 0)
                set_drop_rate(model, drop, rate);
            else if (record)
                record_drop(model, drop, inner ? inner : model->density, record);
    free(inner);
    if (!record) return STATUS_OK;
    layout_copy(layout, state, kept, record);
    memcpy(record + kept->start[FIELD_MOTION], rate + layout->start[FIELD_POSITION],
           layout_field_size(kept, FIELD_MOTION) * sizeof *record);
    return STATUS_OK;
}
