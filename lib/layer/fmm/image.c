#include "layer/fmm/image.h"

#include <complex.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"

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
static double *weigh_by_height(const Wall *wall, const Cell *cell, const Points *sources, int order) {
    const size_t count = sources->count;
    double *points = SCRATCH(double, 6 * count), *multipole = NEW(double, expansion_size(order));
    for (size_t i = 0; i < count; i++) {
        const double height =
            (sources->position[wall->axis * sources->stride + i] - wall->position) / cell->radius;
        vec3_put(points, count, i, vec3_at(sources->position, sources->stride, i));
        vec3_put(points + 3 * count, count, i,
                 vec3_scale(height, vec3_at(sources->vector, sources->stride, i)));
    }
    ISA_CHOOSE(form_multipole)(cell, &(Points){count, count, points, points + 3 * count}, order, multipole);
    free(points);
    return multipole;
}

void multipole_to_image(const Wall *wall, const Cell *cell, const Points *sources, int order,
                        double *multipole) {
    double *weighted = weigh_by_height(wall, cell, sources, order - 1);
    const double height = wall->side * wall_height(wall, cell->center);
    dense_scale(expansion_size(order), -1, multipole);
    for (int n = 0; n <= order; n++)
        for (int m = -n; m <= n; m++) {
            double *potentials = multipole + POTENTIALS * mode_index(n, m);
            const double complex dipole = dipole_moment(weighted, n, abs(m));
            const double phi = -2 * (potentials[wall->axis] + (m < 0 ? cimag(dipole) : creal(dipole)));
            potentials[wall->axis] += phi;
            potentials[PSI] -= height * phi;
        }
    free(weighted);
}
