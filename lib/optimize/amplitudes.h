/* The flow control: the amplitudes of the controlled flows, in file order, knot by knot. */
#ifndef OPTIMIZE_AMPLITUDES_H
#define OPTIMIZE_AMPLITUDES_H

#include "optimize/control.h"

extern const Control amplitude_control;

#endif
