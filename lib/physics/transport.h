/* What all the effects' fields have in common: the fluid carries them. With W the area element and slip the
 * fluid's velocity less the grid's, the state holds the harmonics of G W, and at the grid's nodes
 *
 *     d(G W)/dt = W div(flux - G slip) + W gain. */
#ifndef PHYSICS_TRANSPORT_H
#define PHYSICS_TRANSPORT_H

#include "physics/effect.h"

FieldValues field_values_create(size_t nodes);
void field_values_release(FieldValues *field);
/* Sets the rest from the value. */
void field_values_smooth(const Site *site, FieldValues *field);

double field_size(const Site *site);
/* 0 for an effect without a field, or without any. */
double field_damping(const Site *site, double radius, int n);
/* The part of the field's modes[modes] that lies above a degree, relative to its size. */
double field_tail(const Site *site, const double *modes, int degree);

/* Sets rate[modes] of G W. */
void field_rate(const Site *site, const double *slip, double *rate);
/* Likewise from any flux and gain, for value[nodes] carried by slip[3][nodes]. It changes the flux. */
void field_transport(const Surface *surface, const FieldRate *parts, const double *value, const double *slip,
                     double *rate);

/* sum[3][nodes] -= value[nodes] vector[3][nodes] */
void field_subtract_carried(size_t nodes, const double *value, const double *vector, double *sum);

#endif
