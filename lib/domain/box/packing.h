/* Random places for balls in a periodic box. */
#ifndef DOMAIN_BOX_PACKING_H
#define DOMAIN_BOX_PACKING_H

#include "base/random.h"
#include "layer/images.h"

/* Places those of balls[count] that are `movable`, so that none touches another or an image. False if it
 * finds no such places. */
bool pack_balls(const Lattice *lattice, size_t count, Ball *balls, const bool *movable, Random *random);

#endif
