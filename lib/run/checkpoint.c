/* The words are the steps, the cost, the surfaces, the past solves, the last rate, the estimator's memory and
 * the numbers of `Tail`. Format 1 ends after past solves of another form, which are only a guess and are
 * passed over. */
#include "run/checkpoint.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

enum { HEAD_STEPS, HEAD_COST, HEAD };
enum Tail {
    TAIL_TIME,
    TAIL_SOLVES,
    TAIL_GUESSES,
    TAIL_ERROR,
    TAIL_STEP,
    TAIL_SPREAD,
    TAIL_HOLD,
    TAIL_DEGREE,
    TAIL
};

/* A run of words, and where it lives. */
typedef struct {
    void *values;
    size_t count;
} Part;

enum { PART_POSITION, PART_GUESS, PART_RATE, PART_ESTIMATOR, PARTS };

/* Returns their words. */
static size_t list_parts(const March *march, const Estimator *estimator, double *state, Part parts[PARTS]) {
    const Model *model = &march->model;
    parts[PART_POSITION].values = state;
    parts[PART_POSITION].count = model->state.start[FIELD_COST];
    parts[PART_GUESS] = (Part){model->guess.past, model->guess.slots * model->guess.slot_size};
    parts[PART_RATE] = (Part){march->step_error.last_rate, model->state.size};
    parts[PART_ESTIMATOR] =
        (Part){estimator->memory, march->problem->drops * sizeof *estimator->memory / sizeof(double)};
    size_t words = 0;
    for (size_t i = 0; i < PARTS; i++) words += parts[i].count;
    return words;
}

void checkpoint_put(const March *march, const Estimator *estimator, size_t steps, Trajectory *trajectory) {
    const Layout *layout = &march->model.state;
    double *state = DUPLICATE(double, march_state(march), layout->size);
    Part parts[PARTS];
    const size_t size = HEAD + list_parts(march, estimator, state, parts) + TAIL;
    double *words = NEW(double, size), *tail = words + HEAD;
    words[HEAD_STEPS] = (double)steps;
    words[HEAD_COST] = state[layout->start[FIELD_COST]];
    for (size_t i = 0; i < PARTS; tail += parts[i++].count)
        memcpy(tail, parts[i].values, parts[i].count * sizeof *tail);
    tail[TAIL_TIME] = march_time(march);
    tail[TAIL_SOLVES] = (double)march->solves;
    tail[TAIL_GUESSES] = (double)march->model.guess.solves;
    tail[TAIL_ERROR] = march->step_error.sum;
    tail[TAIL_STEP] = march->step_error.step;
    tail[TAIL_SPREAD] = march->step_error.spread;
    tail[TAIL_HOLD] = estimator->hold;
    tail[TAIL_DEGREE] = layout->degree;
    trajectory_axes(trajectory)->length[AXIS_STATE] = size;
    trajectory_put_whole(trajectory, "/forward/state", words);
    free(words);
    free(state);
}

static bool is_count(double value, double most) {
    return value >= 0 && value <= most && value == floor(value);
}

static void set_march(March *march, int degree, double time, const double *words) {
    const Layout layout = layout_of_state(march->problem, degree);
    double *state = NEW(double, layout.size);
    memcpy(state, words + HEAD, layout.start[FIELD_COST] * sizeof *state);
    state[layout.start[FIELD_COST]] = words[HEAD_COST];
    march_set(march, degree, time, &layout, state);
    free(state);
}

/* The tail that format 1 lacks. It has no estimates to go on with. */
static void imply_tail(const March *march, const Timeline *timeline, double steps, double tail[TAIL]) {
    tail[TAIL_TIME] = timeline_time(timeline, (size_t)steps);
    tail[TAIL_SOLVES] = steps * (double)march->fixed.tableau->stages;
    tail[TAIL_DEGREE] = march->problem->degree;
}

/* False if the words do not fit the problem. */
static bool restore(const double *words, size_t size, int most_degree, const Timeline *timeline, March *march,
                    Estimator *estimator) {
    const Problem *problem = march->problem;
    Part parts[PARTS];
    if (size < HEAD + TAIL || !is_count(words[HEAD_STEPS], (double)timeline->steps)) return false;
    const bool format_1 = problem->time.fixed && !problem->resolution.automatic &&
                          size == HEAD + march->model.state.start[FIELD_COST] +
                                      (march->fixed.tableau->stages + 1) * march->model.guess.size;
    double tail[TAIL] = {0};
    if (format_1)
        imply_tail(march, timeline, words[HEAD_STEPS], tail);
    else
        memcpy(tail, words + size - TAIL, sizeof tail);
    const double time = tail[TAIL_TIME], degree = tail[TAIL_DEGREE];
    if (!is_count(degree, most_degree) || degree < 2 || !is_count(tail[TAIL_SOLVES], 1e15) ||
        !is_count(tail[TAIL_GUESSES], 1e15) || !is_count(tail[TAIL_HOLD], 1e3) ||
        time <= problem->time.start || time > problem->time.end ||
        size < HEAD + layout_of_state(problem, (int)degree).size - 1)
        return false;

    set_march(march, (int)degree, time, words);
    const size_t whole = HEAD + list_parts(march, estimator, NULL, parts) + TAIL;
    if (!format_1 && size != whole) return false;
    words += HEAD + parts[PART_POSITION].count;
    for (size_t i = PART_GUESS; !format_1 && i < PARTS; words += parts[i++].count)
        memcpy(parts[i].values, words, parts[i].count * sizeof *words);
    march->solves = (size_t)tail[TAIL_SOLVES];
    march->model.guess.solves = (size_t)tail[TAIL_GUESSES];
    march->step_error =
        (StepError){tail[TAIL_ERROR], tail[TAIL_STEP], tail[TAIL_SPREAD], march->step_error.last_rate};
    estimator->hold = (int)tail[TAIL_HOLD];
    estimator->degree = (int)degree;
    return true;
}

Status checkpoint_load(Trajectory *earlier, const Timeline *timeline, March *march, Estimator *estimator,
                       size_t *steps) {
    double *words = NULL;
    Status status = trajectory_get_whole(earlier, "/forward/state", &words);
    const int most_degree = (int)trajectory_stored(earlier, AXIS_THETA) - 1;
    if (status == STATUS_OK &&
        (!restore(words, trajectory_stored(earlier, AXIS_STATE), most_degree, timeline, march, estimator) ||
         (march->problem->time.output == 0 &&
          words[HEAD_STEPS] != (double)trajectory_stored(earlier, AXIS_TIME))))
        status =
            FAIL(STATUS_BAD_INPUT, "%s: /forward/state does not follow its last step; run without --resume",
                 trajectory_name(earlier));
    if (status == STATUS_OK) *steps = (size_t)words[HEAD_STEPS];
    free(words);
    return status;
}
