#include "support.h"

#include "base/dense.h"
#include "domain/neighbours.h"
#include "shapes.h"
#include "surface/calculus.h"
#include "surface/extent.h"
#include "surface/feet.h"

TEST(ellipsoids_have_their_volume_moment_and_extent) {
    Sphere *sphere = sphere_create(6);
    Random random = {1};
    for (int trial = 0; trial < 20; trial++) {
        const Ellipsoid e = random_ellipsoid(&random, 100);
        Surface *surface = ellipsoid_surfaces(sphere, 1, &e);
        double moment[9], half[3];
        ellipsoid_moment(&e, moment);
        surface_half_lengths(surface, half);
        assert_true(surface_is_sound(surface));
        assert_near(surface->volume, 4 * M_PI / 3 * e.axes[0] * e.axes[1] * e.axes[2], 1e-12);
        assert_below(largest_difference(3, surface->centroid, e.center), 1e-12);
        assert_below(largest_difference(9, surface->moment, moment), 1e-12);
        assert_near(half[0], fmax(e.axes[0], fmax(e.axes[1], e.axes[2])), 1e-10);
        assert_near(half[0] * half[1] * half[2], e.axes[0] * e.axes[1] * e.axes[2], 1e-10);
        assert_between(surface->reach, half[0], 1.2 * half[0]);
        surfaces_destroy(surface, 1);
    }
    sphere_destroy(sphere);
}

TEST(angles_come_back_from_their_rotation) {
    Random random = {2};
    for (int trial = 0; trial < 50; trial++) {
        Ellipsoid e = random_ellipsoid(&random, 0);
        if (trial < 4) e.angles[1] = trial % 2 ? M_PI / 2 : -M_PI / 2;
        double rotation[9], again[9], angles[3];
        rotation_from_angles(e.angles, rotation);
        rotation_to_angles(rotation, angles);
        rotation_from_angles(angles, again);
        assert_below(largest_difference(9, again, rotation), 1e-12);
    }
}

TEST(a_spheroid_has_its_area_and_curvature) {
    const double a = 0.8, c = 1.3, eccentricity = sqrt(1 - a * a / (c * c));
    Sphere *sphere = sphere_create(24);
    Surface *surface = ellipsoid_surfaces(sphere, 1, &(Ellipsoid){.axes = {a, a, c}});
    assert_near(surface->area, 2 * M_PI * a * (a + c * asin(eccentricity) / eccentricity), 1e-12);
    for (size_t ring = 0; ring < sphere->rings; ring++) {
        const double speed = hypot(a * sphere->cos_theta[ring], c * sphere->sin_theta[ring]);
        assert_near(surface->curvature[ring * sphere->longitudes + 1],
                    a * c / pow(speed, 3) + c / (a * speed), 1e-11);
    }
    assert_near(surface->top_stretch, c, 1e-12);
    assert_near(surface->least_stretch, a, 1e-12);
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
}

/* grad x = I - n n, laplacian x = -curvature n, and the Gauss curvature integrates to 4 pi. */
TEST(calculus_obeys_the_identities_of_any_surface) {
    Sphere *sphere = sphere_create(30);
    const size_t nodes = sphere->nodes;
    Random random = {3};
    const Ellipsoid e = random_ellipsoid(&random, 1);
    Surface *surface = ellipsoid_surfaces(sphere, 1, &e);
    roughen(surface, &random, 0.03);
    double *gradient = NEW(double, 12 * nodes), *laplacian = gradient + 9 * nodes, total = 0;
    surface_differentiate(surface, 3, surface->modes, gradient, laplacian);
    for (size_t i = 0; i < nodes; i++) {
        double bending[9], squares = 0;
        surface_shape_operator(surface, i, bending);
        for (size_t k = 0; k < 9; k++) {
            const double n_a = surface->normal[k / 3 * nodes + i], n_b = surface->normal[k % 3 * nodes + i];
            assert_near(gradient[k * nodes + i], (k % 4 == 0) - n_a * n_b, 1e-11);
            assert_near(laplacian[k / 3 * nodes + i], -surface->curvature[i] * n_a, 1e-10);
            squares += bending[k] * bending[k];
        }
        total += surface->weight[i] * (pow(surface->curvature[i], 2) - squares) / 2;
    }
    assert_near(total, 4 * M_PI, 1e-9);
    free(gradient);
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
}

TEST(inverted_and_infinite_surfaces_are_not_sound) {
    Sphere *sphere = sphere_create(8);
    Surface *surfaces =
        ellipsoid_surfaces(sphere, 2, (Ellipsoid[]){{.axes = {1, 1, -1}}, {.axes = {1, NAN, 1}}});
    assert_false(surface_is_sound(&surfaces[0]));
    assert_false(surface_is_sound(&surfaces[1]));
    surfaces_destroy(surfaces, 2);
    sphere_destroy(sphere);
}

TEST(the_nearest_point_is_found_along_its_normal) {
    Sphere *sphere = sphere_create(8);
    Random random = {4};
    const Ellipsoid e = random_ellipsoid(&random, 1);
    Surface *surface = ellipsoid_surfaces(sphere, 1, &e);
    roughen(surface, &random, 0.03);
    for (int trial = 0; trial < 200; trial++) {
        const double theta = trial < 8 ? M_PI * (trial / 4 > 0) : random_uniform(&random, 0, M_PI);
        const Patch truth = surface_patch(surface, theta, random_uniform(&random, 0, 7));
        const double height = (trial % 2 ? -0.15 : 0.5) * pow(10, -random_uniform(&random, 0, 8));
        const Vec3 point = vec3_step(truth.point, height, truth.normal);
        double distance = 0;
        Patch patch = surface_node_patch(surface, surface_nearest_node(surface, point, &distance));
        assert_near(surface_nearest(surface, point, ROUGH_FOOT, &patch).distance, height,
                    1e-7 * fabs(height) + 1e-14);
        assert_int_equal(surface_encloses(surface, point), height < 0);
    }
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
}

/* In any units. Some points lie over the poles, and some inside. */
TEST(so_are_many_at_once_and_what_is_laid_there_keeps_its_moments) {
    enum { COUNT = 61 };
    Sphere *sphere = sphere_create(9);
    Random random = {11};
    for (int trial = 0; trial < 12; trial++) {
        const double unit = pow(1e-4, trial % 3);
        const Ellipsoid e = random_ellipsoid(&random, 3);
        Surface *surface = ellipsoid_surfaces(sphere, 1, &e);
        roughen(surface, &random, 0.02);
        SCOPED double *modes = DUPLICATE(double, surface->modes, 3 * sphere->modes),
                      *laid = NEW(double, sphere->modes);
        dense_scale(3 * sphere->modes, unit, modes);
        surface_set(surface, modes);
        double points[3 * COUNT], heights[COUNT], amounts[COUNT];
        Patch feet[COUNT];
        size_t within = 0, found = 0;
        for (size_t i = 0; i < COUNT; i++) {
            feet[i] = surface_patch_at(surface, i < 2 ? (Vec3){0, 0, i ? 1 : -1} : random_direction(&random));
            heights[i] = unit * random_uniform(&random, -0.1, 0.6);
            within += heights[i] < 0.5 * unit;
            amounts[i] = random_uniform(&random, -1, 1);
            vec3_put(points, COUNT, i, vec3_step(feet[i].point, heights[i], feet[i].normal));
        }
        SCOPED Approach *approaches = surface_approaches(surface, COUNT, points, 0.5 * unit, 1e-9, &found);
        assert_int_equal(found, within);
        double moment = 0;
        for (size_t i = 0; i < found; i++) {
            const size_t index = approaches[i].index;
            assert_near(approaches[i].distance, heights[index], 1e-8 * unit);
            assert_below(vec3_norm(vec3_sub(approaches[i].normal, feet[index].normal)), 1e-5);
            moment += amounts[i] * feet[index].point.x;
        }
        approaches_lay(sphere, found, approaches, amounts, laid);
        assert_near(dense_dot(sphere->modes, laid, surface->modes), moment, 1e-5 * unit);
        surfaces_destroy(surface, 1);
    }
    sphere_destroy(sphere);
}

TEST(the_search_for_neighbours_finds_what_a_full_one_finds) {
    enum { COUNT = 300 };
    Random random = {5};
    Ellipsoid shapes[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        shapes[i] = random_ellipsoid(&random, 10);
        const double size = pow(10, random_uniform(&random, -1, 0.5));
        for (size_t k = 0; k < 3; k++) shapes[i].axes[k] *= size;
    }
    Sphere *sphere = sphere_create(2);
    Surface *surfaces = ellipsoid_surfaces(sphere, COUNT, shapes);
    const Domain free_space = {0};
    const Neighbours neighbours = neighbours_create(&free_space, surfaces, COUNT);
    for (size_t drop = 0; drop < COUNT; drop += 7) {
        const double range = random_uniform(&random, -1, 4);
        int visits[COUNT] = {0};
        size_t count = 0;
        SCOPED Neighbour *found = neighbours_find(&neighbours, drop, range, &count);
        for (size_t i = 0; i < count; i++) visits[found[i].drop]++;
        for (size_t i = 0; i < COUNT; i++) {
            const double apart =
                vec3_norm(vec3_sub(vec3_from(shapes[i].center), vec3_from(shapes[drop].center)));
            /* A bound that is sharper than the balls' may leave out more, but none that is truly within
             * range. */
            const bool by_balls = i != drop && apart - surfaces[i].reach - surfaces[drop].reach <= range;
            assert_true(visits[i] <= by_balls);
            if (!by_balls || visits[i]) continue;
            const Vec3 direction = vec3_sub(vec3_from(shapes[i].center), vec3_from(shapes[drop].center)),
                       unit = vec3_scale(1 / apart, direction);
            assert_true(vec3_dot(unit, vec3_sub(surface_furthest(&surfaces[i], vec3_scale(-1, unit)).point,
                                                surface_furthest(&surfaces[drop], unit).point)) > range);
        }
    }
    neighbours_release(&neighbours);
    surfaces_destroy(surfaces, COUNT);
    sphere_destroy(sphere);
}

/* The point of an ellipsoid at the origin where the normal is `normal`. */
static Vec3 support_point(const Ellipsoid *ellipsoid, Vec3 normal) {
    double moment[9];
    ellipsoid_moment(ellipsoid, moment);
    const Vec3 image = vec3_scale(5, vec3_apply(moment, normal));
    return vec3_scale(1 / sqrt(vec3_dot(image, normal)), image);
}

TEST(gaps_between_ellipsoids_are_measured_between_the_nodes) {
    Sphere *sphere = sphere_create(4);
    Random random = {6};
    for (int trial = 0; trial < 100; trial++) {
        Ellipsoid e[3] = {random_ellipsoid(&random, 0), random_ellipsoid(&random, 0),
                          random_ellipsoid(&random, 0)};
        const double gap = (trial % 4 ? 1 : -0.1) * pow(10, -random_uniform(&random, 0, 5));
        const Vec3 normal = random_direction(&random);
        const Vec3 touching = vec3_add(support_point(&e[0], normal), support_point(&e[2], normal));
        vec3_to(e[2].center, vec3_step(touching, gap, normal));
        vec3_to(e[1].center, vec3_scale(-4, normal));
        Surface *surfaces = ellipsoid_surfaces(sphere, 3, e);
        const Gap found = narrowest_gap(&(Domain){0}, surfaces, 3);
        assert_near(found.distance, gap, 1e-5 * fabs(gap) + 1e-9);
        assert_true(found.drops[0] == 0 && found.drops[1] == 2);
        surfaces_destroy(surfaces, 3);
    }
    sphere_destroy(sphere);
}

TEST(a_close_pair_of_thin_drops_is_not_taken_to_overlap) {
    Sphere *sphere = sphere_create(6);
    Random random = {7};
    for (int trial = 0; trial < 400; trial++) {
        Ellipsoid e[2] = {random_ellipsoid(&random, 0), random_ellipsoid(&random, 0)};
        e[1].axes[trial % 3] /= 25;
        const Vec3 normal = random_direction(&random);
        vec3_to(e[1].center, vec3_step(vec3_add(support_point(&e[0], normal), support_point(&e[1], normal)),
                                       1e-4, normal));
        Surface *surfaces = ellipsoid_surfaces(sphere, 2, e);
        assert_near(narrowest_gap(&(Domain){0}, surfaces, 2).distance, 1e-4, 1e-6);
        surfaces_destroy(surfaces, 2);
    }
    sphere_destroy(sphere);
}

TEST(nested_identical_crossed_and_touching_drops_have_no_gap) {
    const Ellipsoid unit = {.axes = {1, 1, 1}}, small = {.center = {0.1, 0.2, 0}, .axes = {0.3, 0.3, 0.3}};
    const Ellipsoid pairs[][2] = {{unit, small},
                                  {small, unit},
                                  {unit, {.axes = {0.5, 0.5, 0.5}}},
                                  {unit, unit},
                                  {{.axes = {3, 0.3, 0.3}}, {.center = {2, 2, 0.4}, .axes = {0.3, 3, 0.3}}},
                                  {unit, {.center = {2, 0, 0}, .axes = {1, 1, 1}}},
                                  {unit, {.center = {0, 0, 2}, .axes = {1, 1, 1}}},
                                  {unit, {.center = {1.2, 0, 1.6}, .axes = {1, 1, 1}}}};
    Sphere *sphere = sphere_create(7);
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        Surface *surfaces = ellipsoid_surfaces(sphere, 2, pairs[i]);
        assert_below(narrowest_gap(&(Domain){0}, surfaces, 2).distance, 0);
        surfaces_destroy(surfaces, 2);
    }
    sphere_destroy(sphere);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ellipsoids_have_their_volume_moment_and_extent),
        cmocka_unit_test(angles_come_back_from_their_rotation),
        cmocka_unit_test(a_spheroid_has_its_area_and_curvature),
        cmocka_unit_test(calculus_obeys_the_identities_of_any_surface),
        cmocka_unit_test(inverted_and_infinite_surfaces_are_not_sound),
        cmocka_unit_test(the_nearest_point_is_found_along_its_normal),
        cmocka_unit_test(so_are_many_at_once_and_what_is_laid_there_keeps_its_moments),
        cmocka_unit_test(the_search_for_neighbours_finds_what_a_full_one_finds),
        cmocka_unit_test(gaps_between_ellipsoids_are_measured_between_the_nodes),
        cmocka_unit_test(a_close_pair_of_thin_drops_is_not_taken_to_overlap),
        cmocka_unit_test(nested_identical_crossed_and_touching_drops_have_no_gap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
