/* One measured number of a drop at one time, and what the model makes of it. */
#ifndef COST_MEASUREMENT_H
#define COST_MEASUREMENT_H

#include <stdbool.h>

#include "surface/surface.h"

/* The axes, the deformation and the inclination are those of the ellipsoid with the drop's moment. */
typedef enum {
    QUANTITY_X,
    QUANTITY_Y,
    QUANTITY_Z,
    QUANTITY_LONG,
    QUANTITY_MIDDLE,
    QUANTITY_SHORT,
    QUANTITY_DEFORMATION,
    QUANTITY_INCLINATION,
    QUANTITIES
} Quantity;

extern const char *const QUANTITY_NAMES[QUANTITIES];

/* A drop has an inclination if its long axis exceeds the others by this part: far more than the error of the
 * steps, and far less than a camera sees. */
#define PLAIN_EXCESS 3e-4

static inline bool quantity_is_length(Quantity quantity) {
    return quantity < QUANTITY_DEFORMATION;
}

typedef struct {
    double time, value;
    double unit; /* of its misfit: the drop's radius for a length, and otherwise 1 */
    size_t drop;
    Quantity quantity;
} Measurement;

/* Measurements first to end - 1 of a problem. */
typedef struct {
    size_t first, end;
} MeasuredRange;

/* The model's value. An inclination is taken within a quarter turn of the measured one, and is that itself if
 * the drop has no one longest axis. */
double measurement_model(const Measurement *measurement, const Surface *surface);

static inline double measurement_misfit(const Measurement *measurement, double model) {
    return (model - measurement->value) / measurement->unit;
}

/* Adds weight times the shape derivative of half the squared misfit to derivative[nodes]. */
void measurement_add_derivative(const Measurement *measurement, const Surface *surface, double weight,
                                double *derivative);

#endif
