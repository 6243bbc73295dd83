#include "run/job.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

#include "base/interrupt.h"
#include "base/isa.h"
#include "base/memory.h"
#include "base/process.h"
#include "base/ranks.h"
#include "base/report.h"

typedef struct {
    bool quiet, verbose, help, man, version;
} CommonFlags;

static void on_exhaustion(double bytes) {
    char message[160];
    snprintf(message, sizeof message,
             "out of memory, asking for %.3g GB; lower surface.degree, use fewer drops, or find more memory",
             bytes / 1e9);
    interrupt_remove_files();
    ranks_abort(STATUS_BAD_INPUT, report_error, message);
}

/* The caller frees the options. */
static Usage full_usage(const Tool *tool, Job *job, CommonFlags *flags) {
    const char *output_help =
        tool->output_help ? tool->output_help : "write to FILE, all at once, instead of standard output";
    const Option common[] = {
        {"set", 's', false, OPTION_TEXTS, &job->settings, "KEY=VALUE",
         "override a key of the case, as in -s fluid.capillary=0.1; may be repeated"},
        {"output", 'o', true, OPTION_TEXT, &job->output, "FILE", output_help},
        {"quiet", 'q', true, OPTION_FLAG, &flags->quiet, NULL, "print errors only"},
        {"verbose", 'v', true, OPTION_FLAG, &flags->verbose, NULL, "print details of the work"},
        {"help", 'h', true, OPTION_FLAG, &flags->help, NULL, "print this help"},
        {"man", 0, true, OPTION_FLAG, &flags->man, NULL, "print the man page, in troff"},
        {"version", 0, true, OPTION_FLAG, &flags->version, NULL, "print the version"},
    };
    Usage usage = tool->usage;
    Option *options = NEW(Option, usage.option_count + COUNT_OF(common));
    for (size_t i = 0; i < usage.option_count; i++) options[i] = usage.options[i];
    for (size_t i = 0; i < COUNT_OF(common); i++) options[usage.option_count++] = common[i];
    usage.options = options;
    return usage;
}

static Status run(const Tool *tool, const Usage *usage, const CommonFlags *flags, Job *job) {
    if (flags->help || flags->man || flags->version) {
        if (ranks_index() != 0) return STATUS_OK;
        if (flags->help)
            options_print_help(usage);
        else if (flags->man)
            options_print_man(usage);
        else
            printf("%s (Dropwise) %s\n", usage->name, DROPWISE_VERSION);
        return STATUS_OK;
    }
    report_configure(usage->name, flags->quiet     ? REPORT_QUIET
                                  : flags->verbose ? REPORT_VERBOSE
                                                   : REPORT_NORMAL);
    TRY(ranks_agree(isa_check()));
    isa_agree();
    if (ranks_count() > 1 && (stream_is_standard(job->input) || stream_is_standard(job->output)))
        return FAIL(STATUS_BAD_INPUT,
                    "under MPI every rank reads the input: name a file, and name the output with -o");
    return tool->run(job);
}

/* A file opened later would take the number of a closed stream, and then receive its text. The stand-ins
 * are opened the wrong way round, so that using one still fails. */
static void hold_standard_streams(void) {
    for (int stream = 0; stream < 3; stream++)
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == 0 ? O_WRONLY : O_RDONLY);
}

int tool_main(const Tool *tool, int argc, char **argv) {
    process_tune();
    hold_standard_streams();
    report_configure(tool->usage.name, REPORT_NORMAL);
    memory_on_exhaustion(on_exhaustion);
    Status status = tool->traits & TOOL_PARALLEL ? ranks_start(&argc, &argv) : STATUS_OK;
    interrupt_start();

    Job job = {.solves = tool->traits & TOOL_SOLVES};
    CommonFlags flags = {0};
    CommandLine line = {0};
    const Usage usage = full_usage(tool, &job, &flags);
    const Status parsed = options_parse(&usage, argc, argv, &line);
    if (status == STATUS_OK || parsed != STATUS_OK || flags.help || flags.man || flags.version)
        status = parsed;
    job.input = line.operand;
    job.command = line.record;
    if (status == STATUS_OK) status = run(tool, &usage, &flags, &job);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status <= STATUS_CHECK_FAILED)
        status = FAIL(STATUS_BAD_INPUT, "standard output: cannot write: %s", strerror(errno));
    if (status != STATUS_OK && *failure_message()) report_error("%s", failure_message());

    writer_destroy(job.writer);
    datafile_release(&job.file);
    options_release(&usage);
    FREE((void *)usage.options, job.command);
    ranks_finish();
    if (status == STATUS_INTERRUPTED) interrupt_die();
    return (int)status;
}

Status job_open_output(Job *job) {
    job->writer = writer_open(job->output);
    return ranks_agree(writer_status(job->writer));
}

Status job_load(Job *job) {
    return ranks_agree(datafile_load(job->input, &job->settings, job->solves, &job->file));
}

Status job_begin(Job *job) {
    TRY(job_open_output(job));
    return job_load(job);
}

Status job_view(Job *job) {
    TRY(job_load(job));
    if (job->file.kind == FILE_DESIGN || datafile_take_results(&job->file) == STATUS_OK) return STATUS_OK;
    if (job->settings.count > 0) return STATUS_BAD_INPUT;
    report_warning("%s", failure_message());
    return STATUS_OK;
}

Writer *job_writer(Job *job) {
    Axes *axes = writer_axes(job->writer);
    if (axes->length[AXIS_DROP] == 0) *axes = job->file.axes;
    return job->writer;
}

Status job_save(Job *job, FileKind kind) {
    datafile_put(&job->file, kind, job->command, job_writer(job));
    return ranks_agree(writer_commit(job->writer));
}
