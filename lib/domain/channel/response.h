/* How a channel's walls answer a velocity on them, wave by wave along the axis: by the forces on lines behind
 * them that cancel it. This is the method of fundamental solutions, for the Stokeslet's Fourier transform. */
#ifndef DOMAIN_CHANNEL_RESPONSE_H
#define DOMAIN_CHANNEL_RESPONSE_H

#include "base/pivoted.h"
#include "domain/channel/section.h"
#include "domain/channel/spectrum.h"

/* A response depends on these whole numbers alone, so that it serves for many stages, whatever came before.
 */
typedef struct {
    int exponent, top, span;
} Levels;

/* The least levels that hold the range. */
Levels response_levels(const Section *section, const SpectrumRange *range);

typedef struct KeptRule KeptRule;

typedef struct Response Response;
struct Response {
    Levels levels;
    double top; /* the highest wave number */
    Outline outline;
    Spectrum spectrum;
    Pivoted *fits; /* [wave][MIRRORS]: for each symmetry of the velocity */
    KeptRule *rules;
    size_t users;
    Response *next; /* in a list, whose first was taken last */
};

/* Takes one from the list, or adds it. Not in a parallel region. Those without users go when others come. */
Response *response_take(Response **list, const Section *section, Levels levels);
void response_return(Response *response);
void responses_destroy(Response *list);

/* A rule with about this scale, and at least this many points. It belongs to the response. */
const LineRule *response_rule(Response *response, double scale, double count);
/* Rules have scales that are this ratio apart; response_rule takes the nearest. */
static const double RULE_SCALE_RATIO = 1.4142135623730951;

/* Sets forces[count][MIRRORS][source][3][2][wave] from velocity[count][MIRRORS][sample][3][2][wave]: real and
 * imaginary parts, with the components in the section's frame. */
void response_solve(const Response *response, size_t count, const double *velocity, double *forces);

#endif
