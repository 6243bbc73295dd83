#include "surface/surface.h"

#include "base/simd.h"
#include "base/vec3.h"

void SIMD_NAME(surface_set_ring)(const Surface *surface, const double *jets, size_t ring,
                                 double *least_stretch, double *top_stretch, double *anisotropy) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes, stride = JET_SECOND_ORDER * nodes;
    const double cosecant = 1 / sphere->sin_theta[ring], solid_angle = sphere->solid_angle[ring];
    double least = *least_stretch, top = *top_stretch, skew = *anisotropy;
#pragma omp simd reduction(min : least) reduction(max : top, skew)
    for (size_t i = ring * sphere->longitudes; i < (ring + 1) * sphere->longitudes; i++) {
        const Vec3 x_t = vec3_at(jets + JET_THETA * nodes, stride, i);
        const Vec3 x_p = vec3_at(jets + JET_PHI * nodes, stride, i);
        const Vec3 x_tt = vec3_at(jets + JET_THETA_THETA * nodes, stride, i);
        const Vec3 x_tp = vec3_at(jets + JET_THETA_PHI * nodes, stride, i);
        const Vec3 x_pp = vec3_at(jets + JET_PHI_PHI * nodes, stride, i);
        const Vec3 across = vec3_cross(x_t, x_p);
        const double element = vec3_norm(across), inverse = 1 / element, jacobian = element * cosecant;
        const Vec3 normal = vec3_scale(inverse, across);
        const Vec3 dual_t = vec3_scale(inverse, vec3_cross(x_p, normal));
        const Vec3 dual_p = vec3_scale(inverse, vec3_cross(normal, x_t));
        const Vec3 trace = vec3_step(
            vec3_step(vec3_scale(vec3_dot(dual_t, dual_t), x_tt), 2 * vec3_dot(dual_t, dual_p), x_tp),
            vec3_dot(dual_p, dual_p), x_pp);
        vec3_put(surface->points, nodes, i, vec3_at(jets, stride, i));
        vec3_put(surface->normal, nodes, i, normal);
        vec3_put(surface->dual, nodes, i, dual_t);
        vec3_put(surface->dual + 3 * nodes, nodes, i, dual_p);
        vec3_put(surface->second_form, nodes, i,
                 (Vec3){-vec3_dot(normal, x_tt), -vec3_dot(normal, x_tp), -vec3_dot(normal, x_pp)});
        surface->connection[i] = -vec3_dot(trace, dual_t);
        surface->connection[nodes + i] = -vec3_dot(trace, dual_p);
        surface->curvature[i] = -vec3_dot(trace, normal);
        surface->jacobian[i] = jacobian;
        surface->weight[i] = jacobian * solid_angle;

        /* The two stretches have the product J and this sum of squares. */
        const double squares = vec3_dot(x_t, x_t) + vec3_dot(x_p, x_p) * cosecant * cosecant;
        const double sum = sqrt(squares + 2 * jacobian), spread = sqrt(fabs(squares - 2 * jacobian));
        least = least < (sum - spread) / 2 ? least : (sum - spread) / 2;
        top = top > (sum + spread) / 2 ? top : (sum + spread) / 2;
        const double ratio = (sum + spread) / (sum - spread);
        skew = skew > ratio ? skew : ratio;
    }
    *least_stretch = least;
    *top_stretch = top;
    *anisotropy = skew;
}

/* Volume integrals by the divergence theorem, about the mean point so that distance costs no digits. */
static void set_moments(Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 origin = vec3_scale(sqrt(0.25 / M_PI), vec3_at(surface->modes, surface->sphere->modes, 0));
    double area = 0, volume = 0, x = 0, y = 0, z = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
#pragma omp simd reduction(+ : area, volume, x, y, z, xx, xy, xz, yy, yz, zz)
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), origin);
        const double cone = surface->weight[i] * vec3_dot(r, vec3_at(surface->normal, nodes, i));
        area += surface->weight[i], volume += cone;
        x += cone * r.x, y += cone * r.y, z += cone * r.z;
        xx += cone * r.x * r.x, xy += cone * r.x * r.y, xz += cone * r.x * r.z;
        yy += cone * r.y * r.y, yz += cone * r.y * r.z, zz += cone * r.z * r.z;
    }
    const Vec3 first = {x, y, z}, second[3] = {{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
    surface->area = area;
    surface->volume = volume / 3;
    double shift[3];
    vec3_to(shift, vec3_scale(0.25 / surface->volume, first));
    vec3_to(surface->centroid, vec3_add(origin, vec3_from(shift)));
    for (size_t a = 0; a < 3; a++) {
        vec3_to(surface->moment + 3 * a,
                vec3_step(vec3_scale(0.2 / surface->volume, second[a]), -shift[a], vec3_from(shift)));
        for (size_t b = 0; b < a; b++) surface->moment[3 * a + b] = surface->moment[3 * b + a];
    }
}

/* Between the nodes the distance from the centroid can rise above its largest nodal value, by its
 * second derivative times half the squared half-diagonal of a cell. */
static void set_reach(Surface *surface) {
    const size_t nodes = surface->sphere->nodes;
    double furthest = 0;
#pragma omp simd reduction(max : furthest)
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 r = vec3_sub(vec3_at(surface->points, nodes, i), vec3_from(surface->centroid));
        furthest = furthest > vec3_dot(r, r) ? furthest : vec3_dot(r, r);
    }
    const double spacing = M_PI / (double)surface->sphere->rings;
    surface->reach = sqrt(furthest) + (surface->top_stretch - surface->least_stretch) * spacing * spacing;
}

void SIMD_NAME(surface_set_measures)(Surface *surface) {
    set_moments(surface);
    set_reach(surface);
}
