#include "domain/table.h"

#include <string.h>

#include "domain/box/box.h"
#include "domain/channel/duct.h"
#include "domain/channel/tube.h"
#include "domain/planes/planes.h"

static const DomainKind *const DOMAINS[MOST_DOMAINS] = {&duct_domain, &planes_domain, &tube_domain,
                                                        &box_domain};

const DomainKind *domain_kind(size_t index) {
    return index < MOST_DOMAINS ? DOMAINS[index] : NULL;
}

const DomainKind *domain_chosen(const char *section, const DomainKeys *keys) {
    const DomainKind *kind = NULL;
    for (size_t i = 0; (kind = domain_kind(i)); i++)
        if (strcmp(kind->section, section) == 0 &&
            (!kind->key || keys->find(keys->context, kind->key, &(const char *){NULL})))
            break;
    return kind;
}
