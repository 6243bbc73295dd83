#include "domain/box/carry.h"

#include "base/dense.h"

/* The strain after which Kraynik and Reinelt's lattice is back, log((3 + sqrt 5) / 2), and its angle. */
static const double PERIOD = 0.9624236501192069, ANGLE = 0.5535743588970453;

static const double ROUNDING = 1e-9;

/* The axis of a simple shear's gradient: the only column that is not zero, and has nothing on the diagonal.
 * Else 3. */
static size_t shear_axis(const double gradient[9]) {
    for (size_t axis = 0; axis < 3; axis++) {
        double rest = 0;
        for (size_t k = 0; k < 9; k++)
            if (k % 3 != axis || k / 3 == axis) rest = hypot(rest, gradient[k]);
        if (rest <= ROUNDING * dense_norm(9, gradient)) return axis;
    }
    return 3;
}

/* The axis along which a planar extension does nothing. Else 3. */
static size_t neutral_axis(const double gradient[9]) {
    for (size_t axis = 0; axis < 3; axis++) {
        double rest = 0;
        for (size_t k = 0; k < 9; k++)
            rest =
                hypot(rest, gradient[k] - (k % 3 == axis || k / 3 == axis ? 0 : gradient[k % 3 * 3 + k / 3]));
        if (rest < ROUNDING * dense_norm(9, gradient)) return axis;
    }
    return 3;
}

Lattice lattice_turned_for(const Lattice *box, const double gradient[9]) {
    const size_t axis = neutral_axis(gradient), a = (axis + 1) % 3, b = (axis + 2) % 3;
    if (axis == 3) return *box;
    /* A quarter turn makes no difference to a square, and so the sign of the amplitude makes none. */
    const double angle = ANGLE + remainder(atan2(gradient[3 * a + b], gradient[4 * a]), M_PI) / 2;
    double turn[9] = {0};
    turn[4 * a] = turn[4 * b] = cos(angle) - 1;
    turn[3 * b + a] = sin(angle);
    turn[3 * a + b] = -sin(angle);
    return lattice_strained(box, 1, turn);
}

/* By a strain along the direction of another, which is a planar extension. */
static Lattice extended(const Lattice *lattice, const double direction[9], double strain) {
    const double size = dense_norm(9, direction) / M_SQRT2;
    double change[9];
    dense_multiply(3, 3, 3, direction, direction, change);
    dense_scale(9, (cosh(strain) - 1) / (size * size), change);
    dense_add(9, sinh(strain) / size, direction, change);
    return lattice_strained(lattice, 1, change);
}

static bool comes_back(const Lattice *lattice, const double gradient[9]) {
    const Lattice later = extended(lattice, gradient, PERIOD);
    for (size_t i = 0; i < 3; i++)
        if (vec3_norm(lattice_coordinates(lattice, lattice_wrap(lattice, later.edge[i]))) > 1e-6)
            return false;
    return true;
}

/* The only edge that crosses the planes normal to an axis. Else 3. */
static size_t crossing_edge(const Lattice *lattice, size_t axis) {
    for (size_t i = 0; i < 3; i++)
        if (vec3_norm(vec3_tangential(lattice->dual[i], vec3_axis(axis))) <
            1e-6 * vec3_norm(lattice->dual[i]))
            return i;
    return 3;
}

Status lattice_follows(const Lattice *lattice, const double gradient[9], const double other[9]) {
    const double size = dense_norm(9, gradient), other_size = dense_norm(9, other);
    if (size == 0) return STATUS_OK;
    const size_t axis = shear_axis(gradient);
    if (axis == 3 && neutral_axis(gradient) == 3)
        return FAIL(STATUS_BAD_INPUT,
                    "cannot be periodic for long: a box takes a simple shear whose gradient is along an "
                    "axis, as y, 0, 0, or a planar extension about one, as x, -y, 0");
    if (axis < 3 ? other_size > 0 && shear_axis(other) != axis
                 : fabs(dense_dot(9, gradient, other)) < (1 - ROUNDING) * size * other_size)
        return FAIL(STATUS_BAD_INPUT,
                    "cannot be periodic together with an earlier one: shears must share their gradient's "
                    "axis, and an extension goes only with a multiple of itself");
    if (axis < 3 ? crossing_edge(lattice, axis) < 3 : comes_back(lattice, gradient)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "cannot be periodic in this box: %sdrops from an earlier run need the flow of that run",
                axis < 3 ? "" : "an extension needs one that is square in its plane, and ");
}

/* Takes whole other edges from each that may change, for as long as that shortens it. */
static Lattice shortened(const Lattice *lattice, size_t only) {
    Vec3 edge[3] = {lattice->edge[0], lattice->edge[1], lattice->edge[2]};
    for (bool changed = true; changed;) {
        changed = false;
        for (size_t pair = 0; pair < 9; pair++) {
            const size_t i = pair / 3, j = pair % 3;
            const double times = vec3_dot(edge[i], edge[j]) / vec3_dot(edge[j], edge[j]);
            if (i == j || (only < 3 && i != only) || !(fabs(times) > 0.5 + ROUNDING)) continue;
            edge[i] = vec3_step(edge[i], -round(times), edge[j]);
            changed = true;
        }
    }
    return lattice_of((double[]){edge[0].x, edge[0].y, edge[0].z, edge[1].x, edge[1].y, edge[1].z, edge[2].x,
                                 edge[2].y, edge[2].z});
}

Lattice lattice_carried(const Lattice *lattice, const double strain[9]) {
    if (!lattice_exists(lattice) || dense_norm(9, strain) == 0) return *lattice;
    const size_t axis = shear_axis(strain);
    const Lattice carried =
        axis < 3 ? lattice_strained(lattice, 1, strain)
                 : extended(lattice, strain, remainder(dense_norm(9, strain) / M_SQRT2, PERIOD));
    return shortened(&carried, axis < 3 ? crossing_edge(lattice, axis) : 3);
}
