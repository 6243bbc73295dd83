#include "timing.h"

#include <math.h>
#include <omp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "base/process.h"

double timing_start(int argc, char **argv) {
    const double rate = argc == 2 ? strtod(argv[1], NULL) : 0;
    if (!(rate > 0)) {
        fprintf(stderr, "usage: %s PAIRS_PER_SECOND\n", argv[0]);
        exit(2);
    }
    process_tune();
    omp_set_num_threads(1);
    return rate;
}

static double processor_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double timing_best(void (*work)(void *context), void *context, double budget) {
    double best = INFINITY, spent = 0;
    do {
        const double start = processor_seconds();
        work(context);
        const double elapsed = processor_seconds() - start;
        best = fmin(best, elapsed);
        spent += elapsed;
    } while (spent < budget);
    return best;
}

void timing_print(double figure, const char *unit, const char *what, ...) {
    char text[256];
    va_list arguments;
    va_start(arguments, what);
    vsnprintf(text, sizeof text, what, arguments);
    va_end(arguments);
    printf("%-62s %10.3g  %s\n", text, figure, unit);
    fflush(stdout);
}
