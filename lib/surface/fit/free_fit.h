/* Fits all three coordinates of a shape to samples, by Gauss-Newton steps on their distances from it. A
 * penalty on the short waves settles where the grid lies. At a neck or a dimple that takes far fewer
 * harmonics than a radial fit. */
#ifndef SURFACE_FIT_FREE_FIT_H
#define SURFACE_FIT_FREE_FIT_H

#include "surface/fit/frame.h"
#include "surface/shape.h"

/* Replaces the shape, which must be near the samples, by the fit of this degree. It may come out folded. */
void free_fit(size_t count, const Sample *samples, const Frame *frame, int degree, Shape *shape);

/* A shape to start from, for samples whose weights are their areas. It serves where a radial fit would fold:
 * the samples' directions from the centre are spread evenly over the sphere, and the coordinates fitted to
 * those. */
Shape free_fit_start(size_t count, const Sample *samples, const Frame *frame, int degree);

#endif
