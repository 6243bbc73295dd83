#include "view/frames.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/carried.h"

size_t thinned_count(size_t times, size_t every) {
    return times < 2 ? times : (times - 2) / every + 2;
}

size_t thinned_row(size_t times, size_t every, size_t index) {
    return index + 1 < thinned_count(times, every) ? index * every : times - 1;
}

static Field *add_named_field(Frames *frames, const char *name, const char *long_name, const char *unit,
                              size_t components) {
    const Design *design = &frames->file->design;
    Field *field = &frames->fields[frames->field_count++];
    *field = (Field){name, long_name, unit, components,
                     .values = NEW_ROWS(double, design->problem->drops, components * design->sphere->nodes)};
    return field;
}

static Field *add_field(Frames *frames, const char *name, const char *path, size_t components) {
    return add_named_field(frames, name, schema_find(path)->long_name, schema_find(path)->unit, components);
}

static Status add_static_field(Frames *frames, const char *name, const char *path, size_t components) {
    Reader *reader = frames->file->reader;
    if (!reader_has(reader, path)) return STATUS_OK;
    return reader_get(reader, path, add_field(frames, name, path, components)->values);
}

static Status add_moving_field(Frames *frames, const char *name, const char *path, size_t components,
                               const char *long_name) {
    Reader *reader = frames->file->reader;
    if (!reader_has(reader, path)) return STATUS_OK;
    add_field(frames, name, path, components)->long_name = long_name;
    return reader_rows(reader, path, &frames->harmonics[frames->field_count - 1]);
}

/* Several effects may ask for the same one. */
static void add_output(Frames *frames, const SurfaceOutput *output) {
    for (size_t i = 0; i < frames->field_count; i++)
        if (frames->fields[i].output == output) return;
    add_named_field(frames, output->name, output->long_name, output->unit, 1)->output = output;
}

static DropRange all_drops(const Frames *frames) {
    return (DropRange){0, frames->file->setup.problem.drops};
}

static void add_fields_of_effects(Frames *frames) {
    const Problem *problem = &frames->file->setup.problem;
    for (size_t i = 0; i < problem->field_count; i++) {
        const Effect *effect = problem->fields[i];
        add_field(frames, effect->field->name, field_path(effect, FIELD_FIRST), 1)->effect = effect;
    }
    for (size_t i = 0; i < problem->effect_count; i++)
        for (size_t k = 0; k < MAX_OUTPUTS && problem->effects[i]->outputs[k]; k++)
            add_output(frames, problem->effects[i]->outputs[k]);
    frames->of_effects = frames->field_count - FRAME_OF_EFFECTS;
    if (frames->of_effects > 0) frames->drops = drops_create(problem, frames->surfaces, all_drops(frames));
}

size_t frames_of_effect(const Frames *frames, size_t column) {
    return FRAME_OF_EFFECTS + (column + frames->file->setup.problem.field_count) % frames->of_effects;
}

Status frames_open(const DataFile *file, size_t every, Frames *frames) {
    *frames = (Frames){.file = file, .count = 1, .every = every, .time = file->setup.problem.time.start};
    frames->surfaces = surfaces_create(file->design.sphere, file->setup.problem.drops);
    add_field(frames, "points", "/geometry/points", 3);
    add_field(frames, "normal", "/geometry/normal", 3);
    add_field(frames, "curvature", "/geometry/curvature", 1);
    add_field(frames, "weight", "/geometry/weight", 1);
    add_fields_of_effects(frames);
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
    for (size_t field = 0; frames->modes && field < file->setup.problem.field_count; field++)
        TRY(reader_rows(file->reader, field_path(file->setup.problem.fields[field], FIELD_IN_TIME),
                        &frames->amounts[field]));
    frames->count = thinned_count(datafile_times(file), frames->every);
    TRY(add_moving_field(frames, "velocity", "/forward/velocity_modes", 3, "fluid velocity"));
    return add_moving_field(frames, "adjoint", "/adjoint/scalar_modes", 1, "scalar adjoint X*");
}

void frames_release(Frames *frames) {
    for (size_t i = 0; i < frames->field_count; i++) free(frames->fields[i].values);
    drops_destroy(frames->drops, all_drops(frames));
    surfaces_destroy(frames->surfaces, frames->file->setup.problem.drops);
}

static Status set_surfaces(Frames *frames, size_t row) {
    const DataFile *file = frames->file;
    const double *modes = file->design.modes;
    SCOPED double *last = NULL;
    if (frames->modes) TRY(rows_get(frames->modes, row, &modes));
    if (!frames->modes && row > 0) TRY(datafile_latest_modes(file, &last));
    surfaces_set(frames->surfaces, file->setup.problem.drops, last ? last : modes);
    return STATUS_OK;
}

static Status set_drops(Frames *frames, size_t row) {
    const Problem *problem = &frames->file->setup.problem;
    const size_t size = problem->drops * frames->file->design.sphere->modes;
    const bool stored = row > 0 && frames->modes;
    SCOPED double *amounts = stored ? SCRATCH_ROWS(double, problem->field_count, size) : NULL, *last = NULL;
    for (size_t field = 0; amounts && field < problem->field_count; field++) {
        const double *own = NULL;
        TRY(rows_get(frames->amounts[field], row, &own));
        memcpy(amounts + size * field, own, size * sizeof *own);
    }
    if (row > 0 && !amounts) TRY(datafile_latest_fields(frames->file, &last));
    Domain domain = problem->domain;
    domain.lattice = problem_lattice(problem, frames->time);
    const Neighbours neighbours = neighbours_create(&domain, frames->surfaces, problem->drops);
    drops_set(problem, frames->drops, all_drops(frames), &neighbours, frames->time, amounts,
              last ? last : problem->first_fields);
    neighbours_release(&neighbours);
    return STATUS_OK;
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
    for (size_t i = 0; i < drops; i++) {
        const Site *site = field->effect ? drop_site(&frames->drops[i], field->effect) : NULL;
        if (site) memcpy(field->values + i * size, site->field.value, size * sizeof(double));
        if (field->output) field->output->fill(&frames->drops[i], field->values + i * size);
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

static void wrap_points(const Frames *frames) {
    const Problem *problem = &frames->file->setup.problem;
    const Lattice lattice = problem_lattice(problem, frames->time);
    const size_t nodes = frames->file->design.sphere->nodes;
    for (size_t drop = 0; lattice_exists(&lattice) && drop < problem->drops; drop++) {
        const Vec3 shift =
            lattice_point(&lattice, lattice_cell(&lattice, vec3_from(frames->surfaces[drop].centroid)));
        for (size_t i = 0; i < nodes; i++)
            vec3_add_at(frames->fields[FRAME_POINTS].values + 3 * nodes * drop, nodes, i, -1, shift);
    }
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
    if (frames->drops) TRY(set_drops(frames, row));
    for (size_t i = 0; i < frames->field_count; i++) TRY(fill_field(frames, i, row));
    wrap_points(frames);
    return STATUS_OK;
}

double *frames_closed_field(const Frames *frames, size_t index) {
    const Sphere *sphere = frames->file->design.sphere;
    const Field *field = &frames->fields[index];
    const size_t nodes = sphere->nodes, stride = field->components,
                 count = frames->file->setup.problem.drops * stride;
    double *closed = NEW_ROWS(double, count, nodes + 2);
    SCOPED double *modes = SCRATCH(double, sphere->modes);
    for (size_t i = 0; i < count; i++) {
        const double *values = field->values + i * nodes;
        double *to = closed + i / stride * stride * (nodes + 2) + i % stride;
        for (size_t node = 0; node < nodes; node++) to[node * stride] = values[node];
        /* Only the harmonics with m = 0 are not zero at the poles. */
        sphere_analyze(sphere, 1, values, modes);
        for (int l = 0; l <= sphere->degree; l++) {
            const double term = modes[mode_index(l, 0)] * sqrt((2 * l + 1) / (4 * M_PI));
            to[nodes * stride] += term;
            to[(nodes + 1) * stride] += l % 2 ? -term : term;
        }
    }
    return closed;
}
