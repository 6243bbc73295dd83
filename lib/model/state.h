/* The named fields of the model, and where they lie in the plain vectors that the steppers and the files see.
 * A field on the drops is held as harmonics, [drop][component][mode]. */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include "model/problem.h"

/* With W the area element, and G the effects' fields, which lie one after another. */
typedef enum {
    FIELD_POSITION,         /* x */
    FIELD_VELOCITY,         /* u */
    FIELD_MOTION,           /* v, the velocity of the grid */
    FIELD_DENSITY,          /* q W */
    FIELD_TRACTION,         /* f- W, the traction inside */
    FIELD_AMOUNTS,          /* G W */
    FIELD_COST,             /* the running cost so far: one number for all the drops */
    FIELD_POSITION_ADJOINT, /* X*, the derivative of the cost to come by a normal displacement */
    FIELD_AMOUNTS_ADJOINT,  /* G*, that by an amount of G */
    FIELD_STRAIN_ADJOINT, /* that by the strain with which each flow has carried a lattice: a number a flow */
    FIELD_COUNT
} FieldName;

/* The harmonics come first, and any single numbers after them. */
typedef struct {
    int degree;
    size_t drops, effect_fields, flows;
    size_t size, harmonics;
    bool has[FIELD_COUNT];
    size_t start[FIELD_COUNT];
} Layout;

/* What moves forwards in time, and its rate: the position, the amounts and the cost. */
Layout layout_of_state(const Problem *problem, int degree);
/* What the adjoint needs of each instant: x, u and v; f- W if the problem needs it, or else q W unless every
 * viscosity ratio is 1; q W in any case if a control moves a lattice; and the amounts. Zeros fill it up to a
 * whole number of vectors, as the files have it.
 */
Layout layout_of_record(const Problem *problem, int degree);
/* What moves backwards in time, and its rate. */
Layout layout_of_adjoint(const Problem *problem, int degree);

/* Where one drop's part of a field starts or, for the effects' fields, one Site's row. */
size_t layout_at(const Layout *layout, FieldName field, size_t drop);
/* The values in a whole field. */
size_t layout_field_size(const Layout *layout, FieldName field);

/* A new state with no cost, from surfaces[drop][3][modes] and values[field][drop][nodes]. */
double *state_create(const Layout *layout, const double *surfaces, const double *values);

/* Copies the fields that both have, cutting their series short or filling them up with zeros. */
void layout_copy(const Layout *from_layout, const double *from, const Layout *to_layout, double *to);

/* Collective. Each rank has set the harmonics of its own drops, and gets those of the others. */
void layout_share(const Layout *layout, double *values);

#endif
