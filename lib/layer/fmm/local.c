/* From a local expansion to a kernel's sums. */
#include "base/dense.h"
#include "base/memory.h"
#include "layer/fmm/expansion.h"

static inline void differentiate(ptrdiff_t potentials, int order, const double *expansion, ptrdiff_t stride,
                                 double *restrict gradient) {
    static const double none[VECTOR_POTENTIALS];
    for (int n = 0; n < order; n++) {
        const double *zero = expansion + stride * (ptrdiff_t)mode_index(n + 1, 0);
        double *axial = gradient + 3 * potentials * (ptrdiff_t)mode_index(n, 0);
        for (int k = 0; k < potentials; k++) {
            axial[k] = zero[stride + k];
            axial[potentials + k] = zero[k - stride];
            axial[2 * potentials + k] = zero[k];
        }
        for (int m = 1; m <= n; m++) {
            const double *a = zero + m * stride, *a_above = a + stride, *a_below = a - stride;
            const double *b = zero - m * stride, *b_above = b - stride, *b_below = m > 1 ? b + stride : none;
            double *cosine = axial + 3 * potentials * m, *sine = axial - 3 * potentials * m;
            for (int k = 0; k < potentials; k++) {
                cosine[k] = 0.5 * (a_above[k] - a_below[k]);
                sine[k] = 0.5 * (b_above[k] - b_below[k]);
                cosine[potentials + k] = 0.5 * (b_above[k] + b_below[k]);
                sine[potentials + k] = -0.5 * (a_above[k] + a_below[k]);
                cosine[2 * potentials + k] = a[k];
                sine[2 * potentials + k] = b[k];
            }
        }
    }
}

void differentiate_local(size_t potentials, int order, const double *local, size_t stride, double *gradient) {
    FOR_POTENTIALS(potentials, differentiate, order, local, (ptrdiff_t)stride, gradient);
}

void evaluate_local(Kernel kernel, bool single, const Cell *cell, int order, const double *local,
                    const Points *targets, double *result) {
    const size_t potentials = potentials_of(kernel.green), count = targets->count;
    SCOPED double *gradient = NEW(double, 3 * expansion_size(potentials, order)),
                  *values = NEW(double, 3 * count);
    differentiate_local(potentials, order, local, potentials, gradient);
    EvaluateSeries *evaluate = single && order <= HIGHEST_SINGLE_ORDER ? ISA_CHOOSE(evaluate_series_single)
                                                                       : ISA_CHOOSE(evaluate_series);
    const double factor =
        kernel_constant(kernel) *
        kernel.green->from_local(kernel.quantity, evaluate, cell, order, local, gradient, targets, values);
    for (size_t k = 0; k < kernel_components(kernel); k++)
        dense_add(count, factor, values + k * count, result + k * targets->stride);
}
