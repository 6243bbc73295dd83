#include "base/memory.h"
#include "run/job.h"
#include "view/print.h"

static const char *table, *item;

static const Option options[] = {
    {"table", 't', false, OPTION_TEXT, &table, "NAME",
     "print a plain table: drops, paths, shapes, tilts, surface, first-surface, frames, slice, slice-x, "
     "slice-y, "
     "slice-z, numbers, ellipsoids, rheology, "
     "watch, outputs, probes, controls, gradient, "
     "history, control-history, shape-history, fit, errors or check"},
    {"get", 'g', false, OPTION_TEXT, &item, "NAME",
     "print a dataset, such as /cost/value, with every digit and one row a line; or an attribute, such as "
     "stage, stop or /control/names"},
};

static Status print(FILE *stream, const void *context) {
    const DataFile *file = context;
    if (item) return print_item(file->reader, item, stream);
    return table ? print_table(file, table, stream) : print_summary(file, stream);
}

static Status run(Job *job) {
    if (table && item) return FAIL(STATUS_BAD_INPUT, "give --table or --get, not both");
    if (table) TRY(table_check_name(table));
    TRY(output_check_spares(job->output, job->input));
    /* One item needs no more than the file itself, which keeps scripts quick. */
    TRY(item && job->settings.count == 0 ? reader_open(job->input, &job->file.reader) : job_view(job));
    return output_print(job->output, print, &job->file);
}

int main(int argc, char **argv) {
    static const Tool tool = {.usage = {"drop-info", "show a file as a summary, a table or plain numbers",
                                        "IN",
                                        "Reads a file of any stage. Without options it checks the file for "
                                        "damage and prints a summary.\n"
                                        "A table has a header line after '#', and two empty lines between "
                                        "the blocks of different drops or "
                                        "flows, as gnuplot's index expects.\n"
                                        "Without IN it reads standard input.",
                                        "drop-info run/result.h5\n"
                                        "drop-info --table shapes forward.h5 >shapes.txt\n"
                                        "drop-info --get /forward/centroid forward.h5 | tail -n 1",
                                        options, COUNT_OF(options)},
                              .run = run};
    return tool_main(&tool, argc, argv);
}
