/* The adjoint against differences, at one instant and without any stepper: for every effect in the table, in
 * every domain, and for every parameter and kind of control. It names none of them.
 *
 * For a small change dy of the state, the adjoint z gives the change of the cost to come, as the pairing P(y,
 * z, dy). That holds at every time only if, while y, z and dy each move at their rates, P falls as fast as dy
 * changes the running cost. */
#include "support.h"

#include <string.h>

#include "base/dense.h"
#include "base/lines.h"
#include "case/key_table.h"
#include "domain/table.h"
#include "model/adjoint.h"
#include "model/instant.h"
#include "scene.h"
#include "surface/calculus.h"

static const double TIME = 0.2, SMALL = 1e-4, AGREEMENT = 1e-6;

/* A new array: a + factor b. */
static double *moved(size_t size, const double *a, double factor, const double *b) {
    double *sum = DUPLICATE(double, a, size);
    dense_add(size, factor, b, sum);
    return sum;
}

/* The integral of G grad G*.dx + G* d(G W)/W. */
static double field_pairing(const Model *model, const Site *site, const double *adjoint, const double *change,
                            const double *shift) {
    const size_t nodes = site->surface->sphere->nodes;
    const double *own = adjoint + layout_at(&model->adjoint, FIELD_AMOUNTS_ADJOINT, site->row);
    SCOPED double *carried = NEW(double, 3 * nodes);
    surface_differentiate(site->surface, 1, own, carried, NULL);
    for (size_t i = 0; i < 3 * nodes; i++) carried[i] *= site->field.value[i % nodes];
    return surface_inner_product(site->surface, carried, shift) +
           dense_dot(site->surface->sphere->modes, own,
                     change + layout_at(&model->state, FIELD_AMOUNTS, site->row));
}

/* The cost so far, plus the integral of X* (dx.n) dS, plus the fields' parts. */
static double pairing(Model *model, const double *state, const double *adjoint, const double *change) {
    assert_ok(model_set(model, TIME, &model->state, state));
    const Sphere *sphere = model->solver.sphere;
    SCOPED double *shift = NEW(double, 3 * sphere->nodes), *normal = NEW(double, sphere->nodes),
                  *weight = NEW(double, sphere->nodes);
    double sum = change[model->state.start[FIELD_COST]];
    for (const Drop *drop = model->drops; drop < model->drops + model->problem->drops; drop++) {
        sphere_synthesize(sphere, 3, change + layout_at(&model->state, FIELD_POSITION, drop->index), shift);
        sphere_synthesize(sphere, 1,
                          adjoint + layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop->index), weight);
        surface_normal_component(drop->surface, shift, normal);
        for (size_t i = 0; i < sphere->nodes; i++) sum += drop->surface->weight[i] * weight[i] * normal[i];
        for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
            if (site->effect->field) sum += field_pairing(model, site, adjoint, change, shift);
    }
    return sum;
}

/* A new vector whose fields are random series of low degree. */
static double *smooth_vector(const Layout *low, const Layout *layout, Random *random) {
    SCOPED double *values = random_array(random, low->size);
    double *vector = NEW(double, layout->size);
    layout_copy(low, values, layout, vector);
    return vector;
}

/* A new array: the derivative of the rate, along a change of the state and of one control. */
static double *rate_derivative(Model *model, Design *design, const double *state, const double *change,
                               size_t control, double push) {
    const size_t size = model->state.size;
    SCOPED double *rate = NEW(double, size), *first = DUPLICATE(double, design->control, design->count);
    double *derivative = NEW(double, size);
    for (int sign = -1; sign <= 1; sign += 2) {
        SCOPED double *beside = moved(size, state, sign * SMALL, change);
        design->control[control] = first[control] + sign * SMALL * push;
        design_set(design, design->control);
        assert_ok(model_rate(model, TIME, beside, rate, NULL));
        dense_add(size, sign / (2 * SMALL), rate, derivative);
    }
    design_set(design, first);
    return derivative;
}

static void assert_agrees(const char *what, const char *keys, double found, double expected, double allowed) {
    if (!(fabs(found - expected) <= allowed))
        fail_msg("%s: the adjoint gives %.9g and differences %.9g, with %s", what, found, expected, keys);
}

/* Each flow is a control with one knot, so that the controls are the channels. A centre acts at the start
 * alone, by the pairing with a shift. */
static void check_controls(Scene *scene, const char *keys, Model *model, const double *state,
                           const double *record, const double *adjoint, double *sensitivity) {
    const Problem *problem = model->problem;
    const size_t flows = problem->far_field.count;
    assert_int_equal(scene->design.count, problem_channels(problem));
    assert_ok(adjoint_at_start(model, record, adjoint, sensitivity + flows));
    for (size_t control = 0; control < scene->design.count; control++) {
        const Parameter *parameter = control < flows ? NULL : &problem->parameters[control - flows];
        SCOPED double *still = NEW(double, model->state.size),
                      *pushed = rate_derivative(model, &scene->design, state, still, control, 1);
        if (parameter && !parameter->property)
            pushed[layout_at(&model->state, FIELD_POSITION, parameter->drop) +
                   parameter->axis * model->solver.sphere->modes] += sqrt(4 * M_PI);
        SCOPED char *name = design_control_name(&scene->design, control);
        const double expected = pairing(model, state, adjoint, pushed);
        assert_true(fabs(expected) > 1e-6);
        assert_agrees(name, keys, sensitivity[control], expected, AGREEMENT * fmax(fabs(expected), 1));
    }
}

static void check_adjoint_rate(const char *keys, uint64_t seed) {
    Scene *scene =
        scene_create(NULL,
                     "drop.a.axes=1.1, 1, 0.9; drop.a.target=1, 2, 0; flow.f.velocity=z - z^2, 0, 0;"
                     "flow.f.control=yes; surface.degree=15; time.end=1; cost.track=2;"
                     "cost.normal_velocity=0.5; cost.normal_target=0.1; solver.tolerance=1e-12; %s",
                     keys);
    const Problem *problem = &scene->setup.problem;
    Model model = model_create(problem, problem->degree);
    const size_t size = model.state.size;
    const Layout low_state = layout_of_state(problem, 2), low_adjoint = layout_of_adjoint(problem, 2);
    Random random = {seed};
    SCOPED double *change = smooth_vector(&low_state, &model.state, &random),
                  *bumps = smooth_vector(&low_state, &model.state, &random),
                  *adjoint = smooth_vector(&low_adjoint, &model.adjoint, &random),
                  *state = state_create(&model.state, scene->design.modes, scene->design.fields);
    dense_add(size, 0.02, bumps, state);
    const size_t strains = model.adjoint.size - model.adjoint.harmonics;
    memset(adjoint + model.adjoint.harmonics, 0, strains * sizeof *adjoint);

    SCOPED double *rate = NEW(double, size), *record = NEW(double, model.record.size),
                  *backward = NEW(double, model.adjoint.size),
                  *sensitivity = NEW(double, problem_channels(problem));
    assert_ok(model_rate(&model, TIME, state, rate, record));
    assert_ok(adjoint_rate(&model, TIME, record, adjoint, backward, sensitivity));
    /* An amplitude that has been higher since the start has also strained a lattice for that long. */
    dense_add(strains, -TIME, backward + model.adjoint.harmonics, sensitivity);
    SCOPED double *change_rate = rate_derivative(&model, &scene->design, state, change, 0, 0);

    /* The pairing is linear in its last two arguments, so only the first needs a difference. */
    double drift = pairing(&model, state, adjoint, change_rate);
    for (int sign = -1; sign <= 1; sign += 2) {
        SCOPED double *later = moved(size, state, sign * SMALL, rate);
        drift += sign / (2 * SMALL) * pairing(&model, later, adjoint, change);
    }
    change[model.state.start[FIELD_COST]] = 0;
    assert_agrees("the rate", keys, pairing(&model, state, backward, change), -drift,
                  AGREEMENT * fabs(drift));
    check_controls(scene, keys, &model, state, record, adjoint, sensitivity);
    model_release(&model);
    scene_destroy(scene);
}

/* Keys for a case, and those of them that vary. */
typedef struct {
    Lines given, varied;
} Keys;

/* Switches an effect on, at a moderate value of each number. A choice takes its last word, or if `variant` is
 * odd its second; and of two keys that say the same, the variant takes each in turn. */
static void add_effect(const Effect *effect, size_t variant, bool varies, Keys *keys) {
    double values[MAX_FLUID_VALUES] = {0};
    for (size_t i = 0; i < effect_property_count(effect); i++) {
        const Property *property = &effect->properties[i];
        const size_t slot = effect_slot(effect, property) - effect_slot(effect, NULL);
        if ((property->inverse || property[1].inverse) && property->inverse != (variant % 2 == 1)) continue;
        size_t word = 1;
        while (variant % 2 == 0 && word + 1 < COUNT_OF(property->words) && property->words[word + 1]) word++;
        values[slot] = property->words[0] ? (double)word : 0.4;
        lines_add(&keys->given, "fluid.%s=%s;", property->name,
                  property->words[0]     ? property->words[word]
                  : property->count == 1 ? "0.4"
                                         : "0.3, -0.2, 1");
        if (varies && property->derivative && (!property->limit || property->limit(values, 0) > 0))
            lines_add(&keys->varied, "fluid.%s,", property->name);
    }
    const Drive *drive = effect->drive;
    if (drive)
        lines_add(&keys->given, "%s.%s.%s=0.3*x + 0.1*exp(y)*cos(z); %s.%s.control=yes;", drive->section,
                  effect->name, drive->key, drive->section, effect->name);
}

/* A new string, for scene_create. It releases the keys. */
static char *assignments(Keys *keys, const char *more) {
    char *text = memory_format("fluid.viscosity=2; %s optimize.vary=%s drop.a.center.z; %s",
                               lines_text(&keys->given), lines_text(&keys->varied), more);
    for (char *letter = text; *letter; letter++)
        if (*letter == '\n') *letter = ' ';
    free(keys->given.text);
    free(keys->varied.text);
    return text;
}

TEST(each_effect_has_the_adjoint_of_its_rate) {
    for (size_t index = 0; index < EFFECT_COUNT; index++)
        for (size_t variant = 0; variant < 2; variant++) {
            Keys keys = {0};
            add_effect(EFFECTS[index], variant, true, &keys);
            /* An effect that is common to the drops acts between them. */
            if (EFFECTS[index]->properties->common) lines_add(&keys.given, "drop.b.center=0, 3.2, 1;");
            SCOPED char *text =
                assignments(&keys, variant == 0 ? "surface.tangential=affine" : "fluid.viscosity_ratio=3");
            check_adjoint_rate(text, 2 * index + variant + 1);
        }
}

/* All the effects at once. */
static char *all_effects(size_t variant, bool varies, const char *more) {
    Keys keys = {0};
    for (size_t index = 0; index < EFFECT_COUNT; index++) add_effect(EFFECTS[index], variant, varies, &keys);
    return assignments(&keys, more);
}

TEST(so_have_all_together_in_each_domain) {
    size_t tried = 0;
    const DomainKind *kind = NULL;
    for (size_t index = 0; (kind = domain_kind(index)); index++) {
        assert_non_null(kind->examples[0]);
        for (size_t i = 0; i < COUNT_OF(kind->examples) && kind->examples[i]; i++) {
            SCOPED char *text = all_effects(i, true, kind->examples[i]);
            check_adjoint_rate(text, ++tried);
        }
    }
    assert_true(tried > 0);
}

TEST(and_at_any_ratio_with_any_grid_and_with_a_neighbour) {
    static const char *const cases[] = {
        "fluid.viscosity_ratio=0", "fluid.viscosity_ratio=1.04; surface.tangential=material",
        "fluid.viscosity_ratio=30; surface.tangential=passive",
        "drop.b.center=0, 3.5, 1; drop.b.viscosity_ratio=0.3; drop.b.capillary=2"};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        SCOPED char *all = all_effects(i, false, cases[i]),
                    *plain = memory_format("flow.f.velocity=y - z^2, 0, x/2; fluid.gravity=0.3, 0, 1; %s",
                                           cases[i]);
        check_adjoint_rate(all, i + 1);
        check_adjoint_rate(plain, i + 1);
    }
}

static double static_cost(Design *design, const double *control, InstantFlow *flow) {
    design_set(design, control);
    assert_ok(instant_solve(design->problem, design->modes, flow, NULL, NULL));
    return flow->cost;
}

/* Along a random change of the first few controls, which are the smoothest. */
TEST(each_kind_of_static_control_has_the_gradient_of_its_cost) {
    const char *const *kinds = KEYS[KEY_CONTROL].words;
    for (size_t kind = 0; kind < COUNT_OF(KEYS->words) && kinds[kind]; kind++) {
        SCOPED char *more = memory_format("optimize.control=%s%s", kinds[kind],
                                          kind == 0 ? "" : "; optimize.vary="),
                    *keys = all_effects(kind, true, more);
        Scene *scene =
            scene_create(NULL,
                         "drop.a.axes=1.15, 1, 1; flow.f.velocity=z - z^2, 0, y; flow.f.control=yes;"
                         "surface.degree=15; cost.normal_velocity=1; solver.tolerance=1e-12; %s",
                         keys);
        Design *design = &scene->design;
        InstantFlow flow = instant_flow_create(design->problem);
        InstantAdjoint adjoint = instant_adjoint_create(design->problem);
        SCOPED double *first = DUPLICATE(double, design->control, design->count),
                      *gradient = NEW(double, design->count),
                      *direction = random_array(&(Random){kind + 1}, design->count);
        for (size_t i = 16; kind > 0 && i < design->count; i++) direction[i] = 0;
        SCOPED double *ahead = moved(design->count, first, SMALL, direction),
                      *behind = moved(design->count, first, -SMALL, direction);
        const double expected =
            (static_cost(design, ahead, &flow) - static_cost(design, behind, &flow)) / (2 * SMALL);
        static_cost(design, first, &flow);
        assert_ok(instant_solve_adjoint(design->problem, design->modes, &flow, NULL, &adjoint));
        design_static_gradient(design, adjoint.shape_gradient, adjoint.sensitivity, gradient);
        assert_agrees(kinds[kind], keys, dense_dot(design->count, gradient, direction), expected,
                      AGREEMENT * fabs(expected));
        instant_flow_release(&flow);
        instant_adjoint_release(&adjoint);
        scene_destroy(scene);
    }
}

int main(void) {
    /* Under the sanitizers, the domains take minutes. */
    if (getenv("DROPWISE_SKIP_DOMAINS")) cmocka_set_skip_filter("*_in_each_domain");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_effect_has_the_adjoint_of_its_rate),
        cmocka_unit_test(so_have_all_together_in_each_domain),
        cmocka_unit_test(and_at_any_ratio_with_any_grid_and_with_a_neighbour),
        cmocka_unit_test(each_kind_of_static_control_has_the_gradient_of_its_cost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
