/* A kind of control: numbers that the optimiser may change, and what they do to a problem or its surfaces. */
#ifndef OPTIMIZE_CONTROL_H
#define OPTIMIZE_CONTROL_H

#include "model/problem.h"
#include "surface/surface.h"

/* What the controls act on. */
typedef struct {
    Problem *problem;
    const Sphere *sphere;
    const double *base; /* [drop][3][modes]: the surfaces as first given */
    double *modes;      /* [drop][3][modes]: the surfaces at the current controls */
} Subject;

/* The derivatives of the cost by all that a control can change. */
typedef struct {
    const double *by_knot;      /* the knots of all the flows, in file order */
    const double *by_parameter; /* [parameter_count] */
    const double *by_mode; /* [drop][3][modes], of the first surfaces; NULL unless the problem is static */
} Derivatives;

/* Below, the arrays hold this kind's own controls. */
typedef struct {
    size_t (*count)(const Problem *problem);
    /* A new string. */
    char *(*name)(const Problem *problem, size_t index);
    /* Sets the first values and the bounds, which start as 0 and infinite. May be NULL. */
    Status (*start)(const Subject *subject, double *value, double *lower, double *upper);
    void (*apply)(const Subject *subject, const double *value);
    /* The chain rule. */
    void (*gradient)(const Subject *subject, const double *value, const Derivatives *derivatives,
                     double *gradient);
    /* Sets the natural size of each: the change that makes a difference of about one radius, or one unit of
     * speed, to these surfaces. */
    void (*scale)(const Problem *problem, const Surface *surfaces, double *scale);
    /* The longest step that it is wise to take from values of this norm. Both are in those sizes. */
    double (*longest_step)(double norm);

    /* NULL if it never does. A design may have only one kind that does. */
    bool (*moves_surfaces)(const Problem *problem);
    bool checked_by_bumps; /* it spans every normal displacement, so the shape gradient itself is checked */
} Control;

/* Each is described at the head of its own file. */
extern const Control amplitude_control, parameter_control, spheroid_control, radial_control;

/* The amplitude at which a flow would carry the surfaces to their targets, or by a radius, in the unit of
 * time. */
double amplitude_size(const Problem *problem, const Surface *surfaces, const Flow *flow);

static inline bool control_always(const Problem *problem) {
    (void)problem;
    return true;
}

#endif
