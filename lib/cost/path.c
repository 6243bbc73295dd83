/* de Boor, A Practical Guide to Splines (1978), chapter 4. */
#include "cost/path.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"

struct Path {
    size_t count;
    double *time;            /* [count] */
    double *points, *second; /* [count][3]: the values and their second derivatives */
    bool straight;
    double extent; /* the furthest that it gets from its first sample */
};

static double interval(const Path *path, size_t index) {
    return path->time[index + 1] - path->time[index];
}

/* The change of slope at an inner sample. */
static double bend(const Path *path, size_t index, size_t axis) {
    const double *value = path->points + 3 * index + axis;
    return (value[3] - value[0]) / interval(path, index) - (value[0] - value[-3]) / interval(path, index - 1);
}

/* The second derivative is linear across the two intervals at each end. That removes the end values
 * from the tridiagonal system and leaves it diagonally dominant. Needs four samples. */
static void fit_spline(Path *path, size_t axis) {
    const size_t last = path->count - 1;
    const double first_ratio = interval(path, 0) / interval(path, 1);
    const double last_ratio = interval(path, last - 1) / interval(path, last - 2);
    double *second = path->second + axis, *upper = NEW(double, path->count);
    for (size_t i = 1; i < last; i++) {
        const double before = interval(path, i - 1), after = interval(path, i);
        double below = before, diagonal = 2 * (before + after), above = after;
        if (i == 1) {
            diagonal += before * (1 + first_ratio);
            above -= before * first_ratio;
            below = 0;
        } else if (i == last - 1) {
            diagonal += after * (1 + last_ratio);
            below -= after * last_ratio;
            above = 0;
        }
        const double pivot = diagonal - below * upper[i - 1];
        upper[i] = above / pivot;
        second[3 * i] = (6 * bend(path, i, axis) - below * second[3 * (i - 1)]) / pivot;
    }
    for (size_t i = last - 2; i > 0; i--) second[3 * i] -= upper[i] * second[3 * (i + 1)];
    second[0] = (1 + first_ratio) * second[3] - first_ratio * second[6];
    second[3 * last] = (1 + last_ratio) * second[3 * (last - 1)] - last_ratio * second[3 * (last - 2)];
    free(upper);
}

Path *path_create(size_t count, const double *time, const double *points) {
    Path *path = NEW(Path, 1);
    *path = (Path){count, DUPLICATE(double, time, count), DUPLICATE(double, points, 3 * count),
                   .second = NEW(double, 3 * count)};
    for (size_t row = 1; row < count; row++)
        path->extent =
            fmax(path->extent, vec3_norm(vec3_sub(vec3_from(points + 3 * row), vec3_from(points))));
    for (size_t axis = 0; axis < 3; axis++) {
        if (count > 3) fit_spline(path, axis);
        if (count != 3) continue;
        for (size_t i = 0; i < 3; i++)
            path->second[3 * i + axis] = 2 * bend(path, 1, axis) / (time[2] - time[0]);
    }
    return path;
}

void path_destroy(Path *path) {
    if (!path) return;
    FREE(path->time, path->points, path->second, path);
}

/* The interval that holds a time, or the nearest one. Needs two samples. */
static size_t interval_at(const Path *path, double time) {
    size_t low = 0, high = path->count - 1;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (time < path->time[middle])
            high = middle;
        else
            low = middle;
    }
    return low;
}

void path_at(const Path *path, double time, double point[3]) {
    if (path->count == 1) {
        for (size_t axis = 0; axis < 3; axis++) point[axis] = path->points[axis];
        return;
    }
    const size_t low = interval_at(path, time);
    const double width = interval(path, low), b = (time - path->time[low]) / width, a = 1 - b;
    const double *value = path->points + 3 * low, *second = path->second + 3 * low;
    for (size_t axis = 0; axis < 3; axis++)
        point[axis] = a * value[axis] + b * value[3 + axis] -
                      a * b * width * width / 6 * ((1 + a) * second[axis] + (1 + b) * second[3 + axis]);
}

double path_extent(const Path *path) {
    return path->extent;
}

void path_straighten(Path *path) {
    path->straight = true;
    memset(path->second, 0, 3 * path->count * sizeof *path->second);
}

double path_overshoot(const Path *path, double *time) {
    double worst = 0;
    for (size_t row = 0; row + 1 < path->count; row++) {
        const double *from = path->points + 3 * row, *to = from + 3,
                     middle = path->time[row] + interval(path, row) / 2;
        double point[3];
        path_at(path, middle, point);
        for (size_t k = 0; k < 3; k++) {
            const double beyond = fabs(point[k] - (from[k] + to[k]) / 2) - fabs(to[k] - from[k]) / 2;
            if (beyond > worst) *time = middle;
            worst = fmax(worst, beyond);
        }
    }
    return path->extent > 0 ? worst / path->extent : 0;
}

double path_next_corner(const Path *path, double time, double distance) {
    for (size_t row = interval_at(path, time) + 1; path->straight && row + 1 < path->count; row++) {
        const Vec3 turn = {bend(path, row, 0), bend(path, row, 1), bend(path, row, 2)};
        if (vec3_norm(turn) > distance * (1 / interval(path, row - 1) + 1 / interval(path, row)))
            return path->time[row];
    }
    return INFINITY;
}

bool path_is_smooth(const Path *path, double from, double to, size_t count, double distance) {

    const double first = fmin(from, to), last = fmax(from, to);
    double times[MOST_PATH_POINTS], points[MOST_PATH_POINTS][3], weights[MOST_PATH_POINTS], point[3];
    for (size_t k = 0; k < count; k++) {
        times[k] = first + (last - first) * (double)k / (double)(count - 1);
        path_at(path, times[k], points[k]);
    }
    /* Each inner sample is tried, and the middle of the interval on either side of it. */
    for (size_t row = interval_at(path, first) + 1; row + 1 < path->count && path->time[row] < last; row++) {
        const double *at = path->time + row;
        const double tried[] = {at[0], (fmax(at[-1], first) + at[0]) / 2, (at[0] + fmin(at[1], last)) / 2};
        for (size_t i = 0; i < COUNT_OF(tried); i++) {
            dense_lagrange(count, times, tried[i], weights);
            path_at(path, tried[i], point);
            Vec3 miss = vec3_from(point);
            for (size_t k = 0; k < count; k++) miss = vec3_step(miss, -weights[k], vec3_from(points[k]));
            if (vec3_norm(miss) > distance) return false;
        }
    }
    return true;
}
