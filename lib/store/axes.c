#include "store/axes.h"

#include "model/state.h"
#include "store/steps.h"

Axes problem_axes(const Problem *problem, int degree) {
    const Layout record = layout_of_record(problem, degree);
    Axes axes = {.length = {[AXIS_DROP] = problem->drops,

                            [AXIS_XYZ] = 3,
                            [AXIS_XYZ2] = 3,
                            [AXIS_EDGE] = 3,

                            [AXIS_FLOW] = problem->far_field.count,
                            [AXIS_PARAMETER] = problem->parameter_count,
                            [AXIS_MEASUREMENT] = problem->measurement_count,
                            [AXIS_FIELD] = record.size / layout_field_size(&record, FIELD_POSITION),
                            [AXIS_STAGE] = problem->time.fixed ? scheme_of(problem->time.method)->stages : 1},
                 .modes_may_grow = problem->resolution.automatic};
    axes_set_degree(&axes, degree);
    return axes;
}
