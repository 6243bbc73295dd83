/* The relative error of a gradient, in the norm over the controls at their natural sizes. */
#ifndef RUN_GRADIENT_ERROR_H
#define RUN_GRADIENT_ERROR_H

#include "store/datafile.h"

/* From the estimates in a file with an adjoint. One of format 1 has none. */
Status stored_accuracy(const DataFile *file, Accuracy *accuracy);

/* Sets *error for the gradient[count] of that file, and warns if it is large. Those estimates bound it. Where
 * the bound is doubtful and `may_solve`, the gradient is found again on another grid. */
Status gradient_error(const DataFile *file, const double *gradient, bool may_solve, double *error);

#endif
