/* Points, and the triangles between them if there are any. */
#ifndef SURFACE_FIT_MESH_H
#define SURFACE_FIT_MESH_H

#include "base/status.h"
#include "base/vec3.h"
#include <stddef.h>

/* Start from all zeros. */
typedef struct {
    size_t vertex_count, triangle_count;
    Vec3 *vertices;
    size_t (*triangles)[3];
} Mesh;

void mesh_add_vertex(Mesh *mesh, Vec3 vertex);
void mesh_release(Mesh *mesh);

/* Adds a polygon a corner at a time, as a fan of triangles. Start each from all zeros. */
typedef struct {
    size_t corners, first, last;
} Polygon;
void mesh_add_corner(Mesh *mesh, Polygon *polygon, size_t vertex);

/* Merges the vertices that are nearer than `tolerance`, and drops the triangles that this collapses. If there
 * were triangles, it also drops the vertices that none uses. */
void mesh_weld(Mesh *mesh, double tolerance);

/* Of a welded mesh: its connected pieces, and the edges that have a triangle on one side alone. */
size_t mesh_pieces(const Mesh *mesh);
size_t mesh_open_edges(const Mesh *mesh);

#endif
