/* The kinds of domain. */
#ifndef DOMAIN_TABLE_H
#define DOMAIN_TABLE_H

#include "domain/domain.h"

enum { MOST_DOMAINS = 8 };

/* Each in turn, with NULL past the last. */
const DomainKind *domain_kind(size_t index);

/* The kind that a section of this name chooses with these keys, or NULL. */
const DomainKind *domain_chosen(const char *section, const DomainKeys *keys);

#endif
