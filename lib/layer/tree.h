/* A binary tree of bounding spheres over a cloud of points, for the multipole method, or over balls, for
 * every search for neighbours. */
#ifndef LAYER_TREE_H
#define LAYER_TREE_H

#include "layer/summation.h"

/* A drop, a group of points, or one point. */
typedef struct {
    double center[3], radius;
    size_t index;
} Ball;

struct Cell {
    Vec3 center;
    double radius;
    double rim;          /* the radius that sets a series' error: less, if few groups lie far out */
    double spread;       /* the radius over the mean radius of its groups; 1 within a group */
    size_t first, count; /* its points, in the tree's order */
    size_t child;        /* the first of two, which follow their parent; 0 in a leaf */
};

typedef struct {
    size_t cell_count, point_count;
    Cell *cells;      /* the root is first */
    size_t *original; /* group * size + index of each point, in the tree's order */
    double *position; /* [3][point_count], in the tree's order */
} Tree;

/* Divides the cloud between its groups, until each has a cell to itself, and then within them, until
 * no cell has more than leaf_size points. No radius is below least_radius > 0, and no cell has the
 * center of its parent. The cloud must have a point. */
Tree tree_create(const Cloud *cloud, size_t leaf_size, double least_radius);
/* Each ball is a point of the tree, in a leaf of its own. There must be one, and it reorders them. */
Tree tree_of_balls(size_t count, Ball *balls);
void tree_destroy(const Tree *tree);

/* A new array of the balls about the groups. */
Ball *cloud_balls(const Cloud *cloud);

/* A new array [*count], or NULL, of the balls within a distance of a point, in the tree's order. It may hold
 * a few that are further. */
size_t *tree_find(const Tree *tree, Vec3 point, double distance, size_t *count);

/* The points from first up to, but not including, last. */
typedef struct {
    size_t first, last;
} Span;

/* This rank's run of whole leaves. */
Span tree_share(const Tree *tree);

/* The points of the cell that lie in the span; first >= last if there are none. */
static inline Span cell_within(const Cell *cell, Span span) {
    const size_t last = cell->first + cell->count;
    return (Span){cell->first > span.first ? cell->first : span.first, last < span.last ? last : span.last};
}

static inline bool cell_meets(const Cell *cell, Span span) {
    const Span common = cell_within(cell, span);
    return common.first < common.last;
}

#endif
