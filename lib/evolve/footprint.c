#include "evolve/footprint.h"

#include <math.h>

#include "evolve/forward.h"
#include "stokes/solver.h"

double problem_memory(const Problem *problem) {
    /* Doubles a node: the surfaces and fields; the near lists and the multipole tree; a typical Krylov basis.
     */
    const double fields = 60, coupling = problem->drops > 1 ? 50 : 0;
    const double krylov = fluids_differ(problem->drops, problem->fluids) ? 60 : 0;
    const double nodes = 2 * (double)mode_count(problem->degree) * (double)problem->drops;
    const double stepping = problem_is_unsteady(problem) ? 2 * (double)record_size(problem) + 25 * nodes : 0;
    const double tables = 8 * pow(problem->degree + 1, 3);
    return 30e6 + sizeof(double) * ((fields + coupling + krylov) * nodes + stepping + tables);
}
