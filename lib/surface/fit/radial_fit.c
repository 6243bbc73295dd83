#include "surface/fit/radial_fit.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

enum { HIGHEST_DEGREE = 31, SAMPLES_PER_MODE = 3, CHUNK = 512 };

/* A misfit below this counts as none. A harmonic of which the earlier ones leave less than the second figure
 * is one that the samples cannot tell from them. */
static const double NEGLIGIBLE = 1e-7, INDISTINCT = 0.02;

double widest_hole(size_t count, const Sample *samples, const Frame *frame) {
    enum { GRID_DEGREE = 31 };
    Sphere *sphere = sphere_create(GRID_DEGREE);
    SCOPED Vec3 *directions = SCRATCH(Vec3, count);
    for (size_t i = 0; i < count; i++) frame_polar(frame, &samples[i], &directions[i], &(double){0});
    double least = 1;
    for (size_t node = 0; node < sphere->nodes; node++) {
        const Vec3 direction = sphere_point(sphere, node);
        double nearest = -1;
        for (size_t i = 0; i < count && nearest < least; i++)
            nearest = fmax(nearest, vec3_dot(direction, directions[i]));
        least = fmin(least, nearest);
    }
    sphere_destroy(sphere);
    return acos(least);
}

/* The normal equations of r - 1. Their last row holds the right-hand side. */
typedef struct {
    size_t size;
    double *matrix;
    double weight;  /* of all the samples */
    double samples; /* the number of equal ones that they are worth */
} Equations;

static Equations form_equations(size_t count, const Sample *samples, const Frame *frame, int degree) {
    const size_t size = mode_count(degree) + 1;
    Equations equations = {size, NEW_ROWS(double, size, size), 0, 0};
    SCOPED double *rows = SCRATCH_ROWS(double, size, CHUNK), *gram = SCRATCH_ROWS(double, size, size),
                  *values = SCRATCH(double, size);
    double squares = 0;
    SCOPED Recurrence *recurrence = legendre_recurrence(degree);
    for (size_t first = 0; first < count; first += CHUNK) {
        const size_t width = count - first < CHUNK ? count - first : CHUNK;
        for (size_t i = 0; i < width; i++) {
            Vec3 s;
            double root = 0;
            values[size - 1] = frame_polar(frame, &samples[first + i], &s, &root) - 1;
            harmonics_at(degree, recurrence, atan2(hypot(s.x, s.y), s.z), atan2(s.y, s.x), values);
            for (size_t row = 0; row < size; row++) rows[row * width + i] = root * values[row];
            equations.weight += root * root;
            squares += pow(samples[first + i].weight, 2);
            equations.samples += samples[first + i].weight;
        }
        dense_gram(size, width, rows, gram);
        dense_add(size * size, 1, gram, equations.matrix);
    }
    equations.samples *= equations.samples / squares;
    return equations;
}

/* The fits of all degrees are nested, so one factorisation gives the misfit of each. Uses up the equations,
 * and sets the harmonics of the best degree, which it returns. */
static int solve_equations(const Equations *equations, double blur, double *modes, double *misfit) {
    const size_t size = equations->size;
    double *const matrix = equations->matrix, left = matrix[size * size - 1], best_score = INFINITY;
    SCOPED double *diagonal = SCRATCH(double, size);
    for (size_t i = 0; i + 1 < size; i++) {
        diagonal[i] = matrix[i * size + i];
        modes[i] = matrix[(size - 1) * size + i];
    }
    const size_t definite = dense_factor(size, matrix);
    size_t distinct = 0;
    while (distinct < definite && distinct + 1 < size &&
           pow(matrix[distinct * size + distinct], 2) > INDISTINCT * diagonal[distinct])
        distinct++;
    /* Each entry is then what its harmonic explains. */
    dense_substitute(distinct, size, matrix, SUBSTITUTE_FORWARD, modes);
    int best = 0;
    for (int degree = 0; mode_count(degree) <= distinct; degree++) {
        const double *own = modes + (ptrdiff_t)degree * degree, count = equations->samples;
        left -= dense_dot(2 * (size_t)degree + 1, own, own);
        const double square = fmax(left, 0) / equations->weight;
        const double score = count * log(fmax(square, blur * blur) + NEGLIGIBLE * NEGLIGIBLE) +
                             (double)mode_count(degree) * log(count + 2);
        if (score < best_score) {
            best_score = score;
            best = degree;
            *misfit = sqrt(square);
        }
    }
    dense_substitute(mode_count(best), size, matrix, SUBSTITUTE_BACK, modes);
    return best;
}

static Shape shape_of(const Frame *frame, int degree, const double *excess) {
    Sphere *sphere = sphere_create(degree + 2);
    SCOPED double *values = SCRATCH(double, sphere->nodes), *points = SCRATCH_ROWS(double, 3, sphere->nodes),
                  *modes = SCRATCH_ROWS(double, 3, sphere->modes);
    modes_copy(1, degree, excess, sphere->degree, modes);
    sphere_synthesize(sphere, 1, modes, values);
    for (size_t i = 0; i < sphere->nodes; i++)
        vec3_put(points, sphere->nodes, i,
                 vec3_scale(1 + values[i], vec3_apply(frame->stretch, sphere_point(sphere, i))));
    sphere_analyze(sphere, 3, points, modes);
    vec3_put(modes, sphere->modes, 0,
             vec3_step(vec3_at(modes, sphere->modes, 0), sqrt(4 * M_PI), frame->center));
    const Shape shape = {degree + 1, SCRATCH(double, 3 * mode_count(degree + 1))};
    modes_copy(3, sphere->degree, modes, shape.degree, shape.modes);
    sphere_destroy(sphere);
    return shape;
}

static double fit_up_to(size_t count, const Sample *samples, const Frame *frame, int most, double blur,
                        Shape *shape) {
    const Equations equations = form_equations(count, samples, frame, most);
    double misfit = INFINITY, *excess = NEW(double, mode_count(most));
    const int degree = solve_equations(&equations, blur, excess, &misfit);
    *shape = shape_of(frame, degree, excess);
    FREE(excess, equations.matrix);
    return misfit;
}

double radial_fit(size_t count, const Sample *samples, const Frame *frame, double hole, double blur,
                  Shape *shape) {
    const double as_ellipsoid = fit_up_to(count, samples, frame, 0, blur, shape);
    if (as_ellipsoid < NEGLIGIBLE) return as_ellipsoid;
    free(shape->modes);
    /* No wave may be so short that half of it fits into a hole. */
    const double most = fmin(sqrt((double)count / SAMPLES_PER_MODE) - 1, M_PI / hole);
    return fit_up_to(count, samples, frame, (int)fmin(fmax(most, 0), HIGHEST_DEGREE), blur, shape);
}
