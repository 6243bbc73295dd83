/* Points, and the faces between them if there are any. */
#ifndef SURFACE_FIT_MESH_H
#define SURFACE_FIT_MESH_H

#include "base/status.h"
#include "base/vec3.h"
#include <stdbool.h>
#include <stddef.h>

/* Start from all zeros. The faces are polygons, until mesh_tidy puts triangles in their place. */
typedef struct {
    size_t vertex_count, corner_count, face_count, triangle_count;
    Vec3 *vertices;
    size_t *corners;   /* the vertices of one face after another */
    size_t *face_ends; /* in `corners` */
    size_t (*triangles)[3];
} Mesh;

void mesh_add_vertex(Mesh *mesh, Vec3 vertex);
void mesh_add_corner(Mesh *mesh, size_t vertex);
/* Makes a face of the corners since the last one. Fewer than three are dropped, and make it return false. */
bool mesh_end_face(Mesh *mesh);
void mesh_release(Mesh *mesh);

/* Leaves each vertex and each triangle once. Of a mesh it drops the vertices that no face uses; of bare
 * points, those that are not finite or lie far from all the rest, which it counts in *strays. */
Status mesh_tidy(Mesh *mesh, size_t *strays);

/* Of a tidy mesh: its connected pieces, and the edges that have a triangle on one side alone. */
size_t mesh_pieces(const Mesh *mesh);
size_t mesh_open_edges(const Mesh *mesh);

#endif
