/* Restarted GMRES. */
#ifndef STOKES_GMRES_H
#define STOKES_GMRES_H

#include <stddef.h>

#include "base/status.h"

typedef struct {
    size_t size;
    void (*apply)(void *context, const double *x, double *product);
    void *context;
} Operator;

/* Improves x until |rhs - A x| <= goal, and counts the iterations. Fails with STATUS_BREAKDOWN when it
 * stalls or meets a number that is not finite. */
Status gmres_solve(const Operator *matrix, const double *rhs, double goal, double *x, size_t *iterations);

#endif
