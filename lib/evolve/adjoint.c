/* -dX* / dt = (u - V) . grad X* + source, following the grid's nodes. Both schemes are their own adjoints:
 * run backwards over the forward stages in reverse, they keep their coefficients and their order. */
#include "evolve/adjoint.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "evolve/adjoint_flow.h"
#include "evolve/cost.h"
#include "evolve/forward.h"
#include "evolve/guess.h"
#include "evolve/watch.h"
#include "surface/calculus.h"

struct Adjoint {
    const Problem *problem;
    const Timeline *timeline;
    Solver solver;
    Guess guess;
    InstantAdjoint flow;
    double *field, *stage, *slope, *next; /* [drop][modes]: X*, its value and rate at a stage, their sum */
    double *velocity, *density;           /* [drop][3][nodes]: the forward flow */
};

Adjoint *adjoint_create(const Problem *problem, const Timeline *timeline, const double *final_modes) {
    const Solver solver = solver_create(problem->degree, problem->drops, problem->fluids, &problem->layer);
    const size_t nodes = solver.sphere->nodes, size = solver.sphere->modes * problem->drops;
    double *fields = NEW(double, 4 * size);
    Adjoint *adjoint = NEW(Adjoint, 1);
    *adjoint = (Adjoint){.problem = problem,
                         .timeline = timeline,
                         .solver = solver,
                         .guess = guess_create(problem),
                         .flow = instant_adjoint_create(problem),
                         .field = fields,
                         .stage = fields + size,
                         .slope = fields + 2 * size,
                         .next = fields + 3 * size,
                         .velocity = NEW(double, 3 * nodes * problem->drops),
                         .density = NEW(double, 3 * nodes * problem->drops)};
    surfaces_set(solver.surfaces, problem->drops, final_modes);
    for (size_t drop = 0; drop < problem->drops; drop++)
        cost_add_closing_derivative(problem, drop, &solver.surfaces[drop],
                                    adjoint->flow.shape + nodes * drop);
    sphere_analyze(solver.sphere, problem->drops, adjoint->flow.shape, adjoint->field);
    return adjoint;
}

void adjoint_destroy(Adjoint *adjoint) {
    if (!adjoint) return;
    solver_release(&adjoint->solver);
    instant_adjoint_release(&adjoint->flow);
    free(adjoint->guess.past);
    free(adjoint->field);
    free(adjoint->velocity);
    free(adjoint->density);
    free(adjoint);
}

const double *adjoint_field(const Adjoint *adjoint) {
    return adjoint->field;
}

static const double *recorded(const Adjoint *adjoint, const double *stage, size_t field, size_t drop) {
    return stage + (field * adjoint->problem->drops + drop) * 3 * adjoint->solver.sphere->modes;
}

/* Brings the forward flow and X* to the nodes. */
static void unpack_drop(const Adjoint *adjoint, const double *stage, size_t drop) {
    const Sphere *sphere = adjoint->solver.sphere;
    const size_t nodes = sphere->nodes;
    sphere_synthesize(sphere, 1, adjoint->stage + sphere->modes * drop, adjoint->flow.shape + nodes * drop);
    sphere_synthesize(sphere, 3, recorded(adjoint, stage, RECORD_VELOCITY, drop),
                      adjoint->velocity + 3 * nodes * drop);
    if (adjoint->problem->fluids[drop].viscosity_ratio == 1) return;
    double *density = adjoint->density + 3 * nodes * drop;
    sphere_synthesize(sphere, 3, recorded(adjoint, stage, RECORD_DENSITY, drop), density);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < nodes; i++)
            density[k * nodes + i] /= adjoint->solver.surfaces[drop].jacobian[i];
}

/* Adds the advection to the source, and expands the sum. */
static void set_drop_slope(const Adjoint *adjoint, const double *stage, size_t drop) {
    const Sphere *sphere = adjoint->solver.sphere;
    const size_t nodes = sphere->nodes;
    const double *velocity = adjoint->velocity + 3 * nodes * drop;
    double *motion = SCRATCH(double, 6 * nodes), *gradient = motion + 3 * nodes;
    double *slope = adjoint->flow.shape + nodes * drop;
    sphere_synthesize(sphere, 3, recorded(adjoint, stage, RECORD_MOTION, drop), motion);
    surface_differentiate(&adjoint->solver.surfaces[drop], 1, adjoint->stage + sphere->modes * drop, gradient,
                          NULL);
    for (size_t i = 0; i < nodes; i++)
        slope[i] += vec3_dot(vec3_sub(vec3_at(velocity, nodes, i), vec3_at(motion, nodes, i)),
                             vec3_at(gradient, nodes, i));
    filter_analyze(&adjoint->problem->filter, sphere, 1, slope, adjoint->slope + sphere->modes * drop);
    free(motion);
}

static Status set_slope(Adjoint *adjoint, const double *stage, double time) {
    const Problem *problem = adjoint->problem;
    TRY(watch_soundness(problem,
                        solver_set_surfaces(&adjoint->solver, recorded(adjoint, stage, RECORD_POSITION, 0))));
#pragma omp parallel for if (problem->drops > 1)
    for (size_t drop = 0; drop < problem->drops; drop++) unpack_drop(adjoint, stage, drop);
    const BaseFlow base = {time, adjoint->velocity, recorded(adjoint, stage, RECORD_VELOCITY, 0),
                           adjoint->density};
    guess_predict(&adjoint->guess, adjoint->flow.density);
    TRY(adjoint_flow_solve(problem, &adjoint->solver, &base, &adjoint->flow));
    guess_record(&adjoint->guess, adjoint->flow.density);
#pragma omp parallel for if (problem->drops > 1)
    for (size_t drop = 0; drop < problem->drops; drop++) set_drop_slope(adjoint, stage, drop);
    return STATUS_OK;
}

Status adjoint_retreat(Adjoint *adjoint, size_t step, const double *record, double *sensitivity) {
    const Problem *problem = adjoint->problem;
    const Scheme *scheme = scheme_of(problem->time.method);
    const size_t size = adjoint->solver.sphere->modes * problem->drops, flows = problem->far_field.count;
    const size_t stage_size = record_size(problem) / scheme->stages;
    const double start = timeline_time(adjoint->timeline, step);
    const double length = timeline_time(adjoint->timeline, step + 1) - start;
    memcpy(adjoint->next, adjoint->field, size * sizeof(double));
    for (size_t turn = 0; turn < scheme->stages; turn++) {
        const size_t s = scheme->stages - 1 - turn;
        const double time = start + scheme->offset[s] * length;
        for (size_t i = 0; i < size; i++)
            adjoint->stage[i] = adjoint->field[i] + scheme->offset[turn] * length * adjoint->slope[i];
        const Status status = set_slope(adjoint, record + s * stage_size, time);
        if (status != STATUS_OK) return FAIL(status, "breakdown at t = %.6g: %s", time, failure_message());
        dense_add(size, scheme->weight[s] * length, adjoint->slope, adjoint->next);
        for (size_t f = 0; f < flows; f++) sensitivity[s * flows + f] = adjoint->flow.sensitivity[f];
    }
    memcpy(adjoint->field, adjoint->next, size * sizeof(double));
    if (dense_is_finite(size, adjoint->field)) return STATUS_OK;
    return FAIL(STATUS_BREAKDOWN, "breakdown at t = %.6g: the adjoint blew up; shorten time.step", start);
}
