#include "cost/measurement.h"

#include <math.h>

#include "base/dense.h"
#include "base/vec3.h"
#include "surface/ellipsoid.h"

const char *const QUANTITY_NAMES[QUANTITIES] = {"x",      "y",     "z",           "long",
                                                "middle", "short", "deformation", "inclination"};

/* A quantity, and its derivatives by the centroid and by the moment M. */
typedef struct {
    double value, by_centroid[3], by_moment[9];
} Reading;

/* Adds the derivative of factor a.M b. */
static void add_product(Reading *reading, double factor, const double a[3], const double b[3]) {
    for (size_t k = 0; k < 9; k++) reading->by_moment[k] += factor * a[k / 3] * b[k % 3];
}

/* An axis is sqrt(5 e.M e), for its direction e. */
static void add_axis(Reading *reading, double factor, const double axes[3], const double directions[9],
                     size_t k) {
    add_product(reading, factor * 2.5 / axes[k], directions + 3 * k, directions + 3 * k);
}

/* The angle of a nearly round drop is noise. So its misfit fades out smoothly, as the excess of the long axis
 * over the middle one falls from PLAIN_EXCESS to a tenth of that. Sets the derivative by the excess. */
static double fading(double excess, double *slope) {
    const double least = PLAIN_EXCESS / 10, width = PLAIN_EXCESS - least,
                 s = fmin(fmax((excess - least) / width, 0), 1);
    *slope = 6 * s * (1 - s) / width;
    return s * s * (3 - 2 * s);
}

/* The long axis e turns towards each other one, f, by f.dM e over the difference of their eigenvalues. */
static Reading read_inclination(double measured, const double axes[3], const double directions[9]) {
    const double rounding = 1e-9, *e = directions, in_plane = e[0] * e[0] + e[1] * e[1];
    double slope = 0;
    const double weight = fading(1 - axes[1] / axes[0], &slope);
    if (weight == 0 || in_plane < rounding) return (Reading){.value = measured};
    const double miss = remainder(atan2(e[1], e[0]) - measured, M_PI);
    Reading reading = {.value = measured + weight * miss};
    for (size_t k = 1; k < 3; k++) {
        const double *f = directions + 3 * k, difference = (axes[0] * axes[0] - axes[k] * axes[k]) / 5;
        add_product(&reading, weight * (e[0] * f[1] - e[1] * f[0]) / (in_plane * difference), f, e);
    }
    add_axis(&reading, miss * slope * axes[1] / (axes[0] * axes[0]), axes, directions, 0);
    add_axis(&reading, -miss * slope / axes[0], axes, directions, 1);
    return reading;
}

static Reading read_off(const Measurement *measurement, const Surface *surface) {
    const Quantity quantity = measurement->quantity;
    Reading reading = {0};
    if (quantity <= QUANTITY_Z) {
        reading.value = surface->centroid[quantity];
        reading.by_centroid[quantity] = 1;
        return reading;
    }
    double axes[3], directions[9];
    moment_axes(surface->moment, axes, directions);
    if (quantity == QUANTITY_INCLINATION) return read_inclination(measurement->value, axes, directions);
    if (quantity == QUANTITY_DEFORMATION) {
        const double sum = axes[0] + axes[2];
        reading.value = (axes[0] - axes[2]) / sum;
        add_axis(&reading, 2 * axes[2] / (sum * sum), axes, directions, 0);
        add_axis(&reading, -2 * axes[0] / (sum * sum), axes, directions, 2);
    } else {
        reading.value = axes[quantity - QUANTITY_LONG];
        add_axis(&reading, 1, axes, directions, quantity - QUANTITY_LONG);
    }
    return reading;
}

double measurement_model(const Measurement *measurement, const Surface *surface) {
    return read_off(measurement, surface).value;
}

/* With rho = x - centroid, the shape derivatives of the centroid and of M are rho / V and (rho rho - M) / V.
 */
void measurement_add_derivative(const Measurement *measurement, const Surface *surface, double weight,
                                double *derivative) {
    const size_t nodes = surface->sphere->nodes;
    const Reading reading = read_off(measurement, surface);
    const double factor =
        weight * measurement_misfit(measurement, reading.value) / (measurement->unit * surface->volume);
    const double trace = dense_dot(9, reading.by_moment, surface->moment);
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 rho = vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid));
        derivative[i] +=
            factor *
            (vec3_dot(rho, vec3_add(vec3_from(reading.by_centroid), vec3_apply(reading.by_moment, rho))) -
             trace);
    }
}
