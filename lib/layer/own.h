/*
 * Each drop's action on itself. A solve asks for the flux of a density, corrects that density a little,
 * and asks for its value. So the value is formed along with the flux, which shares most of the
 * work, and afterwards only the correction needs a sum, in single precision or not at all.
 */
#ifndef LAYER_OWN_H
#define LAYER_OWN_H

#include "layer/quadrature.h"

typedef struct Ahead Ahead;

typedef struct {
    const Quadrature *quadrature;
    void *rule, *single_rule; /* the second is NULL unless the value is formed ahead */
    double tolerance;
    size_t drops;
    Ahead *ahead; /* [drop] */
} OwnAction;

/* The sphere must outlive it. */
OwnAction own_create(const Sphere *sphere, size_t drops, const LayerOptions *options);
void own_release(const OwnAction *own);

/* Call it when the surfaces change. */
void own_forget(const OwnAction *own);

/* As Quadrature.apply, for those of this rank's drops that are wanted[drop], or for all if that is NULL. */
void own_apply(const OwnAction *own, Kernel kernel, const Surface *surfaces, const bool *wanted,
               const double *density, double *result);

#endif
