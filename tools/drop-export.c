#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "run/job.h"
#include "view/export.h"
#include "view/state.h"

static size_t every = 1;

static const Option options[] = {
    {"every", 0, false, OPTION_COUNT, &every, "N", "take every N-th time, and the last (1)"},
};

static const struct {
    const char *extension;
    Status (*export)(const DataFile *file, size_t every, const char *path);
} formats[] = {{".nc", export_netcdf}, {".pvd", export_pvd}, {".vtp", export_vtp}};

static Status run(Job *job) {
    const char *extension = job->output ? strrchr(job->output, '.') : NULL;
    for (size_t i = 0; extension && i < COUNT_OF(formats); i++) {
        if (strcasecmp(extension, formats[i].extension) != 0) continue;
        TRY(output_check_spares(job->output, job->input));
        TRY(job_view(job));
        TRY(warn_if_unfinished(job->file.reader));
        note_if_first_state(&job->file);
        return formats[i].export(&job->file, every, job->output);
    }
    return FAIL(STATUS_BAD_INPUT,
                "the output's extension chooses the format: give -o NAME.nc, NAME.pvd or NAME.vtp");
}

int main(int argc, char **argv) {
    static const Tool tool = {
        .usage =
            {"drop-export", "convert a file to netCDF, or to VTK for ParaView", "IN",
             "Reads a file of any stage. NAME.nc gets the surfaces with their "
             "fields, the time series, the controls "
             "and the history. NAME.pvd lists closed surfaces over time, which go "
             "beside it as NAME_0000.vtp and so "
             "on. NAME.vtp gets the last surfaces alone. With either, any walls go into NAME.walls.vtp.\n"
             "Only forward and partial files hold the surfaces at every time. "
             "Without IN it reads standard input.",
             "drop-export forward.h5 -o run.nc\n"
             "evolve-forward run/result.h5 | drop-export --every 10 -o best.pvd",
             options, COUNT_OF(options)},
        .output_help = "the file to write: NAME.nc, NAME.pvd or NAME.vtp",
        .run = run};
    return tool_main(&tool, argc, argv);
}
