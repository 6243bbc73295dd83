#include "surface/fit/samples.h"

#include <float.h>

#include "base/memory.h"
#include "base/random.h"

/* A vertex is sharp if a face turns from its normal by more than this angle. A cube's faces turn by 0.96 and
 * an icosahedron's by 0.65. test_fit.c has coarse meshes on either side. */
static const double SHARP = 0.6;

/* In the frame, where the radius is 1. Many long triangles, as along a cylinder, get fewer samples each. */
static const double SPACING = 0.09, MOST_ON_FACES = 8e5;

static void add_sample(Samples *samples, Vec3 point, double weight) {
    samples->items = memory_grow(samples->items, samples->count, sizeof(Sample));
    samples->items[samples->count++] = (Sample){point, weight};
}

/* Sets the corners, in the frame unless that is NULL, and returns the area times the normal that points away
 * from the origin. */
static Vec3 triangle_at(const Mesh *mesh, size_t triangle, const Frame *frame, Vec3 corners[3]) {
    for (size_t k = 0; k < 3; k++) {
        corners[k] = mesh->vertices[mesh->triangles[triangle][k]];
        if (frame) corners[k] = frame_to_unit(frame, corners[k]);
    }
    const Vec3 twice = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    return vec3_scale(copysign(0.5, vec3_dot(twice, corners[0])), twice);
}

Samples sample_vertices(const Mesh *mesh, const Frame *frame) {
    Samples samples = {mesh->vertex_count, SCRATCH(Sample, mesh->vertex_count), 0};
    for (size_t i = 0; i < mesh->vertex_count; i++)
        samples.items[i] = (Sample){mesh->vertices[i], mesh->triangle_count > 0 ? 0 : 1};
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const double area = vec3_norm(triangle_at(mesh, t, frame, (Vec3[3]){0}));
        for (size_t k = 0; k < 3; k++) samples.items[mesh->triangles[t][k]].weight += area / 3;
    }
    return samples;
}

/* A new array, with 0 at the sharp vertices. The faces count by their areas, so that a large one stays flat
 * beside a bevel. */
static Vec3 *vertex_normals(const Mesh *mesh, const Frame *frame) {
    Vec3 *normals = NEW(Vec3, mesh->vertex_count), corners[3];
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const Vec3 area = triangle_at(mesh, t, frame, corners);
        for (const size_t *i = mesh->triangles[t]; i < mesh->triangles[t] + 3; i++)
            normals[*i] = vec3_add(normals[*i], area);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        normals[i] = vec3_scale(1 / fmax(vec3_norm(normals[i]), DBL_MIN), normals[i]);
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const Vec3 area = triangle_at(mesh, t, frame, corners);
        for (const size_t *i = mesh->triangles[t]; i < mesh->triangles[t] + 3; i++)
            if (vec3_dot(normals[*i], area) < cos(SHARP) * vec3_norm(area)) normals[*i] = (Vec3){0};
    }
    return normals;
}

/* The flat point with these barycentric weights goes half the way to each corner's tangent plane, which is
 * exact on a paraboloid. Returns that offset. */
static Vec3 bulge_at(const Vec3 corners[3], const Vec3 normals[3], const double weights[3], Vec3 *flat) {
    Vec3 bulge = *flat = (Vec3){0};
    for (size_t k = 0; k < 3; k++) *flat = vec3_step(*flat, weights[k], corners[k]);
    for (size_t k = 0; k < 3; k++)
        bulge =
            vec3_step(bulge, weights[k] * vec3_dot(vec3_sub(corners[k], *flat), normals[k]) / 2, normals[k]);
    return bulge;
}

/* The samples of a triangle are the middles of the upright ones among its parts^2 small copies. */
Samples sample_faces(const Mesh *mesh, const Frame *frame) {
    const double affordable = sqrt(MOST_ON_FACES / (double)mesh->triangle_count);
    Samples samples = {0};
    SCOPED Vec3 *normals = vertex_normals(mesh, frame);
    double squares = 0, total = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        Vec3 corners[3], own[3], flat;
        const double area = vec3_norm(triangle_at(mesh, t, frame, corners));
        double widest = 0;
        for (size_t k = 0; k < 3; k++) {
            own[k] = normals[mesh->triangles[t][k]];
            widest = fmax(widest, vec3_norm(vec3_sub(corners[k], corners[(k + 1) % 3])));
        }
        const int parts = (int)ceil(fmin(widest / SPACING, affordable));
        for (int i = 0; i < parts; i++)
            for (int j = 0; i + j < parts; j++) {
                const double a = (i + 1.0 / 3) / parts, b = (j + 1.0 / 3) / parts,
                             weight = 2 * area / (parts * (parts + 1));
                const Vec3 bulge = bulge_at(corners, own, (double[]){a, b, 1 - a - b}, &flat);
                add_sample(&samples, frame_from_unit(frame, vec3_add(flat, bulge)), weight);
                squares += weight * vec3_dot(bulge, bulge);
            }
        total += area;
    }
    samples.bulge = sqrt(squares / total);
    return samples;
}

void samples_thin_out(Samples *samples, size_t most) {
    double least = 0;
    for (size_t i = 0; samples->count > most && i < samples->count; i++)
        least += samples->items[i].weight / (double)most;
    Random random = {1};
    size_t kept = 0;
    for (size_t i = 0; i < samples->count; i++)
        if (samples->items[i].weight > random_uniform(&random, 0, least))
            samples->items[kept++] = (Sample){samples->items[i].point, fmax(samples->items[i].weight, least)};
    samples->count = kept;
}

/* The solid angles are those of Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30, 125 (1983). */
Sight sight_of(const Mesh *mesh, const Frame *frame) {
    static const Vec3 RAY = {0.5273, -0.3119, 0.7903};
    Sight sight = {-1, 1};
    bool inside = false;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        Vec3 r[3];
        const Vec3 area = triangle_at(mesh, t, frame, r);
        const double cone = vec3_dot(area, r[0]);
        double below = vec3_norm(r[0]) * vec3_norm(r[1]) * vec3_norm(r[2]);
        for (size_t k = 0; k < 3; k++) below += vec3_norm(r[k]) * vec3_dot(r[(k + 1) % 3], r[(k + 2) % 3]);
        const double turn = vec3_dot(r[0], vec3_cross(r[1], r[2]));
        bool crossed = true;
        for (size_t k = 0; k < 3; k++)
            crossed = crossed && turn * vec3_dot(RAY, vec3_cross(r[k], r[(k + 1) % 3])) > 0;
        inside ^= crossed;
        sight.excess += atan2(2 * cone, below) / (2 * M_PI);
        sight.grazing =
            fmin(sight.grazing,
                 cone / (vec3_norm(area) * fmax(fmax(vec3_norm(r[0]), vec3_norm(r[1])), vec3_norm(r[2]))));
    }
    return inside ? sight : (Sight){INFINITY, 0};
}

static double merit_of(Sight sight) {
    return fabs(sight.excess) > SIGHT_ROUNDING ? -fabs(sight.excess) : sight.grazing;
}

/* A random search, whose steps shrink from half the radius to a hundredth of that. A huge mesh gets fewer. */
Sight seek_best_sight(const Mesh *mesh, Frame *frame) {
    const int tries = (int)fmin(400, 2e7 / (double)mesh->triangle_count);
    Random random = {1};
    Sight best = sight_of(mesh, frame);
    for (int i = 0; i < tries; i++) {
        double step[3];
        for (size_t k = 0; k < 3; k++)
            step[k] = random_uniform(&random, -0.5, 0.5) * pow(0.01, (double)i / tries);
        Frame trial = *frame;
        trial.center = frame_from_unit(frame, vec3_from(step));
        const Sight sight = sight_of(mesh, &trial);
        if (!(merit_of(sight) > merit_of(best))) continue;
        best = sight;
        *frame = trial;
    }
    return best;
}
