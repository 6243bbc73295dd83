/* The named fields of the model, and where they lie in the plain vectors that the steppers and the files see.
 * A field on the drops is held as harmonics, [drop][component][mode]. */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include "model/problem.h"

typedef enum {
    FIELD_POSITION,           /* x */
    FIELD_VELOCITY,           /* u */
    FIELD_MOTION,             /* V, the velocity of the grid */
    FIELD_DENSITY,            /* q J */
    FIELD_TRACTION,           /* f- J, the traction inside */
    FIELD_SURFACTANT,         /* G J, with G the concentration */
    FIELD_COST,               /* the running cost so far: one number for all the drops */
    FIELD_POSITION_ADJOINT,   /* X*, the derivative of the cost to come by a normal displacement */
    FIELD_SURFACTANT_ADJOINT, /* G*, that by an amount of surfactant */
    FIELD_COUNT
} FieldName;

typedef struct {
    int degree;
    size_t drops;
    size_t size;
    bool has[FIELD_COUNT];
    size_t start[FIELD_COUNT];
} Layout;

/* What moves forwards in time, and its rate: the position, any surfactant, and the cost. */
Layout layout_of_state(const Problem *problem, int degree);
/* What the adjoint needs of each instant: x, u and V; f- J if the problem needs it, or else q J unless every
 * viscosity ratio is 1; and any surfactant, padded to three components like the rest. */
Layout layout_of_record(const Problem *problem, int degree);
/* What moves backwards in time, and its rate. */
Layout layout_of_adjoint(const Problem *problem, int degree);

/* Where one drop's part of a field starts. */
size_t layout_at(const Layout *layout, FieldName field, size_t drop);
/* The values in a whole field. */
size_t layout_field_size(const Layout *layout, FieldName field);

/* A new state with no cost, from surfaces[drop][3][modes] and, if it has a surfactant,
 * concentration[drop][nodes]. */
double *state_create(const Layout *layout, const double *surfaces, const double *concentration);

/* Copies the fields that both have, cutting their series short or filling them up with zeros. */
void layout_copy(const Layout *from_layout, const double *from, const Layout *to_layout, double *to);

#endif
