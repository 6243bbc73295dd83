#include "layer/fmm/tree.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"

/* What is being divided: a whole group, or one point. */
typedef struct {
    double center[3], radius;
    size_t index;
} Ball;

typedef struct {
    double low[3], high[3];
} Box;

typedef struct {
    const Cloud *cloud;
    size_t leaf_size, capacity;
    double least_radius;
    Ball *points; /* of one group at a time */
    Tree tree;
} Builder;

/* The box around the centers, or with margin = 1 around the balls. */
static Box bound(const Ball *balls, size_t count, double margin) {
    Box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < 3; k++) {
            const double low = balls[i].center[k] - margin * balls[i].radius;
            const double high = balls[i].center[k] + margin * balls[i].radius;
            box.low[k] = low < box.low[k] ? low : box.low[k];
            box.high[k] = high > box.high[k] ? high : box.high[k];
        }
    return box;
}

static Vec3 middle(const Ball *balls, size_t count) {
    const Box box = bound(balls, count, 1);
    return vec3_scale(0.5, vec3_add(vec3_from(box.low), vec3_from(box.high)));
}

static double reach(const Ball *balls, size_t count, Vec3 center) {
    double radius = 0;
    for (size_t i = 0; i < count; i++) {
        const double distance = vec3_norm(vec3_sub(vec3_from(balls[i].center), center)) + balls[i].radius;
        radius = distance > radius ? distance : radius;
    }
    return radius;
}

static void enclose(const Builder *builder, const Ball *balls, size_t count, const Cell *parent, Cell *cell) {
    cell->center = middle(balls, count);
    /* A translation takes powers of the radius over the distance moved, which must not overflow. */
    const double least_move = parent ? 1e-3 * parent->radius : 0;
    if (parent && vec3_norm(vec3_sub(cell->center, parent->center)) < least_move)
        cell->center.z += 2 * least_move;
    cell->radius = fmax(reach(balls, count, cell->center), builder->least_radius);
}

/* Cuts across the longest side, and returns how many balls now stand before the cut. */
static size_t bisect(Ball *balls, size_t count) {
    const Box box = bound(balls, count, 0);
    size_t axis = 0, before = 0;
    for (size_t k = 1; k < 3; k++)
        if (box.high[k] - box.low[k] > box.high[axis] - box.low[axis]) axis = k;
    const double cut = 0.5 * (box.low[axis] + box.high[axis]);
    for (size_t i = 0; i < count; i++) {
        if (!(balls[i].center[axis] < cut)) continue;
        const Ball moved = balls[i];
        balls[i] = balls[before];
        balls[before++] = moved;
    }
    return before > 0 && before < count ? before : count / 2;
}

static void load_group(const Builder *builder, size_t group) {
    const size_t size = builder->cloud->size;
    for (size_t i = 0; i < size; i++) {
        builder->points[i] = (Ball){.index = group * size + i};
        vec3_to(builder->points[i].center, vec3_at(builder->cloud->position + 3 * size * group, size, i));
    }
}

static size_t add_children(Builder *builder) {
    Tree *tree = &builder->tree;
    if (tree->cell_count + 2 > builder->capacity) {
        builder->capacity = 2 * tree->cell_count + 2;
        tree->cells = RESIZE(Cell, tree->cells, builder->capacity);
    }
    tree->cell_count += 2;
    return tree->cell_count - 2;
}

/* Fills in cell `index`, whose points start at `first`, and all below it. */
static void divide(Builder *builder, size_t index, const Cell *parent, size_t first, Ball *balls,
                   size_t count, bool groups) {
    if (groups && count == 1) {
        load_group(builder, balls->index);
        divide(builder, index, parent, first, builder->points, builder->cloud->size, false);
        return;
    }
    const size_t each = groups ? builder->cloud->size : 1;
    Cell cell = {.first = first, .count = count * each};
    enclose(builder, balls, count, parent, &cell);
    if (groups || count > builder->leaf_size) {
        const size_t before = bisect(balls, count);
        cell.child = add_children(builder);
        divide(builder, cell.child, &cell, first, balls, before, groups);
        divide(builder, cell.child + 1, &cell, first + before * each, balls + before, count - before, groups);
    } else {
        for (size_t i = 0; i < count; i++) builder->tree.original[first + i] = balls[i].index;
    }
    builder->tree.cells[index] = cell;
}

Tree tree_create(const Cloud *cloud, size_t leaf_size, double least_radius) {
    const size_t count = cloud->groups * cloud->size;
    Builder builder = {.cloud = cloud,
                       .leaf_size = leaf_size,
                       .capacity = 1,
                       .least_radius = least_radius,
                       .points = SCRATCH(Ball, cloud->size),
                       .tree = {1, count, NEW(Cell, 1), SCRATCH(size_t, count), NULL}};
    Ball *groups = SCRATCH(Ball, cloud->groups);
    for (size_t group = 0; group < cloud->groups; group++) {
        load_group(&builder, group);
        const Vec3 center = middle(builder.points, cloud->size);
        groups[group] =
            (Ball){{center.x, center.y, center.z}, reach(builder.points, cloud->size, center), group};
    }
    divide(&builder, 0, NULL, 0, groups, cloud->groups, true);
    free(groups);
    free(builder.points);
    builder.tree.position = tree_gather(&builder.tree, cloud->size, cloud->position);
    return builder.tree;
}

void tree_destroy(Tree *tree) {
    free(tree->cells);
    free(tree->original);
    free(tree->position);
}

double *tree_gather(const Tree *tree, size_t size, const double *field) {
    double *sorted = SCRATCH(double, 3 * tree->point_count);
#pragma omp parallel for
    for (size_t i = 0; i < tree->point_count; i++) {
        const size_t group = tree->original[i] / size, index = tree->original[i] % size;
        vec3_put(sorted, tree->point_count, i, vec3_at(field + 3 * size * group, size, index));
    }
    return sorted;
}

/* The first point of the leaf in which the share of this rank starts. */
static size_t share_start(const Tree *tree, size_t rank) {
    if (rank == ranks_count()) return tree->point_count;
    const size_t point = tree->point_count * rank / ranks_count();
    const Cell *cell = tree->cells;
    while (cell->child) {
        cell = tree->cells + cell->child;
        if (point >= cell->first + cell->count) cell++;
    }
    return cell->first;
}

Span tree_share(const Tree *tree) {
    return (Span){share_start(tree, ranks_index()), share_start(tree, ranks_index() + 1)};
}
