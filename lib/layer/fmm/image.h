/* The image kernel of layer/kernel.h is a sum of the same four potentials as the free one. So a wall changes
 * how expansions are formed, and nothing that follows. */
#ifndef LAYER_FMM_IMAGE_H
#define LAYER_FMM_IMAGE_H

#include "layer/fmm/expansion.h"

/* Turns the expansion that form_multipole made of these sources into that of the image kernel. */
void multipole_to_image(const Wall *wall, const Cell *cell, const Points *sources, int order,
                        double *multipole);

#endif
