/* One no-slip plane wall, or two parallel ones. */
#ifndef DOMAIN_PLANES_PLANES_H
#define DOMAIN_PLANES_PLANES_H

#include "domain/domain.h"

extern const DomainKind planes_domain;

#endif
