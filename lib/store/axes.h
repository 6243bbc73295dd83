/* The lengths of the axes that follow from a problem. */
#ifndef STORE_AXES_H
#define STORE_AXES_H

#include "model/problem.h"
#include "store/schema.h"

Axes problem_axes(const Problem *problem, int degree);

#endif
