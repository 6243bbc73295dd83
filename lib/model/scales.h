/* The scales of time and speed: how fast the drops can change, which bounds the steps of an explicit scheme.
 */
#ifndef MODEL_SCALES_H
#define MODEL_SCALES_H

#include "model/drops.h"
#include "physics/tension.h"

/* The speed that a flow or an effect's drive gives a drop's surface at amplitude 1, roughly. */
double imposed_speed(const Flow *flow, const Fluid *fluid, const Surface *surface);

/* The problem's unit of time: the length of the run or, if it is static, the time in which the fastest of the
 * far field, the effects and the wanted normal velocity moves a drop by its radius. */
double natural_time(const Problem *problem, const Surface *surfaces);

/* A bound on the velocity gradient at one drop, from the far field up to its bounds and from its own motion.
 */
double strain_rate(const Problem *problem, const Drop *drop);

/* The rates to plan fixed steps for, from the first surfaces and far fields up to their bounds. They do not
 * depend on the controls, so that the cost is a smooth function of those. */
typedef struct {
    double change; /* the fastest strain or relaxation, which sets the accuracy */
    double stiff;  /* the fastest that the shortest wave may decay or travel, which sets the stability */
} Rates;

Rates forecast_rates(const Problem *problem, const Surface *surfaces);

/* How many times faster than theory the top degree may decay on a grid that is nearly even, where the
 * harmonics of the position alias. A step that ignores it lets that degree grow, which looks like too coarse
 * a grid. */
double aliasing_gain(const Surface *surface);

#endif
