#include "layer/summation.h"

#include "layer/fmm/fmm.h"

const Summation *summation_choose(SummationKind kind, const SumLayout *layout) {
    if (kind == SUMMATION_AUTO) kind = layout->sources.groups >= 27 ? SUMMATION_FMM : SUMMATION_DIRECT;
    return kind == SUMMATION_FMM ? &fmm_summation : &direct_summation;
}
