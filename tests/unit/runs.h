/* Forward runs of a scene, in memory. */
#ifndef TESTS_RUNS_H
#define TESTS_RUNS_H

#include "run/forward.h"
#include "scene.h"

typedef struct {
    Scene *scene;
    Trajectory *trajectory;
    Forward *forward;
} Run;

/* The run owns the scene. */
Run *run_create(Scene *scene);
void run_destroy(Run *run);

/* From the start, and from wherever it is. */
Status run_to_end(Run *run);
Status run_on(Run *run);

size_t steps_of(const Run *run);
const double *row_of(const Run *run, const char *path, size_t row);
const double *last(const Run *run, const char *path);

/* values[0] is the cost, and the gradient follows. It destroys the scene. */
void evaluate(Scene *scene, double *values);

#endif
