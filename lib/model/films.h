/* Gathers the grids at the films between drops and their neighbours: once, for a static problem, or all
 * through a run. A uniform velocity, less its normal part, slides the nodes of a sphere as the Moebius map of
 * surface/gather.h does. So one such velocity for each drop steers the mean of its nodes towards its films.
 */
#ifndef MODEL_FILMS_H
#define MODEL_FILMS_H

#include "domain/neighbours.h"
#include "surface/gather.h"

/* Sets gatherings[drop]: the one that suits its thinnest film, or the factor 1 if it has none that is worth
 * it. Returns whether any has. */
bool films_gather(const Neighbours *neighbours, Gathering *gatherings);

/* Sets shift[drop]: its velocity, over the rate at which the fluid slips past its grid. It is smooth in the
 * surfaces, and zero for a drop with no neighbour within a few radii or, with `only_thin`, within an eighth
 * of one. */
void films_shift(const Neighbours *neighbours, bool only_thin, Vec3 *shift);

#endif
