#include "model/films.h"

#include "base/memory.h"
#include "base/smooth.h"
#include "surface/feet.h"

/* A milder gathering does not pay for the harmonics that it adds to the surface. */
static const double MILDEST = 0.7;

/* The factor for a film of thickness h between surfaces whose mean curvatures add up to k. The flow in it is
 * as singular as a source at the depth w = sqrt(2 h / k), the film's width. Gathering draws that source
 * inwards and pushes the centre outwards, and the series converges fastest when both are equally deep. */
static double best_factor(const Contact *contact) {
    const double curvature = patch_mean_curvature(&contact->here) + patch_mean_curvature(&contact->there);
    if (!(curvature > 0 && contact->distance > 0)) return 1;
    const double width = sqrt(2 * contact->distance / curvature);
    return sqrt(tanh(width / sqrt(contact->here.jacobian) / 2));
}

bool films_gather(const Neighbours *neighbours, Gathering *gatherings) {
    bool any = false;
    for (size_t drop = 0; drop < neighbours->drops; drop++) {
        const Surface *surface = &neighbours->surfaces[drop];
        size_t count = 0;
        SCOPED Neighbour *found = neighbours_find(neighbours, drop, surface->reach, &count);
        Gathering best = {0, 0, 1};
        double second = 1; /* the factor of the next thinnest film */
        for (size_t i = 0; i < count; i++) {
            const Contact contact = neighbour_contact(surface, &found[i]);
            const double factor = pow(best_factor(&contact), 1 - found[i].evenness);
            second = fmin(second, fmax(factor, best.factor));
            if (factor < best.factor) best = (Gathering){contact.here.theta, contact.here.phi, factor};
        }
        /* A second film, which may lie opposite, must come off no worse than the first. */
        best.factor = best.factor / second > MILDEST ? 1 : best.factor / second;
        gatherings[drop] = best;
        any |= best.factor < 1;
    }
    return any;
}

/* Multiplies the tangent of half the angle from the pole by the factor. */
static Vec3 moebius(Vec3 pole, double factor, Vec3 point) {
    const double cosine = vec3_dot(point, pole), near = 1 + cosine, far = factor * factor * (1 - cosine);
    return vec3_scale(1 / (near + far),
                      vec3_step(vec3_scale(near - far, pole), 2 * factor, vec3_tangential(point, pole)));
}

void gather_surface(const Surface *surface, const Gathering *gathering, const Sphere *sphere, double *modes) {
    if (gathering->factor == 1) {
        modes_copy(3, surface->sphere->degree, surface->modes, sphere->degree, modes);
        return;
    }
    const Vec3 pole = sphere_place(gathering->theta, gathering->phi);
    SCOPED double *points = SCRATCH(double, 3 * sphere->nodes);
#pragma omp parallel for
    for (size_t node = 0; node < sphere->nodes; node++) {
        const Vec3 s = moebius(pole, gathering->factor, sphere_point(sphere, node));
        vec3_put(points, sphere->nodes, node, surface_patch_at(surface, s).point);
    }
    sphere_analyze(sphere, 3, points, modes);
}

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

static double thinness(const Surface *surface, const Neighbour *other) {
    const double radius = surface_radius(surface);
    if (other->least_gap > THIN_FROM * radius) return 0;
    return smooth_step((THIN_FROM - neighbour_contact(surface, other).distance / radius) /
                       (THIN_FROM - THIN_TO));
}

/* The half-width along a unit vector of the ellipsoid with the drop's moment. Unlike the true gap, it has no
 * jumps as a dimple forms. */
static double half_width(const Surface *surface, Vec3 direction) {
    return sqrt(5 * vec3_dot(direction, vec3_apply(surface->moment, direction)));
}

/* Both from 0 to 1: how far a neighbour counts at all, and how far its film has closed. */
typedef struct {
    double fade, closing;
} Film;

static Film film_of(const Surface *surface, const Neighbour *other) {
    const double beyond = other->surface ? half_width(other->surface, other->direction) : 0;
    const double gap =
        (other->distance - beyond - half_width(surface, other->direction)) / surface_radius(surface);
    if (!(gap < WIDEST_GAP)) return (Film){0, 0};
    const double fade = (1 - other->evenness) * pow(1 - pow(gap / WIDEST_GAP, 2), 6);
    return (Film){fade, fade / (1 + exp(3 * (gap / HALF_GAP - 1)))};
}

/* 1 for a drop with one film, and 0 once a second has closed: what one film gains, the other would lose. */
static double one_sidedness(const Surface *surface, const Neighbour *found, size_t count) {
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        const double closing = film_of(surface, &found[i]).closing;
        sum += closing;
        squares += closing * closing;
    }
    return smooth_step(1 - 2 * (sum - sqrt(squares)));
}

static Vec3 shift_of(const Neighbours *neighbours, size_t drop, bool only_thin) {
    const Surface *surface = &neighbours->surfaces[drop];
    const double radius = surface_radius(surface);
    size_t count = 0;
    SCOPED Neighbour *found = neighbours_find(neighbours, drop, surface->reach + WIDEST_GAP * radius, &count);
    const double worth = only_thin ? one_sidedness(surface, found, count) : 1;
    Vec3 offset = {0}; /* in full offsets */
    double closed = 0; /* the sum of how far the films have closed */
    double alone = 1;  /* 1 with no neighbour in range, and 0 with one that touches */
    for (const Neighbour *other = found; other < found + count && worth > 0; other++) {
        const Film film = film_of(surface, other);
        const double part = only_thin ? worth * thinness(surface, other) : 1;
        offset = vec3_step(offset, part * film.closing, other->direction);
        closed += part * film.closing;
        alone *= 1 - part * film.fade;
    }
    /* Several films share the one offset. */
    const Vec3 wanted = vec3_step(vec3_from(surface->centroid),
                                  FULL_OFFSET * radius / pow(1 + pow(closed, 8), 1.0 / 8), offset);
    const Vec3 mean = vec3_scale(1 / sqrt(4 * M_PI), vec3_at(surface->modes, surface->sphere->modes, 0));
    return vec3_scale(STEERING * (1 - alone), vec3_sub(wanted, mean));
}

void films_shift(const Neighbours *neighbours, bool only_thin, Vec3 *shift) {
#pragma omp parallel for if (neighbours->drops > 2)
    for (size_t drop = 0; drop < neighbours->drops; drop++)
        shift[drop] = shift_of(neighbours, drop, only_thin);
}
