#include "run/snapshot.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"

static bool is_wanted(const Problem *problem, const Dataset *dataset) {
    const char *path = dataset->path;
    if (strcmp(path, "/forward/gap") == 0) return problem_has_gaps(problem);
    if (strcmp(path, "/forward/lattice") == 0) return lattice_exists(&problem->domain.lattice);
    if (dataset_output(dataset)) return domain_has_output(&problem->domain, dataset_output(dataset));
    if (dataset_effect(dataset)) return problem_has_effect(problem, dataset_effect(dataset));
    return strcmp(path, "/forward/step_error") != 0 || problem->time.fixed;
}

double snapshot_open(const Problem *problem, Trajectory *trajectory, const Trajectory *earlier) {
    double bytes = 0;
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++)
        if (dataset_is_in(dataset, "/forward") && dataset->axes[0] == AXIS_TIME &&
            is_wanted(problem, dataset) && (!earlier || trajectory_has(earlier, dataset->path)))
            bytes += trajectory_open(trajectory, dataset->path);
    return bytes;
}

void snapshot_put_modes(Trajectory *trajectory, const char *path, size_t row, int degree,
                        const double *modes) {
    const int stored = trajectory_degree(trajectory);
    if (degree == stored) {
        trajectory_put(trajectory, path, row, modes);
        return;
    }
    const size_t size = dataset_row_size(schema_find(path), trajectory_axes(trajectory));
    SCOPED double *filled = SCRATCH(double, size);
    modes_copy(size / mode_count(stored), degree, modes, stored, filled);
    trajectory_put(trajectory, path, row, filled);
}

static void put_harmonics(const Model *model, size_t row, Trajectory *trajectory) {
    const Sphere *sphere = model->solver.sphere;
    const size_t drops = model->problem->drops, each = 3 * sphere->modes;
    SCOPED double *modes = SCRATCH_ROWS(double, drops, each);
    for (size_t drop = 0; drop < drops; drop++)
        memcpy(modes + each * drop, model->solver.surfaces[drop].modes, each * sizeof *modes);
    snapshot_put_modes(trajectory, "/forward/surface_modes", row, sphere->degree, modes);
#pragma omp parallel for if (drops > 2)
    for (size_t drop = 0; drop < drops; drop++)
        sphere_analyze(sphere, 3, model->velocity + 3 * sphere->nodes * drop, modes + each * drop);
    snapshot_put_modes(trajectory, "/forward/velocity_modes", row, sphere->degree, modes);
}

static void put_integrals(const Model *model, size_t row, Trajectory *trajectory) {
    const size_t drops = model->problem->drops, each = 3 * model->solver.sphere->nodes;
    SCOPED double *volume = SCRATCH(double, drops), *centroid = SCRATCH(double, 3 * drops),
                  *moment = SCRATCH(double, 9 * drops), *velocity = SCRATCH(double, 3 * drops),
                  *stresslet = SCRATCH(double, 9 * drops);
#pragma omp parallel for if (drops > 2)
    for (size_t drop = 0; drop < drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        volume[drop] = surface->volume;
        memcpy(centroid + 3 * drop, surface->centroid, sizeof surface->centroid);
        memcpy(moment + 9 * drop, surface->moment, sizeof surface->moment);
        surface_drop_velocity(surface, model->velocity + each * drop, velocity + 3 * drop);
        surface_stresslet(surface, model->density + each * drop, stresslet + 9 * drop);
    }
    dense_scale(9 * drops, model->problem->viscosity, stresslet);
    trajectory_put(trajectory, "/forward/volume", row, volume);
    trajectory_put(trajectory, "/forward/centroid", row, centroid);
    trajectory_put(trajectory, "/forward/moment", row, moment);
    trajectory_put(trajectory, "/forward/drop_velocity", row, velocity);
    trajectory_put(trajectory, "/forward/stresslet", row, stresslet);
}

static void put_outputs(const Model *model, double time, size_t row, Trajectory *trajectory) {
    const Problem *problem = model->problem;
    double values[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES];
    model_outputs(model, time, values);
    double edges[9];
    lattice_edges(&model->solver.domain.lattice, edges);
    trajectory_put(trajectory, "/forward/lattice", row, edges);
    for (size_t i = 0; domain_output(&problem->domain, i); i++)
        trajectory_put(trajectory, output_path(domain_output(&problem->domain, i), true), row, values[i]);
}

void snapshot_put(const Snapshot *snapshot, size_t row, Trajectory *trajectory) {
    if (!trajectory_keeps(trajectory)) return;
    const Model *model = &snapshot->march->model;
    put_harmonics(model, row, trajectory);
    put_integrals(model, row, trajectory);
    put_outputs(model, snapshot->time, row, trajectory);
    for (size_t field = 0; field < model->problem->field_count; field++)
        snapshot_put_modes(
            trajectory, field_path(model->problem->fields[field], FIELD_IN_TIME), row, model->state.degree,
            snapshot->state + layout_at(&model->state, FIELD_AMOUNTS, field * model->problem->drops));
    trajectory_put(trajectory, "/forward/time", row, &snapshot->time);
    trajectory_put(trajectory, "/forward/cost", row, &snapshot->cost);
    trajectory_put(trajectory, "/forward/step_error", row, &snapshot->march->step_error.sum);
    trajectory_put(trajectory, "/forward/solves", row, &(double){(double)snapshot->march->solves});
    trajectory_put(trajectory, "/forward/iterations", row, &(double){(double)model->iterations});
    trajectory_put(trajectory, "/forward/degree", row, &(double){model->state.degree});
    trajectory_put(trajectory, "/forward/error_estimate", row, snapshot->estimator->estimate);
    trajectory_put(trajectory, "/forward/tail", row, snapshot->monitor->tail);
    trajectory_put(trajectory, "/forward/volume_drift", row, snapshot->monitor->volume_drift);
    trajectory_put(trajectory, "/forward/gap", row, &snapshot->monitor->gap);
}

static void put_final_field(const Layout *layout, const double *amounts, const Sphere *sphere,
                            const double *position, const char *path, Trajectory *trajectory) {
    Surface *surface = surfaces_create(sphere, 1);
    SCOPED double *amount = SCRATCH(double, sphere->modes),
                  *values = SCRATCH_ROWS(double, layout->drops, sphere->nodes);
    for (size_t drop = 0; drop < layout->drops; drop++) {
        surface_set(surface, position + 3 * sphere->modes * drop);
        modes_copy(1, layout->degree, amounts + mode_count(layout->degree) * drop, sphere->degree, amount);
        surface_from_amount(surface, 1, amount, values + sphere->nodes * drop);
    }
    trajectory_put_whole(trajectory, path, values);
    surfaces_destroy(surface, 1);
}

void snapshot_put_final(const Problem *problem, const Layout *layout, const double *state,
                        Trajectory *trajectory) {
    const size_t series = 3 * layout->drops;
    Sphere *sphere = sphere_create(trajectory_degree(trajectory));
    SCOPED double *modes = SCRATCH_ROWS(double, series, sphere->modes),
                  *points = SCRATCH_ROWS(double, series, sphere->nodes);
    modes_copy(series, layout->degree, state + layout->start[FIELD_POSITION], sphere->degree, modes);
    sphere_synthesize(sphere, series, modes, points);
    trajectory_put_whole(trajectory, "/forward/final_modes", modes);
    trajectory_put_whole(trajectory, "/forward/final_points", points);
    for (size_t field = 0; field < problem->field_count; field++)
        put_final_field(layout, state + layout_at(layout, FIELD_AMOUNTS, field * layout->drops), sphere,
                        modes, field_path(problem->fields[field], FIELD_LAST), trajectory);
    sphere_destroy(sphere);
}
