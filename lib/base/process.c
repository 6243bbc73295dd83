#include "base/process.h"

#include <cblas.h>
#include <malloc.h>
#include <omp.h>
#include <stdlib.h>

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
    mallopt(M_TRIM_THRESHOLD, 8 << 20);
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_MXFAST, 0);
#endif
}
