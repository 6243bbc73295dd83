#include "layer/summation_choice.h"

#include <stdlib.h>

#include "base/memory.h"
#include "layer/fmm/fmm.h"

/* Fitted to the times of both methods on close lattices of 2 to 64 drops; `make bench BENCH=summation` shows
 * what the choice loses. The first two hold for drops of USUAL_SIZE to LARGE_SIZE nodes. */
static const double VELOCITY_POINTS_PER_DIGIT = 235, TRACTION_POINTS_PER_DIGIT = 390;
static const double USUAL_SIZE = 162, LARGE_SIZE = 400, MOST_FOR_SMALL = 3, GROWTH_FOR_LARGE = 0.4;

/* The number of points at which the two methods take the same time. Small
 * drops share their expansions with others, and large ones must be divided before any converge. Single
 * precision halves the time of the direct sum alone. */
static double break_even(const SumLayout *layout, Kernel kernel) {
    const double digits = fmax(2, -log10(layout->tolerance)), size = (double)layout->sources.size;
    const double for_size = size < USUAL_SIZE ? fmin(MOST_FOR_SMALL, USUAL_SIZE / size)
                                              : fmax(1, pow(size / LARGE_SIZE, GROWTH_FOR_LARGE));
    return (kernel == KERNEL_VELOCITY ? VELOCITY_POINTS_PER_DIGIT : TRACTION_POINTS_PER_DIGIT) * digits *
           for_size * (layout->single_close ? 2 : 1);
}

static bool fmm_pays(const SumLayout *layout, Kernel kernel) {
    if (layout->skip_own_group && layout->sources.groups < 2) return false;
    const double sources = (double)(layout->sources.groups * layout->sources.size);
    const double targets = (double)(layout->targets.groups * layout->targets.size);
    return 2 * sources * targets > break_even(layout, kernel) * (sources + targets);
}

/* For sizes at which the fast multipole method pays for the velocity alone. */
typedef struct {
    void *fmm, *direct;
} MixedPlan;

static void *mixed_plan(const SumLayout *layout) {
    const MixedPlan plan = {fmm_summation.plan(layout), direct_summation.plan(layout)};
    return DUPLICATE(MixedPlan, &plan, 1);
}

static void mixed_apply(void *opaque, Kernel kernel, const double *strength, double *result) {
    const MixedPlan *plan = opaque;
    if (kernel == KERNEL_VELOCITY)
        fmm_summation.apply(plan->fmm, kernel, strength, result);
    else
        direct_summation.apply(plan->direct, kernel, strength, result);
}

static void mixed_destroy(void *opaque) {
    MixedPlan *plan = opaque;
    fmm_summation.destroy(plan->fmm);
    direct_summation.destroy(plan->direct);
    free(plan);
}

const Summation *summation_choose(SummationKind kind, const SumLayout *layout) {
    static const Summation mixed_summation = {mixed_plan, mixed_apply, mixed_destroy};
    if (kind != SUMMATION_AUTO) return kind == SUMMATION_FMM ? &fmm_summation : &direct_summation;
    if (fmm_pays(layout, KERNEL_TRACTION)) return &fmm_summation;
    return fmm_pays(layout, KERNEL_VELOCITY) ? &mixed_summation : &direct_summation;
}
