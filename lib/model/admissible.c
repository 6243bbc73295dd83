#include "model/admissible.h"

#include <stdio.h>

#include "base/report.h"
#include "model/model.h"
#include "model/surfactant.h"
#include "stokes/far_check.h"

void gap_name_sides(const Problem *problem, const Gap *gap, char words[GAP_WORDS]) {
    const char *first = problem->names[gap->drops[0]];
    if (gap->boundary)
        snprintf(words, GAP_WORDS, "drop '%s' and %s", first, gap->boundary->name);
    else
        snprintf(words, GAP_WORDS, "drops '%s' and '%s'", first, problem->names[gap->drops[1]]);
}

static Status check_gap(const Problem *problem, const Surface *surfaces) {
    const Gap gap = narrowest_gap(&problem->domain, surfaces, problem->drops);
    if (gap.distance > 0) return STATUS_OK;
    char sides[GAP_WORDS];
    gap_name_sides(problem, &gap, sides);
    if (!gap.boundary)
        return FAIL(STATUS_BAD_INPUT, "%s overlap or touch: move them apart, or make them smaller", sides);
    return FAIL(STATUS_BAD_INPUT, "%s overlap or touch: the drop must lie wholly %s", sides,
                gap.boundary->fluid);
}

static Status blame(const Flow *flow) {
    return FAIL(STATUS_BAD_INPUT, "the %s '%s' (%s) %s", flow_is_tension(flow) ? "field" : "flow", flow->name,
                flow->origin, failure_message());
}

static Status check_flows_on_drop(const FarField *far_field, const Surface *surface, const char *name) {
    const Flow *flow = NULL;
    const Singularity near = far_field_singularity(far_field, surface, &flow);
    if (near.distance < NEAREST_SINGULARITY) {
        const Vec3 at = near.point;
        failure_record("has a singularity at (%.4g, %.4g, %.4g), %s drop '%s'; move one of them", at.x, at.y,
                       at.z, near.distance < 0 ? "inside" : "within a tenth of a radius of", name);
        return blame(flow);
    }
    for (flow = far_field->flows; flow < far_field->flows + far_field->count; flow++) {
        if (flow_check_on_drop(flow, surface) == STATUS_OK) continue;
        failure_record("%s, on drop '%s'", failure_message(), name);
        return blame(flow);
    }
    return STATUS_OK;
}

/* The ripples of an earlier run may take it a little below zero. */
static Status check_concentration(const Problem *problem, size_t drop, size_t nodes) {
    const Surfactant *surfactant = &problem->fluids[drop].surfactant;
    const double ripple = -0.05;
    for (const double *value = problem->concentration + nodes * drop;
         value < problem->concentration + nodes * (drop + 1); value++) {
        const char *fault =
            surfactant->law == SURFACTANT_NONE && *value != 0 ? "but the drop has no surfactant"
            : *value < ripple                                 ? "which is negative"
            : surfactant_filling(surfactant, *value) >= 1     ? "which fills up the surface at this coverage"
                                                              : NULL;
        if (fault)
            return FAIL(STATUS_BAD_INPUT, "the concentration on drop '%s' reaches %.4g, %s",
                        problem->names[drop], *value, fault);
    }
    return STATUS_OK;
}

/* Each of the two stays in its own range when they vary, but Langmuir's law limits them together. */
static Status check_law(const Problem *problem, size_t drop) {
    const Surfactant *surfactant = &problem->fluids[drop].surfactant;
    if (surfactant->law == SURFACTANT_NONE || surfactant->elasticity < surfactant_most_elasticity(surfactant))
        return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the elasticity and the coverage leave drop '%s' no tension at the first concentration",
                problem->names[drop]);
}

void problem_warn_of_targets(const Problem *problem, const Surface *surfaces) {
    const double other_volume = 0.02, wild_swing = 0.2;
    for (size_t drop = 0; problem_is_unsteady(problem) && drop < problem->drops; drop++) {
        const Target *target = &problem->targets[drop];
        double time = 0;
        const double swing = target->path ? path_overshoot(target->path, &time) : 0;
        if (swing > wild_swing)
            report_warning("near t = %.3g the spline through the path of drop '%s' overshoots its rows by "
                           "%.3g times their extent; set interpolation = linear, or add rows",
                           time, problem->names[drop], swing);
        if (target->outline && fabs(target->outline->volume / surfaces[drop].volume - 1) > other_volume)
            report_warning(
                "the target_shape of drop '%s' has %.3g times its volume, which no flow can change",
                problem->names[drop], target->outline->volume / surfaces[drop].volume);
    }
}

Status problem_admits(const Problem *problem, const Surface *surfaces) {
    const FarField *far_field = &problem->far_field;
    for (size_t drop = 0; drop < problem->drops; drop++)
        if (!surface_is_sound(&surfaces[drop]) && model_unsound(problem, drop) != STATUS_OK)
            return STATUS_BAD_INPUT;
    TRY(check_gap(problem, surfaces));
    for (size_t drop = 0; drop < problem->drops; drop++) TRY(check_law(problem, drop));
    for (size_t drop = 0; problem->concentration && drop < problem->drops; drop++)
        TRY(check_concentration(problem, drop, surfaces->sphere->nodes));
    for (size_t drop = 0; drop < problem->drops; drop++)
        TRY(check_flows_on_drop(far_field, &surfaces[drop], problem->names[drop]));
    for (size_t i = 0; i < far_field->count; i++)
        if (flow_check_in_domain(&far_field->flows[i], surfaces, &problem->domain) != STATUS_OK)
            return blame(&far_field->flows[i]);
    return STATUS_OK;
}
