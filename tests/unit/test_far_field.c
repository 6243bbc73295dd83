#include <string.h>

#include "base/vec3.h"
#include "case/algebra.h"
#include "case/expression.h"
#include "scene.h"
#include "stokes/far_check.h"
#include "support.h"
#include "surface/ellipsoid.h"
#include "surface/shape.h"

/* Adds a flow of constant amplitude, whether or not it proves to be a Stokes flow. */
static Status add_flow(FarField *far_field, double amplitude, const char *u, const char *v, const char *w) {
    far_field->flows = RESIZE(Flow, far_field->flows, far_field->count + 1);
    Flow *flow = &far_field->flows[far_field->count++];
    *flow = (Flow){.knots = 1, .amplitude = DUPLICATE(double, &amplitude, 1)};
    const char *texts[] = {u, v, w};
    bool polynomial = true;
    for (size_t i = 0; i < 3; i++) {
        assert_ok(expression_formula(texts[i], &flow->formula[i], NULL));
        polynomial &= formula_to_polynomial(&flow->formula[i], &flow->polynomial.velocity[i]);
    }
    if (!polynomial) return STATUS_OK;
    flow->formula[0].count = 0;
    return polynomial_flow_complete(&flow->polynomial);
}

static Surface *ellipsoid_at(Vec3 center, int degree) {
    double modes[12];
    ellipsoid_modes(&(Ellipsoid){{center.x, center.y, center.z}, {1.1, 1, 1 / 1.1}, {0.3, 0.2, 0.1}}, 4,
                    modes);
    Surface *surface = surfaces_create(sphere_create(degree), 1);
    modes_copy(3, 1, modes, degree, surface->modes);
    surface_set(surface, surface->modes);
    return surface;
}

/* Sets the velocity and twice its rate of strain, and returns the pressure. */
typedef double ClosedForm(Vec3 r, Vec3 *u, double strain[9]);

static void compare(FarField *far_field, ClosedForm *closed_form, double tolerance) {
    Surface *surface = ellipsoid_at((Vec3){0.2, 0.1, 0.3}, 24);
    const size_t count = surface->sphere->nodes;
    double *velocity = NEW(double, 7 * count), *traction = velocity + 3 * count,
           *pressure = velocity + 6 * count;
    far_field_add_velocity(far_field, 0, count, surface->points, velocity);
    far_field_add_pressure(far_field, 0, (Vec3){0}, count, surface->points, pressure);
    far_field_add_traction(far_field, 0, surface, traction);
    for (size_t i = 0; i < count; i++) {
        const Vec3 n = vec3_at(surface->normal, count, i);
        Vec3 u;
        double strain[9];
        const double p = closed_form(vec3_at(surface->points, count, i), &u, strain);
        assert_below(vec3_norm(vec3_sub(vec3_at(velocity, count, i), u)), 1e-14);
        assert_near(pressure[i], p, 1e-13);
        assert_below(vec3_norm(vec3_sub(vec3_at(traction, count, i),
                                        vec3_step(vec3_apply(strain, n), pressure[0] - p, n))),
                     tolerance);
    }
    free(velocity);
    shape_surface_destroy(surface);
    far_field_release(far_field);
}

static double pipe_and_cubic(Vec3 r, Vec3 *u, double strain[9]) {
    const double xy = -r.y + 6 * (r.x * r.x + r.y * r.y);
    *u = (Vec3){0.5 * (1 - r.y * r.y - r.z * r.z) + 2 * pow(r.y, 3), 2 * pow(r.x, 3), 0};
    memcpy(strain, (double[]){0, xy, -r.z, xy, 0, 0, -r.z, 0, 0}, 9 * sizeof *strain);
    return -2 * r.x + 12 * r.x * r.y;
}

TEST(pipe_and_cubic_flows_match_their_closed_forms) {
    FarField far_field = {0};
    assert_ok(add_flow(&far_field, 0.5, "1 - y^2 - z^2", "0", "0"));
    assert_ok(add_flow(&far_field, 2, "y^3", "x^3", "0"));
    compare(&far_field, pipe_and_cubic, 1e-13);
}

#define PORT "(4 - z^2)*(x + 4)/((x + 4)^2 + y^2)", "(4 - z^2)*y/((x + 4)^2 + y^2)", "0"

static double port(Vec3 r, Vec3 *u, double strain[9]) {
    const double x = r.x + 4, square = x * x + r.y * r.y, profile = (4 - r.z * r.z) / square;
    const double xx = 2 * profile * (r.y * r.y - x * x) / square, xy = -4 * profile * x * r.y / square,
                 xz = -2 * r.z * x / square, yz = -2 * r.z * r.y / square;
    *u = (Vec3){profile * x, profile * r.y, 0};
    memcpy(strain, (double[]){xx, xy, xz, xy, -xx, yz, xz, yz, 0}, 9 * sizeof *strain);
    return -log(square / 16);
}

TEST(a_port_matches_its_closed_form_also_behind_its_singularity) {
    FarField far_field = {0};
    assert_ok(add_flow(&far_field, 1, PORT));
    double pressure[2] = {0};
    far_field_add_pressure(&far_field, 0, (Vec3){0}, 2, (double[]){-12, -4.01, 0, 0, 0, 1}, pressure);
    assert_near(pressure[0], -log(4), 1e-12);
    assert_near(pressure[1], 2 * log(400), 1e-10);
    compare(&far_field, port, 1e-11);
}

TEST(formulas_are_checked_where_the_drop_is) {
    static const char *const rows[][4] = {
        {PORT, NULL},
        {"-y/((x-3)^2 + y^2)", "(x-3)/((x-3)^2 + y^2)", "0", NULL},
        {"x/(x^2+y^2+(z-3)^2)^1.5", "y/(x^2+y^2+(z-3)^2)^1.5", "(z-3)/(x^2+y^2+(z-3)^2)^1.5", NULL},
        {"sin(x)*(1 - y)*exp(-y)", "-cos(x)*y*exp(-y)", "0", NULL},
        {"1e9 + exp(y)*cos(z)", "0", "0", NULL},
        {"sin(y)", "0", "0", "curl"},
        {"1/(x + 4)", "0", "0", "divergence"},
        {"1e3 + 1e-3*sin(y)", "0", "0", "curl"},
        {"-y/((x-3)^2 + y^2)", "1.000001*(x-3)/((x-3)^2 + y^2)", "0", "not a Stokes flow"},
        {"0", "sqrt(x - 5)", "0", "not finite"}};
    Surface *surface = ellipsoid_at((Vec3){0}, 8);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FarField far_field = {0};
        assert_ok(add_flow(&far_field, 1, rows[i][0], rows[i][1], rows[i][2]));
        assert_fails(flow_check_on_drop(far_field.flows, surface), rows[i][3] ? STATUS_BAD_INPUT : STATUS_OK,
                     rows[i][3]);
        far_field_release(&far_field);
    }
    shape_surface_destroy(surface);
}

TEST(a_flow_must_be_the_velocity_of_each_wall) {
    static const char *const rows[][4] = {{PORT, NULL},
                                          {"z", "3", "0", NULL},
                                          {"y", "0", "0", "slips"},
                                          {"0", "0", "1e-30", "through"},
                                          {"4.000001 - z^2 + 1e-6*y", "0", "0", "slips"}};
    Scene *scene = scene_create(NULL, "drop.a.radius=1; surface.degree=4; walls.axis=z; walls.upper=2");
    Surface *surface = ellipsoid_at((Vec3){0}, 8);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        FarField far_field = {0};
        assert_ok(add_flow(&far_field, 1, rows[i][0], rows[i][1], rows[i][2]));
        assert_fails(flow_check_in_domain(far_field.flows, surface, &scene->setup.problem.domain),
                     rows[i][3] ? STATUS_BAD_INPUT : STATUS_OK, rows[i][3]);
        far_field_release(&far_field);
    }
    shape_surface_destroy(surface);
    scene_destroy(scene);
}

TEST(singular_points_lines_and_sheets_are_found_inside_and_out) {
    const struct {
        const char *text;
        double distance;
    } rows[] = {{"x/((x - 1.3)^2 + y^2)", 0.3},
                {"1/(x^2 + y^2 + (z + 1.05)^2)^1.5", 0.05},
                {"log(x + y + 2)", M_SQRT2 - 1},
                {"tan(z)", M_PI / 2 - 1},
                {"1/((x - 0.5)^2 + y^2 + z^2) + 1/(x + 1.2)", -0.5},
                {"1/(x^2 + y^2 + 0.01)", INFINITY},
                {"y/exp(3*x)", INFINITY},
                {"1/(x - 2.5)", INFINITY}};
    double modes[12];
    ellipsoid_modes(&(Ellipsoid){.axes = {1, 1, 1}}, 4, modes);
    Surface *surface = shape_surface(&(Shape){1, modes});
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        Formula formula;
        assert_ok(expression_formula(rows[i].text, &formula, NULL));
        assert_near(formula_singularity(&formula, surface).distance, rows[i].distance, 0.01);
        free(formula.code);
    }
    shape_surface_destroy(surface);
}

TEST(the_stokes_check_allows_for_rounding_at_any_scale_and_no_more) {
    FarField far_field = {0};
    assert_ok(add_flow(&far_field, 1, "x/pi", "y/3", "-(1/pi + 1/3)*z"));
    assert_ok(add_flow(&far_field, 1, "1e20*0.1*x", "1e20*0.2*y", "-0.3e20*z"));
    assert_ok(add_flow(&far_field, 1, "cos(1)*(1 - z^2 - (y*cos(1) - x*sin(1))^2)",
                       "sin(1)*(1 - z^2 - (y*cos(1) - x*sin(1))^2)", "0"));
    assert_fails(add_flow(&far_field, 1, "1e-30*x", "0", "0"), STATUS_BAD_INPUT, "divergence is 1e-30,");
    assert_fails(add_flow(&far_field, 1, "0.333333*x", "-y/3", "0"), STATUS_BAD_INPUT, "is -3.33333e-07,");
    assert_fails(add_flow(&far_field, 1, "x^2*y", "y", "0"), STATUS_BAD_INPUT, "divergence is 1 + 2*x*y,");
    assert_fails(add_flow(&far_field, 1, "y^4", "0", "0"), STATUS_BAD_INPUT, "is (0, 0, -24*y)");
    assert_fails(add_flow(&far_field, 1, "1e308*y^2", "0", "0"), STATUS_BAD_INPUT, "too large");
    far_field_release(&far_field);
}

static double knot_weight(const Flow *flow, size_t knot, double phase) {
    double *weights = NEW(double, flow->knots);
    flow_spread(flow, phase, 1, weights);
    const double weight = weights[knot];
    free(weights);
    return weight;
}

TEST(the_amplitude_is_linear_between_knots_and_the_sum_of_their_weights) {
    const Flow flow = {.knots = 3, .amplitude = (double[]){1, 3, -1}};
    const double examples[][2] = {{0, 1}, {0.25, 2}, {0.5, 3}, {0.875, 0}, {1, -1}, {1 + 1e-15, -1}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        double sum = 0;
        for (size_t knot = 0; knot < 3; knot++)
            sum += flow.amplitude[knot] * knot_weight(&flow, knot, examples[i][0]);
        assert_near(flow_amplitude(&flow, examples[i][0]), examples[i][1], 1e-15);
        assert_near(sum, examples[i][1], 1e-15);
    }
    assert_near(knot_weight(&(Flow){.knots = 1}, 0, 0.7), 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pipe_and_cubic_flows_match_their_closed_forms),
        cmocka_unit_test(a_port_matches_its_closed_form_also_behind_its_singularity),
        cmocka_unit_test(formulas_are_checked_where_the_drop_is),
        cmocka_unit_test(a_flow_must_be_the_velocity_of_each_wall),
        cmocka_unit_test(singular_points_lines_and_sheets_are_found_inside_and_out),
        cmocka_unit_test(the_stokes_check_allows_for_rounding_at_any_scale_and_no_more),
        cmocka_unit_test(the_amplitude_is_linear_between_knots_and_the_sum_of_their_weights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
