#include "run/replay.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "store/steps.h"

/* The records in a polynomial, those held in memory, and the most that a step back may span. */
enum { STENCIL = 6, CACHED = 10, LOOK_BACK = 12 };

/* Equal steps are common, and rounding must not choose between records that lie equally far. */
static const double NEARER = 0.999;

struct Replay {
    const Problem *problem;
    Trajectory *trajectory;
    Layout stored;
    size_t count;
    size_t cursor;        /* the record before the latest time, or that of the fixed step */
    const double *stages; /* of the fixed step */
    double *cache;        /* [CACHED][stored.size] */
    size_t cached_row[CACHED], last_use[CACHED], uses;
};

static Status number_at(Replay *replay, const char *path, size_t row, double *number) {
    const double *values = NULL;
    TRY(trajectory_get(replay->trajectory, path, row, &values));
    *number = *values;
    return STATUS_OK;
}

static Status time_of(Replay *replay, size_t row, double *time) {
    return number_at(replay, "/forward/record_time", row, time);
}

static Status check_times(Replay *replay) {
    const TimeOptions *options = &replay->problem->time;
    double previous = options->start, time = options->start;
    bool sound = true;
    for (size_t row = 0; row < replay->count; row++, previous = time) {
        TRY(time_of(replay, row, &time));
        sound = sound && (row > 0 ? time >= previous : time == previous);
    }
    if (sound && time == options->end) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: /forward/record_time does not rise from the start to the end; run evolve-forward again",
                trajectory_name(replay->trajectory));
}

Status replay_create(const Problem *problem, Trajectory *trajectory, Replay **replay) {
    Replay *created = *replay = NEW(Replay, 1);
    *created = (Replay){problem, trajectory,
                        layout_of_record(problem, (int)trajectory_stored(trajectory, AXIS_THETA) - 1),
                        .count = trajectory_stored(trajectory, AXIS_STEP)};
    if (problem->time.fixed) return STATUS_OK;
    created->cache = SCRATCH_ROWS(double, CACHED, created->stored.size);
    for (size_t slot = 0; slot < CACHED; slot++) created->cached_row[slot] = SIZE_MAX;
    TRY(check_times(created));
    created->cursor = created->count - 2;
    return STATUS_OK;
}

void replay_destroy(Replay *replay) {
    if (replay) free(replay->cache);
    free(replay);
}

/* Moves the cursor to the interval that starts before the time and does not end before it, or the first. */
static Status seek(Replay *replay, double time, double ends[2]) {
    for (;;) {
        TRY(time_of(replay, replay->cursor, &ends[0]));
        TRY(time_of(replay, replay->cursor + 1, &ends[1]));
        if (time <= ends[0] && ends[0] > replay->problem->time.start)
            replay->cursor--;
        else if ((time > ends[1] || ends[1] == replay->problem->time.start) &&
                 ends[1] < replay->problem->time.end)
            replay->cursor++;
        else
            return STATUS_OK;
    }
}

/* One side of a stencil, as it grows outwards. */
typedef struct {
    size_t row;
    double time;
    bool ended;
} Side;

/* Moves on to the next record that lies at least `spacing` further out. Records that crowd, as the first
 * steps of a piece do, would magnify each other's errors. */
static Status move_out(Replay *replay, bool later, double spacing, Side *side) {
    for (const double start = side->time; fabs(side->time - start) < spacing && !side->ended;) {
        const double before = side->time;
        side->ended = later ? side->row + 1 == replay->count : side->row == 0;
        if (side->ended) break;
        side->row = later ? side->row + 1 : side->row - 1;
        TRY(time_of(replay, side->row, &side->time));
        side->ended = side->time == before;
    }
    return STATUS_OK;
}

static Status choose_stencil(Replay *replay, double time, size_t *rows, double *times, size_t *count) {
    TRY(seek(replay, time, times));
    const double spacing = (times[1] - times[0]) / 5;
    Side sides[2];
    for (size_t k = 0; k < 2; k++) {
        rows[k] = replay->cursor + k;
        sides[k] = (Side){rows[k], times[k], false};
        TRY(move_out(replay, k == 1, spacing, &sides[k]));
    }
    /* The choice depends on the interval alone, so that the flow is continuous in time. */
    const double middle = (times[0] + times[1]) / 2;
    for (*count = 2; *count < STENCIL && !(sides[0].ended && sides[1].ended); ++*count) {
        const bool later =
            sides[0].ended || (!sides[1].ended && sides[1].time - middle < NEARER * (middle - sides[0].time));
        Side *side = &sides[later ? 1 : 0];
        rows[*count] = side->row;
        times[*count] = side->time;
        TRY(move_out(replay, later, spacing, side));
    }
    return STATUS_OK;
}

static Status fetch(Replay *replay, size_t row, const double **record) {
    size_t slot = 0;
    for (size_t other = 1; other < CACHED && replay->cached_row[slot] != row; other++)
        if (replay->cached_row[other] == row || replay->last_use[other] < replay->last_use[slot])
            slot = other;
    double *cached = replay->cache + slot * replay->stored.size;
    if (replay->cached_row[slot] != row) {
        TRY(trajectory_get(replay->trajectory, "/forward/record", row, record));
        memcpy(cached, *record, replay->stored.size * sizeof *cached);
        replay->cached_row[slot] = row;
    }
    replay->last_use[slot] = ++replay->uses;
    *record = cached;
    return STATUS_OK;
}

Status replay_at(Replay *replay, double time, size_t stage, const Layout *layout, double *record) {
    if (replay->problem->time.fixed) {
        const size_t mirrored = scheme_of(replay->problem->time.method)->stages - 1 - stage;
        layout_copy(&replay->stored, replay->stages + mirrored * replay->stored.size, layout, record);
        return STATUS_OK;
    }
    size_t rows[STENCIL], count = 0;
    double times[STENCIL], weights[STENCIL];
    TRY(choose_stencil(replay, time, rows, times, &count));
    dense_lagrange(count, times, time, weights);
    SCOPED double *sum = NEW(double, replay->stored.size);
    for (size_t k = 0; k < count; k++) {
        const double *stored = NULL;
        TRY(fetch(replay, rows[k], &stored));
        dense_add(replay->stored.size, weights[k], stored, sum);
    }
    layout_copy(&replay->stored, sum, layout, record);
    return STATUS_OK;
}

Status replay_look_back(Replay *replay, double time, size_t step, double *longest, int *degree) {
    double ends[2], earlier = -INFINITY, stored_degree = replay->stored.degree;
    TRY(trajectory_status(replay->trajectory));
    if (replay->problem->time.fixed) {
        replay->cursor = step;
        TRY(trajectory_get(replay->trajectory, "/forward/record", step, &replay->stages));
    } else {
        TRY(seek(replay, time, ends));
        if (replay->cursor >= LOOK_BACK) TRY(time_of(replay, replay->cursor - LOOK_BACK, &earlier));
    }
    if (replay->problem->resolution.automatic)
        TRY(number_at(replay, "/forward/record_degree", replay->cursor, &stored_degree));
    *longest = time - earlier;
    *degree = (int)fmin(fmax(stored_degree, 2), replay->stored.degree);
    return STATUS_OK;
}
