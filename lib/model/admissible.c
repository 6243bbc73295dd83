#include "model/admissible.h"

#include <stdio.h>

#include "base/report.h"
#include "domain/box/carry.h"
#include "model/carried.h"
#include "model/model.h"
#include "stokes/far_check.h"

void gap_name_sides(const Problem *problem, const Gap *gap, char words[GAP_WORDS]) {
    const char *first = problem->names[gap->drops[0]];
    if (gap->boundary)
        snprintf(words, GAP_WORDS, "drop '%s' and %s", first, gap->boundary->name);
    else if (gap->drops[0] == gap->drops[1])
        snprintf(words, GAP_WORDS, "drop '%s' and its own periodic image", first);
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
    double center[3], axes[3];
    domain_fit(&problem->domain, &surfaces[gap.drops[0]], center, axes);
    return FAIL(STATUS_BAD_INPUT,
                "%s overlap or touch: the drop must lie wholly %s; one of its volume would fit with center = "
                "%.4g, %.4g, %.4g and axes = %.4g, %.4g, %.4g",
                sides, gap.boundary->fluid, center[0], center[1], center[2], axes[0], axes[1], axes[2]);
}

static Status blame(const Flow *flow) {
    return FAIL(STATUS_BAD_INPUT, "the %s '%s' (%s) %s", flow->effect ? "field" : "flow", flow->name,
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

/* Each property stays in its own range when it varies, but an effect may limit them together. */
static Status check_effects(const Problem *problem, size_t index, const Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    Drop drop;
    problem_describe_drop(problem, index, surface, &drop);
    for (Site *site = drop.sites; site < drop.sites + drop.count; site++) {
        if (site->effect->admits && site->effect->admits(site->values, ~0U, &(size_t){0}) != STATUS_OK)
            return FAIL(STATUS_BAD_INPUT, "drop '%s': %s", drop.name, failure_message());
        if (site->effect->field) site->field.value = problem->first_fields + nodes * site->row;
    }
    for (size_t field = 0; field < problem->field_count; field++) {
        const Effect *effect = problem->fields[field];
        const double *values = problem->first_fields + nodes * (field * problem->drops + index);
        for (size_t i = 0; i < nodes && !drop_site(&drop, effect); i++)
            if (values[i] != 0)
                return FAIL(STATUS_BAD_INPUT, "the %s on drop '%s' reaches %.4g, but the drop has no %s",
                            effect->field->name, drop.name, values[i], effect->name);
    }
    return drop_check(&drop, CHECK_INPUT);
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

static Status check_lattice(const Problem *problem, const Flow *flow) {
    if (!lattice_exists(&problem->domain.lattice) || !problem_is_unsteady(problem)) return STATUS_OK;
    double gradient[9], first[9];
    unit_gradient(flow, gradient);
    first_gradient(&problem->far_field, first);
    return lattice_follows(&problem->domain.lattice, gradient, first);
}

Status problem_admits(const Problem *problem, const Surface *surfaces) {
    const FarField *far_field = &problem->far_field;
    for (size_t drop = 0; drop < problem->drops; drop++)
        if (!surface_is_sound(&surfaces[drop]) && model_unsound(problem, drop) != STATUS_OK)
            return STATUS_BAD_INPUT;
    TRY(check_gap(problem, surfaces));
    if (problem_resolves(problem, surfaces) != STATUS_OK) return STATUS_BAD_INPUT;
    for (size_t drop = 0; drop < problem->drops; drop++) TRY(check_effects(problem, drop, &surfaces[drop]));
    for (size_t drop = 0; drop < problem->drops; drop++)
        TRY(check_flows_on_drop(far_field, &surfaces[drop], problem->names[drop]));
    for (size_t i = 0; i < far_field->count; i++)
        if (flow_check_in_domain(&far_field->flows[i], surfaces, &problem->domain) != STATUS_OK ||
            check_lattice(problem, &far_field->flows[i]) != STATUS_OK)
            return blame(&far_field->flows[i]);
    return STATUS_OK;
}
