#include "layer/lattice.h"

Lattice lattice_of(const double edges[9]) {
    Lattice lattice = {{vec3_from(edges), vec3_from(edges + 3), vec3_from(edges + 6)}, .volume = 0};
    const Vec3 *edge = lattice.edge;
    const double volume = vec3_dot(edge[0], vec3_cross(edge[1], edge[2]));
    for (size_t i = 0; i < 3; i++)
        lattice.dual[i] = vec3_scale(1 / volume, vec3_cross(edge[(i + 1) % 3], edge[(i + 2) % 3]));
    lattice.volume = fabs(volume);
    return lattice;
}

void lattice_edges(const Lattice *lattice, double edges[9]) {
    for (size_t i = 0; i < 3; i++) vec3_to(edges + 3 * i, lattice->edge[i]);
}

Lattice lattice_strained(const Lattice *lattice, double factor, const double matrix[9]) {
    double edges[9];
    for (size_t i = 0; i < 3; i++)
        vec3_to(edges + 3 * i, vec3_step(lattice->edge[i], factor, vec3_apply(matrix, lattice->edge[i])));
    return lattice_of(edges);
}
