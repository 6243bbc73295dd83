#include "limits.h"

/* Three rays lean away from the normal, and three more halve the angles between them. The probes on each are
 * the Chebyshev nodes of its length. */
enum { RAYS = 6, PROBES = 12, COUNT = RAYS * PROBES };
static const double LENGTH = 0.15;

/* The value and two derivatives at the foot of a ray, from the Chebyshev series through values[PROBES]. */
static Vec3 extrapolate(const double *values) {
    Vec3 sum = {0};
    for (int n = 0; n < PROBES; n++) {
        double coefficient = 0;
        for (int j = 0; j < PROBES; j++)
            coefficient += (n ? 2 : 1) * values[j] * cos(n * M_PI * (j + 0.5) / PROBES) / PROBES;
        const double square = n * n, scale = -2 / LENGTH;
        sum =
            vec3_step(sum, coefficient, (Vec3){1, scale * square, scale * scale * square * (square - 1) / 3});
    }
    return sum;
}

Limit limit_at(Layer *layer, const Surface *surface, const double *density, size_t node, double side) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 normal = vec3_scale(side, vec3_at(surface->normal, nodes, node));
    const Vec3 across = vec3_cross(normal, vec3_axis(fabs(normal.x) > 0.5));
    const Vec3 first = vec3_scale(1 / vec3_norm(across), across), second = vec3_cross(normal, first);
    Vec3 rays[RAYS]; /* the first three are orthonormal */
    for (size_t a = 0; a < 3; a++) {
        const double angle = 2 * M_PI * (double)a / 3;
        rays[a] = vec3_scale(1 / sqrt(3), vec3_step(vec3_step(normal, M_SQRT2 * cos(angle), first),
                                                    M_SQRT2 * sin(angle), second));
    }
    for (size_t a = 0; a < 3; a++)
        rays[3 + a] = vec3_scale(M_SQRT1_2, vec3_add(rays[(a + 1) % 3], rays[(a + 2) % 3]));
    double points[3 * COUNT], velocity[3 * COUNT], pressure[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        const double along = LENGTH * (1 - cos(M_PI * ((double)(i % PROBES) + 0.5) / PROBES)) / 2;
        vec3_put(points, COUNT, i, vec3_step(vec3_at(surface->points, nodes, node), along, rays[i / PROBES]));
    }
    layer_probe(layer, &STOKES, density, COUNT, points, velocity, pressure);

    Limit limit = {.pressure = extrapolate(pressure).x};
    for (size_t i = 0; i < 3; i++) {
        Vec3 jets[RAYS];
        for (size_t ray = 0; ray < RAYS; ray++) jets[ray] = extrapolate(velocity + i * COUNT + ray * PROBES);
        for (size_t pair = 0; pair < 9; pair++) {
            const size_t a = pair / 3, b = pair % 3;
            const double bend = a == b ? jets[a].z : jets[6 - a - b].z - (jets[a].z + jets[b].z) / 2;
            limit.gradient[i][b] += jets[a].y * vec3_dot(rays[a], vec3_axis(b));
            for (size_t k = 0; k < 9; k++)
                limit.hessian[i][k / 3][k % 3] +=
                    bend * vec3_dot(rays[a], vec3_axis(k / 3)) * vec3_dot(rays[b], vec3_axis(k % 3));
        }
    }
    return limit;
}
