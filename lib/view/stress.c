/* The table of a box's mean stress, averaged over time. */
#include "view/drop_tables.h"

#include "base/dense.h"
#include "base/memory.h"
#include "model/carried.h"
#include "view/cells.h"

/* The first fifth of a run is its start, and the rest is cut into batches, whose scatter gives the error. */
enum { BATCHES = 8, BATCHES_OF_START = 2 };

enum {
    VISCOSITY,
    FIRST_NORMAL,
    SECOND_NORMAL,
    COMPONENTS,
    ROWS = COMPONENTS + 6,
    SQUARED_RATE = ROWS,
    VALUES
};

static const char *const NAMES[ROWS] = {
    "viscosity", "first_normal", "second_normal", "xx", "yy", "zz", "xy", "xz", "yz"};

/* The viscosity is still the dissipation, which the mean of SQUARED_RATE is to divide. */
static void set_values(const Problem *problem, double time, const double stress[9], double values[VALUES]) {
    static const size_t entries[] = {0, 4, 8, 1, 2, 5};
    double gradient[9], normal[3];
    problem_gradient(problem, time, gradient);
    values[VISCOSITY] = dense_dot(9, stress, gradient) / problem->viscosity;
    values[SQUARED_RATE] = 0;
    for (size_t k = 0; k < 9; k++)
        values[SQUARED_RATE] += gradient[k] * (gradient[k] + gradient[k % 3 * 3 + k / 3]);
    Vec3 frame[3];
    first_gradient(&problem->far_field, gradient);
    find_shear_frame(gradient, frame);
    for (size_t k = 0; k < 3; k++) normal[k] = vec3_dot(frame[k], vec3_apply(stress, frame[k]));
    values[FIRST_NORMAL] = normal[0] - normal[1];
    values[SECOND_NORMAL] = normal[1] - normal[2];
    for (size_t k = 0; k < COUNT_OF(entries); k++) values[COMPONENTS + k] = stress[entries[k]];
}

/* Of the straight lines between values[count][VALUES], from one time to another. */
static void set_mean(size_t count, const double *times, const double *values, double from, double to,
                     double mean[VALUES]) {
    for (size_t row = 0; row + 1 < count; row++) {
        const double low = fmax(times[row], from), high = fmin(times[row + 1], to);
        if (high <= low) continue;
        const double later = ((low + high) / 2 - times[row]) / (times[row + 1] - times[row]),
                     share = (high - low) / (to - from);
        dense_add(VALUES, share * (1 - later), values + VALUES * row, mean);
        dense_add(VALUES, share * later, values + VALUES * (row + 1), mean);
    }
}

static void print_row(FILE *stream, size_t row, double mean, double error, double from, double to) {
    print_numbers(stream, 4, (double[]){mean, error, from, to});
    fprintf(stream, " %s\n", NAMES[row]);
}

/* Batches that are shorter than the stored steps, or alike, would claim too small an error. */
static void print_averages(size_t count, const double *times, const double *values, FILE *stream) {
    const double end = times[count - 1], length = (end - times[0]) / (BATCHES + BATCHES_OF_START),
                 start = end - BATCHES * length;
    double batches[BATCHES][VALUES] = {0}, mean[VALUES] = {0};
    for (size_t i = 0; i < BATCHES; i++) {
        set_mean(count, times, values, start + (double)i * length, start + (double)(i + 1) * length,
                 batches[i]);
        dense_add(VALUES, 1.0 / BATCHES, batches[i], mean);
    }
    for (size_t row = 0; row < ROWS; row++) {
        const size_t over = SQUARED_RATE;
        const double value = row == VISCOSITY ? mean[row] / mean[over] : mean[row];
        double squares = 0, products = 0, before = 0;
        for (size_t i = 0; i < BATCHES; i++) {
            const double apart = row == VISCOSITY ? (batches[i][row] - value * batches[i][over]) / mean[over]
                                                  : batches[i][row] - value;
            squares += apart * apart;
            products += apart * before;
            before = apart;
        }
        const double alike = products > 0 ? products / squares : 0;
        print_row(stream, row, value,
                  count > BATCHES ? sqrt(squares / (BATCHES * (BATCHES - 1)) * (1 + alike) / (1 - alike))
                                  : NAN,
                  start, end);
    }
}

Status print_stress(const DataFile *file, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    const bool in_time = datafile_times(file) > 0;
    if (!lattice_exists(&problem->domain.lattice))
        return FAIL(STATUS_BAD_INPUT,
                    "%s has no [box], and so no mean stress; the table 'rheology' has that of dilute drops",
                    reader_name(file->reader));
    if (!in_time && !reader_has(file->reader, "/flow")) return datafile_too_early(file, FILE_FLOW);
    const size_t count = in_time ? datafile_times(file) : 1;
    SCOPED double *stress = NULL, *times = in_time ? NULL : DUPLICATE(double, &problem->time.start, 1),
                  *values = SCRATCH_ROWS(double, count, VALUES);
    TRY(reader_get_new(file->reader, in_time ? "/forward/stress" : "/flow/stress", &stress));
    if (in_time) TRY(reader_get_new(file->reader, "/forward/time", &times));
    for (size_t row = 0; row < count; row++)
        set_values(problem, times[row], stress + 9 * row, values + VALUES * row);
    fputs("# mean error from to name\n", stream);
    if (count > 1) print_averages(count, times, values, stream);
    for (size_t row = 0; count == 1 && row < ROWS; row++)
        print_row(stream, row, values[row] / (row == VISCOSITY ? values[SQUARED_RATE] : 1), NAN, *times,
                  *times);
    return STATUS_OK;
}
