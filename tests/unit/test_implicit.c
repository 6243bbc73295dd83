/* The stand-in for the Jacobian, against differences of the true rate. */
#include "support.h"

#include <string.h>

#include "base/dense.h"
#include "model/implicit.h"
#include "scene.h"

/* What Newton's iteration for a step of `gamma` leaves of the worst error, by the power method. */
static double contraction(const char *keys, double gamma) {
    Scene *scene = scene_create(
        NULL, "drop.a.center=0, 0, 0; surface.degree=8; time.end=1; solver.tolerance=1e-13; %s", keys);
    Model model = model_create(&scene->setup.problem, 8);
    const size_t size = model.state.size;
    const double nudge = 1e-7;
    double *y = NEW(double, 4 * size), *rate = y + size, *other = rate + size, *z = other + size;
    double *error = random_array(&(Random){1}, size);
    double *start = state_create(&model.state, scene->design.modes, scene->design.fields);
    memcpy(y, start, size * sizeof *y);
    free(start);
    assert_ok(model_rate(&model, 0, y, rate, NULL));
    for (int iteration = 0; iteration < 20; iteration++) {
        dense_scale(size, 1 / dense_norm(size, error), error);
        memcpy(z, y, size * sizeof *z);
        dense_add(size, nudge, error, z);
        assert_ok(model_rate(&model, 0, z, other, NULL));
        for (size_t i = 0; i < size; i++) z[i] = error[i] - gamma * (other[i] - rate[i]) / nudge;
        implicit_solve(&model, gamma, z);
        dense_add(size, -1, z, error);
    }
    const double left = dense_norm(size, error);
    free(y), free(error);
    model_release(&model);
    scene_destroy(scene);
    return left;
}

TEST(newton_converges_on_a_sphere_at_any_step_and_ratio) {
    assert_below(contraction("fluid.viscosity_ratio=0", 100), 0.35);
    assert_below(contraction("fluid.viscosity_ratio=1", 100), 0.35);
    assert_below(contraction("fluid.viscosity_ratio=10", 100), 0.35);
}

TEST(newton_converges_on_a_deformed_drop) {
    assert_below(contraction("drop.a.axes=1.3, 1, 0.77", 5), 0.6);
}

TEST(newton_converges_with_a_stiff_or_a_diffusive_surfactant) {
    assert_below(contraction("fluid.surfactant=linear; fluid.elasticity=0.5", 100), 0.6);
    assert_below(contraction("fluid.surfactant=linear; fluid.elasticity=0.99; fluid.viscosity_ratio=5", 1),
                 0.6);
    assert_below(contraction("fluid.surfactant=linear; fluid.elasticity=0.3; fluid.diffusivity=100", 1), 0.6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(newton_converges_on_a_sphere_at_any_step_and_ratio),
        cmocka_unit_test(newton_converges_on_a_deformed_drop),
        cmocka_unit_test(newton_converges_with_a_stiff_or_a_diffusive_surfactant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
