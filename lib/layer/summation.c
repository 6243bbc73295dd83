#include "layer/summation.h"

const Summation *summation_choose(SummationKind kind, const SumLayout *layout) {
    (void)kind;
    (void)layout;
    return &direct_summation;
}
