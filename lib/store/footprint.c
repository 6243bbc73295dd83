#include "store/footprint.h"

#include <math.h>
#include <omp.h>

#include "model/drops.h"
#include "stokes/solver.h"
#include "store/axes.h"

/* In doubles: the harmonics at the nodes of every band of elements, and one band's sources on each thread. */
static double qbx_tables(const Problem *problem) {
    const QbxOptions *qbx = &problem->layer.qbx;
    const double side = qbx->order + qbx->oversampled_order + 2;
    return 2 * side * qbx->elements[0] * (double)legendre_count(problem->degree) +
           6 * side * side * qbx->elements[1] * omp_get_max_threads();
}

double problem_memory(const Problem *problem) {
    /* Doubles a node: the surfaces and fields; the near lists and the multipole tree; a typical Krylov basis,
     * with the rough layers.
     */
    const double fields = 60 + effects_memory(problem),
                 coupling = (problem->drops > 1 ? 50 : 0) + 50 * (double)problem->domain.boundary_count;
    const double krylov = fluids_differ(problem->drops, problem->fluids) ? 110 : 0;
    const double nodes = 2 * (double)mode_count(problem->degree) * (double)problem->drops;
    const Axes axes = problem_axes(problem, problem->degree);
    const double record = (double)dataset_row_size(schema_find("/forward/record"), &axes);
    const double stepping = problem_is_unsteady(problem) ? 2 * record + 25 * nodes : 0;
    const double tables = 8 * pow(problem->degree + 1, 3) +
                          (problem->layer.quadrature == QUADRATURE_QBX ? qbx_tables(problem) : 0);
    return 30e6 + sizeof(double) * ((fields + coupling + krylov) * nodes + stepping + tables);
}
