/* Designs for tests, from a case file or from keys alone. */
#ifndef TESTS_SCENE_H
#define TESTS_SCENE_H

#include "case/case.h"
#include "optimize/design.h"

typedef struct {
    Setup setup;
    Design design;
} Scene;

/* `name` is a case in tests/cases, or NULL to start from nothing. The keys are printf's format and arguments,
 * and give "section.key=value" assignments separated by semicolons. */
Scene *scene_create(const char *name, const char *keys, ...) __attribute__((format(printf, 2, 3)));
void scene_destroy(Scene *scene);

/* Reads the `count` numbers under `key` in tests/cases/NAME.json. */
void scene_expected(const char *name, const char *key, size_t count, double *values);

#endif
