/* The parameters of model/parameter.h as controls, in the problem's order. */
#ifndef OPTIMIZE_PARAMETERS_H
#define OPTIMIZE_PARAMETERS_H

#include "optimize/control.h"

extern const Control parameter_control;

#endif
