/* The field of a point charge c in free space, at unit permittivity:
 *
 *     potential      c / (4 pi r)
 *     normal field   c (r.n(x)) / (4 pi r^3), which is minus the potential's normal derivative
 */
#ifndef LAYER_KERNELS_LAPLACE_H
#define LAYER_KERNELS_LAPLACE_H

#include "layer/kernel.h"

extern const Green LAPLACE;
ISA_DECLARE(extern const Loops, laplace_loops);
ISA_DECLARE(extern const Loops, laplace_loops_single);

static const Kernel KERNEL_POTENTIAL = {&LAPLACE, LAYER_VALUE}, KERNEL_NORMAL_FIELD = {&LAPLACE, LAYER_FLUX};

#endif
