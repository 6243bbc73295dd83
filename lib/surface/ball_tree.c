#include "surface/ball_tree.h"

#include <stdlib.h>

#include "base/memory.h"

/* The tree is implicit: the root of a range of entries is its middle one. */
struct BallTree {
    Ball ball;
    size_t index;
    double key;     /* for sorting */
    Vec3 low, high; /* the box around all the balls of its range */
    size_t count;   /* of the whole tree */
};

static int compare_keys(const void *left, const void *right) {
    const BallTree *a = left, *b = right;
    if (a->key != b->key) return a->key < b->key ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

static void build(BallTree *entries, size_t count) {
    if (count == 0) return;
    Vec3 low = {INFINITY, INFINITY, INFINITY}, high = vec3_scale(-1, low);
    for (size_t i = 0; i < count; i++) {
        const Vec3 c = entries[i].ball.center;
        const double r = entries[i].ball.radius;
        low = (Vec3){fmin(low.x, c.x - r), fmin(low.y, c.y - r), fmin(low.z, c.z - r)};
        high = (Vec3){fmax(high.x, c.x + r), fmax(high.y, c.y + r), fmax(high.z, c.z + r)};
    }
    const Vec3 size = vec3_sub(high, low);
    for (size_t i = 0; i < count; i++) {
        const Vec3 c = entries[i].ball.center;
        entries[i].key = size.x >= fmax(size.y, size.z) ? c.x : size.y >= size.z ? c.y : c.z;
    }
    qsort(entries, count, sizeof *entries, compare_keys);
    const size_t middle = count / 2;
    entries[middle].low = low;
    entries[middle].high = high;
    build(entries, middle);
    build(entries + middle + 1, count - middle - 1);
}

BallTree *ball_tree_create(size_t count, const Ball *balls) {
    BallTree *entries = NEW(BallTree, count);
    for (size_t i = 0; i < count; i++) entries[i] = (BallTree){.ball = balls[i], .index = i, .count = count};
    build(entries, count);
    return entries;
}

void ball_tree_destroy(BallTree *tree) {
    free(tree);
}

static double outside(double value, double low, double high) {
    return value < low ? low - value : value > high ? value - high : 0;
}

static void search(const BallTree *entries, size_t size, const Ball *query, size_t **found, size_t *count) {
    if (size == 0) return;
    const size_t middle = size / 2;
    const BallTree *root = &entries[middle];
    const Vec3 c = query->center;
    const Vec3 to_box = {outside(c.x, root->low.x, root->high.x), outside(c.y, root->low.y, root->high.y),
                         outside(c.z, root->low.z, root->high.z)};
    if (vec3_norm(to_box) > fmax(query->radius, 0)) return;
    if (vec3_norm(vec3_sub(c, root->ball.center)) <= query->radius + root->ball.radius) {
        *found = memory_grow(*found, *count, sizeof **found);
        (*found)[(*count)++] = root->index;
    }
    search(entries, middle, query, found, count);
    search(root + 1, size - middle - 1, query, found, count);
}

size_t *ball_tree_find(const BallTree *tree, Ball query, size_t *count) {
    size_t *found = NULL;
    *count = 0;
    search(tree, tree->count, &query, &found, count);
    return found;
}
