/* The constants of the expansions, which depend on neither positions nor tolerance. */
#ifndef LAYER_FMM_TABLES_H
#define LAYER_FMM_TABLES_H

#include "layer/fmm/expansion.h"

enum { DEGREES = HIGHEST_ORDER + 1, SWAP_SIZE = DEGREES * (DEGREES + 1) * (2 * DEGREES + 1) / 6 + DEGREES };

/* Exchanging the x and z axes mixes the modes of degree n in four separate blocks: the C or the S, of
 * every second m. A block takes m = from, from + 2, ... to m = to, to + 2, ..., up to n. */
typedef struct {
    int sign; /* of m in a mode's index */
    int from, to;
    int columns, rows;
    int start; /* of its [columns][rows] entries */
} SwapBlock;

typedef struct {
    /* C(n, m) = a z C(n - 1, m) - b r^2 C(n - 2, m), and the same for S; at [m][n]. */
    Recurrence recurrence[DEGREES][DEGREES + 1];
    SwapBlock blocks[DEGREES][4];
    double multipole_swap[SWAP_SIZE], local_swap[SWAP_SIZE];
    /* A unit move along z takes degree n to degree k with a factor that depends on k + n or k - n. */
    double factorial[2][2 * DEGREES]; /* (-1)^m (k + n)!, at [m % 2][k + n] */
    double outward[2 * DEGREES];      /* 1 / (k - n)!, at [DEGREES + k - n] */
    double inward[2 * DEGREES];       /* 1 / (n - k)!, at the same place */
} Tables;

/* Computed at the first call, from whichever thread. */
const Tables *fmm_tables(void);

#endif
