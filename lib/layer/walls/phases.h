/* The vector loop of layer/walls/slit_waves.h. */
#ifndef LAYER_WALLS_PHASES_H
#define LAYER_WALLS_PHASES_H

#include "base/isa.h"
#include <stddef.h>

/* phases[wave][2][count] = cos and sin of 2 pi turns[wave][2] . offsets[2][count]. The count is a multiple of
 * WIDEST_VECTOR. */
typedef void WavePhases(size_t waves, const double *turns, size_t count, const double *offsets,
                        double *phases);
ISA_DECLARE(WavePhases, wave_phases);

#endif
