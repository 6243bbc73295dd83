#include "layer/images.h"

#include <stdlib.h>

#include "base/memory.h"

ImageTree image_tree_create(size_t count, Ball *balls, const Lattice *lattice) {
    ImageTree tree = {.lattice = *lattice, .cells = SCRATCH(Vec3, count)};
    for (Ball *ball = balls; ball < balls + count; ball++) {
        tree.cells[ball->index] = lattice_cell(lattice, vec3_from(ball->center));
        vec3_to(ball->center, lattice_wrap(lattice, vec3_from(ball->center)));
        tree.largest = fmax(tree.largest, ball->radius);
    }
    tree.tree = tree_of_balls(count, balls);
    return tree;
}

void image_tree_release(const ImageTree *tree) {
    tree_destroy(&tree->tree);
    free(tree->cells);
}

static BallImage *add_cell(const ImageTree *tree, Vec3 cell, Vec3 point, double distance, BallImage *images,
                           size_t *count) {
    size_t met = 0;
    SCOPED size_t *balls =
        tree_find(&tree->tree, vec3_sub(point, lattice_point(&tree->lattice, cell)), distance, &met);
    for (size_t i = 0; i < met; i++) {
        images = memory_grow(images, *count, sizeof *images);
        images[(*count)++] =
            (BallImage){balls[i], lattice_point(&tree->lattice, vec3_sub(cell, tree->cells[balls[i]]))};
    }
    return images;
}

BallImage *image_tree_find(const ImageTree *tree, Vec3 point, double distance, size_t *count) {
    const Lattice *lattice = &tree->lattice;
    double first[3] = {0};
    long cells[3] = {1, 1, 1};
    for (size_t k = 0; lattice_exists(lattice) && k < 3; k++) {
        const double along = vec3_dot(lattice->dual[k], point),
                     reach = 0.5 + fmax(distance + tree->largest, 0) * vec3_norm(lattice->dual[k]);
        first[k] = ceil(along - reach);
        cells[k] = (long)(floor(along + reach) - first[k]) + 1;
    }
    BallImage *images = NULL;
    *count = 0;
    for (long i = 0; i < cells[0]; i++)
        for (long j = 0; j < cells[1]; j++)
            for (long k = 0; k < cells[2]; k++)
                images = add_cell(tree, vec3_add(vec3_from(first), (Vec3){(double)i, (double)j, (double)k}),
                                  point, distance, images, count);
    return images;
}
