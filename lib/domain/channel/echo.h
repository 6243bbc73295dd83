/* The flow that a channel's walls add to that of the drops, among tiles that are within range. Each drop's
 * own velocity is sampled on lines along the walls and transformed, the walls respond wave by wave, and their
 * forces become point forces again for each drop or tile of probes. */
#ifndef DOMAIN_CHANNEL_ECHO_H
#define DOMAIN_CHANNEL_ECHO_H

#include "domain/channel/response.h"
#include "domain/tiles.h"

typedef struct Echo Echo;

/* It borrows all of these, and takes a response from the list. */
Echo *echo_create(const Section *section, Response **responses, NearRules *rules, const Tiles *tiles);
void echo_destroy(Echo *echo);

/* As tile_sums_add. */
void echo_add(Echo *echo, Kernel kernel, const double *density, const double *strength, double *result);

/* About the relative error for a drop that needs more lines than the walls may have; it may be tiny. */
double echo_least_error(const Section *section, const Surface *surface);

#endif
