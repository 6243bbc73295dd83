/* In the frame of a wall, let W be the velocity into the fluid, P be i times that along k, and Q the rest.
 * The Stokes flow that has these values on the wall, and decays away from it, is
 *
 *     (P, W) + k d (W - P) (1, 1),   Q,   and the pressure 2 k (W - P),   all times exp(-k d).
 *
 * With t = k width it meets the other wall, in that one's frame, as T (P, W) and exp(-t) Q, where
 * T = exp(-t) [1 - t, t; t, -1 - t]. If V is the free flow on the walls, their own flows A solve (I +- T) A =
 * -V for the even and the odd part. The first images are -V, which leaves A + V = (+-T - exp(-2t) I) V /
 * det(I +- T). */
#include "domain/planes/reflection.h"

/* sinh t - t, without its cancellation. */
static double sinh_excess(double t) {
    if (t > 1) return sinh(t) - t;
    double sum = 0, term = t;
    for (int n = 3; n < 20; n += 2) sum += term *= t * t / (n * (n - 1));
    return sum;
}

Reflection reflection_create(double k, double width) {
    const double t = k * width, lost = -expm1(-t), even = 0.5 / sinh_excess(t), odd = 0.5 / (sinh(t) + t);
    return (Reflection){k,
                        {{{even * (lost - t), even * t}, {even * t, even * (lost - t - 2)}},
                         {{odd * (lost + t - 2), -odd * t}, {-odd * t, odd * (lost + t)}}},
                        {1 / (exp(t) + 1), -1 / expm1(t)}};
}

typedef struct {
    double complex p, w, q;
} Wave;

/* The wall's normal is `side` times the last axis. */
static Wave free_flow_on_wall(double k, const double direction[2], double complex moments[3][WAVE_TERMS],
                              size_t term, double side) {
    const double complex along = I * (direction[0] * moments[0][term] + direction[1] * moments[1][term]);
    const double complex growing =
        I * (direction[0] * moments[0][term + 1] + direction[1] * moments[1][term + 1]) +
        side * moments[2][term + 1];
    return (Wave){(along - growing) / (4 * k), (side * moments[2][term] + growing) / (4 * k),
                  (direction[0] * moments[1][term] - direction[1] * moments[0][term]) / (2 * k)};
}

static Wave combine(Wave a, double factor, Wave b) {
    return (Wave){a.p + factor * b.p, a.w + factor * b.w, a.q + factor * b.q};
}

/* Half the reflections of one parity. */
static Wave reflect_part(const Reflection *reflection, size_t parity, Wave sum) {
    const double(*matrix)[2] = reflection->across[parity];
    return (Wave){(matrix[0][0] * sum.p + matrix[0][1] * sum.w) / 2,
                  (matrix[1][0] * sum.p + matrix[1][1] * sum.w) / 2,
                  reflection->sideways[parity] * sum.q / 2};
}

/* The velocity is (b + k d c m) exp(-k d), and the gradient of its exponential is -k m. */
static void set_terms(Kernel kernel, double k, const double direction[2], Wave wave, double side, size_t term,
                      double complex terms[MOST_QUANTITIES][WAVE_TERMS]) {
    static const size_t PAIRS[MOST_QUANTITIES][2] = {{0, 0}, {1, 1}, {2, 2}, {1, 2}, {2, 0}, {0, 1}};
    const double normal[3] = {0, 0, side};
    const double complex c = wave.w - wave.p, m[3] = {-I * direction[0], -I * direction[1], side};
    const double complex b[3] = {wave.p * m[0] - wave.q * direction[1], wave.p * m[1] + wave.q * direction[0],
                                 wave.w * side};
    for (size_t quantity = 0; quantity < wave_quantities(kernel); quantity++) {
        const size_t i = PAIRS[quantity][0], j = PAIRS[quantity][1];
        double complex *pair = terms[quantity] + term;
        if (kernel.quantity == LAYER_VALUE) {
            pair[0] = b[i];
            pair[1] = c * m[i];
        } else if (kernel.quantity == LAYER_FLUX) {
            pair[0] = k * (c * (normal[i] * m[j] + m[i] * normal[j] - (i == j ? 2 : 0)) - m[i] * b[j] -
                           b[i] * m[j]);
            pair[1] = -2 * k * c * m[i] * m[j];
        } else {
            pair[0] = 2 * k * c;
            pair[1] = 0;
        }
    }
}

void reflect_wave(const Reflection *reflection, Kernel kernel, const double direction[2],
                  double complex moments[3][WAVE_TERMS], double complex terms[MOST_QUANTITIES][WAVE_TERMS]) {
    const double k = reflection->k;
    const Wave lower = free_flow_on_wall(k, direction, moments, 0, 1),
               upper = free_flow_on_wall(k, direction, moments, 2, -1);
    const Wave even = reflect_part(reflection, 0, combine(lower, 1, upper)),
               odd = reflect_part(reflection, 1, combine(lower, -1, upper));
    set_terms(kernel, k, direction, combine(even, 1, odd), 1, 0, terms);
    set_terms(kernel, k, direction, combine(even, -1, odd), -1, 2, terms);
}
