#include "scene.h"

#include <stdio.h>
#include <string.h>

#include "case/automatic.h"
#include "support.h"

Scene *scene_create(const char *name, const char *keys, ...) {
    Case spec = {0};
    if (name) {
        char *path = memory_format("tests/cases/%s.ini", name);
        assert_ok(case_read(path, &spec));
        free(path);
    } else {
        spec.file = memory_format("test");
    }
    char text[4096], *rest = NULL;
    va_list arguments;
    va_start(arguments, keys);
    vsnprintf(text, sizeof text, keys, arguments);
    va_end(arguments);
    CaseChange change;
    for (char *key = strtok_r(text, ";", &rest); key; key = strtok_r(NULL, ";", &rest))
        assert_ok(case_override(&spec, key + strspn(key, " "), &change));

    Scene *scene = NEW(Scene, 1);
    Problem *problem = &scene->setup.problem;
    assert_ok(case_choose_properties(&spec));
    assert_ok(case_resolve(&spec, &scene->setup));
    case_release(&spec);
    double *base = setup_first_modes(&scene->setup);
    assert_ok(design_create(problem, scene->setup.optimize.controls, base, &scene->design));
    free(base);
    return scene;
}

void scene_destroy(Scene *scene) {
    design_release(&scene->design);
    setup_release(&scene->setup);
    free(scene);
}

void scene_expected(const char *name, const char *key, size_t count, double *values) {
    char text[4096] = {0}, *path = memory_format("tests/cases/%s.json", name);
    char *quoted = memory_format("\"%s\":", key);
    FILE *file = fopen(path, "r");
    assert_true(file && fread(text, 1, sizeof text - 1, file) > 0);
    if (file) fclose(file);
    char *cursor = strstr(text, quoted);
    assert_non_null(cursor);
    for (size_t i = 0; cursor && i < count; i++)
        values[i] = strtod(cursor + strcspn(cursor, "-0123456789"), &cursor);
    free(quoted);
    free(path);
}
