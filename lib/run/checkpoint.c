/* /forward/state holds a Head, the rest of the state, the past solves, the last rate, the estimator's memory
 * and a Tail. Format 1 ends after past solves of another form, which are only a guess and are passed over. */
#include "run/checkpoint.h"

#include <string.h>

#include "base/memory.h"

typedef struct {
    double steps, cost;
} Head;

typedef struct {
    double time, solves, guesses;
    double step_error, step, spread; /* as in a StepError */
    double hold, degree;             /* as in an Estimator */
} Tail;

#define WORDS(Type) (sizeof(Type) / sizeof(double))

/* A run of words, and where it lives. */
typedef struct {
    void *values;
    size_t count;
} Part;

enum { HEAD, BEFORE_COST, AFTER_COST, GUESS, LAST_RATE, ESTIMATOR, TAIL, PARTS };

/* Returns their words. */
// NOLINTNEXTLINE(readability-non-const-parameter): a part is also written through
static size_t list_parts(const March *march, const Estimator *estimator, Head *head, double *state,
                         Tail *tail, Part parts[PARTS]) {
    const Model *model = &march->model;
    const size_t cost = model->state.start[FIELD_COST];
    parts[HEAD] = (Part){head, WORDS(Head)};
    parts[BEFORE_COST] = (Part){state, cost};
    parts[AFTER_COST] = (Part){state + cost + 1, model->state.size - cost - 1};
    parts[GUESS] = (Part){model->guess.past, model->guess.slots * model->guess.slot_size};
    parts[LAST_RATE] = (Part){march->step_error.last_rate, model->state.size};
    parts[ESTIMATOR] = (Part){estimator->memory, march->problem->drops * WORDS(EstimateMemory)};
    parts[TAIL] = (Part){tail, WORDS(Tail)};
    size_t words = 0;
    for (size_t i = 0; i < PARTS; i++) words += parts[i].count;
    return words;
}

void checkpoint_put(const March *march, const Estimator *estimator, size_t steps, Trajectory *trajectory) {
    const Layout *layout = &march->model.state;
    const StepError *error = &march->step_error;
    SCOPED double *state = DUPLICATE(double, march_state(march), layout->size);
    Head head = {(double)steps, state[layout->start[FIELD_COST]]};
    Tail tail = {march_time(march), (double)march->solves, (double)march->model.guess.solves,
                 error->sum,        error->step,           error->spread,
                 estimator->hold,   layout->degree};
    Part parts[PARTS];
    const size_t size = list_parts(march, estimator, &head, state, &tail, parts);
    SCOPED double *words = NEW(double, size);
    for (size_t i = 0, done = 0; i < PARTS; done += parts[i++].count)
        memcpy(words + done, parts[i].values, parts[i].count * sizeof *words);
    trajectory_axes(trajectory)->length[AXIS_STATE] = size;
    trajectory_put_whole(trajectory, "/forward/state", words);
}

static bool is_count(double value, double most) {
    return value >= 0 && value <= most && value == floor(value);
}

static void set_march(March *march, const Layout *layout, double time, const Head *head, const double *rest) {
    const size_t cost = layout->start[FIELD_COST];
    SCOPED double *state = NEW(double, layout->size);
    for (size_t i = 0; i < layout->size; i++) state[i] = i == cost ? head->cost : *rest++;
    march_set(march, layout->degree, time, layout, state);
}

/* False if the words do not fit the problem. */
static bool restore(const double *words, size_t size, int most_degree, const Timeline *timeline, March *march,
                    Estimator *estimator, Head *head) {
    const Problem *problem = march->problem;
    if (size < WORDS(Head) + WORDS(Tail)) return false;
    memcpy(head, words, sizeof *head);
    if (!is_count(head->steps, (double)timeline->steps)) return false;
    const bool format_1 = problem->time.fixed && !problem->resolution.automatic &&
                          size == WORDS(Head) + march->model.state.harmonics +
                                      (march->fixed.tableau->stages + 1) * march->model.guess.size;
    Tail tail;
    if (format_1)
        tail = (Tail){timeline_time(timeline, (size_t)head->steps),
                      head->steps * (double)march->fixed.tableau->stages, .degree = problem->degree};
    else
        memcpy(&tail, words + size - WORDS(Tail), sizeof tail);
    if (!is_count(tail.degree, most_degree) || tail.degree < 2 || !is_count(tail.solves, 1e15) ||
        !is_count(tail.guesses, 1e15) || !is_count(fabs(tail.hold), 1e9) ||
        tail.time <= problem->time.start || tail.time > problem->time.end)
        return false;
    const Layout layout = layout_of_state(problem, (int)tail.degree);
    if (size < WORDS(Head) + layout.size - 1) return false;

    set_march(march, &layout, tail.time, head, words + WORDS(Head));
    SCOPED double *state = SCRATCH(double, layout.size);
    Part parts[PARTS];
    if (list_parts(march, estimator, head, state, &tail, parts) != size && !format_1) return false;
    for (size_t i = 0; !format_1 && i < PARTS; words += parts[i++].count)
        memcpy(parts[i].values, words, parts[i].count * sizeof *words);
    march->solves = (size_t)tail.solves;
    march->model.guess.solves = (size_t)tail.guesses;
    march->step_error = (StepError){tail.step_error, tail.step, tail.spread, march->step_error.last_rate};
    estimator->hold = (int)tail.hold;
    estimator->degree = layout.degree;
    return true;
}

Status checkpoint_load(Trajectory *earlier, const Timeline *timeline, March *march, Estimator *estimator,
                       size_t *steps) {
    SCOPED double *words = NULL;
    TRY(trajectory_get_whole(earlier, "/forward/state", &words));
    const int most_degree = (int)trajectory_stored(earlier, AXIS_THETA) - 1;
    Head head;
    if (!restore(words, trajectory_stored(earlier, AXIS_STATE), most_degree, timeline, march, estimator,
                 &head) ||
        (march->problem->time.output == 0 && head.steps != (double)trajectory_stored(earlier, AXIS_TIME)))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: /forward/state does not follow its last step; run without --resume",
                    trajectory_name(earlier));
    *steps = (size_t)head.steps;
    return STATUS_OK;
}
