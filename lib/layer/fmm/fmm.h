/* The fast multipole method: see share/doc/scaling.md. */
#ifndef LAYER_FMM_FMM_H
#define LAYER_FMM_FMM_H

#include "layer/summation.h"

extern const Summation fmm_summation;

#endif
