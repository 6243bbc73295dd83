/* How fast the drops can change, which bounds the steps of an explicit scheme. */
#ifndef MODEL_PACE_H
#define MODEL_PACE_H

#include "model/problem.h"
#include "model/tension.h"
#include "surface/surface.h"

/* The rate at which the shortest wave on one drop decays: under its tension and the surfactant's elasticity,
 * under diffusion, and in all. Without a `tension` it is for the drop's stated one. */
double pace_elastic_stiffness(const Fluid *fluid, const Surface *surface, const Tension *tension);
double pace_diffusive_stiffness(const Fluid *fluid, const Surface *surface);
double pace_stiffness(const Fluid *fluid, const Surface *surface, const Tension *tension);

/* The speed that a flow or a field of tension gives a drop's surface at amplitude 1, roughly. */
double pace_speed(const Flow *flow, const Fluid *fluid, const Surface *surface);

/* Sets scale[modes], against which to measure the error of a step in the harmonics of a field of this size on
 * one drop. It is wider for the waves that surface tension damps, since their errors do not add up over the
 * run. */
void pace_scale_modes(const Problem *problem, size_t drop, const Surface *surface, double size,
                      double *scale);

/* The problem's unit of time: the length of the run or, if it is static, the time in which the fastest of the
 * far field, surface tension, buoyancy and the wanted normal velocity moves a drop by its radius. */
double pace_unit_of_time(const Problem *problem, const Surface *surfaces);

/* The rates to plan fixed steps for, from the first surfaces and far fields up to their bounds. They do not
 * depend on the controls, so that the cost is a smooth function of those. */
typedef struct {
    double change; /* the fastest strain or relaxation, which sets the accuracy */
    double stiff;  /* the fastest that the shortest wave may decay or travel, which sets the stability */
} Pace;

Pace pace_forecast(const Problem *problem, const Surface *surfaces);

#endif
