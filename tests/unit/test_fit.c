/* Shapes fitted to meshes and to points. tests/tools/shapes.bats has the kinds of file. */

#include "support.h"
#include "surface/ellipsoid.h"
#include "surface/fit/fit.h"

static const Ellipsoid DROP = {{1000, -2000, 500}, {2, 1, 0.5}, {0.3, 0.5, 0.7}};

typedef Vec3 Map(Vec3 direction);

static Vec3 on_ellipsoid(Vec3 s) {
    double rotation[9];
    rotation_from_angles(DROP.angles, rotation);
    return vec3_add(vec3_from(DROP.center),
                    vec3_apply(rotation, (Vec3){DROP.axes[0] * s.x, DROP.axes[1] * s.y, DROP.axes[2] * s.z}));
}

static Vec3 on_tetrahedron(Vec3 s) {
    return on_ellipsoid(vec3_scale(1 + s.x * s.y * s.z, s));
}

/* Evans and Fung's red cell, and a peanut. Each is of degree 5 or 3, but has a steep radial function. */
static Vec3 on_cell(Vec3 s) {
    const double square = s.x * s.x + s.y * s.y;
    return (Vec3){s.x, s.y, s.z * (0.1 + square - 0.56 * square * square)};
}

static Vec3 on_peanut(Vec3 s) {
    return (Vec3){s.x * (0.35 + s.z * s.z), s.y * (0.35 + s.z * s.z), 2 * s.z};
}

static Vec3 on_banana(Vec3 s) {
    return (Vec3){(3 + 0.5 * s.x) * cos(2.2 * s.z), (3 + 0.5 * s.x) * sin(2.2 * s.z), 0.5 * s.y};
}

static Vec3 on_sheet(Vec3 s) {
    return on_ellipsoid((Vec3){s.x, s.y, 0});
}

/* Rings of quadrilaterals, each with vertices of its own. They crowd towards one pole by the power. */
static void add_globe(Mesh *mesh, Map *map, int rings, double power, int missing) {
    for (int i = missing; i < 2 * rings * rings; i++) {
        for (int corner = 0; corner < 4; corner++) {
            const int ring = i / (2 * rings) + corner / 2, column = i + (corner + 1) / 2 % 2;
            const double theta = M_PI * pow((double)ring / rings, power), phi = M_PI * column / rings;
            mesh_add_corner(mesh, mesh->vertex_count);
            mesh_add_vertex(mesh, map((Vec3){sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)}));
        }
        mesh_end_face(mesh);
    }
}

/* Uniform in direction above the height `lowest`, with a noise of this standard deviation in each coordinate.
 */
static void add_points(Mesh *mesh, Map *map, size_t count, double lowest, double noise, Random *random) {
    for (size_t i = 0; i < count; i++) {
        const double z = random_uniform(random, lowest, 1), phi = random_uniform(random, 0, 2 * M_PI),
                     across = sqrt(1 - z * z);
        double *shake = random_array(random, 3);
        mesh_add_vertex(mesh, vec3_step(map((Vec3){across * cos(phi), across * sin(phi), z}), sqrt(3) * noise,
                                        vec3_from(shake)));
        free(shake);
    }
}

/* Uses up the mesh. */
static Surface *fitted(Mesh *mesh, Fit *fit) {
    assert_ok(fit_surface(mesh, fit));
    mesh_release(mesh);
    Surface *surface = shape_surface(&fit->shape);
    free(fit->shape.modes);
    return surface;
}

/* The largest error of the centroid, and relative error of an axis. Uses up the surface. */
static double miss_of_ellipsoid(Surface *surface) {
    double axes[3], directions[9],
        miss = vec3_norm(vec3_sub(vec3_from(surface->centroid), vec3_from(DROP.center)));
    moment_axes(surface->moment, axes, directions);
    for (size_t k = 0; k < 3; k++) miss = fmax(miss, fabs(axes[k] / DROP.axes[k] - 1));
    shape_surface_destroy(surface);
    return miss;
}

TEST(an_ellipsoid_comes_back_exactly_however_its_mesh_is_spread) {
    for (int i = 0; i < 3; i++) {
        Mesh mesh = {0};
        Fit fit;
        add_globe(&mesh, on_ellipsoid, 16 + 30 * i, 1 + 0.7 * i, 0);
        assert_below(miss_of_ellipsoid(fitted(&mesh, &fit)), 1e-9);
        assert_int_equal(fit.shape.degree, 1);
        assert_below(fit.misfit, 1e-9);
    }
}

TEST(noise_is_smoothed_and_reported) {
    for (uint64_t seed = 0; seed < 5; seed++) {
        Mesh mesh = {0};
        Fit fit;
        add_points(&mesh, on_ellipsoid, 1000, -1, 0.01, &(Random){seed});
        assert_below(miss_of_ellipsoid(fitted(&mesh, &fit)), 3e-3);
        assert_int_equal(fit.shape.degree, 1);
        assert_near(fit.misfit, 0.01, 1e-3);
    }
}

TEST(a_rounded_tetrahedron_keeps_its_corners_through_noise) {
    /* The mean of (1 + x y z)^3 over the sphere. */
    const double volume = 4 * M_PI / 3 * (1 + 3.0 / 105);
    for (int i = 0; i < 2; i++) {
        Mesh mesh = {0};
        Fit fit;
        add_points(&mesh, on_tetrahedron, 1000, -1, 0.01 * i, &(Random){7});
        Surface *surface = fitted(&mesh, &fit);
        assert_near(surface->volume / volume, 1, i ? 3e-3 : 1e-5);
        assert_below(fit.misfit, i ? 0.011 : 1e-5);
        assert_between(fit.shape.degree, 4, i ? 5 : 18);
        shape_surface_destroy(surface);
    }
}

TEST(large_triangles_are_flat) {
    Mesh mesh = {0};
    Fit fit;
    add_globe(&mesh, on_ellipsoid, 2, 1, 0);
    Surface *surface = fitted(&mesh, &fit);
    assert_int_equal(fit.points, 6);
    assert_near(surface->volume, 4.0 / 3, 0.01);
    shape_surface_destroy(surface);
}

/* Turns, scales and moves the mesh at random, and gives the volume of its fit at the first scale. Uses it up.
 */
static double volume_in_any_pose(Mesh *mesh, Random *random, Fit *fit) {
    double angles[3], shift[3], rotation[9];
    const double scale = pow(10, random_uniform(random, -7, 3));
    for (size_t k = 0; k < 3; k++) {
        angles[k] = random_uniform(random, -M_PI, M_PI);
        shift[k] = random_uniform(random, -100, 100);
    }
    rotation_from_angles(angles, rotation);
    for (Vec3 *point = mesh->vertices; point < mesh->vertices + mesh->vertex_count; point++)
        *point = vec3_scale(scale, vec3_add(vec3_from(shift), vec3_apply(rotation, *point)));
    Surface *surface = fitted(mesh, fit);
    const double volume = surface->volume / pow(scale, 3);
    shape_surface_destroy(surface);
    return volume;
}

static Vec3 on_boomerang(Vec3 s) {
    return (Vec3){2.2 * s.x, 0.7 * s.y + 1.8 * s.x * s.x, 0.7 * s.z};
}

static Vec3 on_bowl(Vec3 s) {
    return (Vec3){s.x, s.y, 0.4 * s.z + 0.5 * (s.x * s.x + s.y * s.y)};
}

static Vec3 on_wafer(Vec3 s) {
    return (Vec3){3 * s.x, s.y, 0.2 * s.z};
}

/* Their flat faces hold 6% to 7% less. The boomerang's centroid lies outside it. */
TEST(a_coarse_mesh_gives_the_smooth_volume_in_any_pose) {
    static Map *const maps[] = {on_boomerang, on_bowl, on_wafer, on_peanut};
    const double volumes[] = {2.2 * 0.49, 0.4, 0.6, 3 * (0.1225 * 2 / 3 + 0.7 * 2 / 15 + 2.0 / 35)};
    Random random = {11};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        Mesh mesh = {0};
        Fit fit;
        add_globe(&mesh, maps[i], 8, 1, 0);
        assert_near(volume_in_any_pose(&mesh, &random, &fit) / (4 * M_PI / 3 * volumes[i]), 1, 3e-3);
        assert_below(fit.misfit, 1e-3);
    }
}

TEST(noise_on_the_vertices_of_a_mesh_is_smoothed) {
    Mesh mesh = {0};
    Fit fit;
    add_globe(&mesh, on_ellipsoid, 16, 1, 0);
    /* Twins must move alike, so the noise is a function of the place. */
    for (Vec3 *point = mesh.vertices; point < mesh.vertices + mesh.vertex_count; point++) {
        double *shake = random_array(&(Random){(uint64_t)(1e6 * (point->x + 0.3 * point->z))}, 3);
        *point = vec3_step(*point, 0.01, vec3_from(shake));
        free(shake);
    }
    assert_below(miss_of_ellipsoid(fitted(&mesh, &fit)), 5e-3);
    assert_int_equal(fit.shape.degree, 1);
}

/* A prism of height 1 over outline[count], whose ends are polygons that start at the corner `first`. */
static void add_prism(Mesh *mesh, size_t count, const double (*outline)[2], size_t first) {
    for (size_t end = 0; end < 2; end++) {
        for (size_t i = 0; i < count; i++) {
            mesh_add_vertex(mesh, (Vec3){outline[i][0], outline[i][1], (double)end});
            mesh_add_corner(mesh, end * count + (first + i) % count);
        }
        mesh_end_face(mesh);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < 4; k++) mesh_add_corner(mesh, k / 2 * count + (i + (k + 1) / 2 % 2) % count);
        mesh_end_face(mesh);
    }
}

TEST(a_concave_polygon_is_cut_within_itself_from_any_corner) {
    static const double ELL[][2] = {{2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}, {0, 0}};
    Mesh mesh = {0};
    for (size_t first = 0; first < COUNT_OF(ELL); first++) {
        add_prism(&mesh, COUNT_OF(ELL), ELL, first);
        assert_ok(mesh_tidy(&mesh, &(size_t){0}));
        double area = 0;
        for (size_t t = 0; t < mesh.triangle_count; t++) {
            const Vec3 a = mesh.vertices[mesh.triangles[t][0]], b = mesh.vertices[mesh.triangles[t][1]],
                       c = mesh.vertices[mesh.triangles[t][2]];
            area += vec3_norm(vec3_cross(vec3_sub(b, a), vec3_sub(c, a))) / 2;
        }
        assert_near(area, 2 * 3 + 8, 1e-12);
        assert_int_equal(mesh_open_edges(&mesh), 0);
        mesh_release(&mesh);
    }
    add_prism(&mesh, COUNT_OF(ELL), ELL, 0);
    assert_near(volume_in_any_pose(&mesh, &(Random){4}, &(Fit){0}), 3, 0.05);
}

static void assert_refused(Mesh *mesh, const char *cause) {
    assert_fails(fit_surface(mesh, &(Fit){0}), STATUS_BAD_INPUT, cause);
    mesh_release(mesh);
}

static Vec3 beside_ellipsoid(Vec3 s) {
    return on_ellipsoid((Vec3){s.x, s.y + 2.5, s.z});
}

static Vec3 within_ellipsoid(Vec3 s) {
    return on_ellipsoid(vec3_scale(0.6, s));
}

TEST(what_is_no_single_closed_surface_is_refused_with_the_cause) {
    static Map *const others[] = {beside_ellipsoid, within_ellipsoid};
    Mesh mesh = {0};
    Random random = {3};
    add_globe(&mesh, on_ellipsoid, 20, 1, 1);
    assert_refused(&mesh, "open");
    add_points(&mesh, on_ellipsoid, 1000, -0.7, 0, &random);
    assert_refused(&mesh, "open");
    add_globe(&mesh, on_sheet, 8, 1, 0);
    assert_refused(&mesh, "flat");
    add_points(&mesh, on_sheet, 1000, -1, 0.01, &random);
    assert_refused(&mesh, "flat");
    add_points(&mesh, on_ellipsoid, 12, -1, 0, &random);
    assert_refused(&mesh, "too few");
    assert_refused(&mesh, "too few");
    add_globe(&mesh, on_banana, 20, 1, 0);
    assert_refused(&mesh, "not star-shaped");
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        add_globe(&mesh, on_ellipsoid, 12, 1, 0);
        add_globe(&mesh, others[i], 12, 1, 0);
        assert_refused(&mesh, "multiple");
        add_points(&mesh, on_ellipsoid, 500, -1, 0, &random);
        add_points(&mesh, others[i], 500, -1, 0, &random);
        assert_refused(&mesh, "multiple");
    }
}

TEST(a_dimple_and_a_neck_get_a_compact_grid) {
    static Map *const maps[] = {on_cell, on_peanut};
    const double volumes[] = {4 * M_PI * (0.1 / 3 + 2.0 / 15 - 0.56 * 8 / 105),
                              4 * M_PI * (0.1225 * 2 / 3 + 0.7 * 2 / 15 + 2.0 / 35)};
    for (size_t i = 0; i < COUNT_OF(maps); i++) {
        Mesh mesh = {0};
        Fit fit;
        add_globe(&mesh, maps[i], 24, 1, 0);
        Surface *surface = fitted(&mesh, &fit);
        assert_near(surface->volume / volumes[i], 1, 3e-4);
        assert_below(fit.misfit, 3e-4);
        assert_below(fit.shape.degree, 12);
        shape_surface_destroy(surface);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ellipsoid_comes_back_exactly_however_its_mesh_is_spread),
        cmocka_unit_test(noise_is_smoothed_and_reported),
        cmocka_unit_test(a_rounded_tetrahedron_keeps_its_corners_through_noise),
        cmocka_unit_test(large_triangles_are_flat),
        cmocka_unit_test(a_coarse_mesh_gives_the_smooth_volume_in_any_pose),
        cmocka_unit_test(noise_on_the_vertices_of_a_mesh_is_smoothed),
        cmocka_unit_test(a_concave_polygon_is_cut_within_itself_from_any_corner),
        cmocka_unit_test(what_is_no_single_closed_surface_is_refused_with_the_cause),
        cmocka_unit_test(a_dimple_and_a_neck_get_a_compact_grid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
