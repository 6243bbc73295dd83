/* Every source against every target. */
#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"
#include "layer/summation.h"

/* Targets in one task: a multiple of every vector width. */
enum { TASK_SIZE = 96 };

static void *direct_plan(const SumLayout *layout) {
    return DUPLICATE(SumLayout, layout, 1);
}

static void direct_apply(void *plan, Kernel kernel, const double *strength, double *result) {
    const SumLayout *layout = plan;
    const Cloud *from = &layout->sources, *to = &layout->targets;
    if (layout->skip_own_group && from->groups == 1) return;
    const size_t group_tasks = (to->size + TASK_SIZE - 1) / TASK_SIZE;
#pragma omp parallel for schedule(dynamic)
    for (size_t task = 0; task < to->groups * group_tasks; task++) {
        if (!ranks_own(task)) continue;
        const size_t group = task / group_tasks, first = task % group_tasks * TASK_SIZE;
        const size_t offset = 3 * to->size * group + first, left = to->size - first;
        const Points targets = {left < TASK_SIZE ? left : TASK_SIZE, to->size, to->position + offset,
                                to->normal ? to->normal + offset : NULL};
        double *sums = result + kernel_components(kernel) * to->size * group + first;
        for (size_t other = 0; other < from->groups; other++) {
            if (layout->skip_own_group && other == group) continue;
            const size_t start = 3 * from->size * other;
            const Points sources = {from->size, from->size, from->position + start, strength + start};
            pair_sum_in(layout->single_close)(kernel, layout->wall, &sources, &targets, layout->core, 1,
                                              sums);
        }
    }
}

const Summation direct_summation = {direct_plan, direct_apply, free};
