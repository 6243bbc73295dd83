/* The point sums on spheres of degree 8: speed, growth, errors, the automatic choice, and the kernels. */
#include <sys/resource.h>

#include "../unit/clouds.h"
#include "layer/coupling.h"
#include "layer/fmm/expansion.h"
#include "timing.h"

enum { DEGREE = 8 };
static const char *const kernel_names[] = {"velocity", "traction", "pressure"};

typedef struct {
    const Summation *summation;
    SumLayout layout;
    Kernel kernel;
    const double *strength;
} Job;

static void run_job(void *context) {
    const Job *job = context;
    free(sum_once(job->summation, &job->layout, job->kernel, job->strength));
}

static double time_sum(SummationKind kind, const Spheres *spheres, Kernel kernel, double tolerance,
                       double budget) {
    SumLayout layout = spheres_layout(spheres, tolerance);
    layout.summation = kind;
    Job job = {coupling_summation(&layout, kernel.quantity) == SUMMATION_FMM ? &fmm_summation
                                                                             : &direct_summation,
               layout, kernel, spheres->strength[RANDOM_LOAD]};
    return timing_best(run_job, &job, budget);
}

static double peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

static void run_job_ten_times(void *context) {
    for (int i = 0; i < 10; i++) run_job(context);
}

/* Compares spells of like length, in turns, since a short one more often escapes other work. */
static double time_growth(const Spheres *few, const Spheres *many) {
    Job small = {&fmm_summation, spheres_layout(few, 1e-6), KERNEL_VELOCITY, few->strength[RANDOM_LOAD]};
    Job large = {&fmm_summation, spheres_layout(many, 1e-6), KERNEL_VELOCITY, many->strength[RANDOM_LOAD]};
    double small_time = INFINITY, large_time = INFINITY;
    for (int round = 0; round < 2; round++) {
        small_time = fmin(small_time, timing_best(run_job_ten_times, &small, 0) / 10);
        large_time = fmin(large_time, timing_best(run_job, &large, 0));
    }
    return large_time / small_time;
}

/* Comes first, since the peak of memory never falls. */
static void measure_speed(double rate) {
    Spheres few = spheres_create(LATTICE, 1000, DEGREE), many = spheres_create(LATTICE, 10000, DEGREE);
    const double before = peak_megabytes(), plain = pow((double)(few.count * few.size), 2) / rate;
    const double seconds = time_sum(SUMMATION_FMM, &few, KERNEL_VELOCITY, 1e-6, 2);
    const double memory = peak_megabytes() - before;
    timing_print(seconds / plain, "plain sums (goal 0.10)", "FMM velocity, 1,000 drops, 1e-6, with set-up");
    timing_print(memory, "MB", "FMM memory, 1,000 drops, 1e-6");
    timing_print(time_growth(&few, &many), "times (goal 13)", "FMM time, 10,000 drops over 1,000");
    timing_print((peak_megabytes() - before) / memory, "times (goal 13)",
                 "FMM memory, 10,000 drops over 1,000");
    static const int digits[] = {3, 6, 10};
    for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++)
        for (size_t i = 0; i < COUNT_OF(digits); i++) {
            if (kernel.quantity == LAYER_VALUE && digits[i] == 6) continue;
            timing_print(time_sum(SUMMATION_FMM, &few, kernel, pow(10, -digits[i]), 1) / plain, "plain sums",
                         "FMM %s, 1,000 drops, 1e-%d, with set-up", kernel_names[kernel.quantity], digits[i]);
        }
    spheres_destroy(&few);
    spheres_destroy(&many);
}

/* The error over every STEP-th drop, summed directly. */
static double sampled_error(const Spheres *spheres, const SumLayout *layout, Kernel kernel, Load load) {
    enum { STEP = 37 };
    const size_t size = spheres->size, width = kernel_components(kernel) * size;
    double *fast = sum_once(&fmm_summation, layout, kernel, spheres->strength[load]);
    double *exact = NEW(double, width * spheres->count);
    size_t filled = 0;
    for (size_t drop = 0; drop < spheres->count; drop += STEP, filled += width) {
        const Points targets = {size, size, spheres->position + 3 * size * drop,
                                spheres->normal + 3 * size * drop};
        for (size_t other = 0; other < spheres->count; other++) {
            const Points sources = {size, size, spheres->position + 3 * size * other,
                                    spheres->strength[load] + 3 * size * other};
            if (other != drop)
                kernel_loops(kernel, false)
                    ->pairs(kernel, &sources, &targets, layout->core, 1, exact + filled);
        }
        for (size_t i = 0; i < width; i++) fast[filled + i] = fast[width * drop + i];
    }
    const double error = relative_error(filled, fast, exact);
    free(fast);
    free(exact);
    return error;
}

static void measure_errors(void) {
    static const char *const names[] = {"lattice", "two clusters", "line", "tenfold radii"};
    for (Arrangement arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        Spheres spheres = spheres_create(arrangement, 250, DEGREE);
        for (int digits = 3; digits <= 9; digits += 3) {
            const SumLayout layout = spheres_layout(&spheres, pow(10, -digits));
            double worst = 0;
            for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_PRESSURE; kernel.quantity++)
                for (Load load = 0; load < LOADS; load++) {
                    const double error = sampled_error(&spheres, &layout, kernel, load);
                    if (isnan(error) || error > worst) worst = error;
                }
            timing_print(worst / layout.tolerance, "tolerances (goal 1)",
                         "FMM error, %s, 1e-%d, worst kernel and load", names[arrangement], digits);
        }
        spheres_destroy(&spheres);
    }
}

/* Past 64 drops the direct sum only falls further behind. */
static void measure_choice(Kernel kernel, int digits) {
    double worst = 0;
    for (size_t count = 2; count <= 64; count += 1 + count / 16) {
        Spheres spheres = spheres_create(LATTICE, count, DEGREE);
        double seconds[] = {INFINITY, INFINITY, INFINITY};
        /* In turns, so that a change in the machine's load falls on all three. */
        for (int round = 0; round < (count < 32 ? 6 : 2); round++)
            for (SummationKind kind = SUMMATION_AUTO; kind <= SUMMATION_FMM; kind++)
                seconds[kind] = fmin(seconds[kind], time_sum(kind, &spheres, kernel, pow(10, -digits), 1e-3));
        worst =
            fmax(worst, seconds[SUMMATION_AUTO] / fmin(seconds[SUMMATION_DIRECT], seconds[SUMMATION_FMM]));
        spheres_destroy(&spheres);
    }
    timing_print(worst, "times (goal 1.2)", "auto over the better choice, %s, 1e-%d, worst size",
                 kernel_names[kernel.quantity], digits);
}

/* One call of a kernel is too short for the processor's clock. */
enum { ORDER = 20, ORIGINS = 64, REPEATS = 100 };

typedef struct {
    Points points;
    Cell cell, far_cell;
    Origin origins[ORIGINS];
    double *in, *out;
} Parts;

static void run_pairs(void *context) {
    const Parts *parts = context;
    for (int i = 0; i < REPEATS; i++)
        kernel_loops(KERNEL_VELOCITY, false)
            ->pairs(KERNEL_VELOCITY, &parts->points, &parts->points, 0.1, 1, parts->out);
}

static void run_forming(void *context) {
    const Parts *parts = context;
    for (int i = 0; i < REPEATS; i++)
        ISA_CHOOSE(form_multipole)(&parts->cell, VECTOR_POTENTIALS, &parts->points, ORDER, parts->out);
}

static void run_translation(void *context) {
    const Parts *parts = context;
    for (int i = 0; i < REPEATS; i++) ISA_CHOOSE(translate)
    (MULTIPOLE_TO_LOCAL, VECTOR_POTENTIALS, ORIGINS, parts->origins, &parts->far_cell, parts->out);
}

static void run_evaluation(void *context) {
    const Parts *parts = context;
    for (int i = 0; i < REPEATS; i++) ISA_CHOOSE(evaluate_series)
    (&parts->cell, VECTOR_POTENTIALS, ORDER, parts->in, &parts->points, parts->out);
}

/* Counts the operations that the formulas need, and none that is spent on padding or on 1/sqrt. */
static void measure_kernels(void) {
    Spheres sphere = spheres_create(LINE, 1, DEGREE);
    const double points = (double)sphere.size, modes = (double)mode_count(ORDER);
    Parts parts = {.points = {sphere.size, sphere.size, sphere.position, sphere.strength[RANDOM_LOAD]},
                   .cell = {.radius = 1},
                   .far_cell = {.center = {1, 2, 3}, .radius = 1},
                   .in = NEW(double, 3 * expansion_size(VECTOR_POTENTIALS, ORDER)),
                   .out = NEW(double, expansion_size(VECTOR_POTENTIALS, ORDER))};
    for (size_t i = 0; i < ORIGINS; i++)
        parts.origins[i] = (Origin){&parts.cell, parts.in, {ORDER, ORDER, ORDER}};
    const struct {
        const char *name;
        void (*run)(void *context);
        double operations;
    } kernels[] = {
        {"direct velocity sum", run_pairs, 28 * points * points},
        {"forming multipoles", run_forming, 10.5 * modes * points},
        {"translation", run_translation, ORIGINS * VECTOR_POTENTIALS * modes * (4 * (ORDER + 1) + 14)},
        {"evaluating local expansions", run_evaluation, 27.5 * modes * points}};
    for (size_t i = 0; i < COUNT_OF(kernels); i++)
        timing_print(1e-9 * REPEATS * kernels[i].operations / timing_best(kernels[i].run, &parts, 0.2),
                     "GFLOP/s", "kernel: %s", kernels[i].name);
    free(parts.in);
    free(parts.out);
    spheres_destroy(&sphere);
}

int main(int argc, char **argv) {
    measure_speed(timing_start(argc, argv));
    measure_errors();
    for (Kernel kernel = KERNEL_VELOCITY; kernel.quantity <= LAYER_FLUX; kernel.quantity++) {
        measure_choice(kernel, 6);
        measure_choice(kernel, 10);
    }
    measure_kernels();
    return 0;
}
