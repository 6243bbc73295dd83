/* Everything that defines a simulation and its cost, except the shapes of the drops. */
#ifndef MODEL_PROBLEM_H
#define MODEL_PROBLEM_H

#include "cost/measurement.h"
#include "cost/terms.h"
#include "domain/domain.h"
#include "layer/options.h"
#include "model/parameter.h"
#include "physics/viscosity.h"
#include "sphere/filter.h"

typedef enum { TANGENTIAL_AFFINE, TANGENTIAL_MATERIAL, TANGENTIAL_PASSIVE } Tangential;
typedef enum { TIME_RK4, TIME_SSPRK2 } TimeMethod;

typedef struct {
    double start, end; /* both 0 in a static problem */
    double output;     /* the interval between the stored times; 0 to store every step */
    double tolerance;
    bool tolerance_stated;

    bool fixed;     /* otherwise the steps follow the tolerance, and the rest is unused */
    double step;    /* the longest step; 0 to take it from `courant`, or if that is 0 too, from the case */
    double courant; /* the step over the largest grid spacing */
    TimeMethod method;
} TimeOptions;

typedef struct {
    int degree;     /* as the case states it, or the one that an automatic degree starts from */
    bool automatic; /* the degree follows the accuracy */
    double accuracy;
    bool accuracy_stated;
} ResolutionOptions;

typedef struct {
    int degree; /* of the design's surfaces */
    ResolutionOptions resolution;
    size_t drops;
    char **names;     /* [drops], for messages */
    Fluid *fluids;    /* [drops] */
    Target *targets;  /* [drops] */
    double viscosity; /* of the outer fluid. The model works in stresses over it, so it scales only those that
                         are stored */
    size_t effect_count, field_count;
    const Effect *effects[MAX_EFFECTS]; /* those that act on any drop */
    const Effect *fields[MAX_EFFECTS];  /* those of them that have a field */
    double *first_fields;               /* [field][drop][nodes] at the start, on the design's grid */
    bool has_tangential_jump;           /* in the forward flow or the adjoint */
    FarField far_field;
    Domain domain;
    LayerOptions layer;
    Tangential tangential;
    Filter filter;
    TimeOptions time;
    CostOptions cost;
    size_t parameter_count;
    Parameter *parameters;
    size_t measurement_count;
    Measurement *measurements; /* in the order of time, and all within the run */
} Problem;

static inline bool problem_is_unsteady(const Problem *problem) {
    return problem->time.end > 0;
}

/* Whether any drop has a neighbour, be it a drop, an image or a boundary. */
static inline bool problem_has_gaps(const Problem *problem) {
    return problem->drops > 1 || problem->domain.boundary_count > 0 ||
           lattice_exists(&problem->domain.lattice);
}

static inline bool problem_has_effect(const Problem *problem, const Effect *effect) {
    for (size_t i = 0; i < problem->effect_count; i++)
        if (problem->effects[i] == effect) return true;
    return false;
}

/* The rows of an array [field][drop][...]. */
static inline size_t problem_field_rows(const Problem *problem) {
    return problem->field_count * problem->drops;
}

/* The numbers by which the adjoint differentiates the cost at each instant: the amplitude of each flow, then
 * each parameter. */
static inline size_t problem_channels(const Problem *problem) {
    return problem->far_field.count + problem->parameter_count;
}

/* NULL stands for any centre. */
static inline bool problem_varies(const Problem *problem, const Property *property) {
    for (size_t i = 0; i < problem->parameter_count; i++)
        if (problem->parameters[i].property == property) return true;
    return false;
}

/* Whether the adjoint needs more of the inner traction than the density gives. */
static inline bool problem_needs_traction(const Problem *problem) {
    return problem->has_tangential_jump || problem_varies(problem, viscosity_effect.properties);
}

/* What the singular quadrature must reach for a relative error of `accuracy` in the drops' motion. A viscous
 * drop deforms lambda times slower than the flow that it nearly cancels, so it needs as many more digits. An
 * automatic degree leaves most of the accuracy to the density. */
static inline double quadrature_accuracy(const Problem *problem, double accuracy) {
    double ratio = 10;
    for (size_t drop = 0; drop < problem->drops; drop++)
        ratio = fmax(ratio, problem->fluids[drop].viscosity_ratio);
    return fmax((problem->resolution.automatic ? 2 : 10) * accuracy / ratio, 1e-14);
}

static inline double problem_duration(const Problem *problem) {
    return problem->time.end - problem->time.start;
}

/* The part of the run that has passed, as the far field takes it; and back. */
static inline double problem_phase(const Problem *problem, double time) {
    return problem_is_unsteady(problem) ? (time - problem->time.start) / problem_duration(problem) : 0;
}

static inline double problem_time(const Problem *problem, double phase) {
    return phase == 1 ? problem->time.end : problem->time.start + phase * problem_duration(problem);
}

#endif
