/* The kinds of domain. */
#ifndef DOMAIN_TABLE_H
#define DOMAIN_TABLE_H

#include "domain/domain.h"

/* The kind that a section of this name chooses, or NULL. */
const DomainKind *domain_kind(const char *section);

#endif
