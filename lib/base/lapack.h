/* The routines of BLAS and LAPACK, from OpenBLAS. Loading it takes as long as the rest of a tool's start, so
 * that waits for the first call. */
#ifndef BASE_LAPACK_H
#define BASE_LAPACK_H

/* To be cast to the routine's own type, with Fortran's hidden lengths of strings last. */
typedef void LapackRoutine(void);

/* Finds a routine by its symbol, such as "dpotrf_". It may be called until lapack_end, runs on the caller's
 * thread alone, and has any other thread wait. NULL, with no lapack_end to follow, if OpenBLAS is missing or
 * ulimit -v leaves it no room. */
LapackRoutine *lapack_begin(const char *symbol);
void lapack_end(void);

#endif
