/* Shapes from files, as the case places them. */
#ifndef CASE_SHAPES_H
#define CASE_SHAPES_H

#include "case/settings.h"

/* From the loaded keys of a drop that has a `shape`. */
Status resolve_shape(const Settings *settings, Shape *shape);

#endif
