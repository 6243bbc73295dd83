#include "model/films.h"

#include "surface/gap.h"

/* In radii: the mean of the nodes lies this far from the centroid when a film has closed, half as far at the
 * second gap, and is left alone beyond the third. They are fitted to the degrees that collision.ini takes. */
static const double FULL_OFFSET = 0.3, HALF_GAP = 0.25, WIDEST_GAP = 3;

/* The nodes close the distance this many times as fast as the fluid slips past them, and so keep up with a
 * film that travels. */
static const double STEERING = 8;

/* Gathering takes nodes from the rest of the drop, so at a fixed degree it pays only for a true gap below
 * these, in radii. It sets in at the first and is whole at the second. They are fitted to collision.ini and
 * to the study `passing`. */
static const double THIN_FROM = 0.13, THIN_TO = 0.06;

static double thinness(double gap) {
    const double s = fmin(fmax((THIN_FROM - gap) / (THIN_FROM - THIN_TO), 0), 1);
    return s * s * s * (10 - 15 * s + 6 * s * s);
}

/* The half-width along a unit vector of the ellipsoid with the drop's moment. Unlike the true gap, it has no
 * jumps as a dimple forms. */
static double half_width(const Surface *surface, Vec3 direction) {
    return sqrt(5 * vec3_dot(direction, vec3_apply(surface->moment, direction)));
}

typedef struct {
    const Surface *surfaces;
    size_t drop;
    bool only_thin;
    Vec3 offset;    /* the sum over the neighbours, in full offsets */
    double closing; /* likewise, of how far their films have closed */
    double alone;   /* 1 with no neighbour in range, and 0 with one that touches */
} Films;

/* The neighbour, which is a drop or else a wall, has its surface this far from the centroid along a unit
 * vector. */
static void add_film(Films *films, Vec3 direction, double distance, const Surface *neighbour,
                     const Wall *wall) {
    const Surface *surface = &films->surfaces[films->drop];
    const double gap = (distance - half_width(surface, direction)) / surface_radius(surface);
    if (!(gap < (films->only_thin ? 1 : WIDEST_GAP))) return;
    double fade = pow(1 - pow(gap / WIDEST_GAP, 2), 6);
    if (films->only_thin)
        fade *= thinness(
            (neighbour ? surfaces_contact(surface, neighbour) : wall_contact(surface, wall)).distance /
            surface_radius(surface));
    const double closing = fade / (1 + exp(3 * (gap / HALF_GAP - 1)));
    films->offset = vec3_step(films->offset, closing, direction);
    films->closing += closing;
    films->alone *= 1 - fade;
}

static void add_drop(void *context, size_t other) {
    Films *films = context;
    if (other == films->drop) return;
    const Surface *neighbour = &films->surfaces[other];
    const Vec3 apart =
        vec3_sub(vec3_from(neighbour->centroid), vec3_from(films->surfaces[films->drop].centroid));
    const Vec3 direction = vec3_scale(1 / vec3_norm(apart), apart);
    add_film(films, direction, vec3_norm(apart) - half_width(neighbour, direction), neighbour, NULL);
}

void films_shift(const Surface *surfaces, size_t count, const Walls *walls, bool only_thin, Vec3 *shift) {
    BallTree *tree = surfaces_tree(surfaces, count);
#pragma omp parallel for if (count > 2)
    for (size_t drop = 0; drop < count; drop++) {
        const Surface *surface = &surfaces[drop];
        const Vec3 centroid = vec3_from(surface->centroid);
        const double radius = surface_radius(surface);
        Films films = {surfaces, drop, only_thin, .alone = 1};
        ball_tree_search(tree, &(Ball){centroid, 2 * surface->reach + WIDEST_GAP * radius}, add_drop, &films);
        for (const Wall *wall = walls->wall; wall < walls->wall + walls->count; wall++)
            add_film(&films, vec3_scale(-1, wall_normal(wall)), wall_height(wall, centroid), NULL, wall);
        /* Several films share the one offset. */
        const Vec3 wanted =
            vec3_step(centroid, FULL_OFFSET * radius / pow(1 + pow(films.closing, 8), 1.0 / 8), films.offset);
        const Vec3 mean = vec3_scale(1 / sqrt(4 * M_PI), vec3_at(surface->modes, surface->sphere->modes, 0));
        shift[drop] = vec3_scale(STEERING * (1 - films.alone), vec3_sub(wanted, mean));
    }
    ball_tree_destroy(tree);
}
