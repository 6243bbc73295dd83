#include <inttypes.h>

#include "base/memory.h"
#include "base/report.h"
#include "run/job.h"
#include "store/inherit.h"

static const char *from, *controls;
static bool fingerprint, keys, keys_man;

static const Option options[] = {
    {"from", 0, false, OPTION_TEXT, &from, "FILE",
     "take the surfaces from a file of any stage: the last ones of a run, at any degree; or the drops' "
     "places and shapes from a table, NAME.csv"},
    {"controls", 0, false, OPTION_TEXT, &controls, "FILE",
     "take the values of the controls from a file of any stage, such as a result"},
    {"fingerprint", 0, true, OPTION_FLAG, &fingerprint, NULL,
     "print only a hash of the case's values (and of the surfaces from --from), and optimize.iterations, "
     "which the hash leaves out"},
    {"keys", 0, true, OPTION_FLAG, &keys, NULL, "print the reference of the case keys, in Markdown"},
    {"keys-man", 0, true, OPTION_FLAG, &keys_man, NULL, "print that reference as a man page"},
};

static Status print_text(FILE *stream, const void *context) {
    const DataFile *file = context;
    if (keys)
        case_print_markdown(stream);
    else if (keys_man)
        case_print_man(stream);
    else
        fprintf(stream, "%016" PRIx64 " %d\n", datafile_fingerprint(file, from != NULL),
                file->setup.optimize.iterations);
    return STATUS_OK;
}

static Status take_controls(Design *design) {
    SCOPED_BY(datafile_release) DataFile source = {0};
    TRY(datafile_load(controls, &(TextList){0}, false, &source));
    return inherit_controls(&source, design);
}

static Status run(Job *job) {
    if (keys || keys_man) return output_print(job->output, print_text, NULL);
    TRY(output_check_spares(job->output, job->input));
    if (!fingerprint) TRY(job_open_output(job));
    TRY(datafile_create(job->input, &job->settings, from, &job->file));
    for (size_t i = 0; i < job->file.spec.table_count; i++)
        TRY(output_check_spares(job->output, job->file.spec.tables[i].file));
    if (fingerprint) return output_print(job->output, print_text, &job->file);
    if (controls) TRY(take_controls(&job->file.design));
    TRY(datafile_take_design(&job->file));
    const Design *design = &job->file.design;
    report_detail("%zu drops of %zu nodes, %zu controls", design->problem->drops, design->sphere->nodes,
                  design->count);
    if (job->input) options_record(&job->command, job->input);
    return job_save(job, FILE_DESIGN);
}

int main(int argc, char **argv) {
    static const Tool tool = {
        .usage = {"shgeom", "turn a case file into a design", "CASE",
                  "Reads a case file and the tables that it names, checks them, and writes a design: an HDF5 "
                  "file with "
                  "/case, /geometry and /control, from which every other tool starts.\n"
                  "Without CASE it reads standard input. shgeom --keys lists the keys of a case.",
                  "shgeom case.ini -o design.h5\n"
                  "shgeom case.ini -s surface.degree=24 | stokes-solve | drop-info\n"
                  "shgeom case.ini --from forward.h5 | evolve-forward -o later.h5",
                  options, COUNT_OF(options)},
        .run = run};
    return tool_main(&tool, argc, argv);
}
