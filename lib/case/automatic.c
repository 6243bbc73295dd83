#include "case/automatic.h"

#include "base/memory.h"
#include "base/report.h"
#include "case/settings.h"
#include "model/scales.h"

/* Once an effect is on, such a property that is not given is automatic too. */
static bool is_open(const Settings *settings, KeyId id) {
    const Key *key = &KEYS[id];
    if (!key->property || !key->property->choose) return false;
    const Value *value = &settings->values[id];
    return value->word || (!value->set && settings->values[key_of_property(key->effect->properties)].set);
}

/* The most that any drop asks for. */
static double choose(const Problem *problem, const double *modes, const Key *key) {
    Sphere *sphere = sphere_create(problem->degree);
    Surface *surface = surfaces_create(sphere, 1);
    double most = 0;
    for (size_t index = 0; index < problem->drops; index++) {
        surface_set(surface, modes + 3 * sphere->modes * index);
        Drop drop;
        problem_describe_drop(problem, index, surface, &drop);
        most = fmax(most, key->property->choose(drop_site(&drop, key->effect), strain_rate(problem, &drop)));
    }
    surfaces_destroy(surface, 1);
    sphere_destroy(sphere);
    return most;
}

Status case_choose_properties(Case *spec) {
    SCOPED_BY(settings_release) Settings settings = settings_create(spec);
    SCOPED_BY(setup_release) Setup setup = {0};
    SCOPED double *modes = NULL;
    TRY(settings_load_unnamed(&settings));
    for (KeyId id = KEY_FIRST_OF_EFFECTS; id < KEY_COUNT; id++) {
        if (!is_open(&settings, id)) continue;
        if (!modes) {
            TRY(case_resolve(spec, &setup));
            modes = setup_first_modes(&setup);
        }
        const double value = choose(&setup.problem, modes, &KEYS[id]);
        SCOPED char *assignment = memory_format("fluid.%s=%.12g", KEYS[id].name, value);
        TRY(case_override(spec, assignment, &(CaseChange){0}));
        report_note("chose %s = %.6g%s%s", KEYS[id].name, value, setup.si ? " " : "",
                    setup.si ? KEYS[id].unit : "");
    }
    return STATUS_OK;
}
