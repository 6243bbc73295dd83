#include "base/memory.h"
#include "run/work.h"

static NumberList steps;
static size_t directions, seed = 1;
static double bump_width, tolerance = 1e-4;

static const Option options[] = {
    {"steps", 0, false, OPTION_NUMBERS, &steps, "LIST",
     "the ladder of steps in the case's units, falling, as in 1e-2,1e-3,1e-4 (from a tenth of each control's "
     "natural size down)"},
    {"directions", 0, false, OPTION_COUNT, &directions, "N",
     "the number of seeded directions, or of bumps on a shape (each control if there are at most 12, else "
     "5)"},
    {"seed", 0, false, OPTION_WHOLE, &seed, "N", "the seed of those directions (1)"},
    {"bump-width", 0, false, OPTION_NUMBER, &bump_width, "W",
     "the width of the Gaussian bumps on a shape (a tenth of the drop's radius)"},
    {"tolerance", 0, false, OPTION_NUMBER, &tolerance, "E",
     "the largest relative error of the best central difference that passes (1e-4)"},
};

static Status run(Job *job) {
    for (size_t i = 1; i < steps.count; i++)
        if (steps.items[i] >= steps.items[i - 1])
            return FAIL(STATUS_BAD_INPUT, "--steps must fall, as in 1e-2,1e-3,1e-4");
    const CheckOptions check = {steps.count, steps.items, directions, seed, bump_width, tolerance};
    TRY(job->output ? job_begin(job) : job_load(job));
    FILE *table = job->output && stream_is_standard(job->output) ? NULL : stdout;
    const Status verdict = work_check(&job->file, &check, table, job->output ? job_writer(job) : NULL);
    if (verdict <= STATUS_CHECK_FAILED && job->output) TRY(job_save(job, FILE_CHECK));
    return verdict;
}

int main(int argc, char **argv) {
    static const Tool tool = {.usage = {"fdcheck", "compare the adjoint gradient with finite differences",
                                        "IN",
                                        "Reads a design, computes its gradient, and prints the error and the "
                                        "observed order of forward and "
                                        "central differences over a ladder of steps. Given a gradient file, "
                                        "it checks the gradient stored "
                                        "there. It exits with 1 if no central difference agrees, or if the "
                                        "cost does not depend on the controls.\n"
                                        "Without IN it reads standard input.",
                                        "shgeom case.ini | fdcheck\n"
                                        "fdcheck gradient.h5 --steps 1e-3,1e-4 --tolerance 1e-6 -o check.h5",
                                        options, COUNT_OF(options)},
                              .output_help = "also write the ladder to FILE, as HDF5",
                              .traits = TOOL_SOLVES,
                              .run = run};
    return tool_main(&tool, argc, argv);
}
