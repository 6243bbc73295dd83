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

/* A new array [*count], or NULL, of the balls that meet the query, in an order fixed by the tree. */
size_t *ball_tree_find(const BallTree *tree, Ball query, size_t *count);

#endif
