#include "view/feedback.h"

#include "base/memory.h"
#include "base/names.h"
#include "case/csv.h"
#include "surface/ellipsoid.h"
#include "view/cells.h"
#include "view/drops.h"

Status print_intervals(const Problem *problem, double interval, double horizon, FILE *stream) {
    static const double SLIVER = 1e-3; /* a rest that is shorter joins the interval or the plan before it */
    static const double MOST = 1e6;
    const double start = problem->time.start, end = problem->time.end,
                 count = fmax(ceil((end - start) / interval - SLIVER), 1);
    if (horizon < interval)
        return FAIL(STATUS_BAD_INPUT, "HORIZON=%g is shorter than INTERVAL=%g", horizon, interval);
    if (count > MOST) return FAIL(STATUS_BAD_INPUT, "INTERVAL=%g gives over %.0f intervals", interval, MOST);
    for (size_t i = 0; i < (size_t)count; i++) {
        const double from = start + (double)i * interval;
        fprintf(stream, "%.15g %.15g %.15g\n", from,
                i + 1 < (size_t)count ? start + (double)(i + 1) * interval : end,
                from + (1 + SLIVER) * horizon < end ? from + horizon : end);
    }
    return STATUS_OK;
}

static double within_bounds(const Flow *flow, double amplitude) {
    return fmin(fmax(amplitude, flow->lower), flow->upper);
}

/* The midpoint rule is exact between the knots. */
static double mean_amplitude(const Flow *flow, double first, double last) {
    double mean = 0, from = first;
    for (size_t knot = 1; knot <= flow->knots; knot++) {
        const double to = knot < flow->knots ? fmin(fmax(flow_knot_phase(flow, knot), from), last) : last;
        mean += (to - from) / (last - first) * flow_amplitude(flow, (from + to) / 2);
        from = to;
    }
    return within_bounds(flow, mean);
}

void print_applied(const Problem *plan, double start, double end, FILE *stream) {
    const Flow *flows = plan->far_field.flows;
    fputs("t,until", stream);
    for (size_t i = 0; i < plan->far_field.count; i++)
        if (flows[i].control) print_text_cell(stream, ',', flows[i].name);
    fprintf(stream, "\n%.15g,%.15g", start, end);
    for (size_t i = 0; i < plan->far_field.count; i++)
        if (flows[i].control)
            fprintf(stream, ",%.17g",
                    mean_amplitude(&flows[i], problem_phase(plan, start), problem_phase(plan, end)));
    fputc('\n', stream);
}

void print_next_guess(const Problem *plan, double start, double end, FILE *stream) {
    for (size_t i = 0; i < plan->far_field.count; i++) {
        const Flow *flow = &plan->far_field.flows[i];
        for (size_t knot = 0; flow->control && knot < flow->knots; knot++) {
            const double time =
                knot > 0 ? start + (end - start) * (double)knot / (double)(flow->knots - 1) : start;
            fprintf(stream, "%.17g%s", within_bounds(flow, flow_amplitude(flow, problem_phase(plan, time))),
                    knot + 1 < flow->knots ? ", " : "\n");
        }
    }
}

static bool gives(const Table *table, size_t row, const char *column) {
    return !isnan(table_cell(table, row, table_column(table, column)));
}

/* A radius says nothing of the shape, and axes say nothing of the angles. */
static void print_drop(const DataFile *file, const DropSeries *series, size_t drop, const Table *report,
                       size_t row, FILE *stream) {
    const size_t at = (series->times - 1) * series->drops + drop;
    const double *moment = series->moment + 9 * at, *centroid = series->centroid + 3 * at;
    double axes[3] = {NAN, NAN, NAN}, directions[9], deformation = NAN, inclination = NAN;
    if (!report || gives(report, row, "axis_x")) {
        moment_axes(moment, axes, directions);
        deformation = moment_deformation(moment);
    }
    if (!report || gives(report, row, "angle_z")) inclination = drop_inclination(file, moment, 0, 1);
    const double cells[] = {centroid[0], centroid[1], centroid[2], axes[0],
                            axes[1],     axes[2],     deformation, inclination};
    for (size_t i = 0; i < COUNT_OF(cells); i++) fprintf(stream, isnan(cells[i]) ? "," : ",%.12g", cells[i]);
    print_text_cell(stream, ',', file->setup.problem.names[drop]);
    fputc('\n', stream);
}

Status print_measured(const DataFile *file, double time, bool device, const char *report, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    SCOPED size_t *row = NEW(size_t, problem->drops);
    SCOPED_BY(table_release) Table table = {0};
    SCOPED_BY(drop_series_release) DropSeries series = {0};
    TRY(drop_series_load(file, &series));
    if (report) TRY(csv_read(report, TABLE_DROPS, &table));
    char *const *labels = table.labels ? table.labels : problem->names;
    if (report && (table.rows != problem->drops || !names_match(problem->drops, problem->names, labels, row)))
        return FAIL(STATUS_BAD_INPUT, "%s does not have the drops of %s", report, reader_name(file->reader));
    fputs("t,x,y,z,long,middle,short,deformation,inclination,name\n", stream);
    for (size_t drop = 0; drop < problem->drops; drop++) {
        fprintf(stream, "%.15g", time);
        print_drop(file, &series, drop, device ? &table : NULL, row[drop], stream);
    }
    return STATUS_OK;
}
