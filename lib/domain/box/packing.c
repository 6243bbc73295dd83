/* The balls start anywhere, a little swollen, and their overlaps push them apart, as in O'Hern, Silbert, Liu
 * and Nagel, Phys. Rev. E 68, 011306 (2003). The swelling is what leaves gaps. */
#include "domain/box/packing.h"

#include "base/memory.h"

enum { MOST_SWEEPS = 1000, MOST_TRIES = 20 };

/* They swell by this much at most, and to no more than this fraction, which is safely short of jamming. */
static const double MOST_SWELLING = 1.1, LOOSE = 0.61;

/* The part of an overlap by which a ball moves in a sweep, and the part of its last move that it repeats. */
static const double PUSH = 0.25, INERTIA = 0.85;

/* Sets push[count], and returns the least distance of two over the sum of their true radii. */
static double find_pushes(const Lattice *lattice, size_t count, const Ball *balls, const bool *movable,
                          double swelling, Vec3 *push) {
    SCOPED Ball *sorted = DUPLICATE(Ball, balls, count);
    for (size_t i = 0; i < count; i++) sorted[i].radius *= swelling;
    SCOPED_BY(image_tree_release) ImageTree tree = image_tree_create(count, sorted, lattice);
    double least = INFINITY;
#pragma omp parallel for schedule(static) reduction(min : least) if (count > 256)
    for (size_t i = 0; i < count; i++) {
        push[i] = (Vec3){0};
        size_t met = 0;
        SCOPED BallImage *images =
            movable[i] ? image_tree_find(&tree, vec3_from(balls[i].center), swelling * balls[i].radius, &met)
                       : NULL;
        for (size_t k = 0; k < met; k++) {
            if (image_is(&images[k], i)) continue;
            const Ball *other = &balls[images[k].index];
            const Vec3 apart =
                vec3_sub(vec3_from(balls[i].center), vec3_add(vec3_from(other->center), images[k].shift));
            const double distance = vec3_norm(apart), radii = balls[i].radius + other->radius;
            least = fmin(least, distance / radii);
            /* The smaller gives way, which also keeps a large one among many small ones steady. */
            const double share = 2 / (1 + pow(balls[i].radius / other->radius, 2));
            push[i] = vec3_step(push[i], share * fmax(swelling * radii / distance - 1, 0), apart);
        }
    }
    return least;
}

static bool settle(const Lattice *lattice, size_t count, Ball *balls, const bool *movable, double swelling) {
    SCOPED Vec3 *push = SCRATCH(Vec3, count), *move = NEW(Vec3, count);
    for (size_t sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        if (find_pushes(lattice, count, balls, movable, swelling, push) > 1 + 0.75 * (swelling - 1))
            return true;
        for (size_t i = 0; i < count; i++) {
            if (!movable[i]) continue;
            move[i] = vec3_step(vec3_scale(INERTIA, move[i]), PUSH, push[i]);
            vec3_to(balls[i].center, lattice_wrap(lattice, vec3_add(vec3_from(balls[i].center), move[i])));
        }
    }
    return false;
}

bool pack_balls(const Lattice *lattice, size_t count, Ball *balls, const bool *movable, Random *random) {
    double fraction = 0;
    for (size_t i = 0; i < count; i++) fraction += 4 * M_PI / 3 * pow(balls[i].radius, 3) / lattice->volume;
    double margin = fmax(fmin(cbrt(LOOSE / fraction), MOST_SWELLING) - 1, 1e-3);
    /* A few balls in a small box may jam sooner, so each try asks for narrower gaps. */
    for (size_t attempt = 0; attempt < MOST_TRIES; attempt++, margin *= 0.85) {
        for (size_t i = 0; i < count; i++) {
            double along[3];
            for (size_t k = 0; k < 3; k++) along[k] = random_uniform(random, -0.5, 0.5);
            if (movable[i]) vec3_to(balls[i].center, lattice_point(lattice, vec3_from(along)));
        }
        if (settle(lattice, count, balls, movable, 1 + margin)) return true;
    }
    return false;
}
