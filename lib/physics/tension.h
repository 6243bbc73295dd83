/* What the effects that change the tension share, and the time scale that it sets. */
#ifndef PHYSICS_TENSION_H
#define PHYSICS_TENSION_H

#include "physics/effect.h"

extern const Effect tension_effect;
extern const SurfaceOutput TENSION_OUTPUT;

/* The cost of adding change[nodes] to the tension, per unit time. */
double by_change_of_tension(const Site *site, const Adjoint *adjoint, const double *change);

/* Whether it has fallen to zero somewhere on a drop that had any. */
bool tension_is_spent(const Drop *drop);

/* The rate at which the fluid's own tension damps a small mode of degree n >= 2 on a sphere. */
double capillary_rate(const Fluid *fluid, double radius, int n);

#endif
