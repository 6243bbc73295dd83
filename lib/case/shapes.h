/* Shapes from files, as the case places them. */
#ifndef CASE_SHAPES_H
#define CASE_SHAPES_H

#include "case/settings.h"

/* From the loaded keys of a drop. Each is left alone unless the drop has its `shape` or `target_shape`. */
Status resolve_shapes(const Settings *settings, Shape *shape, Surface **outline);

#endif
