/* A problem with its surfaces, and the vector of controls that changes them. The vector is a block for each
 * kind of control that is in use, in the order of ControlKind. */
#ifndef OPTIMIZE_DESIGN_H
#define OPTIMIZE_DESIGN_H

#include "optimize/control.h"
#include "optimize/options.h"

typedef struct {
    const Control *kind;
    size_t first, count;
} ControlBlock;

typedef struct {
    Problem *problem; /* borrowed; setting the controls changes it */
    Sphere *sphere;
    double *base;   /* [drop][3][modes]: the surfaces as first given */
    double *modes;  /* [drop][3][modes]: the surfaces at the current controls */
    double *fields; /* [field][drop][nodes]: the effects' at the start, which the problem borrows */
    size_t block_count;
    ControlBlock blocks[CONTROL_KINDS];
    bool moves_surfaces;
    size_t count;
    double *control, *lower, *upper; /* [count] */
} Design;

size_t design_control_count(const Problem *problem, ControlSet kinds);
/* Whether the surfaces follow from these controls. */
bool design_moves_surfaces(const Problem *problem, ControlSet kinds);

/* Takes the first controls from the problem and a copy of `base`, and gives each target without a volume,
 * each measured length its unit and each automatic weight its value, from the base surfaces. Each field
 * starts at its first value. Fails if the controls cannot describe them; the design needs releasing either
 * way. */
Status design_create(Problem *problem, ControlSet kinds, const double *base, Design *design);
void design_release(Design *design);
/* For a copy of its problem, which it borrows. */
Design design_copy(const Design *design, Problem *problem);

/* Goes over to another degree, with the same controls. A `base` that is not NULL replaces its own. */
void design_regrid(Design *design, int degree, const double *base);

/* A new string. */
char *design_control_name(const Design *design, size_t control);

/* Copies control[count] in, and updates the amplitudes or the surfaces. */
void design_set(Design *design, const double *control);

static inline bool design_is_on_bound(const Design *design, size_t k) {
    return design->control[k] == design->lower[k] || design->control[k] == design->upper[k];
}

/* Fails unless each field has one value all over each drop. */
Status design_check_uniform(const Design *design);

/* The current surfaces, for surfaces_destroy to free. */
Surface *design_surfaces(const Design *design);

/* Sets scale[count], the natural size of each control, and returns that of the cost: what it would be if each
 * drop missed its targets by its radius. Both follow the case's units, as the controls and the cost do. */
double design_scales(const Design *design, double *scale);

/* For the current surfaces: as problem_admits; and as problem_warn_of_targets and weights_warn. */
Status design_check(const Design *design);
void design_warn(const Design *design);

/* A new array: the gradient in the surfaces' harmonics, [drop][3][modes], from
 * shape_gradient[drop][nodes]. It is the expansion of that times n W. */
double *design_mode_gradient(const Design *design, const double *shape_gradient);

/* gradient[count], by the chain rule. */
void design_gradient(const Design *design, const Derivatives *derivatives, double *gradient);

/* The same for a static problem, from the arrays of an InstantAdjoint. */
void design_static_gradient(const Design *design, const double *shape_gradient, const double *sensitivity,
                            double *gradient);

#endif
