#include "surface/fit/mesh.h"

#include <stdint.h>
#include <stdlib.h>

#include "base/memory.h"

void mesh_add_vertex(Mesh *mesh, Vec3 vertex) {
    mesh->vertices = memory_grow(mesh->vertices, mesh->vertex_count, sizeof vertex);
    mesh->vertices[mesh->vertex_count++] = vertex;
}

static void add_triangle(Mesh *mesh, size_t a, size_t b, size_t c) {
    mesh->triangles = memory_grow(mesh->triangles, mesh->triangle_count, sizeof *mesh->triangles);
    size_t *corners = mesh->triangles[mesh->triangle_count++];
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
}

void mesh_add_corner(Mesh *mesh, Polygon *polygon, size_t vertex) {
    if (polygon->corners == 0) polygon->first = vertex;
    if (++polygon->corners >= 3) add_triangle(mesh, polygon->first, polygon->last, vertex);
    polygon->last = vertex;
}

void mesh_release(Mesh *mesh) {
    free(mesh->vertices);
    free(mesh->triangles);
    *mesh = (Mesh){0};
}

typedef struct {
    double depth; /* along a direction in which no mesh is likely to have a flat side */
    size_t vertex;
} Place;

static int compare_places(const void *first, const void *second) {
    const Place *a = first, *b = second;
    if (a->depth != b->depth) return a->depth < b->depth ? -1 : 1;
    return (a->vertex > b->vertex) - (a->vertex < b->vertex);
}

/* A new array of the vertex that stands for each. */
static size_t *find_twins(const Mesh *mesh, double tolerance) {
    static const Vec3 ASKEW = {0.7213, 0.5419, 0.4311};
    enum { MOST_COMPARED = 1000 };
    const size_t count = mesh->vertex_count;
    Place *places = SCRATCH(Place, count);
    for (size_t i = 0; i < count; i++)
        places[i] = (Place){vec3_dot(ASKEW, vec3_sub(mesh->vertices[i], mesh->vertices[0])), i};
    qsort(places, count, sizeof *places, compare_places);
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
    free(places);
    return twin;
}

void mesh_weld(Mesh *mesh, double tolerance) {
    size_t *twin = find_twins(mesh, tolerance), *number = SCRATCH(size_t, mesh->vertex_count);
    Mesh welded = {0};
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        number[i] = SIZE_MAX;
        if (mesh->triangle_count == 0 && twin[i] == i) mesh_add_vertex(&welded, mesh->vertices[i]);
    }
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const size_t corners[3] = {twin[mesh->triangles[t][0]], twin[mesh->triangles[t][1]],
                                   twin[mesh->triangles[t][2]]};
        if (corners[0] == corners[1] || corners[1] == corners[2] || corners[2] == corners[0]) continue;
        for (size_t k = 0; k < 3; k++) {
            if (number[corners[k]] != SIZE_MAX) continue;
            number[corners[k]] = welded.vertex_count;
            mesh_add_vertex(&welded, mesh->vertices[corners[k]]);
        }
        add_triangle(&welded, number[corners[0]], number[corners[1]], number[corners[2]]);
    }
    free(number);
    free(twin);
    mesh_release(mesh);
    *mesh = welded;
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

static int compare_edges(const void *first, const void *second) {
    const uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

size_t mesh_open_edges(const Mesh *mesh) {
    const size_t count = 3 * mesh->triangle_count;
    uint64_t *edges = SCRATCH(uint64_t, count);
    for (size_t i = 0; i < count; i++) {
        const uint64_t a = mesh->triangles[i / 3][i % 3], b = mesh->triangles[i / 3][(i + 1) % 3];
        edges[i] = a < b ? a * mesh->vertex_count + b : b * mesh->vertex_count + a;
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    size_t open = 0;
    for (size_t i = 0; i < count; i++)
        open += (i == 0 || edges[i] != edges[i - 1]) && (i + 1 == count || edges[i] != edges[i + 1]);
    free(edges);
    return open;
}
