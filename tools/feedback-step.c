#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "run/job.h"
#include "view/feedback.h"

static const char *what, *start_text, *report;
static double interval, horizon, start, end;
static bool device;

static const Option options[] = {
    {"print", 0, false, OPTION_TEXT, &what, "WHAT", "intervals, applied, guess or measured"},
    {"interval", 0, false, OPTION_NUMBER, &interval, "T", "for intervals: the time between two measurements"},
    {"horizon", 0, false, OPTION_NUMBER, &horizon, "T", "for intervals: the time that a plan covers"},
    {"start", 0, false, OPTION_TEXT, &start_text, "T",
     "for applied and guess: the first time; for measured: that of the measurement (0)"},
    {"end", 0, false, OPTION_NUMBER, &end, "T", "for applied and guess: the last time"},
    {"device", 0, false, OPTION_FLAG, &device, NULL, "for measured: leave the cells of the shape empty"},
    {"report", 0, false, OPTION_TEXT, &report, "CSV",
     "as --device, but keep what this table gives. IN comes from shgeom --from CSV"},
};

static Status print(FILE *stream, const void *context) {
    const DataFile *file = context;
    const Problem *problem = &file->setup.problem;
    if (strcmp(what, "measured") == 0) return print_measured(file, start, device || report, report, stream);
    if (!problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT, "%s: the case has no [time] section", reader_name(file->reader));
    if (strcmp(what, "intervals") == 0)
        return interval > 0 && horizon > 0 ? print_intervals(problem, interval, horizon, stream)
                                           : FAIL(STATUS_BAD_INPUT, "give --interval and --horizon");
    const bool applied = strcmp(what, "applied") == 0;
    if (!applied && strcmp(what, "guess") != 0)
        return FAIL(STATUS_BAD_INPUT, "--print takes intervals, applied, guess or measured, not '%s'", what);
    if (end <= start) return FAIL(STATUS_BAD_INPUT, "give an --end that is later than --start");
    (applied ? print_applied : print_next_guess)(problem, start, end, stream);
    return STATUS_OK;
}

static Status run(Job *job) {
    char *rest = NULL;
    start = strtod(start_text ? start_text : "0", &rest);
    if (*rest || !isfinite(start))
        return FAIL(STATUS_BAD_INPUT, "--start takes a number, not '%s'", start_text);
    TRY(output_check_spares(job->output, job->input));
    TRY(output_check_spares(job->output, report));
    TRY(job_view(job));
    return what ? output_print(job->output, print, &job->file) : FAIL(STATUS_BAD_INPUT, "give --print");
}

int main(int argc, char **argv) {
    static const Tool tool = {
        .usage = {"feedback-step", "do the arithmetic of one step of feedback.mk", "IN",
                  "From the model it prints the intervals: the start and the end of each, and the end of its "
                  "plan. "
                  "From a plan it prints the mean amplitudes that are to be applied, or the knots that are "
                  "the next "
                  "plan's first guess. From the plant's drops it prints the rows of measured.csv.\n"
                  "Without IN it reads standard input.",
                  "shgeom model.ini | feedback-step --print intervals --interval 0.25 --horizon 1\n"
                  "feedback-step --print applied --start 0 --end 0.25 plan/result.h5",
                  options, COUNT_OF(options)},
        .run = run};
    return tool_main(&tool, argc, argv);
}
