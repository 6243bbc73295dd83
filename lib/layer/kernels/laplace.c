#include "layer/kernels/laplace.h"

#include "layer/fmm/expansion.h"

static double from_local(LayerQuantity quantity, EvaluateSeries *evaluate, const Cell *cell, int order,
                         const double *local, double *gradient, const Points *targets, double *values) {
    for (size_t mode = 0; quantity == LAYER_VALUE && mode < mode_count(order); mode++)
        gradient[3 * mode] = local[mode];
    evaluate(cell, 1, order, gradient, targets, values);
    if (quantity == LAYER_VALUE) return 1;
    for (size_t i = 0; i < targets->count; i++)
        values[i] =
            vec3_dot(vec3_at(values, targets->count, i), vec3_at(targets->vector, targets->stride, i));
    return -1 / cell->radius;
}

const Green LAPLACE = {.name = "Laplace",
                       .components = 1,
                       .constant = {0.25 / M_PI, 0.25 / M_PI},
                       .frame = {0, 1, 2},
                       .loops = ISA_EACH(laplace_loops),
                       .single_loops = ISA_EACH(laplace_loops_single),
                       .from_local = from_local};
