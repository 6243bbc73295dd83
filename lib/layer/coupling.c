#include "layer/coupling.h"

#include <stdlib.h>

#include "base/memory.h"
#include "layer/summation_choice.h"

struct Coupling {
    SumLayout layout;
    const Summation *summation;
    void *plan;
    NearPlan *near;
};

Coupling *coupling_create(const SumLayout *layout, NearRules *rules, const Surface *surfaces) {
    Coupling *coupling = NEW(Coupling, 1);
    coupling->layout = *layout;
    coupling->summation = summation_choose(layout->summation, layout);
    coupling->plan = coupling->summation->plan(&coupling->layout);
    coupling->near = near_plan_create(rules, surfaces, &coupling->layout);
    return coupling;
}

void coupling_destroy(Coupling *coupling) {
    if (!coupling) return;
    near_plan_destroy(coupling->near);
    coupling->summation->destroy(coupling->plan);
    free(coupling);
}

void coupling_add(const Coupling *coupling, Kernel kernel, const double *density, const double *strength,
                  double *result) {
    coupling->summation->apply(coupling->plan, kernel, strength, result);
    near_correct(coupling->near, kernel, density, strength, result);
}
