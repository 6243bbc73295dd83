/* The pressure of a Stokes flow that is given by three formulas, from grad p = Laplacian u. */
#ifndef STOKES_PRESSURE_H
#define STOKES_PRESSURE_H

#include "stokes/formula.h"
#include "surface/surface.h"

/* laplacian[3][count] += factor times that of the velocity at points[3][count]. Unless it is NULL,
 * size[count] gains the sizes of the terms. */
void velocity_add_laplacian(const Formula velocity[3], double factor, size_t count, const double *points,
                            double *laplacian, double *size);

/* pressure[nodes] += the field on the surface that has this gradient[3][nodes], up to a constant. It needs no
 * point off the surface, where the flow may be singular. */
void pressure_add_on_surface(const Surface *surface, const double *gradient, double *pressure);

/* The pressure at one point less that at another. It is not finite if either is singular. */
double pressure_difference(const Formula velocity[3], Vec3 from, Vec3 to);

#endif
