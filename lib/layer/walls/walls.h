/* The domain of LayerOptions.walls. Its remainder is the image in each wall and, between two, the further
 * reflections of layer/walls/slit.h. */
#ifndef LAYER_WALLS_WALLS_H
#define LAYER_WALLS_WALLS_H

#include "layer/domain.h"

extern const Domain walls_domain;

#endif
