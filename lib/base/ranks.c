#include "base/ranks.h"

#ifdef DROPWISE_MPI
#include <mpi.h>
#endif

static size_t rank_count = 1, rank_index = 0;

size_t ranks_count(void) {
    return rank_count;
}

size_t ranks_index(void) {
    return rank_index;
}

bool ranks_own(size_t index) {
    return index % rank_count == rank_index;
}

void ranks_sum(double *values, size_t count) { // NOLINT(readability-non-const-parameter): MPI writes
#ifdef DROPWISE_MPI
    if (rank_count > 1) MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
#else
    (void)values;
    (void)count;
#endif
}
