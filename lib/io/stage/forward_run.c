/* The run of evolve-forward: its steps, its early ends, and going on from one. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/interrupt.h"
#include "base/memory.h"
#include "base/ranks.h"
#include "base/report.h"
#include "io/stage/parts.h"
#include "io/stage/trajectory.h"
#include "io/stage/work.h"

typedef struct {
    Job *job;
    char *partial_path;   /* OUT.partial; NULL when the output is a pipe or a device */
    Stage earlier;        /* the file of that name */
    bool earlier_is_ours; /* it belongs to this design */
    bool earlier_is_foreign;
    const Stage *source; /* the run to go on from, or NULL */
    Timeline timeline;
    Trajectory trajectory;
    Forward *forward;
} Run;

static bool is_same_design(const Stage *a, const Stage *b) {
    return stage_fingerprint(a, true) == stage_fingerprint(b, true) &&
           digest_of_controls(&a->design) == digest_of_controls(&b->design);
}

/* The steps that a resumed run would not have to take again. */
static size_t steps_kept(const Stage *stage) {
    return reader_has(stage->reader, "/forward/state") ? stage_times(stage) : 0;
}

static void inspect_earlier(Run *run) {
    const Status status = stage_load(run->partial_path, &(TextList){0}, false, &run->earlier);
    run->earlier_is_ours = status == STATUS_OK && run->earlier.kind == STAGE_PARTIAL &&
                           !run->earlier.change && is_same_design(&run->earlier, &run->job->stage);
    run->earlier_is_foreign = !run->earlier_is_ours;
    if (status != STATUS_OK)
        report_warning("not resuming from %s, which is kept: %s", run->partial_path, failure_message());
    else if (run->earlier_is_foreign)
        report_warning("not resuming from %s, which is kept: it belongs to another design",
                       run->partial_path);
}

static Status choose_source(Run *run, bool resume) {
    const Stage *input = &run->job->stage;
    const bool exists = run->partial_path && access(run->partial_path, F_OK) == 0;
    if (!resume) {
        if (exists) report_note("starting from time 0; --resume would look at %s", run->partial_path);
        return STATUS_OK;
    }
    if (input->kind == STAGE_PARTIAL) TRY(stage_take_results(input));
    if (exists) inspect_earlier(run);
    const Stage *furthest =
        run->earlier_is_ours && steps_kept(&run->earlier) >= steps_kept(input) ? &run->earlier : input;
    if (steps_kept(furthest) > 0)
        run->source = furthest;
    else if (furthest->kind == STAGE_PARTIAL)
        report_note("%s broke down and cannot be resumed; starting from time 0",
                    reader_name(furthest->reader));
    return STATUS_OK;
}

static Status restore(Run *run) {
    Reader *reader = run->source->reader;
    double *state = NULL;
    reader_axes(reader)->length[AXIS_STATE] = forward_state_size(run->forward);
    Status status = reader_get_new(reader, "/forward/state", &state);
    if (status == STATUS_OK) status = forward_restore(run->forward, state);
    free(state);
    TRY(status);
    if (forward_position(run->forward) != steps_kept(run->source))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: /forward/state does not follow its last step; run without --resume",
                    reader_name(reader));
    report_note("resuming from %s at step %zu of %zu", reader_name(reader), forward_position(run->forward),
                run->timeline.steps);
    return trajectory_copy(&run->trajectory, reader);
}

static Status prepare(Run *run, bool resume) {
    Stage *stage = &run->job->stage;
    const Problem *problem = &stage->setup.problem;
    if (!problem_is_unsteady(problem))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the case has no [time] section; run stokes-solve on it, or set time.end and "
                    "run shgeom again",
                    reader_name(stage->reader));
    TRY(stage_take_design(stage));
    TRY(choose_source(run, resume));
    TRY(run->source ? trajectory_load_timeline(run->source, &run->timeline)
                    : timeline_create(problem, stage->design.base, &run->timeline));
    TRY(trajectory_begin(stage, &run->timeline, job_writer(run->job), &run->trajectory));
    run->forward = forward_create(problem, &run->timeline, stage->design.modes);
    return run->source ? restore(run) : STATUS_OK;
}

static Status take_steps(Run *run, double *record) {
    Writer *writer = run->job->writer;
    const size_t steps = run->timeline.steps;
    for (;;) {
        const size_t step = forward_position(run->forward);
        Snapshot snapshot;
        report_progress("step", step, steps);
        TRY(forward_observe(run->forward, &snapshot));
        trajectory_add(&run->trajectory, &snapshot);
        report_detail("step %zu of %zu, t = %.6g, cost %.6g, %zu GMRES iterations", step, steps,
                      snapshot.time, snapshot.cost, snapshot.iterations);
        if (step == steps) {
            writer_put_scalar(writer, "/cost/value", snapshot.cost);
            return STATUS_OK;
        }
        TRY(forward_advance(run->forward, record));
        trajectory_add_record(&run->trajectory, record);
        if (interrupt_pending())
            return FAIL(STATUS_INTERRUPTED, "interrupted at t = %.6g, after step %zu of %zu",
                        timeline_time(&run->timeline, step + 1), step + 1, steps);
        TRY(ranks_agree(writer_status(writer)));
    }
}

static void put_state(const Forward *forward, Writer *writer) {
    double *state = NEW(double, forward_state_size(forward));
    forward_save(forward, state);
    writer_axes(writer)->length[AXIS_STATE] = forward_state_size(forward);
    writer_put(writer, "/forward/state", state);
    free(state);
}

static Status set_aside(const char *path) {
    for (int number = 1;; number++) {
        char *aside = memory_format("%s.%d", path, number);
        const bool vacant = access(aside, F_OK) != 0;
        Status status = STATUS_OK;
        if (vacant && rename(path, aside) != 0 && errno != ENOENT)
            status = FAIL(STATUS_BAD_INPUT, "cannot move the earlier %s aside: %s", path, strerror(errno));
        else if (vacant)
            report_warning("the earlier %s is now %s", path, aside);
        free(aside);
        if (vacant) return status;
    }
}

/* Returns `ending` with the message of the failure, and where the steps went. */
static Status save_partial(Run *run, Status ending) {
    Writer *writer = run->job->writer;
    char *reason = memory_format("%s", failure_message());
    trajectory_end(&run->trajectory);
    if (ending == STATUS_INTERRUPTED) put_state(run->forward, writer);
    writer_label(writer, "/forward", "reason", reason);
    Output *output = writer_output(writer);
    if (output && run->partial_path) output_divert(output, run->partial_path);
    Status status = ranks_agree(output && run->earlier_is_foreign ? set_aside(run->partial_path) : STATUS_OK);
    if (status == STATUS_OK) status = job_save(run->job, STAGE_PARTIAL);
    if (status != STATUS_OK)
        failure_record("%s; the steps so far could not be kept: %s", reason, failure_message());
    else
        failure_record("%s; the steps so far %s %s%s", reason, run->partial_path ? "are in" : "went to",
                       output ? output->name : "",
                       ending == STATUS_INTERRUPTED ? ", and --resume goes on from them" : "");
    free(reason);
    return ending;
}

static Status run_and_save(Run *run) {
    const Problem *problem = &run->job->stage.setup.problem;
    double *record = problem_has_adjoint(problem) ? NEW(double, record_size(problem)) : NULL;
    interrupt_defer();
    const Status status = take_steps(run, record);
    free(record);
    /* What follows needs memory of its own. */
    if (status != STATUS_INTERRUPTED) {
        forward_destroy(run->forward);
        run->forward = NULL;
    }
    if (status == STATUS_BREAKDOWN || status == STATUS_INTERRUPTED) return save_partial(run, status);
    TRY(status);
    trajectory_end(&run->trajectory);
    TRY(job_save(run->job, STAGE_FORWARD));
    if (run->earlier_is_ours && ranks_index() == 0) unlink(run->partial_path);
    return STATUS_OK;
}

Status work_forward(Job *job, bool resume) {
    Run run = {.job = job};
    char *target = output_target(job->output);
    if (target) run.partial_path = memory_format("%s.partial", target);
    free(target);
    Status status = ranks_agree(prepare(&run, resume));
    if (status == STATUS_OK) status = run_and_save(&run);
    forward_destroy(run.forward);
    trajectory_release(&run.trajectory);
    timeline_release(&run.timeline);
    stage_release(&run.earlier);
    free(run.partial_path);
    return status;
}
