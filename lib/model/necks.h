/* Keeps the grid gathered at a neck. The relaxation of model/tangential.c makes the grid a net of equal
 * springs, and this stiffens those on a thin saddle. */
#ifndef MODEL_NECKS_H
#define MODEL_NECKS_H

#include "surface/surface.h"

/* Adds the tangential velocity to motion[3][nodes], for a relaxation of this strength. It is zero on a convex
 * drop.
 */
void necks_add_slide(const Surface *surface, double strength, double *motion);

#endif
