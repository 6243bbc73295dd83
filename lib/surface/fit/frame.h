/* The affine map that makes a set of points roughly a unit sphere. */
#ifndef SURFACE_FIT_FRAME_H
#define SURFACE_FIT_FRAME_H

#include "base/vec3.h"
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    Vec3 point;
    double weight;
} Sample;

/* x = center + stretch s. Both matrices are symmetric. */
typedef struct {
    Vec3 center;
    double stretch[9], inverse[9];
} Frame;

static inline Vec3 frame_to_unit(const Frame *frame, Vec3 point) {
    return vec3_apply(frame->inverse, vec3_sub(point, frame->center));
}

static inline Vec3 frame_from_unit(const Frame *frame, Vec3 unit) {
    return vec3_add(frame->center, vec3_apply(frame->stretch, unit));
}

/* From the samples' mean and covariance. False if they lie in a plane, or nearly. */
bool frame_from_moments(size_t count, const Sample *samples, Frame *frame);

/* Moves on to the ellipsoid that fits the samples best, however they are spread over it; or stays, if none
 * does. */
void frame_refine(size_t count, const Sample *samples, Frame *frame);

/* Sets the direction of a sample in the frame, and returns its distance. *root_weight turns an error in that
 * into one in space, times the root of the sample's weight. */
double frame_polar(const Frame *frame, const Sample *sample, Vec3 *direction, double *root_weight);

#endif
