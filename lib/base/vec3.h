/* Vectors in space, and access to them in fields, which are laid out as [3][count]. */
#ifndef BASE_VEC3_H
#define BASE_VEC3_H

#include <math.h>
#include <stddef.h>

typedef struct {
    double x, y, z;
} Vec3;

static inline Vec3 vec3_at(const double *field, size_t count, size_t index) {
    return (Vec3){field[index], field[count + index], field[2 * count + index]};
}

static inline void vec3_put(double *field, size_t count, size_t index, Vec3 v) {
    field[index] = v.x;
    field[count + index] = v.y;
    field[2 * count + index] = v.z;
}

static inline Vec3 vec3_from(const double array[3]) {
    return (Vec3){array[0], array[1], array[2]};
}

static inline void vec3_to(double array[3], Vec3 v) {
    vec3_put(array, 1, 0, v);
}

/* The unit vector along axis 0, 1 or 2. */
static inline Vec3 vec3_axis(size_t axis) {
    return (Vec3){axis == 0, axis == 1, axis == 2};
}

static inline Vec3 vec3_add(Vec3 a, Vec3 b) {
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b) {
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(double factor, Vec3 a) {
    return (Vec3){factor * a.x, factor * a.y, factor * a.z};
}

/* a + factor b */
static inline Vec3 vec3_step(Vec3 a, double factor, Vec3 b) {
    return vec3_add(a, vec3_scale(factor, b));
}

/* Adds factor v to one vector of a field. */
static inline void vec3_add_at(double *field, size_t count, size_t index, double factor, Vec3 v) {
    vec3_put(field, count, index, vec3_step(vec3_at(field, count, index), factor, v));
}

static inline double vec3_dot(Vec3 a, Vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b) {
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_norm(Vec3 a) {
    return sqrt(vec3_dot(a, a));
}

/* The part of a that is perpendicular to the unit vector n. */
static inline Vec3 vec3_tangential(Vec3 a, Vec3 n) {
    return vec3_step(a, -vec3_dot(a, n), n);
}

/* A row-major 3 x 3 matrix times a. */
static inline Vec3 vec3_apply(const double matrix[9], Vec3 a) {
    return (Vec3){vec3_dot(vec3_from(matrix), a), vec3_dot(vec3_from(matrix + 3), a),
                  vec3_dot(vec3_from(matrix + 6), a)};
}

#endif
