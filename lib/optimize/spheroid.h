/* The spheroid control: for each drop R, a and three Euler angles, of the ellipsoid with the axes (R, R, a R)
 * about its first centre. */
#ifndef OPTIMIZE_SPHEROID_H
#define OPTIMIZE_SPHEROID_H

#include "optimize/control.h"

extern const Control spheroid_control;

#endif
