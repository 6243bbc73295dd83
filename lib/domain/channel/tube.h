/* An endless round tube. */
#ifndef DOMAIN_CHANNEL_TUBE_H
#define DOMAIN_CHANNEL_TUBE_H

#include "domain/domain.h"

extern const DomainKind tube_domain;

#endif
