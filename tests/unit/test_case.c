#include "case_text.h"
#include "optimize/control.h"
#include "optimize/design.h"
#include "physics/buoyancy.h"

static Status resolve_text(const char *content, Setup *setup) {
    Case spec;
    *setup = (Setup){0};
    Status status = case_from_text(content, &spec);
    if (status == STATUS_OK) status = case_resolve(&spec, setup);
    case_release(&spec);
    if (status != STATUS_OK) setup_release(setup);
    return status;
}

static void check_numbers(const double *values, size_t count, const double *expected) {
    assert_below(largest_difference(count, values, expected), 1e-15);
}

#define assert_numbers(values, ...)                                                                          \
    check_numbers(values, COUNT_OF(((double[]){__VA_ARGS__})), (double[]){__VA_ARGS__})

static size_t setup_control_count(const Setup *setup) {
    return design_control_count(&setup->problem, setup->optimize.controls);
}

TEST(one_empty_section_is_a_case_with_the_stated_defaults) {
    Setup setup;
    assert_ok(resolve_text("[drop.a]", &setup));
    const Problem *p = &setup.problem;
    const OptimizeOptions *o = &setup.optimize;
    assert_numbers(setup.ellipsoids[0].axes, 1, 1, 1);
    const double values[] = {p->degree,
                             p->fluids[0].viscosity_ratio,
                             p->fluids[0].capillary,
                             p->filter.alpha,
                             p->filter.power,
                             p->filter.order,
                             p->time.end,
                             p->targets[0].volume,
                             o->iterations,
                             o->memory,
                             o->max_step,
                             o->first_step};
    assert_numbers(values, 16, 1, 1, 0, 2, -1, 0, 0, 100, 20, 0, 0);
    assert_true(p->layer.tolerance == 1e-10 && o->cost_tolerance < 0 && o->gradient_tolerance < 0);
    assert_memory_equal(&p->layer.qbx, (&(QbxOptions){{24, 24}, 3, 12, 4}), sizeof(QbxOptions));
    assert_true(p->tangential == TANGENTIAL_AFFINE && p->layer.quadrature == QUADRATURE_SPECTRAL &&
                p->layer.summation == SUMMATION_AUTO && p->time.method == TIME_RK4 &&
                o->method == DESCENT_LBFGS);
    assert_int_equal(setup_control_count(&setup), 0);
    setup_release(&setup);
}

TEST(every_option_reaches_its_field) {
    Setup setup;
    assert_ok(resolve_text(
        "[drop.a]\ntarget=1,2,3\ntarget_axes=1,1,1\n[fluid]\ngravity=4,5,6\n"
        "[surface]\ndegree=9\ntangential=passive\nfilter_alpha=gcv\nfilter_power=3\nfilter_order=0\n"
        "[solver]\nquadrature=qbx\nsummation=fmm\ntolerance=1/128\n"
        "[qbx]\nelements=7,8\norder=5\noversampled_order=10\nexpansion_order=6\n"
        "[time]\nend=2\ncourant=0.25\nmethod=ssprk2\n"
        "[cost]\nnormal_velocity=1\nnormal_target=-2\ntrack=3\nfinal=4\nshape=5\neffort=6\n"
        "[optimize]\nmethod=bb\niterations=0\ncost_tolerance=7\ngradient_tolerance=8\n"
        "max_step=9\nfirst_step=10\nmemory=11\n",
        &setup));
    const Problem *p = &setup.problem;
    const CostOptions *c = &p->cost;
    const OptimizeOptions *o = &setup.optimize;
    const double options[] = {p->degree,   p->filter.power, p->filter.order, p->layer.tolerance,
                              p->time.end, p->time.step,    p->time.courant};
    const double cost[] = {c->weight[0], c->normal_target, c->weight[1],
                           c->weight[2], c->weight[3],     c->weight[5]};
    const double descent[] = {o->iterations, o->cost_tolerance, o->gradient_tolerance,
                              o->max_step,   o->first_step,     o->memory};
    assert_numbers(options, 9, 3, 0, 1.0 / 128, 2, 0, 0.25);
    assert_numbers(cost, 1, -2, 3, 4, 5, 6);
    assert_numbers(descent, 0, 7, 8, 9, 10, 11);
    assert_numbers(p->fluids[0].values + effect_slot(&buoyancy_effect, NULL), 4, 5, 6);
    assert_memory_equal(&p->layer.qbx, (&(QbxOptions){{7, 8}, 5, 10, 6}), sizeof(QbxOptions));
    assert_true(p->tangential == TANGENTIAL_PASSIVE && p->filter.cross_validate &&
                p->layer.quadrature == QUADRATURE_QBX && p->layer.summation == SUMMATION_FMM &&
                p->time.method == TIME_SSPRK2 && o->method == DESCENT_BB);
    setup_release(&setup);
}

static void check_control(const Setup *setup, const Control *kind, size_t control, const char *expected) {
    char *name = kind->name(&setup->problem, control);
    assert_string_equal(name, expected);
    free(name);
}

TEST(flows_and_controls_keep_file_order) {
    Setup setup;
    assert_ok(resolve_text(
        "[drop.a]\n[time]\nend=1\n[flow.b]\nvelocity=y,0,0\nschedule=1,-3\ncontrol=yes\nupper=1\n"
        "[flow.fixed]\nvelocity=0,0,1\nknots=3\namplitude=2\n[flow.a]\nvelocity=1,0,0\ncontrol=on\n",
        &setup));
    const Flow *flows = setup.problem.far_field.flows;
    assert_numbers(flows[0].amplitude, 1, -3);
    assert_numbers(flows[1].amplitude, 2, 2, 2);
    assert_true(flows[0].first_peak == 3 && flows[0].lower == -INFINITY && flows[0].upper == 1);
    assert_int_equal(setup_control_count(&setup), 3);
    check_control(&setup, &amplitude_control, 1, "b[1]");
    check_control(&setup, &amplitude_control, 2, "a");
    setup_release(&setup);

    assert_ok(resolve_text("[drop.a]\n[drop.b]\n[surface]\ndegree=3\n[optimize]\ncontrol=shape", &setup));
    assert_int_equal(setup_control_count(&setup), 18);
    check_control(&setup, &radial_control, 10, "b.mode[1]");

    check_control(&setup, &spheroid_control, 6, "b.aspect");
    setup_release(&setup);
}

TEST(a_table_of_drops_takes_its_place_among_the_sections) {
    Setup setup;
    assert_ok(resolve_text(
        "[drop.first]\ncapillary=inf\n[drops]\ntable=name,x,y,z,radius,axis_x,axis_y,axis_z,angle_y,"
        "viscosity_ratio,target_x,target_y,target_z,target_axis_x,target_axis_y,target_axis_z,target_angle_z,"
        "target_volume"
        "|A 5%,1,2,3,0.5,,,,,7,4,5,6,,,,,9|,0,0,9,,1,2,3,0.25,,,,,1,2,1,pi/2,\n"
        "[drop.Last. \"one\" \u00e9]\n[fluid]\nviscosity_ratio=3\n",
        &setup));
    const Problem *p = &setup.problem;
    const char *names[] = {"first", "A 5%", "row2", "Last. \"one\" \u00e9"};
    assert_int_equal(p->drops, 4);
    for (size_t drop = 0; drop < 4; drop++) {
        assert_string_equal(p->names[drop], names[drop]);
        assert_true(p->fluids[drop].viscosity_ratio == (drop == 1 ? 7 : 3));
        assert_true(p->fluids[drop].capillary == (drop == 0 ? INFINITY : 1));
        assert_true(p->targets[drop].volume == (drop == 1 ? 9 : 0));
        assert_true(!p->targets[drop].path == (drop != 1) && p->targets[drop].has_moment == (drop == 2));
    }
    double point[3];
    path_at(p->targets[1].path, 0.3, point);
    assert_numbers(point, 4, 5, 6);
    assert_numbers(setup.ellipsoids[1].center, 1, 2, 3);
    assert_numbers(setup.ellipsoids[1].axes, 0.5, 0.5, 0.5);
    assert_numbers(setup.ellipsoids[2].axes, 1, 2, 3);
    assert_numbers(setup.ellipsoids[2].angles, 0, 0.25, 0);
    assert_numbers(p->targets[2].moment, 0.8, 0, 0, 0, 0.2, 0, 0, 0, 0.2);
    setup_release(&setup);
}

TEST(a_case_means_the_same_however_it_was_typed) {
    char clean[CASE_FINGERPRINT_SIZE], other[CASE_FINGERPRINT_SIZE];
    fingerprint_of("[drop.a]\ncenter = -1, 0.001, 2\nradius = 2\n[time]\nend = 1\nmethod = ssprk2\n", clean);
    const char *variants[] = {
        "\xef\xbb\xbf[drop.a]\r\ncenter=-1,0.001,2\r\nradius=2\r\n[time]\rend=1\rmethod=ssprk2",
        "; Ga\xeb\n[ DROP . a ] # [x]\n  Center\u00a0= \u22121, 1D-3, 2 ; c\n\tRADIUS: 2# r\n [Time]\n  end "
        "= 1;e\n  method = SSPRK2\n",
        "[time]\nmethod = \"ssprk2\" # q\nend = '1'\n[drop.a]\nradius = 4/2\ncenter = (-1, 1e-3, (2))\n",
        "[drop.a]\ncenter = -1,\n  # y\n  0.001, ; z: next\n  2\nradius = 2\n[time]\nend = 1\nmethod = "
        "ssprk2\n[cost]\n[optimize]\niterations = 7\n",
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        fingerprint_of(variants[i], other);
        assert_string_equal(other, clean);
    }
}

TEST(no_line_or_name_is_too_long) {
    for (int width = 180; width < 220; width++) {
        char *content =
            memory_format(";%*sradius = 3\n[drop.%0*d]\ncenter = %*s1,%*s2, 3\nangles%*s= 4, 5, 6\n", width,
                          "", width, 7, width, "", 100 * width, "", width, "");
        Setup setup;
        assert_ok(resolve_text(content, &setup));
        assert_int_equal(strlen(setup.problem.names[0]), width);
        assert_numbers(setup.ellipsoids[0].center, 1, 2, 3);
        assert_numbers(setup.ellipsoids[0].angles, 4, 5, 6);
        assert_numbers(setup.ellipsoids[0].axes, 1, 1, 1);
        setup_release(&setup);
        free(content);
    }
}

#define DROP "[drop.a]\n"
#define TIME "[time]\nend=1\n"
#define FLOW DROP "[flow.f]\nvelocity=y,0,0\n"

TEST(a_wrong_case_gets_its_line_and_cause) {
    const char *examples[][2] = {
        {"", "a.ini: the case is empty"},
        {"[fluid]", "a.ini: the case has no drops"},
        {"radius=1", "a.ini:1: 'radius' comes before any section"},
        {"[drop.a", "a.ini:1: '[drop.a' must end with ']'"},
        {"[drop]", "a.ini:1: [drop] needs a name"},
        {"[optimise]", "a.ini:1: unknown section [optimise]; did you mean [optimize]?"},
        {"[time.a]", "takes no name"},
        {DROP "radius 1", "a.ini:2: 'radius 1' is not 'key = value'"},
        {DROP "centre=0,0,0", "a.ini:2: unknown key 'centre' in [drop]; did you mean 'center'?"},
        {DROP "degree=4", "it belongs in [surface]"},
        {DROP "colour=red", "whose keys are center, radius"},
        {DROP "radius=1\nRadius=1", "a.ini:3: radius is repeated (first at a.ini:2)"},
        {DROP "\n" DROP, "a.ini:3: the drop 'a' is repeated (first at a.ini:1)"},
        {DROP "[cost]\n[cost]", "a.ini:3: [cost] is repeated"},
        {FLOW "[flow.f]", "a.ini:4: [flow.f] is repeated"},
        {DROP "radius=", "a.ini:2: radius = : the value is missing"},
        {DROP "radius=0", "0 is out of range (radius takes a number from 1e-9 to 1e9)"},
        {DROP "radius=inf", "not a finite number"},
        {DROP "radius=0,5", "write decimals with a point"},
        {DROP "capillary=0", "a number above 0, or inf"},
        {DROP "viscosity_ratio=2e6", "from 0 to 1e6"},
        {DROP "center=1,2", "it has 2 values"},
        {DROP "center=1;2;3", "not semicolons"},
        {DROP "radius=1\naxes=1,1,1", "a.ini:3: axes cannot go with radius (a.ini:2)"},
        {DROP "target=0,0,0\npath=0 0 0 0", "a.ini:3: path cannot go with target"},
        {DROP "target_angles=1,0,0", "a.ini:2: target_angles means nothing without target_axes"},
        {DROP "path=0 0 0 0|0.99 0 0 0\n" TIME,
         "a.ini:2: the path 0 0 0 0|0.99 0 0 0 runs from t = 0 to 0.99"},
        {DROP "path=0.1 0 0 0|1 0 0 0\n" TIME, "does not cover"},
        {DROP "path=0 0 0 0|1 0 0 0|1 0 0 0\n" TIME, ":3: t = 1 follows t = 1"},
        {DROP "[surface]\ndegree=129", "a.ini:3: degree = 129: 129 is out of range"},
        {DROP "[surface]\ndegree=8.5", "not a whole number"},
        {DROP "[surface]\ntangential=afine", "did you mean 'affine'?"},
        {DROP "[qbx]\norder=13", "a.ini:3: oversampled_order = 12 is below order = 13"},
        {DROP "[time]\nstep=1", "a.ini:2: [time] needs the key end"},
        {DROP TIME "step=1\ncourant=1", "a.ini:5: courant cannot go with step"},
        {DROP TIME "[cost]\nvolume=1", "a.ini:5: the cost volume needs a static case"},
        {DROP TIME "[cost]\nfinal=1", "a.ini:5: no drop has a target for the cost final"},
        {DROP TIME "[cost]\nshape=1", "target_axes"},
        {DROP TIME "[optimize]\ncontrol=spheroid", "a.ini:5: control = spheroid needs a static case"},
        {DROP "[cost]\neffort=1", "a.ini:3: the cost effort needs an unsteady case"},
        {DROP "[cost]\nnormal_velocity=-1", "out of range"},
        {DROP "[flow.f]", "a.ini:2: [flow.f] needs the key velocity"},
        {DROP "[flow.f]\nvelocity=x,0,0", "a.ini:3: the velocity of [flow.f] is not a Stokes flow"},
        {FLOW "knots=2", "a.ini:4: knots needs an unsteady case"},
        {FLOW "schedule=1,2", "a.ini:4: schedule needs an unsteady case"},
        {FLOW "schedule=0,5, 1,5\n" TIME, "it reads as 4 values"},
        {FLOW "amplitude=1\nschedule=1,2\n" TIME, "a.ini:5: schedule cannot go with amplitude"},
        {FLOW "knots=3\nschedule=1,2\n" TIME, "a.ini:4: knots = 3, but the schedule"},
        {FLOW "lower=0", "a.ini:4: lower means nothing without control = yes"},
        {FLOW "control=yes\nlower=2\nupper=0", "a.ini:5: lower = 2 is above upper = 0"},
        {FLOW "control=yes\nupper=0.5", "a.ini:5: the amplitude starts at 1, outside"},
        {"[drops]\ntable=x,y,z,radius|0,0,0,1|0,0,0,-1", ":3: column radius: -1 is out of range"},
        {"[drops]\ntable=x,y,z|0,0,0", ":2: the drop has no size"},
        {"[drops]\ntable=x,y,z,radius,target_x|0,0,0,1,1", ":2: target_z has no value"},
        {DROP "[drops]\ntable=x,y,z,radius,name|0,0,0,1,a",
         ":2: the drop 'a' is repeated (first at a.ini:1)"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        assert_fails(resolve_text(examples[i][0], &(Setup){0}), STATUS_BAD_INPUT, examples[i][1]);
}

TEST(reasonable_cases_are_not_refused) {
    const char *examples[] = {
        DROP "path=0 0 0 0|3.14159 1 0 0\n[time]\nend=pi",
        DROP "path=-1 0 0 0|5 1 0 0\n" TIME,
        DROP "target=1,0,0\n[cost]\ntrack=0\nnormal_target=1",
        DROP TIME "step=auto\n[cost]\nvolume=0\neffort=1",
        FLOW "knots=1\ncontrol=yes\nlower=1\nupper=1\n[optimize]\ncontrol=spheroid",
        FLOW "knots=4\nschedule=0,5,1,5\n" TIME,
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        Setup setup;
        assert_ok(resolve_text(examples[i], &setup));
        setup_release(&setup);
    }
}

TEST(tables_are_found_beside_the_case_file) {
    Case spec;
    Setup setup;
    assert_ok(case_read("tests/cases/helix.ini", &spec));
    assert_ok(case_resolve(&spec, &setup));
    double point[3];
    path_at(setup.problem.targets[1].path, 1, point);
    assert_below(largest_difference(3, point, (double[]){2 * cos(4), 2 * sin(4), 2 / M_PI}), 1e-8);
    setup_release(&setup);
    case_release(&spec);
    assert_fails(case_read("tests/cases", &spec), STATUS_BAD_INPUT, "tests/cases: cannot read it");
    assert_fails(case_read("tests/cases/none.ini", &spec), STATUS_BAD_INPUT, "none.ini: cannot open it");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_empty_section_is_a_case_with_the_stated_defaults),
        cmocka_unit_test(every_option_reaches_its_field),
        cmocka_unit_test(flows_and_controls_keep_file_order),
        cmocka_unit_test(a_table_of_drops_takes_its_place_among_the_sections),
        cmocka_unit_test(a_case_means_the_same_however_it_was_typed),
        cmocka_unit_test(no_line_or_name_is_too_long),
        cmocka_unit_test(a_wrong_case_gets_its_line_and_cause),
        cmocka_unit_test(reasonable_cases_are_not_refused),
        cmocka_unit_test(tables_are_found_beside_the_case_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
