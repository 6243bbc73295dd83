/* All the effects on one drop. Any thread may call these, but for drop_check. */
#ifndef PHYSICS_DROP_H
#define PHYSICS_DROP_H

#include "physics/effects.h"

/* Lists the sites of a drop whose first members are filled in. It must not move afterwards. */
void drop_describe(Drop *drop);
/* Gives it arrays for the surface's grid, and takes them back. */
void drop_allocate(Drop *drop);
void drop_release(Drop *drop);

/* NULL if that effect does not act on it. */
const Site *drop_site(const Drop *drop, const Effect *effect);

/* Works out all the rest, from the surface, the phase and the value of each field. */
void drop_prepare(Drop *drop);

/* Sets the jump, and the part of it that has its net force and torque. */
void drop_traction(const Drop *drop, double *jump, double *resultant);

Status drop_check(const Drop *drop, Occasion occasion);

/* The rate at which its shortest wave decays: by the flow that it drives, and also by the fields' own
 * damping.
 */
double drop_elastic_stiffness(const Drop *drop);
double drop_stiffness(const Drop *drop);

/* Roughly the speed that the effects alone would give it at this radius. */
double drop_speed(const Drop *drop, double radius);

#endif
