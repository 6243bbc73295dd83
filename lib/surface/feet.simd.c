/* A harmonic is R(n, m)(z) times a part of (x + i y)^m, which is a polynomial in the point (x, y, z) of the
 * unit sphere. In that form it needs no angles, and the poles are points like any other. Lanes hold points.
 */
#include "surface/feet.h"

#include "base/simd.h"

typedef struct {
    Vec x, y, z;
} Triple;

typedef struct {
    Vec real, imaginary;
} Complex;

SIMD_INLINE Vec dot(Triple a, Triple b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

SIMD_INLINE Triple step(Triple a, Vec factor, Triple b) {
    return (Triple){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

SIMD_INLINE Triple unit(Triple a) {
    return step((Triple){0}, vec_rsqrt(dot(a, a)), a);
}

SIMD_INLINE Triple cross(Triple a, Triple b) {
    return (Triple){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

SIMD_INLINE Complex times(Complex a, Complex b) {
    return (Complex){a.real * b.real - a.imaginary * b.imaginary,
                     a.real * b.imaginary + a.imaginary * b.real};
}

SIMD_INLINE Triple triple_of(const Vec3 lanes[LANES]) {
    double rows[3 * LANES];
    for (size_t lane = 0; lane < LANES; lane++) vec3_put(rows, LANES, lane, lanes[lane]);
    return (Triple){vec_load(rows), vec_load(rows + LANES), vec_load(rows + 2 * LANES)};
}

SIMD_INLINE Vec3 lane_of(Triple triple, size_t lane) {
    return (Vec3){triple.x[lane], triple.y[lane], triple.z[lane]};
}

/* The polynomial's derivatives in space. It is harmonic in x and y, so that in yy is minus that in xx. */
enum { VALUE, X, Y, Z, XX, XY, XZ, YZ, ZZ, PARTS };

SIMD_INLINE void set_derivatives(const Surface *surface, Triple at, Vec parts[3][PARTS]) {
    const Sphere *sphere = surface->sphere;
    const Recurrence *recurrence = sphere->recurrence;
    Complex power[3] = {{vec_splat(1), {0}}}; /* (x + i y)^m, and its two derivatives */
    memset(parts, 0, 3 * sizeof *parts);
    for (int m = 0; m <= sphere->degree; m++) {
        Vec legendre[sphere->degree + 2][3]; /* R and its two derivatives, from n = m - 1 */
        memset(legendre, 0, 2 * sizeof *legendre);
        legendre[1][0] = vec_splat((recurrence++)->a);
        for (int i = 2; i <= sphere->degree - m + 1; i++, recurrence++) UNROLL for (int d = 0; d < 3; d++) {
                Vec product = at.z * legendre[i - 1][d];
                if (d > 0) product += (double)d * legendre[i - 1][d - 1];
                legendre[i][d] = recurrence->a * product - recurrence->b * legendre[i - 2][d];
            }
        for (size_t k = 0; k < 3; k++) {
            const double *modes = surface->modes + k * sphere->modes;
            Complex sum[3] = {0};
            for (int n = m; n <= sphere->degree; n++) UNROLL for (int d = 0; d < 3; d++) {
                    sum[d].real += modes[mode_index(n, m)] * legendre[n - m + 1][d];
                    sum[d].imaginary -= modes[mode_index(n, -m)] * legendre[n - m + 1][d];
                }
            const Complex across = times(sum[0], power[1]), twice = times(sum[0], power[2]),
                          mixed = times(sum[1], power[1]);
            const Vec terms[PARTS] = {times(sum[0], power[0]).real,
                                      across.real,
                                      -across.imaginary,
                                      times(sum[1], power[0]).real,
                                      twice.real,
                                      -twice.imaginary,
                                      mixed.real,
                                      -mixed.imaginary,
                                      times(sum[2], power[0]).real};
            UNROLL for (size_t part = 0; part < PARTS; part++) parts[k][part] += terms[part];
        }
        const double next = m + 1;
        power[2] = (Complex){next * power[1].real, next * power[1].imaginary};
        power[1] = (Complex){next * power[0].real, next * power[0].imaginary};
        power[0] = times(power[0], (Complex){at.x, at.y});
    }
}

SIMD_INLINE Triple along(Vec parts[3][PARTS], Triple a) {
    Vec sums[3];
    UNROLL for (size_t k = 0; k < 3; k++) sums[k] = dot(a, (Triple){parts[k][X], parts[k][Y], parts[k][Z]});
    return (Triple){sums[0], sums[1], sums[2]};
}

SIMD_INLINE Triple twice_along(Vec parts[3][PARTS], Triple a, Triple b) {
    Vec sums[3];
    UNROLL for (size_t k = 0; k < 3; k++) {
        const Vec *p = parts[k];
        sums[k] = p[XX] * (a.x * b.x - a.y * b.y) + p[XY] * (a.x * b.y + a.y * b.x) +
                  p[XZ] * (a.x * b.z + a.z * b.x) + p[YZ] * (a.y * b.z + a.z * b.y) + p[ZZ] * a.z * b.z;
    }
    return (Triple){sums[0], sums[1], sums[2]};
}

/* Moves `at` by one step, and sets the normal and the distance as the surface's quadratic model has them
 * there. Returns the square of the step, or infinity where that model has no minimum. */
SIMD_INLINE Vec newton_step(const Surface *surface, Triple point, Triple *at, Triple *normal, Vec *distance) {
    Vec parts[3][PARTS];
    set_derivatives(surface, *at, parts);
    Vec3 axis[LANES];
    for (size_t lane = 0; lane < LANES; lane++) axis[lane] = vec3_axis(fabs(at->z[lane]) < 0.7 ? 2 : 0);
    const Triple a = unit(cross(triple_of(axis), *at)), b = cross(*at, a), outward = along(parts, *at);
    const Vec back = vec_splat(-1);
    const Triple r = {parts[0][VALUE] - point.x, parts[1][VALUE] - point.y, parts[2][VALUE] - point.z},
                 xa = along(parts, a), xb = along(parts, b),
                 xaa = step(twice_along(parts, a, a), back, outward), xab = twice_along(parts, a, b),
                 xbb = step(twice_along(parts, b, b), back, outward);
    const Vec haa = dot(xa, xa) + dot(r, xaa), hab = dot(xa, xb) + dot(r, xab),
              hbb = dot(xb, xb) + dot(r, xbb), determinant = haa * hbb - hab * hab;
    const Vec u = (hab * dot(r, xb) - hbb * dot(r, xa)) / determinant,
              v = (hab * dot(r, xa) - haa * dot(r, xb)) / determinant;
    const Triple new_a = step(step(xa, u, xaa), v, xab), new_b = step(step(xb, u, xab), v, xbb);
    *at = unit(step(step(*at, u, a), v, b));
    const Vec per_area = vec_splat(1 / (surface->top_stretch * surface->top_stretch));
    *normal = unit(step((Triple){0}, per_area, cross(new_a, new_b)));
    *distance = -dot(*normal, step(step(step(step(r, u / 2, xa), v / 2, xb), u / 2, new_a), v / 2, new_b));
    Vec size = u * u + v * v;
    for (size_t lane = 0; lane < LANES; lane++)
        if (!(haa[lane] > 0 && determinant[lane] > 0)) size[lane] = INFINITY;
    return size;
}

/* Sets nodes[LANES], and returns where they lie on the unit sphere. */
SIMD_INLINE Triple nearest_nodes(const Surface *surface, Triple point, size_t *node) {
    typedef long long Mask __attribute__((vector_size(SIMD_BYTES)));
    const size_t nodes = surface->sphere->nodes;
    const double *x = surface->points;
    Vec negated = vec_splat(-INFINITY);
    Mask nearest = {0};
    for (size_t i = 0; i < nodes; i++) {
        const Triple r = {point.x - x[i], point.y - x[nodes + i], point.z - x[2 * nodes + i]};
        const Vec trial = -dot(r, r);
        const Mask nearer = trial > negated;
        nearest = (nearest & ~nearer) | ((long long)i & nearer);
        negated = vec_max(negated, trial);
    }
    Vec3 at[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        node[lane] = (size_t)nearest[lane];
        at[lane] = sphere_point(surface->sphere, node[lane]);
    }
    return triple_of(at);
}

void SIMD_NAME(find_feet)(const Surface *surface, double precision, size_t stride, const double *points,
                          size_t count, Approach *approaches) {
    /* After a last step this short the normal errs by its square, and the distance by its cube. A step of
     * more than a grid spacing has left the node that it should stay near. */
    enum { MOST_STEPS = 6 };
    const double last = cbrt(precision), longest = M_PI / (double)surface->sphere->rings;
    for (size_t first = 0; first < count; first += LANES) {
        const size_t lanes = count - first < LANES ? count - first : LANES;
        Approach *own = approaches + first;
        Vec3 given[LANES];
        for (size_t lane = 0; lane < LANES; lane++)
            given[lane] = vec3_at(points, stride, own[lane < lanes ? lane : 0].index);
        const Triple point = triple_of(given);
        size_t node[LANES];
        Triple at = nearest_nodes(surface, point, node), normal = {0};
        Vec distance = {0};
        unsigned open = (1U << lanes) - 1;
        for (size_t lane = 0; lane < lanes; lane++)
            own[lane] = (Approach){own[lane].index, node[lane], .distance = NAN};
        for (int steps = 0; open && steps < MOST_STEPS; steps++) {
            const Vec size = newton_step(surface, point, &at, &normal, &distance);
            for (size_t lane = 0; lane < lanes; lane++) {
                if (open >> lane & 1U && size[lane] < last * last)
                    own[lane] = (Approach){own[lane].index, node[lane], distance[lane], lane_of(normal, lane),
                                           lane_of(at, lane)};
                if (!(size[lane] >= last * last && size[lane] < longest * longest)) open &= ~(1U << lane);
            }
        }
    }
}

void SIMD_NAME(lay_amounts)(const Sphere *sphere, size_t count, const Approach *approaches,
                            const double *amounts, double *modes) {
    for (size_t first = 0; first < count; first += LANES) {
        Vec3 places[LANES] = {0};
        double weights[LANES] = {0};
        for (size_t lane = 0; lane < LANES && first + lane < count; lane++) {
            places[lane] = approaches[first + lane].place;
            weights[lane] = amounts[first + lane];
        }
        const Triple at = triple_of(places);
        Complex power = {vec_load(weights), {0}};
        const Recurrence *recurrence = sphere->recurrence;
        for (int m = 0; m <= sphere->degree; m++) {
            Vec value = vec_splat(recurrence->a), before = {0};
            for (int n = m; n <= sphere->degree; n++, recurrence++) {
                if (n > m) {
                    const Vec next = recurrence->a * at.z * value - recurrence->b * before;
                    before = value;
                    value = next;
                }
                modes[mode_index(n, m)] += vec_total(value * power.real);
                modes[mode_index(n, -m)] += vec_total(value * power.imaginary);
            }
            power = times(power, (Complex){at.x, at.y});
        }
    }
}
