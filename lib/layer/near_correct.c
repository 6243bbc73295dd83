#include "layer/near_plan.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

/* Tasks whose results are held at once, before they are added in a fixed order. */
enum { BATCH = 512 };

void near_strength(const Sphere *grid, const double *density, double *strength) {
    sphere_synthesize(grid, 3, density, strength);
    for (size_t row = 0; row < 3 * grid->rings; row++)
        dense_scale(grid->longitudes, grid->solid_angle[row % grid->rings],
                    strength + row * grid->longitudes);
}

static void add_fine_sum(const Sphere *grid, Kernel kernel, const SumLayout *layout, const Surface *surface,
                         const double *density, const Points *targets, double *values) {
    double *fine = SCRATCH(double, 6 * grid->nodes);
    sphere_synthesize(grid, 3, surface->modes, fine);
    near_strength(grid, density, fine + 3 * grid->nodes);
    const Points sources = {grid->nodes, grid->nodes, fine, fine + 3 * grid->nodes};
    pair_sum_in(layout->single_apart)(kernel, layout->wall, &sources, targets, 1e-4 * surface->least_stretch,
                                      1, values);
    free(fine);
}

static void add_polar_sum(const NearPlan *plan, const NearTask *task, Kernel kernel, const double *density,
                          const Points *points, double *values) {
    const size_t count = task->count;
    PolarTarget *targets = NEW(PolarTarget, count);
    double *sums = SCRATCH(double, 3 * count);
    for (size_t i = 0; i < count; i++) {
        vec3_to(targets[i].point, vec3_at(points->position, count, i));
        vec3_to(targets[i].normal, vec3_at(points->vector, count, i));
        targets[i].foot = task->feet[i];
    }
    polar_evaluate(plan->rules->polar, kernel, plan->layout->wall, &plan->surfaces[task->drop], density,
                   count, targets, sums);
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < kernel_components(kernel); k++) values[k * count + i] += sums[3 * i + k];
    free(sums);
    free(targets);
}

/* A new array: the corrections [3][count] for the task's targets. */
static double *run_task(const NearPlan *plan, const NearTask *task, Kernel kernel, const double *density,
                        const double *strength) {
    const Cloud *cloud = &plan->layout->targets;
    const Surface *surface = &plan->surfaces[task->drop];
    const size_t count = task->count, nodes = surface->sphere->nodes;
    double *values = NEW(double, 9 * count), *position = values + 3 * count, *normal = values + 6 * count;
    for (size_t i = 0; i < count; i++) {
        const size_t index = task->target[i] % cloud->size, start = 3 * (task->target[i] - index);
        vec3_put(position, count, i, vec3_at(cloud->position + start, cloud->size, index));
        if (kernel == KERNEL_TRACTION)
            vec3_put(normal, count, i, vec3_at(cloud->normal + start, cloud->size, index));
    }
    const Points targets = {count, count, position, normal};
    const Points own = {nodes, nodes, surface->points, strength + 3 * nodes * task->drop};
    pair_sum_in(plan->layout->single_close)(kernel, plan->layout->wall, &own, &targets, plan->layout->core,
                                            -1, values);
    density += 3 * surface->sphere->modes * task->drop;
    if (task->rule == RULE_POLAR)
        add_polar_sum(plan, task, kernel, density, &targets, values);
    else
        add_fine_sum(plan->rules->grids[task->rule], kernel, plan->layout, surface, density, &targets,
                     values);
    return values;
}

void near_correct(const NearPlan *plan, Kernel kernel, const double *density, const double *strength,
                  double *result) {
    const size_t size = plan->layout->targets.size, components = kernel_components(kernel);
    for (size_t first = 0; first < plan->task_count; first += BATCH) {
        const NearTask *tasks = plan->tasks + first;
        const size_t count = plan->task_count - first < BATCH ? plan->task_count - first : BATCH;
        double *values[BATCH];
#pragma omp parallel for schedule(dynamic) if (count > 1)
        for (size_t t = 0; t < count; t++) values[t] = run_task(plan, &tasks[t], kernel, density, strength);
        for (size_t t = 0; t < count; t++) {
            for (size_t i = 0; i < tasks[t].count; i++) {
                const size_t index = tasks[t].target[i] % size;
                double *sums = result + components * (tasks[t].target[i] - index) + index;
                for (size_t k = 0; k < components; k++) sums[k * size] += values[t][k * tasks[t].count + i];
            }
            free(values[t]);
        }
    }
}
