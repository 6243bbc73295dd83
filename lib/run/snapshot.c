#include "run/snapshot.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"

/* Each gives one drop's values. */
typedef void Measure(const Surface *surface, const double *velocity, double *values);

static void measure_position(const Surface *surface, const double *velocity, double *values) {
    (void)velocity;
    memcpy(values, surface->modes, 3 * surface->sphere->modes * sizeof *values);
}

static void measure_velocity(const Surface *surface, const double *velocity, double *values) {
    sphere_analyze(surface->sphere, 3, velocity, values);
}

static void measure_volume(const Surface *surface, const double *velocity, double *values) {
    (void)velocity;
    *values = surface->volume;
}

static void measure_centroid(const Surface *surface, const double *velocity, double *values) {
    (void)velocity;
    memcpy(values, surface->centroid, sizeof surface->centroid);
}

static void measure_moment(const Surface *surface, const double *velocity, double *values) {
    (void)velocity;
    memcpy(values, surface->moment, sizeof surface->moment);
}

static const struct {
    const char *path;
    Measure *measure;
} MEASURES[] = {
    {"/forward/surface_modes", measure_position}, {"/forward/velocity_modes", measure_velocity},
    {"/forward/volume", measure_volume},          {"/forward/centroid", measure_centroid},
    {"/forward/moment", measure_moment},          {"/forward/drop_velocity", surface_drop_velocity}};

static bool is_wanted(const Problem *problem, const Dataset *dataset) {
    const char *path = dataset->path;
    if (strcmp(path, "/forward/gap") == 0) return problem_has_gaps(problem);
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
    double *filled = SCRATCH(double, size);
    modes_copy(size / mode_count(stored), degree, modes, stored, filled);
    trajectory_put(trajectory, path, row, filled);
    free(filled);
}

static void put_measure(const Model *model, const char *path, Measure *measure, size_t row,
                        Trajectory *trajectory) {
    const Sphere *sphere = model->solver.sphere;
    const size_t drops = model->problem->drops;
    const Dataset *dataset = schema_find(path);
    const size_t each = dataset_widens(dataset)
                            ? 3 * sphere->modes
                            : dataset_row_size(dataset, trajectory_axes(trajectory)) / drops;
    double *values = SCRATCH_ROWS(double, drops, each);
#pragma omp parallel for if (drops > 2)
    for (size_t drop = 0; drop < drops; drop++)
        measure(&model->solver.surfaces[drop], model->velocity + 3 * sphere->nodes * drop,
                values + each * drop);
    if (dataset_widens(dataset))
        snapshot_put_modes(trajectory, path, row, sphere->degree, values);
    else
        trajectory_put(trajectory, path, row, values);
    free(values);
}

static void put_stresslets(const Model *model, size_t row, Trajectory *trajectory) {
    const size_t drops = model->problem->drops;
    double *stresslets = SCRATCH(double, 9 * drops);
    for (size_t drop = 0; drop < drops; drop++)
        surface_stresslet(&model->solver.surfaces[drop],
                          model->density + 3 * model->solver.sphere->nodes * drop, stresslets + 9 * drop);
    dense_scale(9 * drops, model->problem->viscosity, stresslets);
    trajectory_put(trajectory, "/forward/stresslet", row, stresslets);
    free(stresslets);
}

void snapshot_put(const Snapshot *snapshot, size_t row, Trajectory *trajectory) {
    if (!trajectory_keeps(trajectory)) return;
    const Model *model = snapshot->model;
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++)
        put_measure(model, MEASURES[i].path, MEASURES[i].measure, row, trajectory);
    put_stresslets(model, row, trajectory);
    for (size_t field = 0; field < model->problem->field_count; field++)
        snapshot_put_modes(
            trajectory, field_path(model->problem->fields[field], FIELD_IN_TIME), row, model->state.degree,
            snapshot->state + layout_at(&model->state, FIELD_AMOUNTS, field * model->problem->drops));
    trajectory_put(trajectory, "/forward/time", row, &snapshot->time);
    trajectory_put(trajectory, "/forward/cost", row, &snapshot->cost);
    trajectory_put(trajectory, "/forward/step_error", row, &snapshot->step_error);
    trajectory_put(trajectory, "/forward/solves", row, &(double){(double)snapshot->solves});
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
    double *modes = SCRATCH_ROWS(double, series, sphere->modes),
           *points = SCRATCH_ROWS(double, series, sphere->nodes);
    modes_copy(series, layout->degree, state + layout->start[FIELD_POSITION], sphere->degree, modes);
    sphere_synthesize(sphere, series, modes, points);
    trajectory_put_whole(trajectory, "/forward/final_modes", modes);
    trajectory_put_whole(trajectory, "/forward/final_points", points);
    for (size_t field = 0; field < problem->field_count; field++)
        put_final_field(layout, state + layout_at(layout, FIELD_AMOUNTS, field * layout->drops), sphere,
                        modes, field_path(problem->fields[field], FIELD_LAST), trajectory);
    free(points);
    free(modes);
    sphere_destroy(sphere);
}
