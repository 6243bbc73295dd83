#include "view/drops.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "model/numbers.h"
#include "surface/ellipsoid.h"
#include "surface/extent.h"

static double rate_scale(const FarField *far_field, const Surface *surface) {
    double speed = 0;
    for (const Flow *flow = far_field->flows; flow && flow < far_field->flows + far_field->count; flow++)
        speed += fabs(flow->amplitude[largest_of(flow->knots, flow->amplitude)]) *
                 flow_speed(flow, surface->sphere->nodes, surface->points);
    return speed / surface_radius(surface);
}

/* A design is measured afresh, since an edit of the points or the controls leaves /geometry behind. */
static void measure(const Design *design, const double *modes, DropSeries *series) {
    const Sphere *sphere = design->sphere;
    const bool without_run = series->times == 0;
    if (without_run) {
        series->times = 1;
        series->time = DUPLICATE(double, &design->problem->time.start, 1);
        series->volume = NEW(double, series->drops);
        series->centroid = NEW(double, 3 * series->drops);
        series->moment = NEW(double, 9 * series->drops);
    }
    series->half_lengths = NEW(double, 3 * series->drops);
    series->deformation = NEW(double, series->drops);
    series->numbers = NEW(double, 2 * series->drops);
    series->rate_scale = NEW(double, series->drops);
    Surface *surface = surfaces_create(sphere, 1);
    for (size_t i = 0; i < series->drops; i++) {
        surface_set(surface, modes + 3 * sphere->modes * i);
        surface_half_lengths(surface, series->half_lengths + 3 * i);
        series->deformation[i] = surface_deformation(surface);
        series->numbers[2 * i] = capillary_number(design->problem, i, surface);
        series->numbers[2 * i + 1] = bond_number(design->problem, i, surface);
        series->rate_scale[i] = rate_scale(&design->problem->far_field, surface);
        if (!without_run) continue;
        series->volume[i] = surface->volume;
        memcpy(series->centroid + 3 * i, surface->centroid, sizeof surface->centroid);
        memcpy(series->moment + 9 * i, surface->moment, sizeof surface->moment);
    }
    surfaces_destroy(surface, 1);
}

Status drop_series_load(const DataFile *file, DropSeries *series) {
    Reader *reader = file->reader;
    *series = (DropSeries){.times = datafile_times(file), .drops = file->setup.problem.drops};
    SCOPED double *modes = NULL;
    TRY(datafile_latest_modes(file, &modes));
    measure(&file->design, modes, series);
    const char *stresslet = datafile_times(file) > 0 ? "/forward/stresslet" : "/flow/stresslet";
    if (reader_has(reader, stresslet)) TRY(reader_get_new(reader, stresslet, &series->stresslet));
    if (datafile_times(file) == 0)
        return reader_has(reader, "/flow") ? reader_get_new(reader, "/flow/drop_velocity", &series->velocity)
                                           : STATUS_OK;
    TRY(reader_get_new(reader, "/forward/time", &series->time));
    TRY(reader_get_new(reader, "/forward/volume", &series->volume));
    TRY(reader_get_new(reader, "/forward/centroid", &series->centroid));
    TRY(reader_get_new(reader, "/forward/moment", &series->moment));
    return reader_get_new(reader, "/forward/drop_velocity", &series->velocity);
}

void drop_series_release(DropSeries *series) {
    FREE(series->time, series->volume, series->centroid, series->moment, series->velocity, series->stresslet,
         series->half_lengths, series->deformation, series->numbers, series->rate_scale);
}

/* An error in the shape turns the long axis by that error over its lead on the middle one. */
double drop_inclination(const DataFile *file, const double moment[9], size_t from, size_t towards) {
    static const double ROUNDING = 1e-10;
    const double error = datafile_times(file) > 0 ? file->setup.problem.time.tolerance : ROUNDING;
    double axes[3], along[9];
    moment_axes(moment, axes, along);
    if ((axes[0] - axes[1]) * hypot(along[from], along[towards]) <= error * axes[0]) return NAN;
    return remainder(atan2(along[towards], along[from]), M_PI);
}

size_t largest_of(size_t count, const double *values) {
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        if (fabs(values[i]) > fabs(values[largest])) largest = i;
    return largest;
}
