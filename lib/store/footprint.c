#include "store/footprint.h"

#include <math.h>
#include <omp.h>

#include "base/memory.h"
#include "base/resources.h"
#include "model/drops.h"
#include "stokes/solver.h"
#include "store/axes.h"

/* Doubles a node. chain.bats runs cases that these figures only just admit. */
enum {
    GEOMETRY = 40, /* the surfaces alone, with their copies on the way to a file */
    FIELDS = 60,   /* the surfaces and the flow on them */
    COUPLING = 50, /* near lists and a multipole tree, for the other drops and for each boundary */
    KRYLOV = 110,  /* a typical basis, with the rough layers */
    STAGES = 25    /* a stepper's vectors */
};
static const double DEGREE_TABLES = 8; /* doubles, times the cube of the degree */
static const double PROGRAM_BYTES = 30e6;

/* In doubles: the harmonics at the nodes of every band of elements, and one band's sources on each thread. */
static double qbx_tables(const Problem *problem) {
    const QbxOptions *qbx = &problem->layer.qbx;
    const double side = qbx->order + qbx->oversampled_order + 2;
    return 2 * side * qbx->elements[0] * (double)legendre_count(problem->degree) +
           6 * side * side * qbx->elements[1] * omp_get_max_threads();
}

double problem_memory(const Problem *problem) {
    const double fields = FIELDS + effects_memory(problem),
                 coupling = COUPLING * (double)((problem->drops > 1) +
                                                2 * (size_t)lattice_exists(&problem->domain.lattice) +
                                                problem->domain.boundary_count);
    const double krylov = fluids_differ(problem->drops, problem->fluids) ? KRYLOV : 0;
    const double nodes = 2 * (double)mode_count(problem->degree) * (double)problem->drops;
    const Axes axes = problem_axes(problem, problem->degree);
    const double record = (double)dataset_row_size(schema_find("/forward/record"), &axes);
    const double stepping = problem_is_unsteady(problem) ? 2 * record + STAGES * nodes : 0;
    const double tables = DEGREE_TABLES * pow(problem->degree + 1, 3) +
                          (problem->layer.quadrature == QUADRATURE_QBX ? qbx_tables(problem) : 0);
    return PROGRAM_BYTES + sizeof(double) * ((fields + coupling + krylov) * nodes + stepping + tables);
}

/* For the advice, since the next run will not find just the same room. */
static const double MARGIN = 1.05;

static bool would_fit(const Problem *problem) {
    return resources_check_memory(MARGIN * problem_memory(problem)) == STATUS_OK;
}

Status problem_check_memory(const Problem *problem, bool solves) {
    const double nodes = 2 * (double)mode_count(problem->degree) * (double)problem->drops,
                 bytes = solves ? problem_memory(problem) : nodes * GEOMETRY * sizeof(double);
    if (resources_check_memory(bytes) == STATUS_OK) return STATUS_OK;
    SCOPED char *cause = memory_format("%s", failure_message());
    Problem coarser = *problem, fewer = *problem, spectral = *problem;
    while (coarser.degree > 2 && !would_fit(&coarser)) coarser.degree--;
    while (fewer.drops > 1 && !would_fit(&fewer)) fewer.drops = fewer.drops * 9 / 10;
    spectral.layer.quadrature = QUADRATURE_SPECTRAL;
    SCOPED char *by_degree =
        would_fit(&coarser) ? memory_format(" give shgeom surface.degree = %d, or", coarser.degree) : NULL;
    SCOPED char *by_drops =
        would_fit(&fewer) ? memory_format(" keep %zu of the drops, or", fewer.drops) : NULL;
    return FAIL(STATUS_BAD_INPUT, "%s;%s%s%s find %.3g GB for each process", cause,
                by_degree ? by_degree : "", by_drops ? by_drops : "",
                would_fit(&spectral) ? " set solver.quadrature = spectral, or" : "",
                MARGIN * problem_memory(problem) / 1e9);
}
