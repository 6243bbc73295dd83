/* The flow control: the amplitudes of the controlled flows, in file order, knot by knot. */
#ifndef OPTIMIZE_AMPLITUDES_H
#define OPTIMIZE_AMPLITUDES_H

#include "optimize/control.h"

extern const Control amplitude_control;

/* The amplitude at which a flow would carry the surfaces to their targets, or by a radius, in the unit of
 * time. */
double amplitude_size(const Problem *problem, const Surface *surfaces, const Flow *flow);

#endif
