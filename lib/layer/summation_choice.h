/* Which summation serves a layout. */
#ifndef LAYER_SUMMATION_CHOICE_H
#define LAYER_SUMMATION_CHOICE_H

#include "layer/summation.h"

/* SUMMATION_AUTO is settled by a fixed rule on the sizes and the tolerance, never by timing. */
const Summation *summation_choose(SummationKind kind, const SumLayout *layout);

#endif
