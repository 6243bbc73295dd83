#include "layer/summation.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"

double *cloud_gather(const Cloud *cloud, size_t components, const double *field, size_t count,
                     const size_t *list) {
    double *values = SCRATCH_ROWS(double, components, count);
    for (size_t i = 0; i < count; i++) {
        const size_t index = list[i] % cloud->size, first = components * (list[i] - index) + index;
        for (size_t k = 0; k < components; k++) values[k * count + i] = field[first + k * cloud->size];
    }
    return values;
}

void cloud_scatter(const Cloud *cloud, size_t components, const double *values, size_t count,
                   const size_t *list, double *field) {
    for (size_t i = 0; i < count; i++) {
        const size_t index = list[i] % cloud->size, first = components * (list[i] - index) + index;
        for (size_t k = 0; k < components; k++) field[first + k * cloud->size] += values[k * count + i];
    }
}

/* Targets in one task: a multiple of every vector width. */
enum { TASK_SIZE = 96 };

static void *direct_plan(const SumLayout *layout) {
    return DUPLICATE(SumLayout, layout, 1);
}

/* Every source against every target. */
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
            const size_t start = from->size * other;
            const Points sources = {from->size, from->size, from->position + 3 * start,
                                    strength + kernel.green->components * start};
            kernel_loops(kernel, layout->single_close)
                ->pairs(kernel, &sources, &targets, layout->core, 1, sums);
        }
    }
}

const Summation direct_summation = {direct_plan, direct_apply, free};
