/* The kernels from a local expansion of the four potentials of fmm/expansion.h. With x measured from the
 * center, and before the kernels' constants:
 *
 *     velocity_i    =  phi_i - x.(d_i phi) + d_i psi
 *     3 stress_ik   =  x.(d_i d_k phi) - d_i d_k psi - delta_ik div phi
 *     pressure      =  -div phi
 *
 * Each component is thus x.phi + psi of another expansion, which evaluate_series sums. */
#include "layer/kernels/stokes.h"

#include "base/memory.h"
#include "layer/fmm/expansion.h"

/* TRIPLE is three expansions side by side, as evaluate_series takes them. */
enum { POTENTIALS = VECTOR_POTENTIALS, TRIPLE = 3 * POTENTIALS };

static double divergence(const double *gradient, size_t mode) {
    const double *entry = gradient + TRIPLE * mode;
    return entry[0] + entry[POTENTIALS + 1] + entry[2 * POTENTIALS + 2];
}

/* values[3][target] = minus the velocity. Overwrites the gradient. */
static void sum_velocity(EvaluateSeries *evaluate, const Cell *cell, int order, const double *local,
                         double *gradient, const Points *targets, double *values) {
    const double inverse = 1 / cell->radius;
    for (size_t mode = 0; mode < mode_count(order); mode++)
        for (size_t i = 0; i < 3; i++) {
            double *psi = gradient + TRIPLE * mode + POTENTIALS * i + PSI;
            *psi = -inverse * *psi - local[POTENTIALS * mode + i];
        }
    evaluate(cell, POTENTIALS, order, gradient, targets, values);
}

/* values[0][target] = div phi times the radius. */
static void sum_divergence(EvaluateSeries *evaluate, const Cell *cell, int order, const double *gradient,
                           const Points *targets, double *values) {
    SCOPED double *series = NEW_ROWS(double, TRIPLE, mode_count(order));
    for (size_t mode = 0; mode < mode_count(order); mode++)
        series[TRIPLE * mode + PSI] = divergence(gradient, mode);
    evaluate(cell, POTENTIALS, order, series, targets, values);
}

/* values[3][target] = the traction times three radii. */
static void sum_traction(EvaluateSeries *evaluate, const Cell *cell, int order, const double *gradient,
                         const Points *targets, double *values) {
    const size_t modes = mode_count(order), count = targets->count;
    const double inverse = 1 / cell->radius;
    SCOPED double *second = NEW(double, TRIPLE *modes), *diagonal = NEW(double, TRIPLE *modes),
                  *beside = NEW(double, TRIPLE *modes);
    SCOPED double *normal_stress = NEW(double, 3 * count), *shear_stress = NEW(double, 3 * count);
    for (size_t i = 0; i < 3; i++) {
        differentiate_local(POTENTIALS, order, gradient + POTENTIALS * i, TRIPLE, second);
        for (size_t mode = 0; mode < modes; mode++) {
            const size_t own = TRIPLE * mode + POTENTIALS * i,
                         next = TRIPLE * mode + POTENTIALS * ((i + 1) % 3);
            for (size_t k = 0; k < 3; k++) {
                diagonal[own + k] = second[own + k];
                beside[own + k] = second[next + k];
            }
            diagonal[own + PSI] = -inverse * second[own + PSI] - divergence(gradient, mode);
            beside[own + PSI] = -inverse * second[next + PSI];
        }
    }
    evaluate(cell, POTENTIALS, order, diagonal, targets, normal_stress);
    evaluate(cell, POTENTIALS, order, beside, targets, shear_stress);
    for (size_t i = 0; i < 3; i++) {
        const size_t next = (i + 1) % 3, last = (i + 2) % 3, stride = targets->stride;
        const double *normal = targets->vector;
        for (size_t t = 0; t < count; t++)
            values[i * count + t] = normal_stress[i * count + t] * normal[i * stride + t] +
                                    shear_stress[i * count + t] * normal[next * stride + t] +
                                    shear_stress[last * count + t] * normal[last * stride + t];
    }
}

static double from_local(LayerQuantity quantity, EvaluateSeries *evaluate, const Cell *cell, int order,
                         const double *local, double *gradient, const Points *targets, double *values) {
    if (quantity == LAYER_VALUE) {
        sum_velocity(evaluate, cell, order, local, gradient, targets, values);
        return -1;
    }
    (quantity == LAYER_FLUX ? sum_traction : sum_divergence)(evaluate, cell, order - 1, gradient, targets,
                                                             values);
    return (quantity == LAYER_FLUX ? 1.0 / 3 : -1) / cell->radius;
}

const Green STOKES = {.name = "Stokes",
                      .components = 3,
                      .constant = {-0.125 / M_PI, 0.75 / M_PI, -0.25 / M_PI},
                      .frame = {0, 1, 2},
                      .loops = ISA_EACH(stokes_loops),
                      .single_loops = ISA_EACH(stokes_loops_single),
                      .from_local = from_local};
