/* The velocity of the grid, V = (u.n) n + (I - n n) w. The choice of w leaves the shapes as they are, but
 * decides how well the harmonics hold them:
 *
 *     affine     w = U + E (x - centroid), with E symmetric, fitted to u.n by least squares, plus a pull
 *                that removes whatever tangential distortion of the grid is not affine
 *     material   w = u
 *     passive    the paper's mesh functional (model/passive.h)
 */
#ifndef MODEL_TANGENTIAL_H
#define MODEL_TANGENTIAL_H

#include "model/problem.h"
#include "surface/surface.h"

/* motion[3][nodes] = V for velocity[3][nodes] = u. */
void grid_velocity(Tangential kind, const Surface *surface, const double *velocity, double *motion);

#endif
