#include "layer/summation.h"

#include <stdlib.h>

#include "base/memory.h"
#include "layer/fmm/fmm.h"

/* The number of points at which the two methods take the same time on a close lattice of drops. Small
 * drops share their expansions with others, and large ones must be divided before any converge. */
static double break_even(const SumLayout *layout, Kernel kernel) {
    const double digits = fmax(2, -log10(layout->tolerance)), size = (double)layout->sources.size;
    const double for_size = size < 162 ? fmin(3, 162 / size) : fmax(1, pow(size / 400, 0.4));
    return (kernel == KERNEL_VELOCITY ? 235 : 390) * digits * for_size;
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
