#include "domain/table.h"

#include <string.h>

#include "base/memory.h"
#include "domain/planes/planes.h"

static const DomainKind *const DOMAINS[] = {&planes_domain};

const DomainKind *domain_kind(const char *section) {
    for (size_t i = 0; i < COUNT_OF(DOMAINS); i++)
        if (strcmp(DOMAINS[i]->section, section) == 0) return DOMAINS[i];
    return NULL;
}
