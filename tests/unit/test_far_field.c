#include "base/vec3.h"
#include "case/expression.h"
#include "stokes/far_field.h"
#include "support.h"

/* Adds a flow of constant amplitude, whether or not it proves to be a Stokes flow. */
static Status add_flow(FarField *far_field, double amplitude, const char *u, const char *v, const char *w) {
    far_field->flows = RESIZE(Flow, far_field->flows, far_field->count + 1);
    Flow *flow = &far_field->flows[far_field->count++];
    *flow = (Flow){.knots = 1, .amplitude = DUPLICATE(double, &amplitude, 1)};
    const char *texts[] = {u, v, w};
    for (size_t i = 0; i < 3; i++) assert_ok(expression_polynomial(texts[i], &flow->velocity[i]));
    return flow_complete(flow);
}

TEST(pipe_and_cubic_flows_match_their_closed_forms) {
    const size_t count = 300;
    FarField far_field = {0};
    assert_ok(add_flow(&far_field, 0.5, "1 - y^2 - z^2", "0", "0"));
    assert_ok(add_flow(&far_field, 2, "y^3", "x^3", "0"));
    Random random = {2};
    double *points = random_array(&random, 3 * count), *normal = random_array(&random, 3 * count);
    double *velocity = DUPLICATE(double, normal, 3 * count), *traction = NEW(double, 3 * count);
    double *pressure = NEW(double, count);
    far_field_add_velocity(&far_field, 0, count, points, velocity);
    far_field_add_pressure(&far_field, 0, count, points, pressure);
    far_field_add_traction(&far_field, 0, count, points, normal, traction);
    for (size_t i = 0; i < count; i++) {
        const Vec3 r = vec3_at(points, count, i), n = vec3_at(normal, count, i);
        const Vec3 u = {0.5 * (1 - r.y * r.y - r.z * r.z) + 2 * pow(r.y, 3), 2 * pow(r.x, 3), 0};
        const double p = -2 * r.x + 12 * r.x * r.y, xy = -r.y + 6 * (r.x * r.x + r.y * r.y);
        const double stress[9] = {-p, xy, -r.z, xy, -p, 0, -r.z, 0, -p};
        assert_below(vec3_norm(vec3_sub(vec3_at(velocity, count, i), vec3_add(n, u))), 1e-14);
        assert_near(pressure[i], p, 1e-14);
        assert_below(vec3_norm(vec3_sub(vec3_at(traction, count, i), vec3_apply(stress, n))), 1e-13);
    }
    double *arrays[] = {points, normal, velocity, traction, pressure};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    far_field_release(&far_field);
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
        cmocka_unit_test(the_stokes_check_allows_for_rounding_at_any_scale_and_no_more),
        cmocka_unit_test(the_amplitude_is_linear_between_knots_and_the_sum_of_their_weights),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
