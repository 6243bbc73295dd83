#include "run/snapshot.h"

#include <stdlib.h>
#include <string.h>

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

double snapshot_open(const Problem *problem, Trajectory *trajectory) {
    double bytes = 0;
    const Dataset *dataset = NULL;
    for (size_t i = 0; (dataset = schema_entry(i)); i++) {
        if (!dataset_is_in(dataset, "/forward") || dataset->axes[0] != AXIS_TIME) continue;
        if (problem->drops > 1 || strcmp(dataset->path, "/forward/gap") != 0)
            bytes += trajectory_open(trajectory, dataset->path);
    }
    return bytes;
}

void snapshot_put(const Model *model, const Watch *watch, double time, double cost, size_t row,
                  Trajectory *trajectory) {
    if (!trajectory_keeps(trajectory)) return;
    const size_t drops = model->problem->drops, nodes = model->solver.sphere->nodes;
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++) {
        const size_t each =
            dataset_row_size(schema_find(MEASURES[i].path), trajectory_axes(trajectory)) / drops;
        double *values = SCRATCH_ROWS(double, drops, each);
#pragma omp parallel for if (drops > 2)
        for (size_t drop = 0; drop < drops; drop++)
            MEASURES[i].measure(&model->solver.surfaces[drop], model->velocity + 3 * nodes * drop,
                                values + each * drop);
        trajectory_put(trajectory, MEASURES[i].path, row, values);
        free(values);
    }
    trajectory_put(trajectory, "/forward/time", row, &time);
    trajectory_put(trajectory, "/forward/cost", row, &cost);
    trajectory_put(trajectory, "/forward/iterations", row, &(double){(double)model->iterations});
    trajectory_put(trajectory, "/forward/tail", row, watch->tail);
    trajectory_put(trajectory, "/forward/volume_drift", row, watch->volume_drift);
    trajectory_put(trajectory, "/forward/gap", row, &watch->gap);
}

void snapshot_put_final(const Model *model, const double *position, Trajectory *trajectory) {
    const Sphere *sphere = model->solver.sphere;
    const size_t fields = 3 * model->problem->drops;
    double *points = SCRATCH(double, fields * sphere->nodes);
    sphere_synthesize(sphere, fields, position, points);
    trajectory_put_whole(trajectory, "/forward/final_modes", position);
    trajectory_put_whole(trajectory, "/forward/final_points", points);
    free(points);
}
