/* The search for balls near a point, with their periodic images if there is a lattice. */
#ifndef LAYER_IMAGES_H
#define LAYER_IMAGES_H

#include "layer/tree.h"

typedef struct {
    size_t index;
    Vec3 shift; /* from the ball to this image of it */
} BallImage;

static inline bool image_is(const BallImage *image, size_t index) {
    return image->index == index && vec3_dot(image->shift, image->shift) == 0;
}

typedef struct {
    Tree tree; /* of the images in the cell about the origin */
    Lattice lattice;
    Vec3 *cells;    /* [ball]: where each truly is */
    double largest; /* radius */
} ImageTree;

/* There must be a ball, and it spoils them. Their indices run from 0. */
ImageTree image_tree_create(size_t count, Ball *balls, const Lattice *lattice);
void image_tree_release(const ImageTree *tree);

/* As tree_find. With a lattice the distance must be finite. */
BallImage *image_tree_find(const ImageTree *tree, Vec3 point, double distance, size_t *count);

#endif
