/* The adjoint state on one drop, at its nodes: the jump that it drives, the sources that the effects give it,
 * and its rate. Any thread may call these, once the model is set. */
#ifndef MODEL_DROP_ADJOINT_H
#define MODEL_DROP_ADJOINT_H

#include "model/model.h"

typedef struct {
    double *value, *gradient;
    double *source; /* minus its rate, following the fluid */
} AdjointField;

typedef struct {
    const Model *model;
    size_t index;
    const double *state;              /* the whole adjoint state */
    AdjointField position;            /* X*, without its gradient */
    AdjointField fields[MAX_EFFECTS]; /* G* of each site that has a field */
} DropAdjoint;

/* The sources start at zero. A NULL state stands for a static problem, where X* and G* are zero, and the
 * fields keep their values on a displaced surface. */
DropAdjoint drop_adjoint_create(const Model *model, size_t index, const double *state);
void drop_adjoint_release(DropAdjoint *adjoint);

/* jump[3][nodes] = -load n - G grad G*, for a load[nodes] such as X*. */
void drop_adjoint_jump(const DropAdjoint *adjoint, const double *load, double *jump);

/* What one site's hooks see: the flows, with that site's own fields and sources. */
Adjoint drop_adjoint_at(const DropAdjoint *adjoint, const Site *site, Adjoint flows);

/* Adds the sources of all the effects, or only of those with a stiff part. */
void drop_adjoint_add_sources(const DropAdjoint *adjoint, const Adjoint *flows, bool only_stiff);

/* Sets the drop's part of the rate at the grid's nodes, which the fluid passes with the model's slip. */
void drop_adjoint_rate(const DropAdjoint *adjoint, const Filter *filter, double *rate);

#endif
