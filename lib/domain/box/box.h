/* A box that is periodic in all three directions. It has no boundaries and no remainder: the layer sums over
 * the domain's lattice, and the search for neighbours finds its images. */
#ifndef DOMAIN_BOX_BOX_H
#define DOMAIN_BOX_BOX_H

#include "domain/domain.h"

extern const DomainKind box_domain;

#endif
