#include "runs.h"

#include "run/evaluate.h"
#include "store/axes.h"
#include "support.h"

Run *run_create(Scene *scene) {
    const Problem *problem = &scene->setup.problem;
    const Axes axes = problem_axes(problem, problem->degree);
    Run *run = NEW(Run, 1);
    *run = (Run){scene, trajectory_in_memory(&axes, true), NULL};
    run->forward = forward_create(problem, scene->design.modes, run->trajectory);
    return run;
}

Status run_on(Run *run) {
    const Status status = forward_finish(run->forward, &(double){0});
    forward_close(run->forward, false);
    return status;
}

Status run_to_end(Run *run) {
    TRY(forward_start(run->forward));
    return run_on(run);
}

size_t steps_of(const Run *run) {
    return trajectory_stored(run->trajectory, AXIS_TIME) - 1;
}

const double *row_of(const Run *run, const char *path, size_t row) {
    const double *values = NULL;
    assert_ok(trajectory_get(run->trajectory, path, row, &values));
    return values;
}

const double *last(const Run *run, const char *path) {
    return row_of(run, path, steps_of(run));
}

void run_destroy(Run *run) {
    forward_destroy(run->forward);
    trajectory_destroy(run->trajectory);
    scene_destroy(run->scene);
    free(run);
}

void evaluate(Scene *scene, double *values) {
    assert_ok(design_evaluate(&scene->design, values, values + 1, NULL));
    scene_destroy(scene);
}
