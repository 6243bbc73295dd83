/* A resolved case: its release, and the names of its controls. */
#include <stdlib.h>

#include "base/memory.h"
#include "io/case/case.h"
#include "optimize/design.h"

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

static size_t controls_of_a_flow(const Flow *flow) {
    return flow->control ? flow->knots : 0;
}

size_t setup_control_count(const Setup *setup) {
    return design_control_count(&setup->problem, setup->optimize.control);
}

char *setup_control_name(const Setup *setup, size_t control) {
    if (setup->optimize.control != CONTROL_FLOW) {
        const size_t each = setup_control_count(setup) / setup->problem.drops;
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
