/* A problem with its surfaces, and the vector of controls that changes them:
 *
 *     flow       the amplitudes of the controlled flows, in file order, knot by knot
 *     spheroid   for each drop R, a and three Euler angles, of the ellipsoid with axes (R, R, a R)
 *     shape      for each drop the z(n, m), n < degree, of a radial displacement
 *                sum of z(n, m) Y(n, m) / (1 + n) from the base surface (optimize/radial.h)
 */
#ifndef OPTIMIZE_DESIGN_H
#define OPTIMIZE_DESIGN_H

#include "evolve/problem.h"
#include "optimize/options.h"
#include "surface/surface.h"

typedef struct {
    Problem *problem; /* borrowed; setting the controls changes its amplitudes */
    ControlKind kind;
    Sphere *sphere;
    double *base;  /* [drop][3][modes]: the surfaces as first given */
    double *modes; /* [drop][3][modes]: the surfaces at the current controls */
    size_t count;
    double *control, *lower, *upper; /* [count] */
} Design;

size_t design_control_count(const Problem *problem, ControlKind kind);

/* Takes the first controls from the problem and a copy of `base`, and, if volume is a cost, gives each
 * target without a volume that of its base surface. Fails if a drop that `kind` treats as a spheroid is none;
 * the design needs releasing either way. */
Status design_create(Problem *problem, ControlKind kind, const double *base, Design *design);
void design_release(Design *design);

/* Copies control[count] in, and updates the amplitudes or the surfaces. */
void design_set(Design *design, const double *control);

/* The current surfaces, for surfaces_destroy to free. */
Surface *design_surfaces(const Design *design);

/* Fails with STATUS_BAD_INPUT, naming the drops, if a surface is not sound or two drops overlap. */
Status design_check(const Design *design);

/* A new array: the gradient in the surfaces' harmonics, [drop][3][modes], from the shape gradient
 * shape[drop][nodes]. It is the expansion of G n J. */
double *design_mode_gradient(const Design *design, const double *shape);

/* gradient[count] of a static problem, from the arrays of an InstantAdjoint. */
void design_static_gradient(const Design *design, const double *shape, const double *sensitivity,
                            double *gradient);

/* Adds one step's share to gradient[count] of an unsteady problem: the effort term, and the
 * sensitivity[stage][flow] from adjoint_retreat over the step from time `from` to `to`. */
void design_add_step_gradient(const Design *design, double from, double to, const double *sensitivity,
                              double *gradient);

#endif
