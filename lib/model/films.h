/* Gathers the grids at the films between drops and their neighbours. A Moebius map of the unit sphere draws
 * the nodes towards one point, and leaves the shape as it is and the cells square. A static problem takes one
 * such map. In a run, a uniform velocity less its normal part slides the nodes in the same way, so one
 * velocity for each drop steers the mean of its nodes towards its films. */
#ifndef MODEL_FILMS_H
#define MODEL_FILMS_H

#include "domain/neighbours.h"

/* Near the point (theta, phi) the spacing is multiplied by `factor`, and at its antipode divided by it. */
typedef struct {
    double theta, phi, factor;
} Gathering;

/* Sets gatherings[drop]: the one that suits its thinnest film, or the factor 1 if it has none that is worth
 * it. Returns whether any has. */
bool films_gather(const Neighbours *neighbours, Gathering *gatherings);

/* modes[3][sphere->modes] of the gathered surface. */
void gather_surface(const Surface *surface, const Gathering *gathering, const Sphere *sphere, double *modes);

/* Sets shift[drop]: its velocity, over the rate at which the fluid slips past its grid. It is zero for a drop
 * with no neighbour within a few radii. With `only_thin` it is zero unless the drop has one film, and one
 * only, and that is under an eighth of its radius. */
void films_shift(const Neighbours *neighbours, bool only_thin, Vec3 *shift);

#endif
