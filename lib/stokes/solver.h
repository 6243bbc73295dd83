/* The flow about a set of drops, as u = u_far + integral of G q dS. Any jump in traction,
 * f+ - lambda f- = jump, gives the equation for the density q:
 *
 *     (1 + lambda)/2 q + (1 - lambda) K q = jump - (1 - lambda) f_far.
 *
 * A constant times n added to a drop's jump changes nothing but its inner pressure. The solver uses that
 * freedom, so q is the solution only up to a constant times n on each drop. */
#ifndef STOKES_SOLVER_H
#define STOKES_SOLVER_H

#include "domain/neighbours.h"
#include "layer/layer.h"
#include "stokes/far_field.h"
#include "stokes/fluid.h"
#include "stokes/guess.h"

enum { ROUGH_LAYERS = 2 };

typedef struct {
    Sphere *sphere;
    size_t drops;
    const Fluid *fluids; /* [drops], borrowed */
    double tolerance;
    Domain domain;         /* a copy, which borrows all but its lattice */
    Surface *surfaces;     /* [drops] */
    Neighbours neighbours; /* of those, for as long as they are sound */
    Layer *layer;
    Layer *for_velocity; /* the same, unless that alone can be summed in single precision */
    size_t rough_count;
    Layer *rough[ROUGH_LAYERS]; /* cheaper ones, for stokes/refinement.h */
} Solver;

/* It borrows the fluids and the domain. */
Solver solver_create(int degree, size_t drops, const Fluid *fluids, const Domain *domain,
                     const LayerOptions *options);
void solver_release(Solver *solver);

/* Sets the surfaces from modes[drop][3][modes]. Returns the first drop that is not sound, and then there
 * can be no solve, or else the number of drops. They lie in the lattice that its domain has then, and it must
 * not move afterwards. */
size_t solver_set_surfaces(Solver *solver, const double *modes);

/* Whether q needs solving for, which it does unless every viscosity ratio is 1. */
bool fluids_differ(size_t drops, const Fluid *fluids);

typedef struct {
    const double *jump; /* [drop][3][nodes] */
    /* Likewise: any traction with the force and torque that the jump would have without quadrature error.
     * NULL to take them from the jump. */
    const double *resultant;
    const FarField *far_field; /* NULL for none */
    double phase;
} Forcing;

/* Sets q in density[drop][3][nodes], and velocity[drop][3][nodes]. It starts from the guess and adds to it
 * or, if that is NULL, from the density. */
Status solver_solve(const Solver *solver, const Forcing *forcing, Guess *guess, double *density,
                    double *velocity, size_t *iterations);

/* inner[drop][3][nodes] = f-, the traction inside at unit viscosity, up to a pressure on each drop. It takes
 * one more application of the layer if any viscosity ratio is near 1. */
void solver_inner_traction(const Solver *solver, const Forcing *forcing, const double *density,
                           double *inner);

/* velocity[3][count] and pressure[count] at points[3][count], given the solution. Inside a drop the
 * pressure is that of its own fluid, less the hydrostatic part buoyancy . x; on it, that of the outer. */
void solver_probe(const Solver *solver, const Forcing *forcing, const double *density, size_t count,
                  const double *points, double *velocity, double *pressure);

#endif
