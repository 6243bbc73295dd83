/* Least squares for columns that are nearly dependent, by Gram-Schmidt with pivoting. */
#ifndef BASE_PIVOTED_H
#define BASE_PIVOTED_H

#include <stddef.h>

/* The weights that fit a row vector b are (b project) expand. The product of the two matrices would serve
 * too, but would magnify rounding errors by the condition number. */
typedef struct {
    size_t rank;
    double *project; /* [length][rank], with orthonormal columns */
    double *expand;  /* [rank][count] */
} Pivoted;

/* It destroys columns[count][length], and leaves out those of which less than the part `cut` is new. */
Pivoted pivoted_create(size_t count, size_t length, double *columns, double cut);
void pivoted_release(const Pivoted *pivoted);

#endif
