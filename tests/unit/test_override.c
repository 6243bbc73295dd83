#include "case_text.h"

static const char STATIC[] =
    "[fluid]\ncapillary=0.5\n[drop.left]\naxes=1,2,3\n[drop.b=c.d]\ncenter=5,0,0\n"
    "[flow.f]\nvelocity=y/pi,0,0\ncontrol=yes\nlower=0\n[flow.shear]\nvelocity=1,0,0\n";
static const char UNSTEADY[] =
    "[drop.a]\npath=0 0 0 0|1 1 1 1\n[drop.b]\npath=0 5 0 0|1 5 0 0\ntarget_axes=1,1,2\n"
    "target_angles=1,0,0\n[flow.f]\nvelocity=y,0,0\nschedule=1,0.1\nknots=2\n[time]\nend=1\ncourant=1\n[cost]"
    "\ntrack=1\n";

static CaseChange override(Case *spec, const char *assignment) {
    CaseChange change = {0};
    assert_ok(case_override_from(spec, assignment, table_from_name, &change));
    return change;
}

TEST(an_override_tells_its_stage_and_whether_it_changes_anything) {
    const struct {
        const char *content, *assignment;
        Affects affects;
        bool changed;
    } examples[] = {
        {STATIC, "drop.left.radius=2", AFFECTS_DESIGN, true},
        {STATIC, "DROP.left.Axes = 1, 4/2, 3", AFFECTS_DESIGN, false},
        {STATIC, "DROP.LEFT.AXES=1,2,3", AFFECTS_DESIGN, false},
        {STATIC, "flow.Shear.amplitude=2", AFFECTS_FLOW, true},
        {"[drop.a]\n[drop.A]\nradius=2", "drop.A.radius=2", AFFECTS_DESIGN, false},
        {"[drop.a]\n[flow.f]\nvelocity=y,0,0\ncontrol=no\nupper=0", "flow.f.upper=", AFFECTS_DESIGN, false},
        {STATIC, "drop.left.capillary=1/2", AFFECTS_FLOW, false},
        {STATIC, "drop.b=c.d.capillary=1", AFFECTS_FLOW, true},
        {STATIC, "drop.new.center=0,0,0", AFFECTS_DESIGN, true},
        {STATIC, "fluid.capillary=", AFFECTS_FLOW, true},
        {STATIC, "surface.degree=16", AFFECTS_DESIGN, false},
        {STATIC, "flow.f.amplitude=2", AFFECTS_DESIGN, true},
        {STATIC, "flow.shear.amplitude=2", AFFECTS_FLOW, true},
        {STATIC, "flow.f.control=no", AFFECTS_DESIGN, true},
        {STATIC, "flow.h.velocity=0,1,0", AFFECTS_FLOW, true},
        {STATIC, "time.end=1", AFFECTS_DESIGN, true},
        {STATIC, "optimize.method=bb", AFFECTS_OPTIMIZER, true},
        {STATIC, "optimize.control=shape", AFFECTS_DESIGN, true},
        {UNSTEADY, "time.end=0.5", AFFECTS_FLOW, true},
        {UNSTEADY, "time.step=0.1", AFFECTS_FLOW, true},
        {UNSTEADY, "cost.track=0", AFFECTS_FLOW, true},
        {UNSTEADY, "flow.f.amplitude=1", AFFECTS_FLOW, true},
        {UNSTEADY, "flow.f.schedule=1,2,3", AFFECTS_FLOW, true},
        {UNSTEADY, "drop.b.target_axes=", AFFECTS_FLOW, true},
        {UNSTEADY, "drop.a.path=z,y,x,t|0,0,0,0|1,1,1,1.0", AFFECTS_FLOW, false},
        {UNSTEADY, "drop.a.path=0 0 0 0|1 1 1 -1", AFFECTS_FLOW, true},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        Case spec;
        Setup setup;
        char before[CASE_FINGERPRINT_SIZE], after[CASE_FINGERPRINT_SIZE];
        fingerprint_of(examples[i].content, before);
        assert_ok(case_from_text(examples[i].content, &spec));
        const CaseChange change = override(&spec, examples[i].assignment);
        assert_ok(case_resolve(&spec, &setup));
        case_fingerprint(&spec, after);
        if (change.affects != examples[i].affects || change.changed != examples[i].changed ||
            (change.changed && strcmp(before, after) == 0))
            fail_msg("%s", examples[i].assignment);
        setup_release(&setup);
        case_release(&spec);
    }
}

TEST(a_replaced_path_takes_its_table_with_it) {
    Case spec;
    Setup setup;
    assert_ok(case_from_text(UNSTEADY, &spec));
    override(&spec, "drop.a.target=7,8,9");
    assert_int_equal(spec.table_count, 1);
    assert_ok(case_resolve(&spec, &setup));
    for (size_t drop = 0; drop < 2; drop++) {
        double point[3];
        path_at(setup.problem.targets[drop].path, 0.5, point);
        assert_near(point[0], drop == 0 ? 7 : 5, 0);
    }
    setup_release(&setup);
    case_release(&spec);
}

TEST(a_wrong_override_names_its_cause) {
    const char *examples[][2] = {
        {"surface.degree", "-s: 'surface.degree' is not section.key=value"},
        {"degree=8", "has no section"},
        {"surface.degre=8", "did you mean 'degree'?"},
        {"surface.degree=1", "-s: degree = 1: 1 is out of range"},
        {"drop.radius=1", "needs a name"},
        {"drop.lfet.radius=2", "no drop 'lfet'; did you mean 'left'?"},
        {"drop.other.radius=2", "give its center"},
        {"flow.shaer.amplitude=2", "no flow 'shaer'; did you mean 'shear'?"},
        {"flow.h.amplitude=2", "-s: [flow.h] needs the key velocity"},
        {"drop.left.path=tests/cases/none.csv", "-s: tests/cases/none.csv: cannot open"},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        Case spec;
        Setup setup = {0};
        assert_ok(case_from_text(STATIC, &spec));
        const Status status = case_override(&spec, examples[i][0], &(CaseChange){0});
        assert_fails(status != STATUS_OK ? status : case_resolve(&spec, &setup), STATUS_BAD_INPUT,
                     examples[i][1]);
        setup_release(&setup);
        case_release(&spec);
    }
}

typedef struct {
    Case copy;
    size_t keys;
} Echo;

static Status echo_value(void *context, const char *title, const char *key, const char *value) {
    Echo *echo = context;
    char *assignment = memory_format("%s.%s=%s", title, key, value);
    if (override(&echo->copy, assignment).changed) fail_msg("%s", assignment);
    free(assignment);
    echo->keys++;
    return STATUS_OK;
}

TEST(every_described_value_reads_back_as_itself) {
    const char *contents[] = {STATIC, UNSTEADY};
    const size_t keys[] = {72, 78};
    for (size_t i = 0; i < COUNT_OF(contents); i++) {
        Case spec;
        Echo echo = {0};
        assert_ok(case_from_text(contents[i], &spec));
        assert_ok(case_from_text(contents[i], &echo.copy));
        assert_ok(case_describe(&spec, echo_value, &echo));
        assert_int_equal(echo.keys, keys[i]);
        case_release(&echo.copy);
        case_release(&spec);
    }
}

/* Runs are resumed by their fingerprint, so it must stay the same from one release to the next. */
TEST(the_fingerprint_is_fixed_and_follows_names_and_order) {
    char first[CASE_FINGERPRINT_SIZE], second[CASE_FINGERPRINT_SIZE];
    fingerprint_of(UNSTEADY, first);
    assert_string_equal(first, "80eb9454f24c1627");
    fingerprint_of("[drop.a]\n[drop.b]\n[drop.c]", first);
    fingerprint_of("[drop.b]\n[drop.a]\n[drop.c]", second);
    assert_string_not_equal(first, second);
    fingerprint_of("[drops]\ntable=name,x,y,z,r|a,0,0,0,1", first);
    fingerprint_of("[drops]\ntable=name,x,y,z,r|b,0,0,0,1", second);
    assert_string_not_equal(first, second);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_override_tells_its_stage_and_whether_it_changes_anything),
        cmocka_unit_test(a_replaced_path_takes_its_table_with_it),
        cmocka_unit_test(a_wrong_override_names_its_cause),
        cmocka_unit_test(every_described_value_reads_back_as_itself),
        cmocka_unit_test(the_fingerprint_is_fixed_and_follows_names_and_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
