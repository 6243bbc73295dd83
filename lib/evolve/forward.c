#include "evolve/forward.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "evolve/cost.h"
#include "evolve/guess.h"
#include "evolve/tangential.h"
#include "evolve/watch.h"
#include "stokes/solver.h"
#include "surface/calculus.h"

/* The head of a saved state, which goes on with the surfaces and the past densities. */
enum { STATE_POSITION, STATE_COST, STATE_HEAD };

/* Volume, centroid, moment and drop velocity. */
enum { MEASURES = 1 + 3 + 9 + 3 };

struct Forward {
    const Problem *problem;
    const Timeline *timeline;
    const Scheme *scheme;
    Solver solver;
    Watch watch;
    Guess guess;
    size_t position;
    double cost;
    size_t size;                       /* of a field of harmonics, [drop][3][modes] */
    double *modes;                     /* the surfaces at `position` */
    double *stage;                     /* the latest stage's part of a record */
    double *load, *density, *velocity; /* the latest stage's, at the nodes */
    double *measures;
};

size_t record_fields(const Problem *problem) {
    return fluids_differ(problem->drops, problem->fluids) ? RECORD_DENSITY + 1 : RECORD_DENSITY;
}

size_t record_size(const Problem *problem) {
    return scheme_of(problem->time.method)->stages * record_fields(problem) * problem->drops * 3 *
           mode_count(problem->degree);
}

Forward *forward_create(const Problem *problem, const Timeline *timeline, const double *modes) {
    const Solver solver = solver_create(problem->degree, problem->drops, problem->fluids, &problem->layer);
    const size_t size = 3 * solver.sphere->modes * problem->drops,
                 nodes = solver.sphere->nodes * problem->drops;
    surfaces_set(solver.surfaces, problem->drops, modes);
    Forward *forward = NEW(Forward, 1);
    *forward = (Forward){.problem = problem,
                         .timeline = timeline,
                         .scheme = scheme_of(problem->time.method),
                         .solver = solver,
                         .watch = watch_create(problem, solver.surfaces),
                         .guess = guess_create(problem),
                         .size = size,
                         .modes = DUPLICATE(double, modes, size),
                         .stage = NEW(double, record_fields(problem) * size),
                         .load = NEW(double, nodes),
                         .density = NEW(double, 3 * nodes),
                         .velocity = NEW(double, 3 * nodes),
                         .measures = NEW(double, MEASURES * problem->drops)};
    return forward;
}

void forward_destroy(Forward *forward) {
    if (!forward) return;
    solver_release(&forward->solver);
    watch_release(&forward->watch);
    free(forward->guess.past);
    free(forward->modes);
    free(forward->stage);
    free(forward->load);
    free(forward->density);
    free(forward->velocity);
    free(forward->measures);
    free(forward);
}

size_t forward_position(const Forward *forward) {
    return forward->position;
}

static double *stage_field(const Forward *forward, size_t field) {
    return forward->stage + field * forward->size;
}

static Status place_surfaces(Forward *forward, double time) {
    const size_t lost = solver_set_surfaces(&forward->solver, stage_field(forward, RECORD_POSITION));
    return lost == forward->problem->drops ? STATUS_OK : watch_lost_surface(&forward->watch, lost, time);
}

/* Fills one drop's part of a field of the stage from the solution at the nodes. */
static void expand_field(const Forward *forward, size_t drop, size_t field) {
    const Surface *surface = &forward->solver.surfaces[drop];
    const Sphere *sphere = surface->sphere;
    const double *velocity = forward->velocity + 3 * sphere->nodes * drop;
    double *modes = stage_field(forward, field) + 3 * sphere->modes * drop;
    if (field == RECORD_MOTION) {
        double *motion = SCRATCH(double, 3 * sphere->nodes);
        grid_velocity(forward->problem->tangential, surface, velocity, motion);
        filter_analyze(&forward->problem->filter, sphere, 3, motion, modes);
        free(motion);
    } else if (field == RECORD_VELOCITY) {
        sphere_analyze(sphere, 3, velocity, modes);
    } else {
        layer_expand(surface, forward->density + 3 * sphere->nodes * drop, modes);
    }
}

/* Solves on the placed surfaces. Only the grid's velocity is expanded unless the stage may be recorded. */
static Status solve_stage(Forward *forward, double time, bool recorded, size_t *iterations) {
    const Problem *problem = forward->problem;
    const Forcing forcing = {forward->load, &problem->far_field, problem_phase(problem, time),
                             problem->gravity};
    solver_physical_load(&forward->solver, problem->gravity, forward->load);
    guess_predict(&forward->guess, forward->density);
    const Status status =
        solver_solve(&forward->solver, &forcing, forward->density, forward->velocity, iterations);
    if (status != STATUS_OK) return FAIL(status, "breakdown at t = %.6g: %s", time, failure_message());
    guess_record(&forward->guess, forward->density);
    static const size_t fields[] = {RECORD_MOTION, RECORD_VELOCITY, RECORD_DENSITY};
    const size_t count = recorded ? record_fields(problem) - 1 : 1;
#pragma omp parallel for schedule(dynamic) if (count * problem->drops > 1)
    for (size_t task = 0; task < count * problem->drops; task++)
        expand_field(forward, task % problem->drops, fields[task / problem->drops]);
    return STATUS_OK;
}

static void measure(const Forward *forward, Snapshot *snapshot) {
    const size_t drops = forward->problem->drops;
    double *volume = forward->measures, *centroid = volume + drops, *moment = centroid + 3 * drops;
    double *drop_velocity = moment + 9 * drops;
    for (size_t drop = 0; drop < drops; drop++) {
        const Surface *surface = &forward->solver.surfaces[drop];
        volume[drop] = surface->volume;
        memcpy(centroid + 3 * drop, surface->centroid, sizeof surface->centroid);
        memcpy(moment + 9 * drop, surface->moment, sizeof surface->moment);
        surface_drop_velocity(surface, forward->velocity + 3 * surface->sphere->nodes * drop,
                              drop_velocity + 3 * drop);
    }
    snapshot->volume = volume;
    snapshot->centroid = centroid;
    snapshot->moment = moment;
    snapshot->drop_velocity = drop_velocity;
}

Status forward_observe(Forward *forward, Snapshot *snapshot) {
    const double time = timeline_time(forward->timeline, forward->position);
    const double step = timeline_time(forward->timeline, forward->position + 1) - time;
    memcpy(stage_field(forward, RECORD_POSITION), forward->modes, forward->size * sizeof(double));
    TRY(place_surfaces(forward, time));
    TRY(watch_inspect(&forward->watch, forward->solver.surfaces, time, step));
    *snapshot = (Snapshot){.time = time,
                           .cost = forward->cost,
                           .modes = forward->modes,
                           .velocity = stage_field(forward, RECORD_VELOCITY),
                           .tail = forward->watch.tail,
                           .volume_drift = forward->watch.volume_drift,
                           .gap = forward->watch.gap};
    TRY(solve_stage(forward, time, true, &snapshot->iterations));
    measure(forward, snapshot);
    if (forward->position == forward->timeline->steps)
        snapshot->cost += cost_closing(forward->problem, forward->solver.surfaces);
    return watch_cost(snapshot->cost);
}

/* Runs the stages, the first of which the observation has solved, and sums them into `next` and `cost`. */
static Status run_stages(Forward *forward, double *record, double *next, double *cost) {
    const Scheme *scheme = forward->scheme;
    const double start = timeline_time(forward->timeline, forward->position);
    const double step = timeline_time(forward->timeline, forward->position + 1) - start;
    const size_t stage_size = record_fields(forward->problem) * forward->size;
    double *position = stage_field(forward, RECORD_POSITION);
    const double *motion = stage_field(forward, RECORD_MOTION);
    for (size_t s = 0; s < scheme->stages; s++) {
        const double lead = scheme->offset[s] * step;
        if (s > 0) {
            size_t iterations = 0;
            for (size_t i = 0; i < forward->size; i++) position[i] = forward->modes[i] + lead * motion[i];
            TRY(place_surfaces(forward, start + lead));
            TRY(solve_stage(forward, start + lead, record != NULL, &iterations));
        }
        if (record) memcpy(record + s * stage_size, forward->stage, stage_size * sizeof *record);
        dense_add(forward->size, scheme->weight[s] * step, motion, next);
        *cost += scheme->weight[s] * step *
                 cost_running(forward->problem, forward->solver.surfaces, forward->velocity, start + lead);
    }
    return STATUS_OK;
}

Status forward_advance(Forward *forward, double *record) {
    double *next = DUPLICATE(double, forward->modes, forward->size), cost = forward->cost;
    const Status status = run_stages(forward, record, next, &cost);
    if (status == STATUS_OK) {
        memcpy(forward->modes, next, forward->size * sizeof *next);
        forward->cost = cost;
        forward->position++;
    }
    free(next);
    return status;
}

size_t forward_state_size(const Forward *forward) {
    return STATE_HEAD + forward->size + forward->guess.slots * forward->guess.size;
}

void forward_save(const Forward *forward, double *state) {
    const Guess *guess = &forward->guess;
    state[STATE_POSITION] = (double)forward->position;
    state[STATE_COST] = forward->cost;
    memcpy(state + STATE_HEAD, forward->modes, forward->size * sizeof *state);
    memcpy(state + STATE_HEAD + forward->size, guess->past, guess->slots * guess->size * sizeof *state);
}

Status forward_restore(Forward *forward, const double *state) {
    Guess *guess = &forward->guess;
    const double position = state[STATE_POSITION];
    if (!(position >= 0 && position <= (double)forward->timeline->steps) || position != floor(position))
        return FAIL(STATUS_BAD_INPUT, "the saved state is at step %g of a run of %zu: start it afresh",
                    position, forward->timeline->steps);
    forward->position = (size_t)position;
    forward->cost = state[STATE_COST];
    guess->solves = forward->position * forward->scheme->stages;
    memcpy(forward->modes, state + STATE_HEAD, forward->size * sizeof *state);
    memcpy(guess->past, state + STATE_HEAD + forward->size, guess->slots * guess->size * sizeof *state);
    return STATUS_OK;
}
