#include "store/axes.h"

#include "model/state.h"
#include "store/steps.h"

Axes problem_axes(const Problem *problem, int degree) {
    const Layout record = layout_of_record(problem, degree);
    const size_t rings = (size_t)degree + 1;
    return (Axes){.length = {[AXIS_DROP] = problem->drops,
                             [AXIS_THETA] = rings,
                             [AXIS_PHI] = 2 * rings,
                             [AXIS_XYZ] = 3,
                             [AXIS_XYZ2] = 3,
                             [AXIS_MODE] = mode_count(degree),
                             [AXIS_FLOW] = problem->far_field.count,
                             [AXIS_FIELD] = record.size / layout_field_size(&record, FIELD_POSITION),
                             [AXIS_STAGE] = scheme_of(problem->time.method)->stages}};
}
