/* Finds which of many balls touch a given one, in logarithmic time. */
#ifndef SURFACE_BALL_TREE_H
#define SURFACE_BALL_TREE_H

#include "base/vec3.h"

typedef struct {
    Vec3 center;
    double radius;
} Ball;

typedef struct BallTree BallTree;

/* Copies balls[count], count >= 1. */
BallTree *ball_tree_create(size_t count, const Ball *balls);
void ball_tree_destroy(BallTree *tree);

/* Calls visit(context, index) for each ball that meets `query`, in an order fixed by the tree. The visitor
 * may shrink the query. */
void ball_tree_search(const BallTree *tree, const Ball *query, void (*visit)(void *context, size_t index),
                      void *context);

#endif
