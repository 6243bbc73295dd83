/* The Laplace kernels through every quadrature and summation, against closed forms on spheres. */
#include "support.h"

#include "layer/kernels/laplace.h"
#include "layer/layer.h"
#include "scene.h"
#include "shapes.h"

static const Vec3 POLE = {0.48, -0.6, 0.64};

/* Spheres, each with the charge P_n(cos(angle from POLE)), for n from 0 to 3 in turn. */
typedef struct {
    Sphere *sphere;
    size_t count;
    Surface *surfaces;
    double *charge, *potential; /* the second as it was last found */
} Spheres;

/* The Legendre polynomial and its slope. */
static double legendre(size_t n, double z, double *slope) {
    *slope = (double[]){0, 1, 3 * z, 7.5 * z * z - 1.5}[n];
    return (double[]){1, z, 1.5 * z * z - 0.5, (2.5 * z * z - 1.5) * z}[n];
}

/* The potential of one sphere at a point, and its field. On the sphere that is the mean of the two sides. */
static double potential_of(const Spheres *spheres, size_t index, Vec3 point, bool on, Vec3 *field) {
    const Surface *surface = &spheres->surfaces[index];
    const Vec3 offset = vec3_sub(point, vec3_from(surface->centroid));
    const double radius = surface_radius(surface), r = vec3_norm(offset), n = (double)(index % 4);
    const Vec3 outward = vec3_scale(1 / r, offset);
    const double power = on           ? -0.5
                         : r > radius ? -n - 1
                                      : n,
                 size = radius / (2 * n + 1) * pow(r / radius, power);
    double slope = 0;
    const double value = legendre(index % 4, vec3_dot(outward, POLE), &slope);
    *field = vec3_scale(-size / r,
                        vec3_step(vec3_scale(power * value, outward), slope, vec3_tangential(POLE, outward)));
    return size * value;
}

/* Of unlike radii, on a lattice where the first two are `gap` apart. */
static Spheres spheres_create(size_t count, int degree, double gap, double unit) {
    SCOPED Ellipsoid *balls = NEW(Ellipsoid, count);
    for (size_t i = 0; i < count; i++) {
        const double radius = unit * (i % 2 ? 0.6 : 1.3);
        const size_t row = i / 4 % 3, level = i / 12;
        balls[i] = (Ellipsoid){
            {unit * (1.9 + gap) * (double)(i % 4), unit * 5 * (double)row, unit * 6 * (double)level},
            {radius, radius, radius},
            {0.3, 0.5, (double)i}};
    }
    Sphere *sphere = sphere_create(degree);
    const Spheres spheres = {sphere, count, ellipsoid_surfaces(sphere, count, balls),
                             NEW(double, count * sphere->nodes), NEW(double, count * sphere->nodes)};
    for (size_t i = 0; i < count * sphere->nodes; i++) {
        const size_t index = i / sphere->nodes;
        const Vec3 normal = vec3_at(spheres.surfaces[index].normal, sphere->nodes, i % sphere->nodes);
        spheres.charge[i] = legendre(index % 4, vec3_dot(normal, POLE), &(double){0});
    }
    return spheres;
}

static void spheres_release(const Spheres *spheres) {
    free(spheres->charge);
    free(spheres->potential);
    surfaces_destroy(spheres->surfaces, spheres->count);
    sphere_destroy(spheres->sphere);
}

/* The larger relative error of the two kernels at the nodes. The field comes first, as in a solve, and a
 * Stokes kernel in between if asked for. */
static double error_at_nodes(const Spheres *spheres, LayerOptions options, bool with_stokes) {
    const size_t nodes = spheres->sphere->nodes, size = spheres->count * nodes;
    SCOPED double *potential = NEW(double, size), *field = NEW(double, size), *found = NEW(double, 3 * size);
    for (size_t i = 0; i < size; i++)
        for (size_t source = 0; source < spheres->count; source++) {
            const Surface *surface = &spheres->surfaces[i / nodes];
            Vec3 part;
            potential[i] += potential_of(spheres, source, vec3_at(surface->points, nodes, i % nodes),
                                         source == i / nodes, &part);
            field[i] += vec3_dot(part, vec3_at(surface->normal, nodes, i % nodes));
        }
    Layer *layer = layer_create(spheres->sphere, spheres->count, &options);
    layer_set(layer, spheres->surfaces);
    assert_ok(layer_admits(layer, &LAPLACE));
    layer_apply(layer, KERNEL_NORMAL_FIELD, spheres->charge, found);
    const double of_field = relative_difference(size, found, field);
    SCOPED double *force = random_array(&(Random){1}, 3 * size);
    if (with_stokes) layer_apply(layer, KERNEL_TRACTION, force, found);
    layer_apply(layer, KERNEL_POTENTIAL, spheres->charge, spheres->potential);
    const double of_potential = relative_difference(size, spheres->potential, potential);
    layer_destroy(layer);
    return isnan(of_field) || of_field > of_potential ? of_field : of_potential;
}

/* The spheres are so far apart that their own integrals make up all the error. */
TEST(both_quadratures_give_the_harmonics_of_a_sphere) {
    for (int degree = 4; degree <= 7; degree++) {
        const Spheres spheres = spheres_create(4, degree, 100, 1);
        assert_below(error_at_nodes(&spheres, (LayerOptions){.tolerance = 1e-13}, degree > 5), 1e-12);
        assert_between(error_at_nodes(&spheres, (LayerOptions){.tolerance = 1e-5, .single = true}, false),
                       1e-9, SINGLE_ERROR);
        const LayerOptions qbx = {
            .quadrature = QUADRATURE_QBX, .tolerance = 1e-10, .qbx = {{8, 16}, 7, 24, 8}};
        if (degree == 4) assert_below(error_at_nodes(&spheres, qbx, false), 1e-7);
        spheres_release(&spheres);
    }
}

TEST(close_spheres_meet_the_tolerance_in_any_units) {
    static const double gaps[] = {2, 0.3, 1e-3}, units[] = {1, 5e-5};
    for (size_t i = 0; i < COUNT_OF(gaps) * COUNT_OF(units); i++) {
        const Spheres spheres = spheres_create(4, 8, gaps[i / 2], units[i % 2]);
        assert_below(error_at_nodes(&spheres, (LayerOptions){.tolerance = 1e-10}, false), 1e-10);
        assert_below(error_at_nodes(&spheres, (LayerOptions){.tolerance = 1e-4, .single = true}, false),
                     1e-4);
        spheres_release(&spheres);
    }
}

TEST(both_summations_meet_the_tolerance_in_a_cloud) {
    const Spheres spheres = spheres_create(36, 8, 2, 1);
    const size_t size = spheres.count * spheres.sphere->nodes;
    for (int digits = 3; digits <= 9; digits += 3) {
        const double tolerance = pow(10, -digits);
        LayerOptions options = {.summation = SUMMATION_DIRECT, .tolerance = tolerance};
        assert_below(error_at_nodes(&spheres, options, false), tolerance);
        SCOPED double *direct = DUPLICATE(double, spheres.potential, size);
        options.summation = SUMMATION_FMM;
        assert_below(error_at_nodes(&spheres, options, digits == 6), tolerance);
        /* The same answer would mean that no expansion had been tried. */
        assert_between(relative_difference(size, spheres.potential, direct), 1e-14, tolerance);
    }
    spheres_release(&spheres);
}

TEST(probes_meet_the_tolerance_on_either_side) {
    enum { COUNT = 90 };
    const Spheres spheres = spheres_create(4, 7, 0.5, 1);
    double points[3 * COUNT], exact[COUNT] = {0}, found[COUNT];
    Random random = {2};
    for (size_t i = 0; i < COUNT; i++) {
        const Surface *surface = &spheres.surfaces[i % 4];
        const double height = (double[]){0, -0.5, 30}[i % 3] * pow(10, -random_uniform(&random, 0, 5));
        const Vec3 point = vec3_step(vec3_from(surface->centroid), surface_radius(surface) + height,
                                     random_direction(&random));
        vec3_put(points, COUNT, i, point);
        for (size_t source = 0; source < spheres.count; source++)
            exact[i] += potential_of(&spheres, source, point, false, &(Vec3){0});
    }
    for (SummationKind kind = SUMMATION_DIRECT; kind <= SUMMATION_FMM; kind++) {
        Layer *layer = layer_create(spheres.sphere, spheres.count,
                                    &(LayerOptions){.summation = kind, .tolerance = 1e-9});
        layer_set(layer, spheres.surfaces);
        layer_probe(layer, &LAPLACE, spheres.charge, COUNT, points, found, NULL);
        assert_below(largest_difference(COUNT, found, exact), 1e-9);
        layer_destroy(layer);
    }
    spheres_release(&spheres);
}

static void assert_refused(const Sphere *sphere, const LayerOptions *options, const Green *green,
                           const char *message) {
    Layer *layer = layer_create(sphere, 1, options);
    assert_ok(layer_admits(layer, &STOKES));
    assert_int_equal(layer_admits(layer, green), STATUS_BAD_INPUT);
    assert_string_equal(failure_message(), message);
    layer_destroy(layer);
}

TEST(a_domain_or_a_quadrature_refuses_a_kernel_that_it_lacks) {
    Scene *scene = scene_create(NULL, "drop.a.radius=1; surface.degree=4; walls.axis=z; walls.lower=-2");
    LayerOptions options = scene->setup.problem.layer;
    options.remainder = scene->setup.problem.domain.remainder;
    assert_refused(scene->design.sphere, &options, &LAPLACE, "there is no Laplace kernel for plane walls");
    Loops loops = *kernel_loops(KERNEL_POTENTIAL, false);
    loops.expansion = NULL;
    Green lacking = LAPLACE;
    lacking.loops[isa_current()] = &loops;
    options.remainder = NULL;
    options.quadrature = QUADRATURE_QBX;
    assert_refused(scene->design.sphere, &options, &lacking,
                   "there is no Laplace kernel for the QBX quadrature");
    scene_destroy(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_quadratures_give_the_harmonics_of_a_sphere),
        cmocka_unit_test(close_spheres_meet_the_tolerance_in_any_units),
        cmocka_unit_test(both_summations_meet_the_tolerance_in_a_cloud),
        cmocka_unit_test(probes_meet_the_tolerance_on_either_side),
        cmocka_unit_test(a_domain_or_a_quadrature_refuses_a_kernel_that_it_lacks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
