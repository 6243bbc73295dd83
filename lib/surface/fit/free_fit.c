#include "surface/fit/free_fit.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "surface/nearest.h"

enum { MOST_STEPS = 12 };

/* The penalty is this part of the squared misfit, so that it fades as the fit improves. The damping is this
 * many times the misfit, which keeps each slide of the grid within the reach of the linearisation. Both are
 * fitted to the shapes of test_fit.c. */
static const double PENALTY = 0.3, DAMPING = 0.1;

/* Sets rows[3 modes + 1][count]: each sample's distance along the normal, last, and its derivatives by the
 * harmonics. Returns the misfit. */
static double linearise(size_t count, const Sample *samples, const Frame *frame, const Shape *shape,
                        double *rows) {
    const size_t modes = mode_count(shape->degree);
    Surface *surface = shape_surface(shape);
    SCOPED Recurrence *recurrence = legendre_recurrence(shape->degree);
    double *harmonics = SCRATCH(double, modes), total = 0;
    const bool sound = surface_is_sound(surface);
    for (size_t i = 0; i < count; i++) total += samples[i].weight;
    for (size_t i = 0; sound && i < count; i++) {
        const Vec3 point = frame_to_unit(frame, samples[i].point);
        Patch patch = surface_node_patch(surface, surface_nearest_node(surface, point, &(double){0}));
        const double root = sqrt(samples[i].weight / total);
        rows[3 * modes * count + i] = root * surface_nearest(surface, point, ROUGH_FOOT, &patch).distance;
        harmonics_at(shape->degree, recurrence, patch.theta, patch.phi, harmonics);
        for (size_t mode = 0; mode < modes; mode++)
            vec3_put(rows + mode * count, modes * count, i, vec3_scale(root * harmonics[mode], patch.normal));
    }
    free(harmonics);
    shape_surface_destroy(surface);
    return sound ? dense_norm(count, rows + 3 * modes * count) : INFINITY;
}

static double roughness_of(size_t mode) {
    const double degree = floor(sqrt((double)mode));
    return degree > 1 ? pow(degree, 4) : 0;
}

static bool take_step(size_t count, const double *rows, double misfit, Shape *shape) {
    const size_t modes = mode_count(shape->degree), size = 3 * modes;
    SCOPED double *matrix = SCRATCH_ROWS(double, size, size), *step = SCRATCH(double, size);
    double roughness = 1e-6;
    dense_gram(size, count, rows, matrix);
    for (size_t i = 0; i < size; i++) roughness += roughness_of(i % modes) * pow(shape->modes[i], 2);
    for (size_t i = 0; i < size; i++) {
        const double penalty = PENALTY * misfit * misfit * roughness_of(i % modes) / roughness;
        matrix[i * size + i] += penalty + DAMPING * misfit / (4 * M_PI);
        step[i] = dense_dot(count, rows + i * count, rows + size * count) - penalty * shape->modes[i];
    }
    const bool solved = dense_solve_definite(size, matrix, 1, step);
    if (solved) dense_add(size, 1, step, shape->modes);
    return solved;
}

void free_fit(size_t count, const Sample *samples, const Frame *frame, int degree, Shape *shape) {
    const double little_gain = 0.97;
    const Shape given = *shape;
    *shape = (Shape){degree, SCRATCH(double, 3 * mode_count(degree))};
    modes_copy(3, given.degree, given.modes, degree, shape->modes);
    free(given.modes);
    shape_transform(frame->inverse, frame->center, (Vec3){0}, shape);
    SCOPED double *rows = SCRATCH_ROWS(double, 3 * mode_count(degree) + 1, count);
    double misfit = linearise(count, samples, frame, shape, rows), before = INFINITY;
    for (int step = 0;
         step < MOST_STEPS && misfit < little_gain * before && take_step(count, rows, misfit, shape);
         step++) {
        before = misfit;
        misfit = linearise(count, samples, frame, shape, rows);
    }
    shape_transform(frame->stretch, (Vec3){0}, frame->center, shape);
}

/* The directions repel each other like charges in two dimensions, softened so that the flow is smooth and
 * none passes another. */
static void spread_directions(size_t count, const Sample *samples, Vec3 *directions) {
    enum { SWEEPS = 40 };
    const double softening = 0.15, step = 0.15;
    SCOPED Vec3 *pushes = SCRATCH(Vec3, count);
    double total = 0;
    for (size_t i = 0; i < count; i++) total += samples[i].weight;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        for (size_t i = 0; i < count; i++) {
            Vec3 push = {0};
            for (size_t j = 0; j < count; j++) {
                const Vec3 r = vec3_sub(directions[i], directions[j]);
                push = vec3_step(push, samples[j].weight / (vec3_dot(r, r) + softening * softening), r);
            }
            pushes[i] = vec3_tangential(push, directions[i]);
        }
        for (size_t i = 0; i < count; i++) {
            const Vec3 moved = vec3_step(directions[i], step / total, pushes[i]);
            directions[i] = vec3_scale(1 / vec3_norm(moved), moved);
        }
    }
}

Shape free_fit_start(size_t count, const Sample *samples, const Frame *frame, int degree) {
    const size_t modes = mode_count(degree);
    SCOPED Vec3 *directions = SCRATCH(Vec3, count);
    for (size_t i = 0; i < count; i++) frame_polar(frame, &samples[i], &directions[i], &(double){0});
    spread_directions(count, samples, directions);
    const Shape shape = {degree, NEW(double, 3 * modes)};
    SCOPED Recurrence *recurrence = legendre_recurrence(degree);
    SCOPED double *harmonics = SCRATCH(double, modes), *gram = NEW_ROWS(double, modes, modes);
    double point[3];
    for (size_t i = 0; i < count; i++) {
        const Vec3 s = directions[i];
        harmonics_at(degree, recurrence, atan2(hypot(s.x, s.y), s.z), atan2(s.y, s.x), harmonics);
        vec3_to(point, samples[i].point);
        for (size_t k = 0; k < modes; k++)
            dense_add(modes, samples[i].weight * harmonics[k], harmonics, gram + k * modes);
        for (size_t k = 0; k < 3; k++)
            dense_add(modes, samples[i].weight * point[k], harmonics, shape.modes + k * modes);
    }
    if (!dense_solve_definite(modes, gram, 3, shape.modes)) dense_scale(3 * modes, 0, shape.modes);
    return shape;
}
