/* The velocity of the grid, V = (u.n) n + (I - n n) w. The choice of w leaves the shapes as they are, but
 * decides how well the harmonics hold them:
 *
 *     affine     w = U + E (x - centroid), with E symmetric, fitted to u.n by least squares, plus a
 * relaxation that removes whatever tangential distortion of the grid is not affine material   w = u passive
 * the paper's mesh functional (model/passive.h)
 */
#ifndef MODEL_TANGENTIAL_H
#define MODEL_TANGENTIAL_H

#include "base/vec3.h"
#include "model/problem.h"
#include "surface/surface.h"

/* motion[3][nodes] = V for velocity[3][nodes] = u. `shift` is from model/films.h, or zero. Returns the
 * strength of the relaxation, which damps degree n of x at that times n^2. */
double grid_velocity(const Problem *problem, size_t drop, const Surface *surface, Vec3 shift,
                     const double *velocity, double *motion);

/* What V gains when u gains velocity[3][nodes] and x gains shift[3][modes], if the normals and the strength
 * stay as they are. */
void grid_velocity_change(Tangential kind, const Surface *surface, const double *velocity, double strength,
                          const double *shift, double *motion);

#endif
