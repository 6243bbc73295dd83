/* A resolved case: its release, and the names of its controls. */
#include <stdlib.h>

#include "base/memory.h"
#include "io/case/case.h"

static const char *const SPHEROID_CONTROLS[] = {"radius", "aspect", "angle_z", "angle_y", "angle_x"};

void setup_release(Setup *setup) {
    Problem *problem = &setup->problem;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        free(problem->names[drop]);
        path_destroy(problem->targets[drop].path);
    }
    for (size_t flow = 0; flow < problem->far_field.count; flow++) free(setup->flow_names[flow]);
    far_field_release(&problem->far_field);
    free(problem->names);
    free(problem->fluids);
    free(problem->targets);
    free(setup->ellipsoids);
    free(setup->flow_names);
    *setup = (Setup){0};
}

static size_t controls_of_a_drop(const Setup *setup) {
    const size_t degree = (size_t)setup->problem.degree;
    return setup->optimize.control == CONTROL_SPHEROID ? COUNT_OF(SPHEROID_CONTROLS) : degree * degree;
}

static size_t controls_of_a_flow(const Flow *flow) {
    return flow->control ? flow->knots : 0;
}

size_t setup_control_count(const Setup *setup) {
    if (setup->optimize.control != CONTROL_FLOW) return setup->problem.drops * controls_of_a_drop(setup);
    const FarField *far_field = &setup->problem.far_field;
    size_t count = 0;
    for (size_t flow = 0; flow < far_field->count; flow++)
        count += controls_of_a_flow(&far_field->flows[flow]);
    return count;
}

char *setup_control_name(const Setup *setup, size_t control) {
    if (setup->optimize.control != CONTROL_FLOW) {
        const size_t each = controls_of_a_drop(setup);
        const char *drop = setup->problem.names[control / each];
        return setup->optimize.control == CONTROL_SHAPE
                   ? memory_format("%s.mode[%zu]", drop, control % each)
                   : memory_format("%s.%s", drop, SPHEROID_CONTROLS[control % each]);
    }
    const Flow *flows = setup->problem.far_field.flows;
    size_t flow = 0;
    for (; control >= controls_of_a_flow(&flows[flow]); flow++) control -= controls_of_a_flow(&flows[flow]);
    const char *name = setup->flow_names[flow];
    return flows[flow].knots == 1 ? memory_format("%s", name) : memory_format("%s[%zu]", name, control);
}
