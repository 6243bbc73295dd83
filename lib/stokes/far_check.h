/* Whether the far field suits the drops where they are, and the domain. */
#ifndef STOKES_FAR_CHECK_H
#define STOKES_FAR_CHECK_H

#include "domain/domain.h"
#include "stokes/far_field.h"
#include "stokes/singularity.h"

/* In radii: a drop may come no nearer to a singularity. */
#define NEAREST_SINGULARITY 0.1

/* The singularity that is nearest to a sound surface, and unless there is none, its flow. */
Singularity far_field_singularity(const FarField *far_field, const Surface *surface, const Flow **flow);

/* Each fails with STATUS_BAD_INPUT, and a message that goes on from "the flow ...". The first asks that a
 * formula be finite on the drop, and a Stokes flow. The second asks the domain, which samples any flow
 * about the drop. */
Status flow_check_on_drop(const Flow *flow, const Surface *surface);
Status flow_check_in_domain(const Flow *flow, const Surface *surface, const Domain *domain);

#endif
