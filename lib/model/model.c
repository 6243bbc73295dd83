#include "model/model.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/vec3.h"
#include "model/cost.h"
#include "model/films.h"
#include "model/tangential.h"

Model model_create(const Problem *problem, int degree, size_t period) {
    const Solver solver = solver_create(degree, problem->drops, problem->fluids, &problem->layer);
    const size_t size = 3 * solver.sphere->nodes * problem->drops;
    return (Model){.problem = problem,
                   .state = layout_of_state(problem, degree),
                   .record = layout_of_record(problem, degree),
                   .adjoint = layout_of_adjoint(problem, degree),
                   .solver = solver,
                   .guess = guess_create(fluids_differ(problem->drops, problem->fluids) ? size : 0, period),
                   .unsound = problem->drops,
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

Status model_solve_for(Model *model, double time, const Forcing *forcing) {
    model->forcing = *forcing;
    guess_predict(&model->guess, time, model->density);
    TRY(solver_solve(&model->solver, forcing, model->density, model->velocity, &model->iterations));
    guess_record(&model->guess, time, model->density);
    return STATUS_OK;
}

/* jump = (curvature / Ca - gravity.x) n. Surface tension has no net force or torque, but its quadrature does,
 * and that error would move a drop at a speed that does not fall with lambda as the true ones do. So the
 * resultant is that of buoyancy alone. */
static void set_jump(const Model *model, size_t drop) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Fluid *fluid = &model->problem->fluids[drop];
    const size_t nodes = surface->sphere->nodes;
    const Vec3 gravity = vec3_from(model->problem->gravity);
    const double tension = 1 / fluid->capillary;
    double *jump = model->jump + 3 * nodes * drop, *resultant = model->resultant + 3 * nodes * drop;
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 normal = vec3_at(surface->normal, nodes, i);
        const double capillary = tension * surface->curvature[i];
        const double hydrostatic = -vec3_dot(gravity, vec3_at(surface->points, nodes, i));
        vec3_put(jump, nodes, i, vec3_scale(capillary + hydrostatic, normal));
        vec3_put(resultant, nodes, i, vec3_scale(hydrostatic, normal));
    }
}

Status model_solve(Model *model, double time) {
#pragma omp parallel for if (model->problem->drops > 1)
    for (size_t drop = 0; drop < model->problem->drops; drop++) set_jump(model, drop);
    const Forcing forcing = {model->jump, model->resultant, &model->problem->far_field,
                             problem_phase(model->problem, time)};
    return model_solve_for(model, time, &forcing);
}

/* modes[3][modes] = one drop's harmonics of V, u or q J, from the latest solve. */
static void expand(const Model *model, FieldName field, size_t drop, double *modes) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Sphere *sphere = surface->sphere;
    const double *velocity = model->velocity + 3 * sphere->nodes * drop;
    if (field == FIELD_MOTION) {
        double *motion = model->slip + 3 * sphere->nodes * drop;
        model->pull[drop] =
            grid_velocity(model->problem, drop, surface, model->shift[drop], velocity, motion);
        filter_analyze(&model->problem->filter, sphere, 3, motion, modes);
        for (size_t i = 0; i < 3 * sphere->nodes; i++) motion[i] = velocity[i] - motion[i];
    } else if (field == FIELD_VELOCITY) {
        sphere_analyze(sphere, 3, velocity, modes);
    } else {
        layer_expand(surface, model->density + 3 * sphere->nodes * drop, modes);
    }
}

Status model_rate(Model *model, double time, const double *state, double *rate, double *record) {
    const Layout *layout = &model->state, *kept = &model->record;
    const size_t drops = layout->drops;
    TRY(model_place(model, state + layout->start[FIELD_POSITION]));
    TRY(model_solve(model, time));
    rate[layout->start[FIELD_COST]] =
        cost_running(model->problem, model->solver.surfaces, model->velocity, time);

    if (problem_has_gaps(model->problem) && model->problem->resolution.automatic &&
        !model->problem->time.fixed)
        films_shift(model->solver.surfaces, drops, &model->solver.walls, model->shift);

    /* Each field of each drop is a task, so that threads can share a lone drop. */
    static const FieldName fields[] = {FIELD_MOTION, FIELD_VELOCITY, FIELD_DENSITY};
    const size_t kinds = record ? COUNT_OF(fields) : 1;
#pragma omp parallel for collapse(2) schedule(dynamic) if (kinds * drops > 1)
    for (size_t kind = 0; kind < kinds; kind++)
        for (size_t drop = 0; drop < drops; drop++) {
            const FieldName field = fields[kind];
            if (field == FIELD_MOTION)
                expand(model, field, drop, rate + layout_at(layout, FIELD_POSITION, drop));
            else if (kept->has[field])
                expand(model, field, drop, record + layout_at(kept, field, drop));
        }
    if (!record) return STATUS_OK;
    layout_copy(layout, state, kept, record);
    memcpy(record + kept->start[FIELD_MOTION], rate + layout->start[FIELD_POSITION],
           layout_field_size(kept, FIELD_MOTION) * sizeof *record);
    return STATUS_OK;
}
