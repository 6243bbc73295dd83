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

Status datafile_latest_fields(const DataFile *file, double **values) {
    const Problem *problem = &file->setup.problem;
    const size_t size = problem->drops * file->design.sphere->nodes;
    *values = DUPLICATE(double, file->design.fields, problem->field_count *size);
    for (size_t field = 0; field < problem->field_count && reader_has(file->reader, "/forward"); field++)
        TRY(reader_get(file->reader, field_path(problem->fields[field], FIELD_LAST), *values + size * field));
    return STATUS_OK;
}
