#include "base/process.h"

#include <cblas.h>
#include <limits.h>
#include <malloc.h>
#include <omp.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static cpu_set_t first_cores;
static bool knows_cores;

/* OpenBLAS starts a thread for each core as it is loaded, and under ulimit -v they may wait for ever for
 * their buffers. Only its variable stops that, and this early the one way to set it is to start again. */
static void start_again_without_blas_threads(char **argv, char **environment) {
    static char setting[] = "OPENBLAS_NUM_THREADS=1";
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return;
    size_t count = 0;
    for (; environment[count]; count++)
        if (strcmp(environment[count], setting) == 0) return;
    char *longer[count + 2], program[PATH_MAX] = "";
    longer[0] = setting;
    memcpy(longer + 1, environment, (count + 1) * sizeof *longer);
    if (readlink("/proc/self/exe", program, sizeof program - 1) > 0) execve(program, argv, longer);
}

/* This runs before any shared library has started. */
static void before_libraries(int argc, char **argv, char **environment) {
    (void)argc;
    start_again_without_blas_threads(argv, environment);
    knows_cores = sched_getaffinity(0, sizeof first_cores, &first_cores) == 0;
}

#ifdef __GLIBC__
__attribute__((section(".preinit_array"), used)) static void (*const run_first)(int, char **,
                                                                                char **) = before_libraries;
#endif

/* The OpenMP build of OpenBLAS brings a second runtime, which under OMP_PROC_BIND ties the process to one
 * core before ours has counted them. */
__attribute__((constructor(101))) static void regain_cores(void) {
    if (knows_cores && openblas_get_parallel() == OPENBLAS_OPENMP)
        sched_setaffinity(0, sizeof first_cores, &first_cores);
}

/* GCC's idle threads spin for milliseconds by default. Whenever two of them must share a core, as when
 * another job is running, that stalls each of a stage's short loops and slows a run tens of times. The
 * runtime reads this variable as it starts, so the Makefile links it statically, which lets this come first.
 */
__attribute__((constructor(101))) static void shorten_spinning(void) {
    if (!getenv("OMP_WAIT_POLICY")) setenv("GOMP_SPINCOUNT", "3000", 0);
}

/* Only the pthread build of OpenBLAS has a pool, which would otherwise spin for a while on every core. */
int blas_thread_shutdown_(void) __attribute__((weak));

/* OpenBLAS's rounding changes with its number of threads. */
static void use_one_blas_thread(void) {
    /* Its OpenMP build sets our own number of threads too. */
    const int threads = omp_get_max_threads();
    openblas_set_num_threads(1);
    omp_set_num_threads(threads);
    if (openblas_get_parallel() == OPENBLAS_THREAD && blas_thread_shutdown_) blas_thread_shutdown_();
}

void process_tune(void) {
    use_one_blas_thread();
#ifdef __GLIBC__
    /* Every stage frees and takes again the same scratch arrays: keep them from the system, and unfragmented.
     */
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_MXFAST, 0);
#endif
}
