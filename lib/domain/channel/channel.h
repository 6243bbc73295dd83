/* What a tube and a duct share: all that follows from their section. The walls are at rest, and the drops'
 * own flow carries no flux. */
#ifndef DOMAIN_CHANNEL_CHANNEL_H
#define DOMAIN_CHANNEL_CHANNEL_H

#include "domain/channel/response.h"
#include "domain/domain.h"

/* The first member of a kind's tables. */
typedef struct {
    Remainder remainder;
    Port port;
    Section section;
    Response **responses; /* a list, which the plans of all the layers share */
} Channel;

/* Fills in the channel, and returns a domain that lacks only its boundaries. */
Domain channel_start(const DomainKind *kind, const char *name, const Section *section, Channel *channel);

/* These fill a DomainKind. */
void channel_destroy(void *tables);
Status channel_admits(const Domain *domain, const SampledFlow *flow, Vec3 about);
Status channel_resolves(const Domain *domain, const Surface *surface);
extern const DomainOutput PORT_PRESSURE;

#endif
