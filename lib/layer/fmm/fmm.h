/* The fast multipole method: see share/doc/scaling.md. Where the strengths cancel almost wholly, the
 * tolerance is relative to the sum that strengths of the same size and random signs would give. */
#ifndef LAYER_FMM_FMM_H
#define LAYER_FMM_FMM_H

#include "layer/summation.h"

extern const Summation fmm_summation;

#endif
