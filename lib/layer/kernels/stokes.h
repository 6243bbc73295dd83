/* The flow of a point force -f in free space, at unit viscosity:
 *
 *     velocity   -(f/r + r (r.f)/r^3) / 8 pi
 *     traction   (3/4 pi) r (r.f)(r.n(x)) / r^5
 *     pressure   -(r.f) / (4 pi r^3)
 */
#ifndef LAYER_KERNELS_STOKES_H
#define LAYER_KERNELS_STOKES_H

#include "layer/kernel.h"

extern const Green STOKES;
ISA_DECLARE(extern const Loops, stokes_loops);
ISA_DECLARE(extern const Loops, stokes_loops_single);

static const Kernel KERNEL_VELOCITY = {&STOKES, LAYER_VALUE}, KERNEL_TRACTION = {&STOKES, LAYER_FLUX};

#endif
