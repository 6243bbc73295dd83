#include "model/estimator.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/report.h"
#include "model/scales.h"
#include "physics/transport.h"

/* The automatic degrees. Each costs two to four times the one before, and every change restarts the stepper.
 */
static const int DEGREES[] = {6, 8, 12, 16, 20, 24, 32, 40, 48, 56, 64};

/* Parts of the accuracy: the degree rises a step before that is lost, and falls only when it will not soon
 * rise again. A fall that is undone while on trial is not tried again until the run has taken several times
 * its steps so far, so few are wasted however long it is. */
static const double RISE_ABOVE = 0.7, FALL_BELOW = 0.15;
enum { HOLD_AFTER_RISE = 12, TRIAL = 50, PATIENCE = 3 };

static int degree_above(int degree) {
    for (size_t i = 0; i < COUNT_OF(DEGREES); i++)
        if (DEGREES[i] > degree) return DEGREES[i];
    return degree;
}

static int degree_below(int degree) {
    for (size_t i = COUNT_OF(DEGREES); i-- > 0;)
        if (DEGREES[i] < degree) return DEGREES[i];
    return degree;
}

int estimator_degree_from(double least) {
    int degree = DEGREES[0];
    while (degree < least && degree_above(degree) > degree) degree = degree_above(degree);
    return degree;
}

Estimator estimator_create(const Problem *problem) {
    return (Estimator){.problem = problem,
                       .memory = NEW(EstimateMemory, problem->drops),
                       .estimate = NEW(double, problem->drops)};
}

void estimator_release(Estimator *estimator) {
    FREE(estimator->memory, estimator->estimate);
    *estimator = (Estimator){0};
}

/* How many times the accuracy the density's part of a drop's estimate may be. In a film between moving drops
 * it is short waves at the rim. Tension damps those, so they move the surface not for as long as the film
 * lasts, but for the time of their decay, and the shape's own tail shows what they leave. The limit keeps a
 * film resolved. */
static double allowance(const Problem *problem, const Surface *surface, size_t drop, double closeness) {
    if (closeness == 0) return 1;
    Drop described;
    problem_describe_drop(problem, drop, surface, &described);
    const double most = 50, lasts = fmin(problem_duration(problem), 1 / strain_rate(problem, &described));
    return 1 + closeness * fmin(drop_elastic_stiffness(&described) * lasts, most);
}

/* The effects' fields count like the shape: by their tails, now and at the lower degree. */
static void add_field_errors(const Model *model, int lower_degree, ErrorParts *parts) {
    const Sphere *sphere = model->solver.sphere;
    const size_t drops = model->problem->drops;
    SCOPED double *modes = SCRATCH(double, sphere->modes), *if_lower = NEW(double, drops);
    for (size_t index = model->own.first; index < model->own.end; index++) {
        const Drop *drop = &model->drops[index];
        for (const Site *site = drop->sites; site < drop->sites + drop->count; site++) {
            if (!site->effect->field) continue;
            sphere_analyze(sphere, 1, site->field.value, modes);
            if_lower[index] = fmax(if_lower[index], field_tail(site, modes, lower_degree - 2));
        }
    }
    ranks_share(drops, 1, if_lower);
    for (size_t drop = 0; drop < drops; drop++) {
        parts[drop].shape += model->reports[drop].tail;
        parts[drop].shape_if_lower += if_lower[drop];
    }
}

void estimator_measure(Estimator *estimator, const Model *model) {
    const size_t drops = estimator->problem->drops;
    const int degree = model->solver.sphere->degree;
    for (size_t drop = 0; estimator->degree != 0 && degree != estimator->degree && drop < drops; drop++)
        estimator->memory[drop] = (EstimateMemory){.top_speed = estimator->memory[drop].top_speed};
    estimator->degree = degree;

    ErrorParts *parts = NEW(ErrorParts, drops), *largest = &estimator->largest;
    estimate_errors(&model->solver, &model->forcing, model->density, model->velocity, degree_below(degree),
                    estimator->memory, parts);
    if (model->problem->field_count > 0) add_field_errors(model, degree_below(degree), parts);
    *largest = (ErrorParts){0};
    estimator->worst = 0;
    estimator->total = estimator->if_lower = 0;
    for (size_t drop = 0; drop < drops; drop++) {
        estimator->estimate[drop] = error_total(&parts[drop]);
        if (estimator->estimate[drop] > estimator->estimate[estimator->worst]) estimator->worst = drop;
        const double allowed =
            allowance(estimator->problem, &model->solver.surfaces[drop], drop, parts[drop].closeness);
        estimator->total = fmax(estimator->total,
                                parts[drop].density / allowed + parts[drop].shape + parts[drop].quadrature);
        largest->density = fmax(largest->density, parts[drop].density / allowed);
        largest->shape = fmax(largest->shape, parts[drop].shape);
        largest->quadrature = fmax(largest->quadrature, parts[drop].quadrature);
        estimator->if_lower =
            fmax(estimator->if_lower, parts[drop].density_if_lower / allowed + parts[drop].shape_if_lower);
    }
    free(parts);
}

static const char *advice(const Estimator *estimator) {
    const Problem *problem = estimator->problem;
    if (estimator->largest.quadrature > 2 * (estimator->largest.density + estimator->largest.shape))
        return problem->layer.quadrature == QUADRATURE_QBX
                   ? "the quadrature is too coarse, so raise qbx.elements or the orders in [qbx]"
                   : "the quadrature is too coarse, so lower surface.accuracy or raise surface.degree";
    /* On a stiff drop the steps' errors in the shortest waves show in the velocity. */
    const double loose_steps = 2e-5;
    if (problem_is_unsteady(problem) && !problem->time.fixed && problem->time.tolerance > loose_steps)
        return "raise surface.degree, and tighten time.tolerance";
    if (!problem->resolution.automatic) return "raise surface.degree, or set it to auto";
    return degree_above(estimator->degree) == estimator->degree
               ? "auto goes no higher, so raise surface.degree by hand"
               : "lower surface.accuracy, or raise surface.degree by hand";
}

void estimator_warn(Estimator *estimator, const char *what, double time) {
    const Problem *problem = estimator->problem;
    const ResolutionOptions *options = &problem->resolution;
    /* The estimate is no sharper than a factor of 2. */
    const bool missed =
        (options->automatic || options->accuracy_stated) && estimator->total > 2 * options->accuracy;
    /* An automatic degree answers for the motion, which at a film is better than the velocity. */
    const double worst = estimator->estimate[estimator->worst],
                 judged = options->automatic ? fmax(estimator->total, worst / 10) : worst;
    if (estimator->warned || !(missed || judged > ERROR_WARNING)) return;
    estimator->warned = true;
    char when[40] = "";
    if (problem_is_unsteady(problem)) snprintf(when, sizeof when, "at t = %.6g ", time);
    report_warning("%sthe %s of drop '%s' has an estimated error of %.2g at degree %d: %s", when, what,
                   problem->names[estimator->worst], worst, estimator->degree, advice(estimator));
}

static bool is_too_coarse(const Estimator *estimator) {
    return estimator->largest.density + estimator->largest.shape >
           RISE_ABOVE * estimator->problem->resolution.accuracy;
}

bool estimator_can_rise(const Estimator *estimator) {
    return estimator->problem->resolution.automatic && is_too_coarse(estimator) &&
           degree_above(estimator->degree) > estimator->degree;
}

int estimator_degree(Estimator *estimator, size_t steps) {
    const ResolutionOptions *options = &estimator->problem->resolution;
    if (!options->automatic) return estimator->degree;
    if (is_too_coarse(estimator)) {
        estimator->hold =
            (int)fmax(HOLD_AFTER_RISE, estimator->hold < 0 ? PATIENCE * (double)steps : estimator->hold);
        return degree_above(estimator->degree);
    }
    if (estimator->hold != 0) estimator->hold += estimator->hold > 0 ? -1 : 1;
    if (estimator->hold > 0 || estimator->if_lower >= FALL_BELOW * options->accuracy)
        return estimator->degree;
    if (degree_below(estimator->degree) < estimator->degree) estimator->hold = -TRIAL;
    return degree_below(estimator->degree);
}

static bool holds_surfaces(const Problem *problem, const double *modes, int degree) {
    const size_t count = mode_count(problem->degree), kept = mode_count(degree);
    for (size_t drop = 0; drop < problem->drops; drop++) {
        double size = 0, rest = 0;
        for (size_t k = 0; k < 3; k++, modes += count) {
            size = hypot(size, dense_norm(3, modes + 1));
            rest = hypot(rest, dense_norm(count - kept, modes + kept));
        }
        /* What is cut at the start stays lost, and its curvature is degree^2 times as large. */
        if (rest * degree * degree > problem->resolution.accuracy * size) return false;
    }
    return true;
}

int estimator_first_degree(const Problem *problem, const double *modes) {
    if (!problem->resolution.automatic) return problem->degree;
    for (size_t i = 1; i < COUNT_OF(DEGREES) && DEGREES[i] < problem->degree; i++)
        if (holds_surfaces(problem, modes, DEGREES[i])) return DEGREES[i];
    return problem->degree;
}
