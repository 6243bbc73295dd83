#include "base/process.h"

#include <cblas.h>
#include <limits.h>
#include <malloc.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Only shgeom is linked with OpenBLAS, and only its pthread build has a pool. */
#pragma weak openblas_set_num_threads
#pragma weak openblas_get_parallel
int blas_thread_shutdown_(void) __attribute__((weak));

/* OpenBLAS starts a thread for each core as it is loaded, and under ulimit -v they may wait for ever for
 * their buffers. Only its variable stops that, and this early the one way to set it is to start again. */
static void start_again_without_blas_threads(int argc, char **argv, char **environment) {
    (void)argc;
    static char setting[] = "OPENBLAS_NUM_THREADS=1";
    struct rlimit limit;
    if (!openblas_set_num_threads || getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return;
    size_t count = 0;
    for (; environment[count]; count++)
        if (strcmp(environment[count], setting) == 0) return;
    char *longer[count + 2], program[PATH_MAX] = "";
    longer[0] = setting;
    memcpy(longer + 1, environment, (count + 1) * sizeof *longer);
    if (readlink("/proc/self/exe", program, sizeof program - 1) > 0) execve(program, argv, longer);
}

/* It runs before any shared library has started. */
#ifdef __GLIBC__
__attribute__((section(".preinit_array"),
               used)) static void (*const run_first)(int, char **,
                                                     char **) = start_again_without_blas_threads;
#endif

/* GCC's idle threads spin for milliseconds by default. Whenever two of them must share a core, as when
 * another job is running, that stalls each of a stage's short loops and slows a run tens of times. The
 * runtime reads this variable as it starts, so the Makefile links it statically, which lets this come first.
 */
__attribute__((constructor(101))) static void shorten_spinning(void) {
    if (!getenv("OMP_WAIT_POLICY")) setenv("GOMP_SPINCOUNT", "3000", 0);
}

/* OpenBLAS's rounding changes with its number of threads, and its pool would spin for a while on every core.
 */
static void use_one_blas_thread(void) {
    if (!openblas_set_num_threads) return;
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
