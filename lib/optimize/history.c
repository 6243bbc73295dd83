#include "optimize/history.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "optimize/direction.h"
#include "surface/extent.h"

void descent_release(Descent *descent) {
    History *history = &descent->history;
    FREE(history->cost, history->gradient_norm, history->step, history->trial, history->control,
         history->volume, history->deformation, descent->gradient, descent->direction,
         descent->control_change, descent->gradient_change, descent->scale);
    *descent = (Descent){0};
}

/* Grows array[rows][width] by a row, and returns that. */
static double *new_row(double **array, size_t rows, size_t width) {
    *array = RESIZE(double, *array, (rows + 1) * width);
    return *array + rows * width;
}

void history_add_pair(Descent *descent, const OptimizeOptions *options, const Design *design,
                      const double *gradient) {
    const size_t size = design->count, usual = options->method == DESCENT_LBFGS ? (size_t)options->memory : 1,
                 memory = descent->probes > usual ? descent->probes : usual;
    if (descent->pairs >= memory) {
        const size_t forgotten = (descent->pairs - memory + 1) * size;
        descent->pairs = memory - 1;
        memmove(descent->control_change, descent->control_change + forgotten,
                descent->pairs * size * sizeof(double));
        memmove(descent->gradient_change, descent->gradient_change + forgotten,
                descent->pairs * size * sizeof(double));
    }
    double *s = new_row(&descent->control_change, descent->pairs, size);
    double *y = new_row(&descent->gradient_change, descent->pairs++, size);
    for (size_t i = 0; i < size; i++) {
        s[i] = design->control[i] - descent_best_control(descent, design->count)[i];
        y[i] = gradient[i] - descent->gradient[i];
    }
}

void history_add_row(Descent *descent, const Design *design, double cost, const double *gradient) {
    History *history = &descent->history;
    const size_t row = history->rows++, drops = design->problem->drops, size = design->count;
    memcpy(new_row(&descent->gradient, 0, size), gradient, size * sizeof *gradient);
    *new_row(&history->cost, row, 1) = cost;
    *new_row(&history->gradient_norm, row, 1) =
        project_gradient(design, design->control, gradient, new_row(&descent->direction, 0, size));
    *new_row(&history->step, row, 1) =
        row > 0 ? dense_norm(size, descent->control_change + size * (descent->pairs - 1)) : 0;
    *new_row(&history->trial, row, 1) = (double)descent->trials++;
    memcpy(new_row(&history->control, row, size), design->control, size * sizeof(double));
    double *volume = new_row(&history->volume, row, drops);
    double *deformation = new_row(&history->deformation, row, drops);
    Surface *surfaces = design_surfaces(design);
    for (size_t drop = 0; drop < drops; drop++) {
        volume[drop] = surfaces[drop].volume;
        deformation[drop] = surface_deformation(&surfaces[drop]);
    }
    surfaces_destroy(surfaces, drops);
}
