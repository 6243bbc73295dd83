/* An ear is a convex corner whose triangle holds no other corner. That with the shortest base goes first. */
#include "surface/fit/polygon.h"

#include <stdbool.h>
#include <string.h>

/* Positive if the way from a through b to c turns left, as seen against the normal. */
static double turn(Vec3 normal, Vec3 a, Vec3 b, Vec3 c) {
    return vec3_dot(normal, vec3_cross(vec3_sub(b, a), vec3_sub(c, a)));
}

static bool is_ear(const Vec3 *vertices, size_t count, const size_t *corners, Vec3 normal,
                   const size_t ear[3]) {
    const Vec3 a = vertices[ear[0]], b = vertices[ear[1]], c = vertices[ear[2]];
    if (!(turn(normal, a, b, c) > 0)) return false;
    for (size_t i = 0; i < count; i++) {
        const Vec3 other = vertices[corners[i]];
        if (corners[i] != ear[0] && corners[i] != ear[1] && corners[i] != ear[2] &&
            turn(normal, a, b, other) >= 0 && turn(normal, b, c, other) >= 0 &&
            turn(normal, c, a, other) >= 0)
            return false;
    }
    return true;
}

static void corner_triangle(size_t count, const size_t *corners, size_t tip, size_t triangle[3]) {
    for (size_t k = 0; k < 3; k++) triangle[k] = corners[(tip + count - 1 + k) % count];
}

void polygon_cut(const Vec3 *vertices, size_t count, size_t *corners, size_t (*triangles)[3]) {
    const Vec3 first = vertices[corners[0]];
    Vec3 normal = {0};
    for (size_t i = 2; i < count; i++)
        normal = vec3_add(normal, vec3_cross(vec3_sub(vertices[corners[i - 1]], first),
                                             vec3_sub(vertices[corners[i]], first)));
    for (; count >= 3; count--, triangles++) {
        size_t best = 0; /* a polygon that crosses itself may have no ear */
        double shortest = INFINITY;
        for (size_t tip = 0; count > 3 && tip < count; tip++) {
            size_t ear[3];
            corner_triangle(count, corners, tip, ear);
            const double base = vec3_norm(vec3_sub(vertices[ear[0]], vertices[ear[2]]));
            if ((base < shortest || (base == shortest && corners[tip] < corners[best])) &&
                is_ear(vertices, count, corners, normal, ear)) {
                best = tip;
                shortest = base;
            }
        }
        corner_triangle(count, corners, best, *triangles);
        memmove(corners + best, corners + best + 1, (count - 1 - best) * sizeof *corners);
    }
}
