/* Fits the distance of samples from a frame's centre by harmonics of their direction. The degree is the one
 * that Schwarz's criterion prefers (Ann. Statist. 6, 461 (1978)), which leaves noise out. */
#ifndef SURFACE_FIT_RADIAL_FIT_H
#define SURFACE_FIT_RADIAL_FIT_H

#include "surface/fit/frame.h"
#include "surface/shape.h"

/* The angle from the direction that is furthest from all the samples to the nearest of them. */
double widest_hole(size_t count, const Sample *samples, const Frame *frame);

/* Sets the shape x = center + stretch s r(s), and returns the root mean square of what r misses. `hole` is
 * widest_hole. A miss below `blur` is not worth a further degree. */
double radial_fit(size_t count, const Sample *samples, const Frame *frame, double hole, double blur,
                  Shape *shape);

#endif
