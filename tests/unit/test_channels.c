/* The Green's functions of a tube and a duct, their own flows, and the known answers that follow from them.
 */

#include "domain/neighbours.h"
#include "loaded.h"
#include "support.h"

#define SQUARE "walls.axis=z; walls.lower=-1; walls.upper=1; walls.along=x; walls.sides=-1, 1"

typedef struct {
    const char *keys;
    size_t along;
} Setting;

/* Half as wide as the channel; in a thin film; near a corner; and a train that is longer than its range. */
static const Setting SETTINGS[] = {{"tube.axis=x; tube.radius=2; drop.a.center=0.3, 0.2, -0.1", 0},
                                   {"tube.axis=z; tube.radius=1e-4; drop.a.axes=0.97e-4, 0.93e-4, 1.3e-4", 2},
                                   {"walls.axis=x; walls.lower=-1; walls.upper=2; walls.along=y; "
                                    "walls.sides=3, 8; drop.a.center=0.3, -7, 4.4",
                                    1},
                                   {"tube.axis=y; tube.radius=1.5; drop.a.center=0, 0, 0.2; "
                                    "drop.b.center=0.3, 2.5, 0; drop.c.center=0, -6, 0; "
                                    "drop.d.center=0, 8, 0; drop.e.center=0, 12, 0; drop.e.radius=0.8",
                                    1}};

static double half_width(const Domain *domain, size_t along) {
    return (domain->high[(along + 1) % 3] - domain->low[(along + 1) % 3]) / 2;
}

/* From beside the first drop to beyond its range. A duct's very corners are left out. */
TEST(the_velocity_vanishes_on_the_walls) {
    enum { COUNT = 40 };
    const double tolerance = 1e-6;
    for (size_t i = 0; i < COUNT_OF(SETTINGS); i++) {
        Loaded loaded = load(
            scene_create(NULL, "%s; surface.degree=8; solver.tolerance=%g", SETTINGS[i].keys, tolerance), i);
        const Domain *domain = &loaded.scene->setup.problem.domain;
        const size_t along = SETTINGS[i].along;
        Random random = {i};
        SCOPED double *points = random_array(&random, 3 * COUNT);
        for (size_t k = 0; k < 3 * COUNT; k++) {
            const double low = domain->low[k / COUNT], high = domain->high[k / COUNT];
            points[k] = k / COUNT == along
                            ? loaded.surfaces->centroid[along] +
                                  half_width(domain, along) * points[k] * pow(1.08, (double)(k % COUNT))
                            : (low + high) / 2 + 0.45 * (high - low) * points[k];
        }
        for (size_t k = 0; k < COUNT; k++) {
            const Boundary *wall = domain->boundaries[k % domain->boundary_count];
            vec3_put(points, COUNT, k, wall->nearest(wall, vec3_at(points, COUNT, k)).point);
        }
        SCOPED double *bounded = probe(&loaded, COUNT, points);
        loaded.options.remainder = NULL;
        SCOPED double *unbounded = probe(&loaded, COUNT, points);
        assert_below(largest(3 * COUNT, bounded), 10 * tolerance * largest(3 * COUNT, unbounded));
        unload(&loaded);
    }
}

/* The manual promises the velocity to 10 times the tolerance and the traction to 100 times, beside the drops'
 * own in free space. */
TEST(the_nodes_converge_with_the_tolerance) {
    for (size_t i = 0; i < 2 * COUNT_OF(SETTINGS); i++) {
        const Kernel kernel = i % 2 ? KERNEL_TRACTION : KERNEL_VELOCITY;
        Loaded loaded =
            load(scene_create(NULL, "%s; surface.degree=8; solver.tolerance=1e-7", SETTINGS[i / 2].keys), i);
        const size_t size = 3 * loaded.drops * loaded.scene->design.sphere->nodes;
        SCOPED double *exact = apply(&loaded, kernel);
        loaded.options.tolerance = 1e-5;
        SCOPED double *found = apply(&loaded, kernel);
        loaded.options.remainder = NULL;
        SCOPED double *unbounded = apply(&loaded, kernel);
        assert_below(largest_difference(size, found, exact),
                     (i % 2 ? 100 : 10) * 1e-5 * largest(size, unbounded));
        unload(&loaded);
    }
}

/* A duct's corners are what limits the accuracy. */
TEST(a_tight_tolerance_is_worth_stating_in_a_duct) {
    Loaded loaded =
        load(scene_create(
                 NULL, SQUARE
                 "; drop.a.radius=0.4; drop.a.center=0, 0.1, 0; surface.degree=5; solver.tolerance=1e-11"),
             1);
    SCOPED double *exact = apply(&loaded, KERNEL_VELOCITY);
    loaded.options.tolerance = 1e-10;
    SCOPED double *found = apply(&loaded, KERNEL_VELOCITY);
    assert_below(relative_difference(3 * loaded.scene->design.sphere->nodes, found, exact), 1e-9);
    unload(&loaded);
}

/* By the Gauss rule across a duct. */
static double flux_through(const Domain *domain, const double *speeds, size_t side, const double *weights) {
    double flux = 0;
    for (size_t i = 0; i < side * side; i++) flux += weights[i / side] * weights[i % side] * speeds[i];
    return flux * (domain->high[1] - domain->low[1]) * (domain->high[2] - domain->low[2]) / 4;
}

/* A new array [3][side^2] of its nodes, for a duct along x. */
static double *across_duct(const Domain *domain, double x, size_t side, double *weights) {
    SCOPED double *nodes = NEW(double, side);
    gauss_legendre(side, nodes, weights);
    double *points = NEW(double, 3 * side * side);
    for (size_t i = 0; i < side * side; i++) {
        points[i] = x;
        for (size_t k = 1; k < 3; k++)
            points[k * side * side + i] = domain->low[k] + (domain->high[k] - domain->low[k]) *
                                                               (1 + nodes[k == 1 ? i / side : i % side]) / 2;
    }
    return points;
}

/* The step comes from the duct's own flow, by the reciprocal theorem, and the probes' pressure from the
 * walls. */
TEST(a_drops_flow_carries_no_flux_and_leaves_the_ports_pressure) {
    enum { SIDE = 12, COUNT = SIDE * SIDE };
    const Loaded loaded =
        load(scene_create(
                 NULL, SQUARE
                 "; drop.a.radius=0.4; drop.a.center=0, 0.2, 0.1; surface.degree=8; solver.tolerance=1e-7"),
             3);
    const Domain *domain = &loaded.scene->setup.problem.domain;
    double weights[SIDE], step[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES];
    SCOPED double *points = across_duct(domain, 1.5, SIDE, weights), *across = probe(&loaded, COUNT, points);
    assert_below(fabs(flux_through(domain, across, SIDE, weights)), 1e-5 * largest(COUNT, across));
    domain_evaluate(domain, &(DropFlow){1, loaded.surfaces, .density = loaded.density}, 1, step);
    SCOPED double *along = probe(&loaded, 4, (double[]){-40, -8, 8, 40, 0, 0.3, 0, 0.5, 0, 0, -0.7, 0});
    for (size_t i = 0; i < 4; i++) assert_near(along[12 + i] / step[0][0], i < 2 ? 0.5 : -0.5, 1e-5);
    unload(&loaded);
}

TEST(a_ducts_own_flow_has_unit_flux_and_is_a_stokes_flow_at_rest_on_the_walls) {
    enum { SIDE = 40, COUNT = SIDE * SIDE };
    Random random = {5};
    for (int trial = 0; trial < 6; trial++) {
        const double width = exp(random_uniform(&random, -2.5, 2.5)), step = 1e-4 * fmin(width, 1);
        Scene *scene =
            scene_create(NULL,
                         "walls.axis=z; walls.lower=2; walls.upper=3; walls.along=x; walls.sides=0, %.17g; "
                         "drop.a.center=0, %g, 2.5; drop.a.radius=0.02; surface.degree=2",
                         width, width / 2);
        const Domain *domain = &scene->setup.problem.domain;
        const Port *port = domain->port;
        double weights[SIDE];
        SCOPED double *points = across_duct(domain, 0, SIDE, weights), *velocity = NEW(double, 3 * COUNT);
        port->add(port, 1, COUNT, points, velocity, NULL);
        assert_near(flux_through(domain, velocity, SIDE, weights), 1, 1e-8);

        /* A point, a step either way in y and in z, and its feet on two walls. */
        const double y = width * random_uniform(&random, 0.05, 0.95), z = random_uniform(&random, 2.05, 2.95);
        const double about[3][7] = {
            {0}, {y, y + step, y - step, y, y, width, y}, {z, z, z, z + step, z - step, z, 2}};
        double u[3][7] = {0}, gradient[9][7] = {0};
        port->add(port, 1, 7, (const double *)about, (double *)u, (double *)gradient);
        const double scale = fabs(port->pressure_gradient.x);
        assert_near((gradient[1][1] - gradient[1][2] + gradient[2][3] - gradient[2][4]) / (2 * step),
                    port->pressure_gradient.x, 1e-6 * scale);
        assert_near((u[0][1] - u[0][2]) / (2 * step), gradient[1][0], 1e-7 * scale);
        assert_near((u[0][3] - u[0][4]) / (2 * step), gradient[2][0], 1e-7 * scale);
        assert_below(fabs(u[0][5]) + fabs(u[0][6]), 1e-12 * u[0][0]);
        scene_destroy(scene);
    }
}

/* The speed of a rigid sphere that falls along x, over Stokes's. */
static double mobility(const char *channel, double radius, int degree) {
    return drop_velocity(
               scene_create(NULL,
                            "%s; fluid.viscosity_ratio=1e6; fluid.buoyancy=1, 0, 0; drop.a.radius=%g; "
                            "surface.degree=%d; solver.tolerance=1e-7",
                            channel, radius, degree))
               .x /
           (2 * radius * radius / 9);
}

/* The last is BEMLIB's. */
TEST(a_rigid_sphere_on_a_tubes_axis_has_the_known_drag) {
    static const double drags[] = {1.6795, 2.3703, 3.5918, 5.9474, 11.093, 24.673};
    for (int i = 0; i < 6; i++)
        assert_near(fabs(mobility("tube.axis=x; tube.radius=1", 0.1 * (i + 2), 6 + i)) * drags[i], 1, 2e-4);
}

/* Their coefficient is 1.903. Ours settles at 1.9007 as the sphere shrinks, at any degree and tolerance. */
TEST(a_small_sphere_in_a_square_duct_meets_happel_and_barts_speed) {
    assert_near((1 - fabs(mobility(SQUARE, 0.01, 4))) / 0.01 / 1.903, 1, 2e-3);
}

/* Hetsroni, Haber and Wacholder. Brenner's pressure is that of a steady drop, so channels.bats has it. */
TEST(a_small_round_drop_lags_the_flow_on_a_tubes_axis) {
    static const double ratios[] = {0, 0.3, 1, 10};
    const double k = 0.05;
    for (size_t i = 0; i < COUNT_OF(ratios); i++) {
        const double ratio = ratios[i];
        const Vec3 velocity =
            drop_velocity(scene_create(NULL,
                                       "tube.axis=x; tube.radius=1; port.p.amplitude=pi; "
                                       "fluid.viscosity_ratio=%g; drop.a.radius=%g; surface.degree=6",
                                       ratio, k));
        assert_near((1 - velocity.x / 2) / (k * k), 2 * ratio / (2 + 3 * ratio), 1e-3);
    }
}

TEST(the_gap_to_a_tube_is_found_between_the_nodes) {
    static const struct {
        const char *keys;
        double gap;
    } cases[] = {{"drop.a.center=5, 0.3, 0.4", 0.5},
                 {"drop.a.axes=3, 1.9, 1.9", 0.1},
                 {"drop.a.axes=1, 1.7, 1.2; drop.a.angles=0, 0, 0.4", 0.3}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Scene *scene = scene_create(NULL, "tube.axis=x; tube.radius=2; surface.degree=5; %s", cases[i].keys);
        Surface *surface = design_surfaces(&scene->design);
        assert_near(narrowest_gap(&scene->setup.problem.domain, surface, 1).distance, cases[i].gap, 1e-9);
        surfaces_destroy(surface, 1);
        scene_destroy(scene);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_velocity_vanishes_on_the_walls),
        cmocka_unit_test(the_nodes_converge_with_the_tolerance),
        cmocka_unit_test(a_tight_tolerance_is_worth_stating_in_a_duct),
        cmocka_unit_test(a_drops_flow_carries_no_flux_and_leaves_the_ports_pressure),
        cmocka_unit_test(a_ducts_own_flow_has_unit_flux_and_is_a_stokes_flow_at_rest_on_the_walls),
        cmocka_unit_test(a_rigid_sphere_on_a_tubes_axis_has_the_known_drag),
        cmocka_unit_test(a_small_sphere_in_a_square_duct_meets_happel_and_barts_speed),
        cmocka_unit_test(a_small_round_drop_lags_the_flow_on_a_tubes_axis),
        cmocka_unit_test(the_gap_to_a_tube_is_found_between_the_nodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
