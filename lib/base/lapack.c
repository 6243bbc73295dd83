#include "base/lapack.h"

#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

#include "base/report.h"
#include "base/resources.h"

/* For its code and two buffers. It waits for ever for a buffer that it cannot have. */
static const double ADDRESS_BYTES = 4e8;

/* Its serial build is not safe in threads. The lock guards the other variables too. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void *library;
static int own_threads;

/* As it is loaded it starts a pool of threads, or takes a buffer for each, unless these variables forbid it.
 * Our own OpenMP has read the second long since. share/configure.sh names the file. */
static bool load(void) {
    static bool tried;
    if (tried) return library;
    tried = true;
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    setenv("OMP_NUM_THREADS", "1", 1);
    library = dlopen(OPENBLAS_FILE, RTLD_LAZY);
    if (!library) report_note("large matrices will be slower without OpenBLAS (%s)", dlerror());
    return library;
}

LapackRoutine *lapack_begin(const char *symbol) {
    pthread_mutex_lock(&lock);
    own_threads = omp_get_max_threads();
    LapackRoutine *routine = NULL;
    if (resources_address_room() > ADDRESS_BYTES && load()) {
        /* Its rounding changes with its threads. Its OpenMP build takes their number from ours, and sets it.
         */
        void (*const set_threads)(int) = (void (*)(int))dlsym(library, "openblas_set_num_threads");
        if (set_threads) set_threads(1);
        routine = (LapackRoutine *)dlsym(library, symbol);
    }
    if (!routine) lapack_end();
    return routine;
}

void lapack_end(void) {
    omp_set_num_threads(own_threads);
    pthread_mutex_unlock(&lock);
}
