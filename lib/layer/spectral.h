/* The inside of spectral_quadrature: a polar grid, rotated to each target in turn.
 *
 * The grid has Gauss rings about the target, p + 1 of them or more on a stretched drop, and twice as many
 * longitudes, offset by half a spacing. Three symmetries cut the cost of evaluating the harmonics on it. The
 * targets of one ring see the same nodes, shifted in phi. The grid is its own image in the target's meridian
 * plane and through the centre, so a quarter of it is stored. And a target's antipode has the same nodes with
 * the weights reversed, so each point that is evaluated serves two targets. */
#ifndef LAYER_SPECTRAL_H
#define LAYER_SPECTRAL_H

#include "layer/quadrature.h"
#include "layer/resample.h"

typedef struct {
    const Sphere *sphere;
    Waves waves;
    bool single;    /* the precision */
    size_t count;   /* stored nodes, padded with weight 0 to a multiple of every vector width */
    double *point;  /* [3][count] on the unit sphere, about the north pole */
    double *weight; /* [2][count]: for the north pole, and for the south pole */
} SpectralRule;

/* A surface and its density, moved to the origin and scaled to about 1, as single precision needs. */
struct SpectralFields {
    const SpectralRule *rule;
    const Surface *surface;
    double length, density; /* the units */
    void *packed;           /* in the precision of the loop */
    bool with_value;        /* beside the flux, as a second [component][nodes] of the result */
};

#endif
