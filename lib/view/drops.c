#include "view/drops.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "model/numbers.h"
#include "surface/extent.h"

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
    Surface *surface = surfaces_create(sphere, 1);
    for (size_t i = 0; i < series->drops; i++) {
        surface_set(surface, modes + 3 * sphere->modes * i);
        surface_half_lengths(surface, series->half_lengths + 3 * i);
        series->deformation[i] = surface_deformation(surface);
        series->numbers[2 * i] = capillary_number(design->problem, i, surface);
        series->numbers[2 * i + 1] = bond_number(design->problem, i, surface);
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
    double *modes = NULL;
    const Status status = datafile_latest_modes(file, &modes);
    if (status == STATUS_OK) measure(&file->design, modes, series);
    free(modes);
    TRY(status);
    const char *stresslet = datafile_times(file) > 0 ? "/forward/stresslet" : "/flow/stresslet";
    if (reader_has(reader, stresslet)) TRY(reader_get_new(reader, stresslet, &series->stresslet));
    if (datafile_times(file) == 0) {
        return reader_has(reader, "/flow") ? reader_get_new(reader, "/flow/drop_velocity", &series->velocity)
                                           : STATUS_OK;
    }
    TRY(reader_get_new(reader, "/forward/time", &series->time));
    TRY(reader_get_new(reader, "/forward/volume", &series->volume));
    TRY(reader_get_new(reader, "/forward/centroid", &series->centroid));
    TRY(reader_get_new(reader, "/forward/moment", &series->moment));
    return reader_get_new(reader, "/forward/drop_velocity", &series->velocity);
}

void drop_series_release(DropSeries *series) {
    free(series->time);
    free(series->volume);
    free(series->centroid);
    free(series->moment);
    free(series->velocity);
    free(series->stresslet);
    free(series->half_lengths);
    free(series->deformation);
    free(series->numbers);
}

size_t largest_of(size_t count, const double *values) {
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        if (fabs(values[i]) > fabs(values[largest])) largest = i;
    return largest;
}
