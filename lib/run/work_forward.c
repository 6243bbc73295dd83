/* The work of evolve-forward: its early ends, and going on from one. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/dense.h"
#include "base/interrupt.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "run/forward.h"
#include "run/work.h"
#include "store/parts.h"

typedef struct {
    Job *job;
    const char *partial_path; /* OUT.partial; NULL when the output is a pipe or a device */
    DataFile earlier;         /* the file of that name */
    bool earlier_is_ours;     /* it belongs to this design */
    bool earlier_is_foreign;
    const DataFile *source; /* the run to go on from, or NULL */
    Trajectory *trajectory;
    Forward *forward;
} Run;

/* An automatic degree may have raised that of the earlier file, whose surfaces then differ by rounding. */
static bool agree(size_t series, const Sphere *wider, const double *earlier, const Sphere *own,
                  const double *modes) {
    const size_t size = series * wider->modes;
    SCOPED double *difference = SCRATCH(double, size);
    modes_copy(series, own->degree, modes, wider->degree, difference);
    dense_add(size, -1, earlier, difference);
    return dense_norm(size, difference) <= 1e-13 * dense_norm(size, earlier);
}

static bool has_same_surfaces(const Design *earlier, const Design *design) {
    const size_t drops = design->problem->drops;
    if (!agree(3 * drops, earlier->sphere, earlier->base, design->sphere, design->base)) return false;
    const size_t rows = problem_field_rows(design->problem);
    SCOPED double *theirs = SCRATCH_ROWS(double, rows, earlier->sphere->modes),
                  *ours = SCRATCH_ROWS(double, rows, design->sphere->modes);
    sphere_analyze(earlier->sphere, rows, earlier->fields, theirs);
    sphere_analyze(design->sphere, rows, design->fields, ours);
    return agree(rows, earlier->sphere, theirs, design->sphere, ours);
}

static bool is_same_design(const DataFile *earlier, const DataFile *file) {
    return datafile_fingerprint(earlier, false) == datafile_fingerprint(file, false) &&
           digest_of_controls(&earlier->design) == digest_of_controls(&file->design) &&
           has_same_surfaces(&earlier->design, &file->design);
}

/* The steps that a resumed run would not have to take again. */
static size_t steps_kept(const DataFile *file) {
    return reader_has(file->reader, "/forward/state") ? datafile_times(file) : 0;
}

static void inspect_earlier(Run *run) {
    const Status status = datafile_load(run->partial_path, &(TextList){0}, false, &run->earlier);
    run->earlier_is_ours = status == STATUS_OK && run->earlier.kind == FILE_PARTIAL && !run->earlier.change &&
                           is_same_design(&run->earlier, &run->job->file);
    run->earlier_is_foreign = !run->earlier_is_ours;
    if (status != STATUS_OK)
        report_warning("not resuming from %s, which is kept: %s", run->partial_path, failure_message());
    else if (run->earlier_is_foreign)
        report_warning("not resuming from %s, which is kept: it belongs to another design",
                       run->partial_path);
}

static Status choose_source(Run *run, bool resume) {
    const DataFile *input = &run->job->file;
    const bool exists = run->partial_path && access(run->partial_path, F_OK) == 0;
    if (!resume) {
        if (exists) report_note("starting from the beginning; --resume would look at %s", run->partial_path);
        return STATUS_OK;
    }
    if (input->kind == FILE_PARTIAL) TRY(datafile_take_results(input));
    if (exists) inspect_earlier(run);
    const DataFile *furthest =
        run->earlier_is_ours && steps_kept(&run->earlier) >= steps_kept(input) ? &run->earlier : input;
    if (steps_kept(furthest) > 0)
        run->source = furthest;
    else if (furthest->kind == FILE_PARTIAL)
        report_note("%s broke down and cannot be resumed; starting from the beginning",
                    reader_name(furthest->reader));
    return STATUS_OK;
}

static Status prepare(Run *run, bool resume) {
    DataFile *file = &run->job->file;
    const Problem *problem = &file->setup.problem;
    if (!problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has no [time] section; run stokes-solve on it, or set time.end and "
                    "run shgeom again",
                    reader_name(file->reader));
    TRY(datafile_take_design(file));
    TRY(choose_source(run, resume));
    if (run->source && run->source->keeps_fixed_steps) datafile_keep_fixed_steps(file);
    run->trajectory = trajectory_on_file(NULL, job_writer(run->job));
    run->forward = forward_create(problem, file->design.modes, run->trajectory);
    if (!run->source) return forward_start(run->forward);
    Trajectory *earlier = trajectory_on_file(run->source->reader, NULL);
    const Status status = forward_resume(run->forward, earlier);
    trajectory_destroy(earlier);
    return status;
}

static Status set_aside(const char *path) {
    for (int number = 1;; number++) {
        SCOPED char *aside = memory_format("%s.%d", path, number);
        if (access(aside, F_OK) == 0) continue;
        if (rename(path, aside) != 0 && errno != ENOENT)
            return FAIL(STATUS_BAD_INPUT, "cannot move the earlier %s aside: %s", path, strerror(errno));
        report_warning("the earlier %s is now %s", path, aside);
        return STATUS_OK;
    }
}

/* Returns `ending` with the message of the failure, and where the steps went. */
static Status save_partial(Run *run, Status ending) {
    Writer *writer = run->job->writer;
    SCOPED char *reason = memory_format("%s", failure_message());

    writer_label(writer, "/forward", "reason", reason);
    Output *output = writer_output(writer);
    if (output && run->partial_path) output_divert(output, run->partial_path);
    Status status = ranks_agree(output && run->earlier_is_foreign ? set_aside(run->partial_path) : STATUS_OK);
    if (status == STATUS_OK) status = job_save(run->job, FILE_PARTIAL);
    if (status != STATUS_OK)
        failure_record("%s; the steps so far could not be kept: %s", reason, failure_message());
    else
        failure_record("%s; the steps so far %s %s%s", reason, run->partial_path ? "are in" : "went to",
                       output ? output->name : "",
                       ending == STATUS_INTERRUPTED ? ", and --resume goes on from them" : "");
    return ending;
}

static Status run_and_save(Run *run) {
    interrupt_defer();
    const Status status = forward_finish(run->forward, &(double){0});
    const bool partial = status == STATUS_BREAKDOWN || status == STATUS_INTERRUPTED;
    if (partial || status == STATUS_OK) forward_close(run->forward, status == STATUS_INTERRUPTED);
    /* What follows needs memory of its own. */
    forward_destroy(run->forward);
    run->forward = NULL;
    /* The whole file is on one grid, that of the highest degree. */
    DataFile *file = &run->job->file;
    if (trajectory_degree(run->trajectory) > file->design.sphere->degree) {
        design_regrid(&file->design, trajectory_degree(run->trajectory), NULL);
        datafile_follow_grid(file, run->job->writer);
    }
    if (partial) return save_partial(run, status);
    TRY(status);
    TRY(job_save(run->job, FILE_FORWARD));
    if (run->earlier_is_ours && ranks_index() == 0) unlink(run->partial_path);
    return STATUS_OK;
}

Status work_forward(Job *job, bool resume) {
    SCOPED char *target = output_target(job->output),
                *partial_path = target ? memory_format("%s.partial", target) : NULL;
    Run run = {job, .partial_path = partial_path};
    Status status = ranks_agree(prepare(&run, resume));
    if (status == STATUS_OK) status = run_and_save(&run);
    forward_destroy(run.forward);
    trajectory_destroy(run.trajectory);
    datafile_release(&run.earlier);
    return status;
}
