#include "surface/fit/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "surface/fit/polygon.h"

/* Vertices this near, over the size of the mesh, are one. A coordinate beyond the second marks no value. */
static const double SAME_VERTEX = 2e-6, FARTHEST = 1e30;

/* A point is a stray if it lies this many times as far out as this part of all the points. */
static const double STRAY = 5, BULK = 0.95;

void mesh_add_vertex(Mesh *mesh, Vec3 vertex) {
    mesh->vertices = memory_grow(mesh->vertices, mesh->vertex_count, sizeof vertex);
    mesh->vertices[mesh->vertex_count++] = vertex;
}

void mesh_add_corner(Mesh *mesh, size_t vertex) {
    mesh->corners = memory_grow(mesh->corners, mesh->corner_count, sizeof vertex);
    mesh->corners[mesh->corner_count++] = vertex;
}

static size_t face_start(const Mesh *mesh, size_t face) {
    return face > 0 ? mesh->face_ends[face - 1] : 0;
}

bool mesh_end_face(Mesh *mesh) {
    const size_t start = face_start(mesh, mesh->face_count);
    if (mesh->corner_count < start + 3) {
        mesh->corner_count = start;
        return false;
    }
    mesh->face_ends = memory_grow(mesh->face_ends, mesh->face_count, sizeof start);
    mesh->face_ends[mesh->face_count++] = mesh->corner_count;
    return true;
}

void mesh_release(Mesh *mesh) {
    FREE(mesh->vertices, mesh->corners, mesh->face_ends, mesh->triangles);
    *mesh = (Mesh){0};
}

/* Keeps the vertices that indices[count] name, in the order in which they do, and renumbers those. */
static void keep_vertices(Mesh *mesh, size_t count, size_t *indices) {
    SCOPED size_t *place = NEW(size_t, mesh->vertex_count); /* from 1 */
    SCOPED Vec3 *given = mesh->vertices;
    mesh->vertices = NULL;
    mesh->vertex_count = 0;
    for (size_t *index = indices; index < indices + count; index++) {
        if (place[*index] == 0) {
            mesh_add_vertex(mesh, given[*index]);
            place[*index] = mesh->vertex_count;
        }
        *index = place[*index] - 1;
    }
}

typedef struct {
    double depth;
    size_t vertex;
} Place;

static int compare_places(const void *first, const void *second) {
    const Place *a = first, *b = second;
    if (a->depth != b->depth) return a->depth < b->depth ? -1 : 1;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

/* A new array of the vertices in the order of their depth. Without a `center` that is taken along a direction
 * in which no mesh is likely to have a flat side; with one, it is the distance from there. */
static Place *sort_vertices(const Mesh *mesh, const Vec3 *center) {
    static const Vec3 ASKEW = {0.7213, 0.5419, 0.4311};
    Place *places = SCRATCH(Place, mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const Vec3 point = mesh->vertices[i];
        places[i] = (Place){center ? vec3_norm(vec3_sub(point, *center)) : vec3_dot(ASKEW, point), i};
    }
    qsort(places, mesh->vertex_count, sizeof *places, compare_places);
    return places;
}

/* A new array of the vertex that stands for each. */
static size_t *find_twins(const Mesh *mesh) {
    enum { MOST_COMPARED = 1000 };
    const size_t count = mesh->vertex_count;
    double tolerance = 0;
    for (size_t i = 0; i < count; i++)
        tolerance = fmax(tolerance, SAME_VERTEX * vec3_norm(vec3_sub(mesh->vertices[i], mesh->vertices[0])));
    SCOPED Place *places = sort_vertices(mesh, NULL);
    size_t *twin = SCRATCH(size_t, count);
    for (size_t i = 0; i < count; i++) {
        const size_t vertex = twin[places[i].vertex] = places[i].vertex;
        for (size_t j = i;
             j-- > 0 && i - j < MOST_COMPARED && places[i].depth - places[j].depth <= tolerance;) {
            if (vec3_norm(vec3_sub(mesh->vertices[vertex], mesh->vertices[places[j].vertex])) > tolerance)
                continue;
            twin[vertex] = twin[places[j].vertex];
            break;
        }
    }
    return twin;
}

/* Returns how many it dropped. */
static size_t drop_strays(Mesh *mesh) {
    const size_t given = mesh->vertex_count;
    size_t count = 0;
    for (size_t i = 0; i < given; i++)
        if (vec3_norm(mesh->vertices[i]) < FARTHEST) mesh->vertices[count++] = mesh->vertices[i];
    mesh->vertex_count = count;
    if (count == 0) return given;
    Place *places = sort_vertices(mesh, NULL);
    const Vec3 middle = mesh->vertices[places[count / 2].vertex];
    free(places);
    places = sort_vertices(mesh, &middle);
    const double reach = STRAY * places[(size_t)(BULK * (double)count)].depth;
    free(places);
    mesh->vertex_count = 0;
    for (size_t i = 0; i < count; i++)
        if (reach == 0 || vec3_norm(vec3_sub(mesh->vertices[i], middle)) <= reach)
            mesh->vertices[mesh->vertex_count++] = mesh->vertices[i];
    return given - mesh->vertex_count;
}

static int compare_indices(const void *first, const void *second) {
    const size_t a = *(const size_t *)first, b = *(const size_t *)second;
    return (a > b) - (a < b);
}

static int compare_triangles(const void *first, const void *second) {
    const size_t *a = first, *b = second, k = a[0] != b[0] ? 0 : a[1] != b[1] ? 1 : 2;
    return compare_indices(a + k, b + k);
}

/* The direction of the faces is lost, since files cannot be trusted with it. */
static void cut_faces(Mesh *mesh) {
    const size_t count = mesh->corner_count - 2 * mesh->face_count;
    size_t(*triangles)[3] = mesh->triangles = memory_scratch(count, sizeof *triangles);
    for (size_t face = 0; face < mesh->face_count; face++) {
        const size_t start = face_start(mesh, face);
        polygon_cut(mesh->vertices, mesh->face_ends[face] - start, mesh->corners + start,
                    triangles + (start - 2 * face));
    }
    mesh->face_count = mesh->corner_count = 0;
    for (size_t t = 0; t < count; t++) qsort(triangles[t], 3, sizeof(size_t), compare_indices);
    qsort(triangles, count, sizeof *triangles, compare_triangles);
    for (size_t t = 0; t < count; t++) {
        const bool collapsed = triangles[t][0] == triangles[t][1] || triangles[t][1] == triangles[t][2];
        if (!collapsed && (t + 1 == count || compare_triangles(triangles[t], triangles[t + 1]) != 0))
            memmove(triangles[mesh->triangle_count++], triangles[t], sizeof *triangles);
    }
}

static Status check_corners(const Mesh *mesh) {
    for (const size_t *corner = mesh->corners; corner < mesh->corners + mesh->corner_count; corner++) {
        if (*corner >= mesh->vertex_count)
            return FAIL(STATUS_BAD_INPUT, "a face has a corner beyond the file's %zu vertices",
                        mesh->vertex_count);
        if (!(vec3_norm(mesh->vertices[*corner]) < FARTHEST))
            return FAIL(STATUS_BAD_INPUT, "vertex %zu is not finite, or beyond %g", *corner + 1, FARTHEST);
    }
    return STATUS_OK;
}

Status mesh_tidy(Mesh *mesh, size_t *strays) {
    *strays = 0;
    if (mesh->face_count > 0) {
        TRY(check_corners(mesh));
        keep_vertices(mesh, mesh->corner_count, mesh->corners);
    } else {
        *strays = drop_strays(mesh);
    }
    if (mesh->vertex_count == 0) return STATUS_OK;
    SCOPED size_t *twin = find_twins(mesh);
    if (mesh->face_count > 0) {
        for (size_t i = 0; i < mesh->corner_count; i++) mesh->corners[i] = twin[mesh->corners[i]];
        cut_faces(mesh);
        keep_vertices(mesh, 3 * mesh->triangle_count, (size_t *)mesh->triangles);
    } else {
        keep_vertices(mesh, mesh->vertex_count, twin);
    }
    return STATUS_OK;
}

static size_t root_of(size_t *parent, size_t vertex) {
    while (parent[vertex] != vertex) vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
}

size_t mesh_pieces(const Mesh *mesh) {
    size_t *parent = SCRATCH(size_t, mesh->vertex_count), pieces = mesh->vertex_count;
    for (size_t i = 0; i < mesh->vertex_count; i++) parent[i] = i;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (size_t k = 1; k < 3; k++) {
            const size_t a = root_of(parent, mesh->triangles[t][0]),
                         b = root_of(parent, mesh->triangles[t][k]);
            parent[b] = a;
            pieces -= a != b;
        }
    free(parent);
    return pieces;
}

size_t mesh_open_edges(const Mesh *mesh) {
    const size_t count = 3 * mesh->triangle_count;
    SCOPED size_t *edges = SCRATCH(size_t, count);
    for (size_t i = 0; i < count; i++) {
        const size_t a = mesh->triangles[i / 3][i % 3], b = mesh->triangles[i / 3][(i + 1) % 3];
        edges[i] = a < b ? a * mesh->vertex_count + b : b * mesh->vertex_count + a;
    }
    qsort(edges, count, sizeof *edges, compare_indices);
    size_t open = 0;
    for (size_t i = 0; i < count; i++)
        open += (i == 0 || edges[i] != edges[i - 1]) && (i + 1 == count || edges[i] != edges[i + 1]);
    return open;
}
