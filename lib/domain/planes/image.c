#include "domain/planes/image.h"

#include <complex.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "layer/fmm/expansion.h"
#include "layer/kernels/stokes.h"

enum { POTENTIALS = VECTOR_POTENTIALS };

/* C + i S of one potential, for any m. */
static double complex moment(const double *multipole, int n, int m, size_t potential) {
    if (abs(m) > n) return 0;
    if (m < 0) return (m % 2 ? -1 : 1) * conj(moment(multipole, n, -m, potential));
    const double cosine = multipole[POTENTIALS * mode_index(n, m) + potential];
    return m == 0 ? cosine : cosine + I * multipole[POTENTIALS * mode_index(n, -m) + potential];
}

/* The moment of dipoles, from those of their three components as charges. With R = C + i S, d/dz lowers the
 * degree of R(n, m), and d/dx -+ i d/dy take it to +-R(n - 1, m -+ 1). */
static double complex dipole_moment(const double *charges, int n, int m) {
    const double complex below = moment(charges, n - 1, m - 1, 0) + I * moment(charges, n - 1, m - 1, 1);
    const double complex above = moment(charges, n - 1, m + 1, 0) - I * moment(charges, n - 1, m + 1, 1);
    return moment(charges, n - 1, m, 2) + (below - above) / 2;
}

/* A new expansion of the strengths times their offsets from the wall, in radii of the cell. */
static double *weigh_by_height(const Green *image, const Cell *cell, const Points *sources, int order) {
    const size_t count = sources->count;
    SCOPED double *strength = SCRATCH(double, 3 * count), *points = SCRATCH(double, 3 * count);
    double *multipole = NEW(double, expansion_size(POTENTIALS, order));
    for (size_t i = 0; i < count; i++) {
        const double height =
            (sources->position[image->frame[2] * sources->stride + i] - image->origin) / cell->radius;
        vec3_put(points, count, i, vec3_at(sources->position, sources->stride, i));
        vec3_put(strength, count, i, vec3_scale(height, vec3_at(sources->vector, sources->stride, i)));
    }
    ISA_CHOOSE(form_multipole)(cell, POTENTIALS, &(Points){count, count, points, strength}, order, multipole);
    return multipole;
}

/* The image is a sum of the same four potentials as the free flow. So a wall changes how multipole expansions
 * are formed, and nothing that follows. */
static void from_moments(const Green *image, const Cell *cell, const Points *sources, int order,
                         double *multipole) {
    SCOPED double *weighted = weigh_by_height(image, cell, sources, order - 1);
    const double height = vec3_dot(cell->center, vec3_axis(image->frame[2])) - image->origin;
    dense_scale(expansion_size(POTENTIALS, order), -1, multipole);
    for (int n = 0; n <= order; n++)
        for (int m = -n; m <= n; m++) {
            double *potentials = multipole + POTENTIALS * mode_index(n, m);
            const double complex dipole = dipole_moment(weighted, n, abs(m));
            const double phi = -2 * (potentials[image->frame[2]] + (m < 0 ? cimag(dipole) : creal(dipole)));
            potentials[image->frame[2]] += phi;
            potentials[PSI] -= height * phi;
        }
}

Green image_green(size_t axis, double position) {
    return (Green){"image",
                   3,
                   {STOKES.constant[0], STOKES.constant[1], STOKES.constant[2]},
                   {(axis + 1) % 3, (axis + 2) % 3, axis},
                   position,
                   ISA_EACH(image_loops),
                   ISA_EACH(image_loops_single),
                   from_moments,
                   STOKES.from_local};
}

void image_reflect(const Green *image, size_t groups, size_t size, double about, double *field) {
    for (size_t group = 0; group < groups; group++) {
        double *component = field + (3 * group + image->frame[2]) * size;
        for (size_t i = 0; i < size; i++) component[i] = 2 * about - component[i];
    }
}
