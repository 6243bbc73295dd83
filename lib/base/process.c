#include "base/process.h"

#include <malloc.h>
#include <stdlib.h>

/* GCC's idle threads spin for milliseconds by default. Whenever two of them must share a core, as when
 * another job is running, that stalls each of a stage's short loops and slows a run tens of times. The
 * runtime reads this variable as it starts, so the Makefile links it statically, which lets this come first.
 */
__attribute__((constructor(101))) static void shorten_spinning(void) {
    if (!getenv("OMP_WAIT_POLICY")) setenv("GOMP_SPINCOUNT", "3000", 0);
}

void process_tune(void) {
#ifdef __GLIBC__
    /* Every stage frees and takes again the same scratch arrays: keep them from the system, and unfragmented.
     */
    mallopt(M_TRIM_THRESHOLD, 128 << 20);
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_MXFAST, 0);
#endif
}
