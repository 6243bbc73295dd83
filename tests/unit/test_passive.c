#include "support.h"

#include "base/dense.h"
#include "lone_drop.h"
#include "model/affine_fit.h"
#include "model/passive.h"
#include "surface/calculus.h"

static const Ellipsoid BALL = {{3, -2, 1}, {1.3, 1.3, 1.3}, {0.3, 0.5, -0.2}};
static const Ellipsoid EGG = {{3, -2, 1}, {1.5, 1, 0.7}, {0.3, 0.5, -0.2}};

static Vec3 rigid_flow(Vec3 r, Vec3 n __attribute__((unused))) {
    return vec3_add((Vec3){0.4, -1, 2}, vec3_cross((Vec3){1, 0.5, -2}, r));
}

/* It has no vorticity, so the motion before sliding is the affine one without spin. */
static Vec3 straining_flow(Vec3 r, Vec3 n __attribute__((unused))) {
    return (Vec3){r.x + r.y * r.z, r.x * r.z - 2 * r.y, r.z + r.x * r.y};
}

static double *passive_motion(const Surface *surface, const double *velocity) {
    double *motion = NEW(double, 3 * surface->sphere->nodes);
    passive_velocity(surface, velocity, motion);
    return motion;
}

/* F for v = motion[3][nodes], from the library's terms. */
static double passive_functional(const Surface *surface, const double *motion) {
    const Sphere *sphere = surface->sphere;
    SCOPED double *spacing = NEW(double, sphere->nodes);
    SCOPED PassiveTerm *terms = NEW(PassiveTerm, TERMS_PER_NODE * sphere->longitudes);
    passive_spacing(surface, spacing);
    double sum = 0;
    for (size_t ring = 0; ring < sphere->rings; ring++)
        for (size_t i = passive_terms(surface, spacing, ring, terms); i-- > 0;) {
            double rate = 0;
            for (size_t k = 0; k < terms[i].count; k++)
                rate += vec3_dot(terms[i].gradient[k], vec3_at(motion, sphere->nodes, terms[i].node[k]));
            sum += rate * rate / 2;
        }
    return sum;
}

static Vec3 unit_point(const Sphere *sphere, size_t node) {
    const size_t ring = node / sphere->longitudes;
    const double phi = sphere_phi(sphere, node % sphere->longitudes);
    return (Vec3){sphere->sin_theta[ring] * cos(phi), sphere->sin_theta[ring] * sin(phi),
                  sphere->cos_theta[ring]};
}

/* The grid after it has moved for a short time. */
typedef struct {
    const Surface *surface;
    const double *spacing, *motion;
    double time;
} Moved;

static Vec3 moved_chord(const Moved *grid, size_t from, size_t to) {
    const size_t nodes = grid->surface->sphere->nodes;
    const double *x = grid->surface->points, *v = grid->motion;
    return vec3_step(vec3_sub(vec3_at(x, nodes, to), vec3_at(x, nodes, from)), grid->time,
                     vec3_sub(vec3_at(v, nodes, to), vec3_at(v, nodes, from)));
}

static double edge_measure(const Moved *grid, size_t from, size_t to) {
    const Sphere *sphere = grid->surface->sphere;
    const double natural = vec3_norm(vec3_sub(unit_point(sphere, from), unit_point(sphere, to))) *
                           sqrt((grid->spacing[from] + grid->spacing[to]) / 2);
    const double ratio = vec3_norm(moved_chord(grid, from, to)) / natural;
    return ratio * ratio + 1 / (ratio * ratio);
}

static double log_compactness(const Moved *grid, const size_t corner[4]) {
    double squares = 0;
    for (size_t k = 0; k < 4; k++)
        squares += pow(vec3_norm(moved_chord(grid, corner[k], corner[(k + 1) % 4])), 2);
    const Vec3 across =
        vec3_cross(moved_chord(grid, corner[0], corner[2]), moved_chord(grid, corner[1], corner[3]));
    return log(vec3_norm(across) / (2 * squares));
}

TEST(rates_in_the_functional_match_finite_differences) {
    Surface *surface = lone_drop_create(9, &EGG, 0.03);
    const Sphere *sphere = surface->sphere;
    const size_t width = sphere->longitudes;
    Random random = {1};
    double *motion = random_array(&random, 3 * sphere->nodes), *spacing = NEW(double, sphere->nodes);
    passive_spacing(surface, spacing);
    const double step = 1e-6;
    const Moved ahead = {surface, spacing, motion, step / 2}, back = {surface, spacing, motion, -step / 2};
    double sum = 0;
    for (size_t node = 0; node < sphere->nodes; node++) {
        const size_t ring = node / width, east = ring * width + (node + 1) % width, south = node + width;
        sum += sphere->solid_angle[ring] *
               pow(edge_measure(&ahead, node, east) - edge_measure(&back, node, east), 2);
        if (south >= sphere->nodes) continue;
        const size_t corner[4] = {node, east, east + width, south};
        sum += (sphere->solid_angle[ring] + sphere->solid_angle[ring + 1]) / 2 *
               (pow(edge_measure(&ahead, node, south) - edge_measure(&back, node, south), 2) +
                PASSIVE_BETA * pow(log_compactness(&ahead, corner) - log_compactness(&back, corner), 2));
    }
    assert_near(passive_functional(surface, motion) / (sum / (2 * step * step)), 1, 1e-8);
    free(spacing);
    free(motion);
    lone_drop_destroy(surface);
}

TEST(the_grid_of_a_sphere_has_its_natural_lengths) {
    Surface *surface = lone_drop_create(7, &BALL, 0);
    double *spacing = NEW(double, surface->sphere->nodes);
    passive_spacing(surface, spacing);
    for (size_t node = 0; node < surface->sphere->nodes; node++) assert_near(spacing[node], 1.3 * 1.3, 1e-12);
    free(spacing);
    lone_drop_destroy(surface);
}

TEST(sliding_is_tangential_and_lowers_the_functional) {
    Surface *surface = lone_drop_create(12, &EGG, 0.03);
    const size_t nodes = surface->sphere->nodes;
    double *velocity = lone_drop_sample(surface, straining_flow), *motion = passive_motion(surface, velocity);
    double *other = NEW(double, 3 * nodes), *normal_parts = NEW(double, 2 * nodes);
    surface_normal_component(surface, velocity, normal_parts);
    surface_normal_component(surface, motion, normal_parts + nodes);
    assert_below(largest_difference(nodes, normal_parts, normal_parts + nodes), 1e-13);

    const double least = passive_functional(surface, motion);
    assert_below(least, 0.7 * passive_functional(surface, velocity));
    affine_motion(surface, velocity, (Vec3){0}, other);
    assert_below(least, 0.7 * passive_functional(surface, other));
    for (size_t i = 0; i < 3 * nodes; i++) other[i] = normal_parts[i % nodes] * surface->normal[i];
    assert_below(least, 0.7 * passive_functional(surface, other));
    free(normal_parts);
    free(other);
    free(motion);
    free(velocity);
    lone_drop_destroy(surface);
}

TEST(a_rigid_motion_carries_the_grid_along) {
    for (int degree = 2; degree <= 11; degree += 3)
        for (size_t shape = 0; shape < 2; shape++) {
            Surface *surface = lone_drop_create(degree, shape ? &EGG : &BALL, shape && degree > 5 ? 0.03 : 0);
            const size_t size = 3 * surface->sphere->nodes;
            double *rigid = lone_drop_sample(surface, rigid_flow),
                   *flow = lone_drop_sample(surface, straining_flow);
            double *expected = passive_motion(surface, flow);
            dense_add(size, 1, rigid, expected);
            dense_add(size, 1, rigid, flow);
            double *alone = passive_motion(surface, rigid), *together = passive_motion(surface, flow);
            assert_below(largest_difference(size, alone, rigid), 1e-12);
            assert_below(largest_difference(size, together, expected), 1e-12);
            free(together);
            free(alone);
            free(expected);
            free(flow);
            free(rigid);
            lone_drop_destroy(surface);
        }
}

/* At a sphere the edges drop out of the functional, which is where its bare minimum would jump. */
TEST(the_motion_is_differentiable_through_a_sphere) {
    double *motions[3];
    size_t size = 0;
    for (size_t i = 0; i < 3; i++) {
        Ellipsoid shape = BALL;
        shape.axes[0] += 1e-4 * ((double)i - 1);
        Surface *surface = lone_drop_create(8, &shape, 0);
        double *velocity = lone_drop_sample(surface, straining_flow);
        motions[i] = passive_motion(surface, velocity);
        size = 3 * surface->sphere->nodes;
        free(velocity);
        lone_drop_destroy(surface);
    }
    for (size_t i = 0; i < size; i++) assert_near(motions[0][i] - 2 * motions[1][i] + motions[2][i], 0, 1e-6);
    for (size_t i = 0; i < 3; i++) free(motions[i]);
}

TEST(the_motion_has_a_compact_spectrum) {
    const Ellipsoid shape = {{0}, {1.2, 1, 0.85}, {0.3, 0.5, -0.2}};
    Surface *surface = lone_drop_create(24, &shape, 0);
    const size_t count = surface->sphere->modes, low = mode_count(22);
    double *velocity = lone_drop_sample(surface, straining_flow), *motion = passive_motion(surface, velocity);
    double *modes = NEW(double, 3 * count);
    sphere_analyze(surface->sphere, 3, motion, modes);
    for (size_t k = 0; k < 3; k++) assert_below(dense_norm(count - low, modes + k * count + low), 1e-7);
    free(modes);
    free(motion);
    free(velocity);
    lone_drop_destroy(surface);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rates_in_the_functional_match_finite_differences),
        cmocka_unit_test(the_grid_of_a_sphere_has_its_natural_lengths),
        cmocka_unit_test(sliding_is_tangential_and_lowers_the_functional),
        cmocka_unit_test(a_rigid_motion_carries_the_grid_along),
        cmocka_unit_test(the_motion_is_differentiable_through_a_sphere),
        cmocka_unit_test(the_motion_has_a_compact_spectrum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
