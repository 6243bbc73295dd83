#include "layer/tree.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/ranks.h"

typedef struct {
    double low[3], high[3];
    size_t count; /* of the balls in it */
} Box;

typedef struct {
    const Cloud *cloud; /* NULL if the groups are not to be divided */
    size_t leaf_size;
    double least_radius;
    Ball *points; /* of one group at a time */
    Tree tree;
} Builder;

static const Box empty_box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, 0};

static inline void box_add(Box *box, const Box *other) {
    for (size_t k = 0; k < 3; k++) {
        box->low[k] = other->low[k] < box->low[k] ? other->low[k] : box->low[k];
        box->high[k] = other->high[k] > box->high[k] ? other->high[k] : box->high[k];
    }
    box->count += other->count;
}

static inline void box_add_ball(Box *box, const double center[3], double radius) {
    box_add(box, &(Box){{center[0] - radius, center[1] - radius, center[2] - radius},
                        {center[0] + radius, center[1] + radius, center[2] + radius},
                        1});
}

/* The box around the centers, or with margin = 1 around the balls. */
static Box bound(const Ball *balls, size_t count, double margin) {
    Box box = empty_box;
    for (size_t i = 0; i < count; i++) box_add_ball(&box, balls[i].center, margin * balls[i].radius);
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

static double mean_radius(const Ball *balls, size_t count) {
    double total = 0;
    for (size_t i = 0; i < count; i++) total += balls[i].radius;
    return total / (double)count;
}

/* A term of degree n sees the groups' reach in the mean of its power 2n, weighted by the square of their
 * strength, which goes with their area. The floor limits the harm if the outermost are the strongest. */
static double find_rim(const Ball *balls, size_t count, const Cell *cell) {
    enum { POWER = 40 };
    double moment = 0, total = 0;
    for (size_t i = 0; i < count; i++) {
        const double share = balls[i].radius / cell->radius, weight = share * share * share * share;
        moment += weight * pow(reach(balls + i, 1, cell->center) / cell->radius, POWER);
        total += weight;
    }
    return total > 0 ? cell->radius * fmax(0.9, pow(moment / total, 1.0 / POWER)) : cell->radius;
}

static void enclose(const Builder *builder, const Ball *balls, size_t count, const Cell *parent, Cell *cell) {
    cell->center = middle(balls, count);
    /* A translation takes powers of the radius over the distance moved, which must not overflow. */
    const double least_move = parent ? 1e-3 * parent->radius : 0;
    if (parent && vec3_norm(vec3_sub(cell->center, parent->center)) < least_move)
        cell->center.z += 2 * least_move;
    cell->radius = fmax(reach(balls, count, cell->center), builder->least_radius);
}

static double looseness(const Box *box) {
    const Vec3 diagonal = vec3_sub(vec3_from(box->high), vec3_from(box->low));
    return (double)box->count * vec3_dot(diagonal, diagonal);
}

/* Of evenly spaced cuts between low and high, the one that leaves the tightest halves. The middle
 * would often run through a layer of drops, and leave both halves as wide as if they held it all. */
static double best_cut(const Ball *balls, size_t count, size_t axis, double low, double high) {
    enum { SLICES = 16 };
    Box slices[SLICES], before = empty_box, after = empty_box;
    double costs[SLICES];
    const double thickness = (high - low) / SLICES;
    for (size_t slice = 0; slice < SLICES; slice++) slices[slice] = empty_box;
    for (size_t i = 0; i < count; i++) {
        const double place = (balls[i].center[axis] - low) / thickness;
        box_add_ball(slices + (place < SLICES ? (size_t)place : SLICES - 1), balls[i].center,
                     balls[i].radius);
    }
    for (size_t slice = SLICES - 1; slice > 0; slice--) {
        box_add(&after, slices + slice);
        costs[slice] = looseness(&after);
    }
    size_t best = 1;
    for (size_t slice = 1; slice < SLICES; slice++) {
        box_add(&before, slices + slice - 1);
        costs[slice] += looseness(&before);
        if (costs[slice] < costs[best]) best = slice;
    }
    return low + (double)best * thickness;
}

/* Cuts across the longest side, and returns how many balls now stand before the cut. */
static size_t bisect(Ball *balls, size_t count, bool groups) {
    const Box box = bound(balls, count, 0);
    size_t axis = 0, before = 0;
    for (size_t k = 1; k < 3; k++)
        if (box.high[k] - box.low[k] > box.high[axis] - box.low[axis]) axis = k;
    const double low = box.low[axis], high = box.high[axis];
    const double cut = groups ? best_cut(balls, count, axis, low, high) : 0.5 * (low + high);
    for (size_t i = 0; i < count; i++) {
        if (!(balls[i].center[axis] < cut)) continue;
        const Ball moved = balls[i];
        balls[i] = balls[before];
        balls[before++] = moved;
    }
    return before > 0 && before < count ? before : count / 2;
}

static void load_group(const Cloud *cloud, size_t group, Ball *points) {
    for (size_t i = 0; i < cloud->size; i++) {
        points[i] = (Ball){.index = group * cloud->size + i};
        vec3_to(points[i].center, vec3_at(cloud->position + 3 * cloud->size * group, cloud->size, i));
    }
}

Ball *cloud_balls(const Cloud *cloud) {
    SCOPED Ball *points = SCRATCH(Ball, cloud->size);
    Ball *groups = SCRATCH(Ball, cloud->groups);
    for (size_t group = 0; group < cloud->groups; group++) {
        load_group(cloud, group, points);
        const Vec3 center = middle(points, cloud->size);
        groups[group] = (Ball){{center.x, center.y, center.z}, reach(points, cloud->size, center), group};
    }
    return groups;
}

static size_t add_cell(Tree *tree) {
    tree->cells = memory_grow(tree->cells, tree->cell_count, sizeof(Cell));
    return tree->cell_count++;
}

/* Fills in cell `index`, whose points start at `first`, and all below it. */
static void divide(Builder *builder, size_t index, const Cell *parent, size_t first, Ball *balls,
                   size_t count, bool groups) {
    if (groups && count == 1 && builder->cloud) {
        load_group(builder->cloud, balls->index, builder->points);
        divide(builder, index, parent, first, builder->points, builder->cloud->size, false);
        return;
    }
    const size_t each = groups && builder->cloud ? builder->cloud->size : 1;
    Cell cell = {.first = first, .count = count * each};
    enclose(builder, balls, count, parent, &cell);
    cell.spread = groups ? cell.radius / fmax(mean_radius(balls, count), builder->least_radius) : 1;
    cell.rim = groups ? find_rim(balls, count, &cell) : cell.radius;
    if (count > (groups ? 1 : builder->leaf_size)) {
        const size_t before = bisect(balls, count, groups);
        cell.child = add_cell(&builder->tree);
        add_cell(&builder->tree);
        divide(builder, cell.child, &cell, first, balls, before, groups);
        divide(builder, cell.child + 1, &cell, first + before * each, balls + before, count - before, groups);
    } else {
        for (size_t i = 0; i < count; i++) builder->tree.original[first + i] = balls[i].index;
    }
    builder->tree.cells[index] = cell;
}

Tree tree_create(const Cloud *cloud, size_t leaf_size, double least_radius) {
    const size_t count = cloud->groups * cloud->size;
    SCOPED Ball *groups = cloud_balls(cloud), *points = SCRATCH(Ball, cloud->size);
    Builder builder = {
        cloud, leaf_size, least_radius, points, {.point_count = count, .original = SCRATCH(size_t, count)}};
    divide(&builder, add_cell(&builder.tree), NULL, 0, groups, cloud->groups, true);
    builder.tree.position = cloud_gather(cloud, 3, cloud->position, count, builder.tree.original);
    return builder.tree;
}

Tree tree_of_balls(size_t count, Ball *balls) {
    Builder builder = {.tree = {.point_count = count, .original = SCRATCH(size_t, count)}};
    divide(&builder, add_cell(&builder.tree), NULL, 0, balls, count, true);
    return builder.tree;
}

static void search(const Tree *tree, const Cell *cell, Vec3 point, double distance, size_t **found,
                   size_t *count) {
    if (vec3_norm(vec3_sub(point, cell->center)) > distance + cell->radius) return;
    if (cell->child) {
        search(tree, tree->cells + cell->child, point, distance, found, count);
        search(tree, tree->cells + cell->child + 1, point, distance, found, count);
    } else {
        *found = memory_grow(*found, *count, sizeof **found);
        (*found)[(*count)++] = tree->original[cell->first];
    }
}

size_t *tree_find(const Tree *tree, Vec3 point, double distance, size_t *count) {
    size_t *found = NULL;
    *count = 0;
    search(tree, tree->cells, point, distance, &found, count);
    return found;
}

void tree_destroy(const Tree *tree) {
    FREE(tree->cells, tree->original, tree->position);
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
