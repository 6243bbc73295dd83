/* Cuts a polygon into triangles that lie within it, even if it is concave or not quite plane. */
#ifndef SURFACE_FIT_POLYGON_H
#define SURFACE_FIT_POLYGON_H

#include "base/vec3.h"

/* Sets triangles[count - 2], and uses up corners[count]. They are the same from whichever corner and in
 * whichever direction the polygon is given. */
void polygon_cut(const Vec3 *vertices, size_t count, size_t *corners, size_t (*triangles)[3]);

#endif
