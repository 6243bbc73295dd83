/* A problem's drops, as the effects see them.
 *
 * The fields of the state lie in arrays [field][drop][...], and Site.row is a field's index in the first two.
 */
#ifndef MODEL_DROPS_H
#define MODEL_DROPS_H

#include "base/ranks.h"
#include "model/problem.h"
#include "physics/drop.h"

/* Sets what the problem says of its effects, from its fluids and its far field. */
void problem_list_effects(Problem *problem);

/* One drop without any arrays. */
void problem_describe_drop(const Problem *problem, size_t index, const Surface *surface, Drop *drop);

/* What the errors in one row of the fields are measured against. */
double problem_field_size(const Problem *problem, size_t row, const Surface *surfaces);

/* A change that would make much difference to the parameter's drop within this time. */
double parameter_size(const Problem *problem, const Parameter *parameter, const Surface *surfaces,
                      double time);

/* The doubles a node that the effects take at most, with the adjoint's arrays. */
double effects_memory(const Problem *problem);

/* A new array [drops] on these surfaces, of which only those in the range can be used. */
Drop *drops_create(const Problem *problem, const Surface *surfaces, DropRange range);
void drops_destroy(Drop *drops, DropRange range); /* NULL is allowed */

/* Prepares those for a time and their surfaces' neighbours, from their fields' amounts[field][drop][modes]
 * or, if that is NULL, from values[field][drop][nodes]. */
void drops_set(const Problem *problem, Drop *drops, DropRange range, const Neighbours *neighbours,
               double time, const double *amounts, const double *values);

#endif
