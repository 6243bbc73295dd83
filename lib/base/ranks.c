#include "base/ranks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef DROPWISE_MPI
#include <mpi.h>
#endif

#include "base/memory.h"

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

#ifdef DROPWISE_MPI

static const char *const why_apart =
    "they cannot reach each other: use the mpirun of the MPI that this was built with, or srun --mpi=pmix";
static bool joined;

/* MPI counts in ints, and may copy what it is given. */
static int piece(size_t left) {
    enum { LARGEST = 1 << 24 };
    return left < LARGEST ? (int)left : LARGEST;
}

static void join(int *argc, char ***argv) {
    int provided = 0, count = 1, index = 0;
    /* On one machine shared memory is all that is needed, and the search for a network takes 0.2 s. */
    const char *all = getenv("OMPI_COMM_WORLD_SIZE"), *here = getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (all && here && strcmp(all, here) == 0) setenv("OMPI_MCA_pml", "ob1", 0);
    MPI_Init_thread(argc, argv, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    MPI_Comm_rank(MPI_COMM_WORLD, &index);
    rank_count = (size_t)count;
    rank_index = (size_t)index;
    joined = true;
}

void ranks_finish(void) {
    if (!joined) return;
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
    joined = false;
    rank_count = 1;
}

/* MPI_Allreduce does not promise every rank the same rounding, and the ranks must take the same
 * branches. */
void ranks_sum(double *values, size_t count) {
    for (size_t done = 0; joined && done < count; done += (size_t)piece(count - done))
        MPI_Reduce(rank_index == 0 ? MPI_IN_PLACE : values + done, values + done, piece(count - done),
                   MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    ranks_broadcast(values, count * sizeof *values);
}

void ranks_broadcast(void *bytes, size_t count) {
    for (size_t done = 0; joined && done < count; done += (size_t)piece(count - done))
        MPI_Bcast((char *)bytes + done, piece(count - done), MPI_BYTE, 0, MPI_COMM_WORLD);
}

Status ranks_agree(Status status) {
    if (!joined) return status;
    struct {
        int status, rank;
    } worst = {(int)status, (int)rank_index};
    MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_2INT, MPI_MAXLOC, MPI_COMM_WORLD);
    if (worst.status == STATUS_OK) return STATUS_OK;
    char message[8192] = "";
    snprintf(message, sizeof message, "%s", failure_message());
    MPI_Bcast(message, sizeof message, MPI_CHAR, worst.rank, MPI_COMM_WORLD);
    return FAIL((Status)worst.status, "%s", message);
}

static void end_others(Status status) {
    if (joined) MPI_Abort(MPI_COMM_WORLD, (int)status);
}

#else

static const char *const why_apart = "this build has no MPI: rebuild with 'make MPI=1', or start just one";

// NOLINTBEGIN(readability-non-const-parameter,misc-unused-parameters): the MPI versions write
#define UNUSED __attribute__((unused))
static void join(int *argc UNUSED, char ***argv UNUSED) {
}
void ranks_finish(void) {
}
void ranks_sum(double *values UNUSED, size_t count UNUSED) {
}
void ranks_broadcast(void *bytes UNUSED, size_t count UNUSED) {
}
static void end_others(Status status UNUSED) {
}
// NOLINTEND(readability-non-const-parameter,misc-unused-parameters)

Status ranks_agree(Status status) {
    return status;
}

#endif

DropRange ranks_block(size_t count) {
    return (DropRange){count * rank_index / rank_count, count * (rank_index + 1) / rank_count};
}

void ranks_share(size_t count, size_t each, double *values) {
    const DropRange own = ranks_block(count);
    memset(values, 0, own.first * each * sizeof *values);
    memset(values + own.end * each, 0, (count - own.end) * each * sizeof *values);
    ranks_sum(values, count * each);
}

void ranks_add_up(size_t count, size_t each, double *values, double *sum) {
    ranks_share(count, each, values);
    for (size_t k = 0; k < each; k++) sum[k] = 0;
    for (size_t i = 0; i < count * each; i++) sum[i % each] += values[i];
}

typedef struct {
    size_t count, index; /* count is 0 if the launcher does not say */
} Launch;

static size_t count_in(const char *name) {
    const char *text = getenv(name);
    return text ? strtoul(text, NULL, 10) : 0;
}

size_t ranks_on_machine(void) {
    const size_t count = count_in("OMPI_COMM_WORLD_LOCAL_SIZE") + count_in("MPI_LOCALNRANKS");
    return rank_count > 1 && count > 0 ? count : 1;
}

/* A shell or a script that srun started passes its variables on, but what it runs is no rank of that step. */
static bool is_below_a_task(void) {
    return getenv("SLURM_TASK_PID") && count_in("SLURM_TASK_PID") != (size_t)getpid() &&
           !getenv("MPI_LOCALNRANKS");
}

/* From Open MPI's mpirun, from MPICH's or srun --mpi=pmi2, or from another launcher with PMIx. */
static Launch read_launch(void) {
    if (getenv("OMPI_COMM_WORLD_SIZE"))
        return (Launch){count_in("OMPI_COMM_WORLD_SIZE"), count_in("OMPI_COMM_WORLD_RANK")};
    if (is_below_a_task()) return (Launch){1, 0};
    if (getenv("PMI_SIZE")) return (Launch){count_in("PMI_SIZE"), count_in("PMI_RANK")};
    return getenv("PMIX_RANK") ? (Launch){count_in("SLURM_STEP_NUM_TASKS"), count_in("PMIX_RANK")}
                               : (Launch){1, 0};
}

/* A launcher kills the rest when one rank fails, so waiting lets a lower rank speak first. */
static void yield_to_lower_ranks(void) {
    for (size_t index = rank_index; index > 0; index /= 2) sleep(2);
}

Status ranks_start(int *argc, char ***argv) {
    const Launch launch = read_launch();
    if (launch.count != 1) join(argc, argv);
    if (launch.count <= 1 || rank_count > 1) return STATUS_OK;
    rank_index = launch.index;
    if (rank_index > 0) sleep(1); /* or the launcher might kill the first before it has spoken */
    return FAIL(STATUS_BAD_INPUT, "started as %zu ranks, but %s", launch.count, why_apart);
}

void ranks_abort(Status status, void (*print)(const char *format, ...), const char *message) {
#pragma omp critical(ranks_abort)
    {
        yield_to_lower_ranks();
        rank_index = 0; /* which lets this rank report */
        print("%s", message);
        end_others(status);
        _exit((int)status);
    }
    abort();
}
