/* The scales of time and speed: how fast the drops can change, which bounds the steps of an explicit scheme.
 */
#ifndef MODEL_SCALES_H
#define MODEL_SCALES_H

#include "model/problem.h"
#include "model/tension.h"
#include "surface/surface.h"

/* The rate at which surface tension damps a small mode of degree n >= 2 on a sphere of this radius. */
double capillary_rate(const Fluid *fluid, double radius, int n);

/* The rate at which the shortest wave on one drop decays: under its tension and the surfactant's elasticity,
 * under diffusion, and in all. Without a `tension` it is for the drop's stated one. */
double elastic_stiffness(const Fluid *fluid, const Surface *surface, const Tension *tension);
double diffusive_stiffness(const Fluid *fluid, const Surface *surface);
double drop_stiffness(const Fluid *fluid, const Surface *surface, const Tension *tension);

/* The speed that a flow or a field of tension gives a drop's surface at amplitude 1, roughly. */
double imposed_speed(const Flow *flow, const Fluid *fluid, const Surface *surface);

/* The problem's unit of time: the length of the run or, if it is static, the time in which the fastest of the
 * far field, surface tension, buoyancy and the wanted normal velocity moves a drop by its radius. */
double natural_time(const Problem *problem, const Surface *surfaces);

/* The rates to plan fixed steps for, from the first surfaces and far fields up to their bounds. They do not
 * depend on the controls, so that the cost is a smooth function of those. */
typedef struct {
    double change; /* the fastest strain or relaxation, which sets the accuracy */
    double stiff;  /* the fastest that the shortest wave may decay or travel, which sets the stability */
} Rates;

Rates forecast_rates(const Problem *problem, const Surface *surfaces);

#endif
