/* Restarted GMRES. */
#ifndef STOKES_GMRES_H
#define STOKES_GMRES_H

#include <stdbool.h>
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

/* Sets x from zero, by at most `most` iterations towards that goal, which it adds to the count. True if it is
 * reached. */
bool gmres_try(const Operator *matrix, const double *rhs, double goal, size_t most, double *x,
               size_t *iterations);

#endif
