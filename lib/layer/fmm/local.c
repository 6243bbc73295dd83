/* The Stokes kernels from a local expansion of the four potentials. With x measured from the center,
 * and before the kernels' constants:
 *
 *     velocity_i    =  phi_i - x.(d_i phi) + d_i psi
 *     3 stress_ik   =  x.(d_i d_k phi) - d_i d_k psi - delta_ik div phi
 *     pressure      =  -div phi
 *
 * Each component is thus x.phi + psi of another expansion, which evaluate_series sums. */
#include <stdlib.h>

#include "base/memory.h"
#include "layer/fmm/expansion.h"

/* Three expansions side by side, as evaluate_series takes them. */
enum { TRIPLE = 3 * POTENTIALS };

/* The gradient, as [mode][axis][POTENTIALS] up to order - 1, of the expansion whose modes lie `stride`
 * apart. Lengths are in units of the radius. */
static void differentiate(int order, const double *expansion, ptrdiff_t stride, double *restrict gradient) {
    static const double none[POTENTIALS];
    for (int n = 0; n < order; n++) {
        const double *zero = expansion + stride * (ptrdiff_t)mode_index(n + 1, 0);
        double *axial = gradient + TRIPLE * mode_index(n, 0);
        for (int k = 0; k < POTENTIALS; k++) {
            axial[k] = zero[stride + k];
            axial[POTENTIALS + k] = zero[k - stride];
            axial[2 * POTENTIALS + k] = zero[k];
        }
        for (int m = 1; m <= n; m++) {
            const double *a = zero + m * stride, *a_above = a + stride, *a_below = a - stride;
            const double *b = zero - m * stride, *b_above = b - stride, *b_below = m > 1 ? b + stride : none;
            double *cosine = axial + TRIPLE * m, *sine = axial - TRIPLE * m;
            for (int k = 0; k < POTENTIALS; k++) {
                cosine[k] = 0.5 * (a_above[k] - a_below[k]);
                sine[k] = 0.5 * (b_above[k] - b_below[k]);
                cosine[POTENTIALS + k] = 0.5 * (b_above[k] + b_below[k]);
                sine[POTENTIALS + k] = -0.5 * (a_above[k] + a_below[k]);
                cosine[2 * POTENTIALS + k] = a[k];
                sine[2 * POTENTIALS + k] = b[k];
            }
        }
    }
}

static double divergence(const double *gradient, size_t mode) {
    const double *entry = gradient + TRIPLE * mode;
    return entry[0] + entry[POTENTIALS + 1] + entry[2 * POTENTIALS + 2];
}

/* values[3][target] = minus the velocity. Overwrites the gradient. */
static void sum_velocity(const Cell *cell, int order, const double *local, double *gradient,
                         const Points *targets, double *values) {
    const double inverse = 1 / cell->radius;
    for (size_t mode = 0; mode < mode_count(order); mode++)
        for (size_t i = 0; i < 3; i++) {
            double *psi = gradient + TRIPLE * mode + POTENTIALS * i + PSI;
            *psi = -inverse * *psi - local[POTENTIALS * mode + i];
        }
    ISA_CHOOSE(evaluate_series)(cell, order, gradient, targets, values);
}

/* values[0][target] = div phi times the radius. */
static void sum_divergence(const Cell *cell, int order, const double *gradient, const Points *targets,
                           double *values) {
    double *series = NEW_ROWS(double, TRIPLE, mode_count(order));
    for (size_t mode = 0; mode < mode_count(order); mode++)
        series[TRIPLE * mode + PSI] = divergence(gradient, mode);
    ISA_CHOOSE(evaluate_series)(cell, order, series, targets, values);
    free(series);
}

/* values[3][target] = the traction times three radii. */
static void sum_traction(const Cell *cell, int order, const double *gradient, const Points *targets,
                         double *values) {
    const size_t modes = mode_count(order), count = targets->count;
    const double inverse = 1 / cell->radius;
    double *second = NEW(double, 3 * TRIPLE * modes), *stress = NEW(double, 6 * count);
    double *diagonal = second + TRIPLE * modes, *beside = diagonal + TRIPLE * modes;
    for (size_t i = 0; i < 3; i++) {
        differentiate(order, gradient + POTENTIALS * i, TRIPLE, second);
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
    ISA_CHOOSE(evaluate_series)(cell, order, diagonal, targets, stress);
    ISA_CHOOSE(evaluate_series)(cell, order, beside, targets, stress + 3 * count);
    for (size_t i = 0; i < 3; i++) {
        const size_t next = (i + 1) % 3, last = (i + 2) % 3, stride = targets->stride;
        const double *normal = targets->vector;
        for (size_t t = 0; t < count; t++)
            values[i * count + t] = stress[i * count + t] * normal[i * stride + t] +
                                    stress[(3 + i) * count + t] * normal[next * stride + t] +
                                    stress[(3 + last) * count + t] * normal[last * stride + t];
    }
    free(second);
    free(stress);
}

void evaluate_local(Kernel kernel, const Cell *cell, int order, const double *local, const Points *targets,
                    double *result) {
    double *gradient = NEW_ROWS(double, TRIPLE, mode_count(order)), *values = NEW(double, 3 * targets->count);
    double factor = -kernel_constant(kernel);
    differentiate(order, local, POTENTIALS, gradient);
    if (kernel == KERNEL_VELOCITY) {
        sum_velocity(cell, order, local, gradient, targets, values);
    } else if (kernel == KERNEL_TRACTION) {
        sum_traction(cell, order - 1, gradient, targets, values);
        factor /= -3 * cell->radius;
    } else {
        sum_divergence(cell, order - 1, gradient, targets, values);
        factor /= cell->radius;
    }
    for (size_t k = 0; k < kernel_components(kernel); k++)
        for (size_t t = 0; t < targets->count; t++)
            result[k * targets->stride + t] += factor * values[k * targets->count + t];
    free(gradient);
    free(values);
}
