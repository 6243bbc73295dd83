#include "surface/fit/frame.h"

#include "base/dense.h"

static const double THINNEST = 1e-3; /* axis, over the longest */

/* Sets the stretch to the root of a symmetric matrix. */
static bool set_stretch(Frame *frame, const double square[9]) {
    double values[3], vectors[9];
    dense_eigen3(square, values, vectors);
    if (!(values[2] > THINNEST * THINNEST * values[0])) return false;
    for (size_t i = 0; i < 9; i++) {
        frame->stretch[i] = frame->inverse[i] = 0;
        for (size_t k = 0; k < 3; k++) {
            const double projection = vectors[3 * k + i / 3] * vectors[3 * k + i % 3];
            frame->stretch[i] += projection * sqrt(values[k]);
            frame->inverse[i] += projection / sqrt(values[k]);
        }
    }
    return true;
}

bool frame_from_moments(size_t count, const Sample *samples, Frame *frame) {
    double total = 0, square[9] = {0};
    Vec3 sum = {0};
    for (size_t i = 0; i < count; i++) {
        total += samples[i].weight;
        sum = vec3_step(sum, samples[i].weight, vec3_sub(samples[i].point, samples->point));
    }
    if (!(total > 0)) return false;
    frame->center = vec3_step(samples->point, 1 / total, sum);
    for (size_t i = 0; i < count; i++) {
        double r[3];
        vec3_to(r, vec3_sub(samples[i].point, frame->center));
        for (size_t k = 0; k < 9; k++) square[k] += 3 * samples[i].weight / total * r[k / 3] * r[k % 3];
    }
    return set_stretch(frame, square);
}

double frame_polar(const Frame *frame, const Sample *sample, Vec3 *direction, double *root_weight) {
    const Vec3 s = frame_to_unit(frame, sample->point);
    const double distance = vec3_norm(s);
    *direction = distance > 0 ? vec3_scale(1 / distance, s) : vec3_axis(2);
    *root_weight = sqrt(sample->weight) / vec3_norm(vec3_apply(frame->inverse, *direction));
    return distance;
}

/* Fits the distance by b.s + s.M s, which to first order is the sphere moved by b and stretched by M, and
 * takes those into the frame. Returns how much that changed, or infinity if it cannot be done. */
static double improve(size_t count, const Sample *samples, Frame *frame) {
    enum { TERMS = 9 };
    double gram[TERMS * TERMS] = {0}, fit[TERMS] = {0};
    for (size_t i = 0; i < count; i++) {
        Vec3 s;
        double root = 0;
        const double excess = frame_polar(frame, &samples[i], &s, &root) - 1;
        const double terms[TERMS] = {s.x,       s.y,           s.z,           s.x * s.x,    s.y * s.y,
                                     s.z * s.z, 2 * s.y * s.z, 2 * s.z * s.x, 2 * s.x * s.y};
        for (size_t row = 0; row < TERMS; row++) {
            fit[row] += root * root * terms[row] * excess;
            for (size_t column = 0; column <= row; column++)
                gram[row * TERMS + column] += root * root * terms[row] * terms[column];
        }
    }
    if (!dense_solve_definite(TERMS, gram, 1, fit) || !(dense_norm(TERMS, fit) < 2)) return INFINITY;
    /* A long step is shortened, which keeps the stretch positive. */
    const double change = dense_norm(TERMS, fit);
    dense_scale(TERMS, 1 / fmax(1, 3 * change), fit);
    const double more[9] = {1 + fit[3], fit[8], fit[7], fit[8],    1 + fit[4],
                            fit[6],     fit[7], fit[6], 1 + fit[5]};
    double product[9], square[9];
    dense_multiply(3, 3, 3, frame->stretch, more, product);
    dense_gram(3, 3, product, square);
    frame->center = frame_from_unit(frame, vec3_from(fit));
    return set_stretch(frame, square) ? change : INFINITY;
}

void frame_refine(size_t count, const Sample *samples, Frame *frame) {
    enum { MOST_STEPS = 60 };
    const double settled = 1e-13, roughly_settled = 1e-2;
    Frame better = *frame;
    double change = 1;
    for (int step = 0; step < MOST_STEPS && change > settled && isfinite(change); step++)
        change = improve(count, samples, &better);
    if (change < roughly_settled) *frame = better;
}
