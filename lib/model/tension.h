/* The tension on one drop where it varies: the drop's own, times the surfactant's factor, plus the fields. */
#ifndef MODEL_TENSION_H
#define MODEL_TENSION_H

#include "base/status.h"
#include "model/problem.h"

typedef struct {
    double *concentration, *concentration_gradient; /* [nodes], [3][nodes]; 0 on a clean drop */
    double *value, *by_concentration;               /* [nodes] */
    double *gradient;                               /* [3][nodes], along the surface */
    double *normal_slope;                           /* [nodes], of the fields */
    double least, most;                             /* of the value */
    double modulus; /* the largest of the concentration times |by_concentration| */
    double filling; /* the largest surfactant_filling */
    double tail;    /* the top two degrees of the concentration, over its mean */
} Tension;

/* NULL unless the problem's tension varies. */
Tension *tensions_create(const Problem *problem, size_t drops, const Sphere *sphere);
void tensions_destroy(Tension *tensions);

/* Sets all the rest from the concentration. Any thread may call it. */
void tension_set(Tension *tension, const Problem *problem, size_t drop, const Surface *surface, double time);

/* Both fail with STATUS_BREAKDOWN: if the surface is full, where the tension has no value; or also if that
 * has fallen to zero. */
Status tension_check_room(const Tension *tension, const Problem *problem, size_t drop);
Status tension_check(const Tension *tension, const Problem *problem, size_t drop);

#endif
