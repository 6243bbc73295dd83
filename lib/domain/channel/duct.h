/* An endless rectangular duct. */
#ifndef DOMAIN_CHANNEL_DUCT_H
#define DOMAIN_CHANNEL_DUCT_H

#include "domain/domain.h"

extern const DomainKind duct_domain;

#endif
