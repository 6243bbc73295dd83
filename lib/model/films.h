/* Keeps the grids gathered at the films between moving drops, and at walls. A uniform velocity, less its
 * normal part, slides the nodes of a sphere as a Moebius map does (surface/gather.h). So one such velocity
 * for each drop steers the mean of its nodes towards its films. */
#ifndef MODEL_FILMS_H
#define MODEL_FILMS_H

#include "base/vec3.h"
#include "surface/surface.h"
#include "surface/wall.h"

/* Sets shift[count]: the velocity for each drop, over the rate at which the fluid slips past its grid. It is
 * smooth in the surfaces, and zero for a drop with no neighbour within a few radii or, with `only_thin`,
 * within an eighth of one. */
void films_shift(const Surface *surfaces, size_t count, const Walls *walls, bool only_thin, Vec3 *shift);

#endif
