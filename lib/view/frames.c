#include "view/frames.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "surface/calculus.h"

size_t thinned_count(size_t times, size_t every) {
    return times < 2 ? times : (times - 2) / every + 2;
}

size_t thinned_row(size_t times, size_t every, size_t index) {
    return index + 1 < thinned_count(times, every) ? index * every : times - 1;
}

static Field *add_field(Frames *frames, const char *name, const char *path, size_t components) {
    const Design *design = &frames->file->design;
    Field *field = &frames->fields[frames->field_count++];
    *field = (Field){name, schema_find(path)->long_name, schema_find(path)->unit, components,
                     NEW_ROWS(double, design->problem->drops, components * design->sphere->nodes)};
    return field;
}

static Status add_static_field(Frames *frames, const char *name, const char *path, size_t components) {
    Reader *reader = frames->file->reader;
    return reader_has(reader, path)
               ? reader_get(reader, path, add_field(frames, name, path, components)->values)
               : STATUS_OK;
}

static Status add_moving_field(Frames *frames, const char *name, const char *path, size_t components,
                               const char *long_name) {
    Reader *reader = frames->file->reader;
    if (!reader_has(reader, path)) return STATUS_OK;
    add_field(frames, name, path, components)->long_name = long_name;
    return reader_rows(reader, path, &frames->harmonics[frames->field_count - 1]);
}

static void add_tension_fields(Frames *frames) {
    const Problem *problem = &frames->file->setup.problem;
    frames->tensions = tensions_create(problem, problem->drops, frames->file->design.sphere);
    if (problem->has_surfactant)
        frames->concentration =
            (size_t)(add_field(frames, "concentration", "/geometry/concentration", 1) - frames->fields);
    if (!frames->tensions) return;
    frames->tension = frames->field_count;
    Field *field = add_field(frames, "tension", "/geometry/curvature", 1);
    field->long_name = "surface tension";
    field->unit = "N/m";
}

Status frames_open(const DataFile *file, size_t every, Frames *frames) {
    *frames = (Frames){.file = file, .count = 1, .every = every, .time = file->setup.problem.time.start};
    frames->surfaces = surfaces_create(file->design.sphere, file->setup.problem.drops);
    add_field(frames, "points", "/geometry/points", 3);
    add_field(frames, "normal", "/geometry/normal", 3);
    add_field(frames, "curvature", "/geometry/curvature", 1);
    add_field(frames, "weight", "/geometry/weight", 1);
    add_tension_fields(frames);
    if (datafile_times(file) == 0) {
        TRY(add_static_field(frames, "velocity", "/flow/velocity", 3));
        TRY(add_static_field(frames, "density", "/flow/density", 3));
        TRY(add_static_field(frames, "adjoint_velocity", "/adjoint/velocity", 3));
        return add_static_field(frames, "shape_gradient", "/adjoint/shape", 1);
    }
    TRY(reader_rows(file->reader, "/forward/time", &frames->times));
    if (reader_has(file->reader, "/forward/surface_modes"))
        TRY(reader_rows(file->reader, "/forward/surface_modes", &frames->modes));
    else
        frames->every = datafile_times(file);
    if (reader_has(file->reader, "/forward/surfactant_modes"))
        TRY(reader_rows(file->reader, "/forward/surfactant_modes", &frames->surfactant));
    frames->count = thinned_count(datafile_times(file), frames->every);
    TRY(add_moving_field(frames, "velocity", "/forward/velocity_modes", 3, "fluid velocity"));
    return add_moving_field(frames, "adjoint", "/adjoint/scalar_modes", 1, "scalar adjoint X*");
}

void frames_release(Frames *frames) {
    for (size_t i = 0; i < frames->field_count; i++) free(frames->fields[i].values);
    tensions_destroy(frames->tensions);
    surfaces_destroy(frames->surfaces, frames->file->setup.problem.drops);
}

static Status set_surfaces(Frames *frames, size_t row) {
    const DataFile *file = frames->file;
    const double *modes = file->design.modes;
    double *last = NULL;
    Status status = STATUS_OK;
    if (frames->modes)
        status = rows_get(frames->modes, row, &modes);
    else if (row > 0)
        status = datafile_latest_modes(file, &last);
    if (status == STATUS_OK) surfaces_set(frames->surfaces, file->setup.problem.drops, last ? last : modes);
    free(last);
    return status;
}

static Status set_tensions(Frames *frames, size_t row) {
    const Problem *problem = &frames->file->setup.problem;
    const Sphere *sphere = frames->file->design.sphere;
    const size_t nodes = sphere->nodes;
    const double *amounts = NULL;
    double *last = NULL;
    Status status = STATUS_OK;
    if (row > 0)
        status = frames->surfactant ? rows_get(frames->surfactant, row, &amounts)
                                    : datafile_latest_concentration(frames->file, &last);
    for (size_t drop = 0; status == STATUS_OK && drop < problem->drops; drop++) {
        Tension *tension = &frames->tensions[drop];
        if (amounts)
            surface_from_amount(&frames->surfaces[drop], 1, amounts + sphere->modes * drop,
                                tension->concentration);
        else if (problem->concentration)
            memcpy(tension->concentration, (last ? last : problem->concentration) + nodes * drop,
                   nodes * sizeof(double));
        tension_set(tension, problem, drop, &frames->surfaces[drop], frames->time);
        for (size_t i = 0; i < nodes; i++) {
            frames->fields[frames->tension].values[nodes * drop + i] = problem->viscosity * tension->value[i];
            if (frames->concentration)
                frames->fields[frames->concentration].values[nodes * drop + i] = tension->concentration[i];
        }
    }
    free(last);
    return status;
}

static Status fill_field(Frames *frames, size_t index, size_t row) {
    const Sphere *sphere = frames->file->design.sphere;
    const Field *field = &frames->fields[index];
    const size_t drops = frames->file->setup.problem.drops, size = field->components * sphere->nodes;
    for (size_t i = 0; index <= FRAME_WEIGHT && i < drops; i++) {
        const Surface *surface = &frames->surfaces[i];
        const double *geometry[] = {surface->points, surface->normal, surface->curvature, surface->weight};
        memcpy(field->values + i * size, geometry[index], size * sizeof(double));
    }
    if (frames->harmonics[index]) {
        const double *modes = NULL;
        TRY(rows_get(frames->harmonics[index], row, &modes));
        sphere_synthesize(sphere, drops * field->components, modes, field->values);
    }
    if (dense_is_finite(drops * size, field->values)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: a surface is degenerate at t = %g, so its %s is not finite; correct the file",
                reader_name(frames->file->reader), frames->time, field->name);
}

Status frames_load(Frames *frames, size_t frame) {
    size_t row = 0;
    if (frames->times) {
        const double *time = NULL;
        row = thinned_row(datafile_times(frames->file), frames->every, frame);
        TRY(rows_get(frames->times, row, &time));
        frames->time = *time;
    }
    TRY(set_surfaces(frames, row));
    if (frames->tensions) TRY(set_tensions(frames, row));
    for (size_t i = 0; i < frames->field_count; i++) TRY(fill_field(frames, i, row));
    return STATUS_OK;
}

double *frames_closed_field(const Frames *frames, size_t index) {
    const Sphere *sphere = frames->file->design.sphere;
    const Field *field = &frames->fields[index];
    const size_t nodes = sphere->nodes, stride = field->components,
                 count = frames->file->setup.problem.drops * stride;
    double *closed = NEW_ROWS(double, count, nodes + 2), *modes = SCRATCH(double, sphere->modes);
    for (size_t i = 0; i < count; i++) {
        const double *values = field->values + i * nodes;
        double *to = closed + i / stride * stride * (nodes + 2) + i % stride;
        for (size_t node = 0; node < nodes; node++) to[node * stride] = values[node];
        /* Only the harmonics with m = 0 are not zero at the poles. */
        sphere_analyze(sphere, 1, values, modes);
        for (int n = 0; n <= sphere->degree; n++) {
            const double term = modes[mode_index(n, 0)] * sqrt((2 * n + 1) / (4 * M_PI));
            to[nodes * stride] += term;
            to[(nodes + 1) * stride] += n % 2 ? -term : term;
        }
    }
    free(modes);
    return closed;
}
