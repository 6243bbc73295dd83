#include "model/model.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/vec3.h"
#include "model/carried.h"
#include "model/cost.h"
#include "model/films.h"
#include "model/tangential.h"
#include "physics/transport.h"
#include "stokes/strain.h"
#include "surface/calculus.h"

Model model_create(const Problem *problem, int degree) {
    const Solver solver =
        solver_create(degree, problem->drops, problem->fluids, &problem->domain, &problem->layer);
    const size_t size = 3 * solver.sphere->nodes * problem->drops;
    const DropRange own = ranks_block(problem->drops);
    return (Model){.problem = problem,
                   .state = layout_of_state(problem, degree),
                   .record = layout_of_record(problem, degree),
                   .adjoint = layout_of_adjoint(problem, degree),
                   .solver = solver,
                   .strain_layer =
                       problem_steers_lattice(problem) ? strain_layer_create(&solver, &problem->layer) : NULL,
                   .guess = guess_create(fluids_differ(problem->drops, problem->fluids) ? size : 0),
                   .unsound = problem->drops,
                   .own = own,
                   .drops = drops_create(problem, solver.surfaces, own),
                   .reports = NEW(DropReport, problem->drops),
                   .jump = SCRATCH(double, size),
                   .resultant = SCRATCH(double, size),
                   .density = NEW(double, size),
                   .velocity = NEW(double, size),
                   .shift = NEW(Vec3, problem->drops),
                   .slip = SCRATCH(double, size),
                   .relaxation = NEW(double, problem->drops)};
}

void model_release(Model *model) {
    if (!model->problem) return;
    if (model->strain_layer) layer_destroy(model->strain_layer);
    solver_release(&model->solver);
    drops_destroy(model->drops, model->own);
    FREE(model->reports, model->guess.past, model->jump, model->resultant, model->density, model->velocity,
         model->relaxation, model->shift, model->slip);
    *model = (Model){0};
}

Status model_unsound(const Problem *problem, size_t drop) {
    return FAIL(STATUS_BREAKDOWN, "the surface of drop '%s' is folded over, inside out or not finite",
                problem->names[drop]);
}

Status problem_resolves(const Problem *problem, const Surface *surfaces) {
    const DomainKind *kind = problem->domain.kind;
    for (size_t drop = 0; kind && kind->resolves && drop < problem->drops; drop++)
        if (kind->resolves(&problem->domain, &surfaces[drop]) != STATUS_OK)
            return FAIL(STATUS_BREAKDOWN, "drop '%s' %s", problem->names[drop], failure_message());
    return STATUS_OK;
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

static DropReport report_of(const Problem *problem, const Drop *drop) {
    DropReport report = {drop->tension.least, drop->tension.most, drop_stiffness(drop),
                         .elastic_stiffness = drop_elastic_stiffness(drop)};
    for (size_t field = 0; field < problem->field_count; field++) {
        const Site *site = drop_site(drop, problem->fields[field]);
        if (site && site->field.tail > report.tail) {
            report.tail = site->field.tail;
            report.tail_field = (double)field;
        }
        for (size_t i = 0; site && site->effect->field->first > 0 && i < drop->surface->sphere->nodes; i++)
            if (site->field.value[i] < report.least * site->effect->field->first) {
                report.least = site->field.value[i] / site->effect->field->first;
                report.least_field = (double)field;
            }
    }
    return report;
}

Status model_set(Model *model, double time, const Layout *layout, const double *values) {
    const Problem *problem = model->problem;
    const Lattice lattice = problem_lattice(problem, time);
    for (size_t k = 0; k < 3; k++)
        model->placed &= vec3_norm(vec3_sub(lattice.edge[k], model->solver.domain.lattice.edge[k])) == 0;
    model->solver.domain.lattice = lattice;
    TRY(model_place(model, values + (layout ? layout->start[FIELD_POSITION] : 0)));
    TRY(problem_resolves(problem, model->solver.surfaces));
    drops_set(problem, model->drops, model->own, &model->solver.neighbours, time,
              layout ? values + layout->start[FIELD_AMOUNTS] : NULL, problem->first_fields);
    for (size_t drop = model->own.first; drop < model->own.end; drop++)
        model->reports[drop] = report_of(problem, &model->drops[drop]);
    ranks_share(problem->drops, sizeof(DropReport) / sizeof(double), (double *)model->reports);
    return model_check(model, CHECK_STAGE, &(size_t){0});
}

Status model_check(const Model *model, Occasion occasion, size_t *faulty) {
    const size_t drops = model->problem->drops;
    Status status = STATUS_OK;
    size_t drop = model->own.first;
    while (drop < model->own.end && (status = drop_check(&model->drops[drop], occasion)) == STATUS_OK) drop++;
    *faulty = drops;
    if ((status = ranks_agree(status)) == STATUS_OK) return STATUS_OK;
    SCOPED double *failed = NEW(double, drops);
    if (drop < model->own.end) failed[drop] = 1;
    ranks_share(drops, 1, failed);
    for (*faulty = 0; failed[*faulty] == 0;) ++*faulty;
    return status;
}

Status model_solve_for(Model *model, const Forcing *forcing) {
    model->forcing = *forcing;
    return solver_solve(&model->solver, forcing, &model->guess, model->density, model->velocity,
                        &model->iterations);
}

Forcing model_forcing(const Model *model, double time) {
    const size_t size = 3 * model->solver.sphere->nodes;
    const DropRange own = model->own;
#pragma omp parallel for if (own.end - own.first > 1)
    for (size_t drop = own.first; drop < own.end; drop++)
        drop_traction(&model->drops[drop], model->jump + size * drop, model->resultant + size * drop);
    ranks_share(model->problem->drops, size, model->jump);
    ranks_share(model->problem->drops, size, model->resultant);
    return (Forcing){model->jump, model->resultant, &model->problem->far_field,
                     problem_phase(model->problem, time)};
}

Status model_solve(Model *model, double time) {
    const Forcing forcing = model_forcing(model, time);
    return model_solve_for(model, &forcing);
}

static void sum_between(const Model *model, double sum[9]) {
    SCOPED double *between = NEW_ROWS(double, model->problem->drops, 9);
#pragma omp parallel for if (model->own.end - model->own.first > 1)
    for (size_t index = model->own.first; index < model->own.end; index++)
        for (size_t i = 0; i < model->drops[index].count; i++) {
            const Site *site = &model->drops[index].sites[i];
            if (site->effect->between) site->effect->between(site, between + 9 * index);
        }
    ranks_add_up(model->problem->drops, 9, between, sum);
}

void model_outputs(const Model *model, double time, double values[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES]) {
    const Problem *problem = model->problem;
    if (!domain_output(&problem->domain, 0)) return;
    DropFlow flow = {problem->drops, model->solver.surfaces, .density = model->density};
    if (lattice_exists(&problem->domain.lattice)) sum_between(model, flow.between);
    problem_gradient(problem, time, flow.gradient);
    domain_evaluate(&model->solver.domain, &flow, problem->viscosity, values);
}

/* The fields slip past the grid as that truly moves, after the filter and the cut. */
static void set_drop_rate(const Model *model, size_t drop, double *rate) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Sphere *sphere = surface->sphere;
    const double *velocity = model->velocity + 3 * sphere->nodes * drop;
    double *slip = model->slip + 3 * sphere->nodes * drop,
           *motion = rate + layout_at(&model->state, FIELD_POSITION, drop);
    model->relaxation[drop] =
        grid_velocity(model->problem, drop, surface, model->shift[drop], velocity, slip);
    filter_analyze(&model->problem->filter, sphere, 3, slip, motion);
    if (model->problem->field_count > 0) sphere_synthesize(sphere, 3, motion, slip);
    for (size_t i = 0; i < 3 * sphere->nodes; i++) slip[i] = velocity[i] - slip[i];
    const Drop *own = &model->drops[drop];
    for (const Site *site = own->sites; site < own->sites + own->count; site++)
        if (site->effect->field)
            field_rate(site, slip, rate + layout_at(&model->state, FIELD_AMOUNTS, site->row));
}

/* `inner` is the inner traction, if the record has that. */
static void record_drop(const Model *model, size_t drop, const double *inner, double *record) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Layout *kept = &model->record;
    const size_t start = 3 * surface->sphere->nodes * drop;
    sphere_analyze(surface->sphere, 3, model->velocity + start,
                   record + layout_at(kept, FIELD_VELOCITY, drop));
    if (kept->has[FIELD_DENSITY])
        surface_to_amount(surface, 3, model->density + start, record + layout_at(kept, FIELD_DENSITY, drop));
    if (inner) surface_to_amount(surface, 3, inner + start, record + layout_at(kept, FIELD_TRACTION, drop));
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
    SCOPED double *inner = record && kept->has[FIELD_TRACTION]
                               ? SCRATCH_ROWS(double, drops, 3 * model->solver.sphere->nodes)
                               : NULL;
    if (inner) solver_inner_traction(&model->solver, &model->forcing, model->density, inner);

    memset(rate + layout->start[FIELD_AMOUNTS], 0, layout_field_size(layout, FIELD_AMOUNTS) * sizeof *rate);

    /* The rate and the record are tasks of their own, so that threads can share a lone drop. */
    const DropRange own = model->own;
#pragma omp parallel for collapse(2) schedule(dynamic) if (kinds * (own.end - own.first) > 1)
    for (size_t kind = 0; kind < kinds; kind++)
        for (size_t drop = own.first; drop < own.end; drop++)
            if (kind == 0)
                set_drop_rate(model, drop, rate);
            else if (record)
                record_drop(model, drop, inner, record);
    layout_share(layout, rate);
    ranks_share(drops, 1, model->relaxation);
    if (!record) return STATUS_OK;
    layout_share(kept, record);
    layout_copy(layout, state, kept, record);
    memcpy(record + kept->start[FIELD_MOTION], rate + layout->start[FIELD_POSITION],
           layout_field_size(kept, FIELD_MOTION) * sizeof *record);
    return STATUS_OK;
}
