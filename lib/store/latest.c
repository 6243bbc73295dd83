/* The drops of a file at its last time. */
#include "store/datafile.h"

#include "base/memory.h"

size_t datafile_times(const DataFile *file) {
    return reader_axes(file->reader)->length[AXIS_TIME];
}

Status datafile_latest_modes(const DataFile *file, double **modes) {
    if (reader_has(file->reader, "/forward"))
        return reader_get_new(file->reader, "/forward/final_modes", modes);
    *modes =
        DUPLICATE(double, file->design.modes, file->setup.problem.drops * 3 * file->design.sphere->modes);
    return STATUS_OK;
}

Status datafile_latest_concentration(const DataFile *file, double **concentration) {
    const Design *design = &file->design;
    *concentration = NULL;
    if (!design->concentration) return STATUS_OK;
    if (reader_has(file->reader, "/forward"))
        return reader_get_new(file->reader, "/forward/final_concentration", concentration);
    *concentration = DUPLICATE(double, design->concentration, design->problem->drops * design->sphere->nodes);
    return STATUS_OK;
}
