/* The model's adjoint rate against differences of its rate, at one instant, without any stepper.
 *
 * For a small change dy of the state, the adjoint z gives the change of the cost to come, as the pairing P(y,
 * z, dy). That holds at every time only if, while y, z and dy each move at their rates, P falls as fast as dy
 * changes the running cost. A new field is checked once it has its term in `pairing`. */
#include "support.h"

#include <string.h>

#include "base/dense.h"
#include "model/adjoint.h"
#include "scene.h"
#include "surface/calculus.h"

static const double TIME = 0.2, SMALL = 1e-4;

/* A new array: a + factor b. */
static double *moved(size_t size, const double *a, double factor, const double *b) {
    double *sum = DUPLICATE(double, a, size);
    dense_add(size, factor, b, sum);
    return sum;
}

/* The integral of G grad G*.dx + G* d(G J)/J. */
static double surfactant_pairing(const Model *model, size_t drop, const double *adjoint, const double *change,
                                 const double *shift) {
    const Surface *surface = &model->solver.surfaces[drop];
    const size_t nodes = surface->sphere->nodes;
    const double *own = adjoint + layout_at(&model->adjoint, FIELD_SURFACTANT_ADJOINT, drop);
    double *pull = NEW(double, 3 * nodes);
    surface_differentiate(surface, 1, own, pull, NULL);
    for (size_t i = 0; i < 3 * nodes; i++) pull[i] *= model->tensions[drop].concentration[i % nodes];
    const double carried = surface_inner_product(surface, pull, shift);
    free(pull);
    return carried +
           dense_dot(surface->sphere->modes, own, change + layout_at(&model->state, FIELD_SURFACTANT, drop));
}

/* The cost so far, plus the integral of X* (dx.n) dS, plus the surfactant's part. */
static double pairing(Model *model, const double *state, const double *adjoint, const double *change) {
    assert_ok(model_set(model, TIME, &model->state, state));
    const Sphere *sphere = model->solver.sphere;
    double *shift = NEW(double, 5 * sphere->nodes), *normal = shift + 3 * sphere->nodes,
           *weight = normal + sphere->nodes;
    double sum = change[model->state.start[FIELD_COST]];
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        sphere_synthesize(sphere, 3, change + layout_at(&model->state, FIELD_POSITION, drop), shift);
        sphere_synthesize(sphere, 1, adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop),
                          weight);
        surface_normal_component(surface, shift, normal);
        for (size_t i = 0; i < sphere->nodes; i++) sum += surface->weight[i] * weight[i] * normal[i];
        if (model->problem->has_surfactant) sum += surfactant_pairing(model, drop, adjoint, change, shift);
    }
    free(shift);
    return sum;
}

/* A new vector whose fields are random series of low degree. */
static double *smooth_vector(const Layout *low, const Layout *layout, Random *random) {
    double *values = random_array(random, low->size), *vector = NEW(double, layout->size);
    layout_copy(low, values, layout, vector);
    free(values);
    return vector;
}

/* A new array: the derivative of the rate, along a change of the state and of the controls. */
static double *rate_derivative(Model *model, Design *design, const double *state, const double *change,
                               double push) {
    const size_t size = model->state.size;
    double *rate = NEW(double, size), *derivative = NEW(double, size);
    const double control = design->control[0];
    for (int sign = -1; sign <= 1; sign += 2) {
        double *beside = moved(size, state, sign * SMALL, change);
        design->control[0] = control + sign * SMALL * push;
        design_set(design, design->control);
        assert_ok(model_rate(model, TIME, beside, rate, NULL));
        dense_add(size, sign / (2 * SMALL), rate, derivative);
        free(beside);
    }
    design->control[0] = control;
    design_set(design, design->control);
    free(rate);
    return derivative;
}

static void check_adjoint_rate(Scene *scene, uint64_t seed) {
    const Problem *problem = &scene->setup.problem;
    Model model = model_create(problem, problem->degree);
    const size_t size = model.state.size, adjoint_size = model.adjoint.size;
    const Layout low_state = layout_of_state(problem, 2), low_adjoint = layout_of_adjoint(problem, 2);
    Random random = {seed};
    double *change = smooth_vector(&low_state, &model.state, &random),
           *state = smooth_vector(&low_state, &model.state, &random);
    double *adjoint = smooth_vector(&low_adjoint, &model.adjoint, &random);
    dense_scale(size, 0.02, state);
    double *start = state_create(&model.state, scene->design.modes, scene->design.concentration);
    dense_add(size, 1, start, state);

    double *rate = NEW(double, size), *record = NEW(double, model.record.size),
           *backward = NEW(double, adjoint_size), sensitivity[2];
    assert_ok(model_rate(&model, TIME, state, rate, record));
    assert_ok(adjoint_rate(&model, TIME, record, adjoint, backward, sensitivity));
    double *change_rate = rate_derivative(&model, &scene->design, state, change, 0);

    /* The pairing is linear in its last two arguments, so only the first needs a difference. */
    double drift = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
        double *later = moved(size, state, sign * SMALL, rate);
        drift += sign / (2 * SMALL) * pairing(&model, later, adjoint, change);
        free(later);
    }
    drift += pairing(&model, state, adjoint, change_rate);
    change[model.state.start[FIELD_COST]] = 0;
    assert_near(pairing(&model, state, backward, change), -drift, 1e-6 * fabs(drift));

    memset(change, 0, size * sizeof *change);
    double *pushed = rate_derivative(&model, &scene->design, state, change, 1);
    assert_near(pairing(&model, state, adjoint, pushed), *sensitivity, 1e-6 * fabs(*sensitivity));

    double *const arrays[] = {start, change, state, adjoint, rate, record, backward, change_rate, pushed};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
    model_release(&model);
    scene_destroy(scene);
}

TEST(the_adjoint_rate_matches_differences_of_the_rate) {
    static const char *const cases[] = {
        "fluid.viscosity_ratio=1", "fluid.viscosity_ratio=0",
        "fluid.viscosity_ratio=30; surface.tangential=material",
        "fluid.viscosity_ratio=3; surface.tangential=passive",
        "drop.b.center=0, 3.5, 1; drop.b.viscosity_ratio=0.3; drop.b.capillary=2"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_adjoint_rate(
            scene_create(
                NULL,
                "drop.a.axes=1.1, 1, 0.9; drop.a.target=1, 2, 0; fluid.capillary=0.5; fluid.gravity=0.3, 0, "
                "1;"
                "flow.f.velocity=y - z^2, 0, x/2; flow.f.control=yes; surface.degree=15; time.end=1;"
                "cost.track=2; cost.normal_velocity=0.5; cost.normal_target=0.1; solver.tolerance=1e-12; %s",
                cases[i]),
            i + 1);
}

TEST(and_so_it_does_where_the_tension_varies) {
    static const char *const cases[] = {
        "fluid.viscosity_ratio=1; fluid.surfactant=linear; fluid.elasticity=0.4; fluid.diffusivity=0.3",
        "fluid.viscosity_ratio=0; fluid.surfactant=langmuir; fluid.elasticity=0.5; fluid.coverage=0.6",
        "fluid.viscosity_ratio=1.04; fluid.surfactant=linear; fluid.elasticity=0.2; "
        "surface.tangential=material",
        "fluid.viscosity_ratio=10; fluid.surfactant=linear; fluid.elasticity=0.7; fluid.diffusivity=2; "
        "walls.axis=z; walls.lower=-2.5",
        "fluid.viscosity_ratio=1",
        "fluid.viscosity_ratio=3; fluid.viscosity=2"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_adjoint_rate(scene_create(NULL,
                                        "drop.a.axes=1.1, 1, 0.9; drop.a.target=1, 2, 0; "
                                        "fluid.capillary=0.5; fluid.gravity=0.3, 0, 1;"
                                        "marangoni.m.tension=0.3*x + 0.2*exp(y*z); marangoni.m.control=yes; "
                                        "flow.f.velocity=z - z^2, 0, 0; surface.degree=16; time.end=1;"
                                        "cost.track=2; cost.normal_velocity=0.5; solver.tolerance=1e-12; %s",
                                        cases[i]),
                           i + 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_adjoint_rate_matches_differences_of_the_rate),
        cmocka_unit_test(and_so_it_does_where_the_tension_varies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
