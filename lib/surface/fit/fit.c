#include "surface/fit/fit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/random.h"
#include "surface/fit/free_fit.h"
#include "surface/fit/radial_fit.h"
#include "surface/nearest.h"

enum { FEWEST_POINTS = 20, MOST_SAMPLES = 8000, MEASURED_SAMPLES = 3000 };

/* A radial fit up to this degree needs no better grid. A free one needs this many samples for each harmonic.
 */
enum { HIGHEST_COMPACT = 4, SAMPLES_PER_MODE = 6 };

/* Vertices this near, over the size of the mesh, are one. */
static const double SAME_VERTEX = 2e-6;

/* In the frame, where the radius is 1. A triangle with a wider side is meant to be flat, and is sampled this
 * finely. A smaller one stands for a curved surface, on which only its corners lie. */
static const double WIDEST_CURVED = 0.7, FLAT_SPACING = 0.06;

/* Parts of all directions: that the triangles may miss through cracks, and that they may cover twice through
 * noise. */
static const double MOST_CRACKS = 1e-6, MOST_OVERHANG = 0.01;

/* What the radial fit may miss, over the radius. Points on two surfaces, or on none, miss by more. */
static const double WORST_MISFIT = 0.1;

typedef struct {
    size_t count;
    Sample *items;
} Samples;

static void add_sample(Samples *samples, Vec3 point, double weight) {
    samples->items = memory_grow(samples->items, samples->count, sizeof(Sample));
    samples->items[samples->count++] = (Sample){point, weight};
}

static void corners_of(const Mesh *mesh, size_t triangle, const Frame *frame, Vec3 corners[3]) {
    for (size_t k = 0; k < 3; k++) {
        corners[k] = mesh->vertices[mesh->triangles[triangle][k]];
        if (frame) corners[k] = frame_to_unit(frame, corners[k]);
    }
}

static double area_of(const Vec3 corners[3]) {
    return vec3_norm(vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]))) / 2;
}

/* The middles of the upright ones among its parts^2 small copies. */
static void sample_flat(const Mesh *mesh, size_t triangle, size_t parts, double area, Samples *samples) {
    Vec3 corners[3];
    corners_of(mesh, triangle, NULL, corners);
    const Vec3 a = vec3_scale(1 / (double)parts, vec3_sub(corners[1], corners[0])),
               b = vec3_scale(1 / (double)parts, vec3_sub(corners[2], corners[0]));
    for (size_t i = 0; i < parts; i++)
        for (size_t j = 0; i + j < parts; j++)
            add_sample(samples,
                       vec3_step(vec3_step(corners[0], (double)i + 1.0 / 3, a), (double)j + 1.0 / 3, b),
                       2 * area / (double)(parts * (parts + 1)));
}

static size_t flat_parts(const Vec3 corners[3], size_t triangles) {
    double widest = 0;
    for (size_t k = 0; k < 3; k++)
        widest = fmax(widest, vec3_norm(vec3_sub(corners[k], corners[(k + 1) % 3])));
    /* Many long triangles, as along a cylinder, need few samples each. */
    const double affordable = sqrt(100.0 * MOST_SAMPLES / (double)triangles);
    return widest > WIDEST_CURVED ? (size_t)ceil(fmin(widest / FLAT_SPACING, affordable)) : 0;
}

/* Each stands for its share of the area, in the frame unless that is NULL. */
static Samples sample_mesh(const Mesh *mesh, const Frame *frame) {
    Samples samples = {0};
    for (size_t i = 0; i < mesh->vertex_count; i++)
        add_sample(&samples, mesh->vertices[i], mesh->triangle_count > 0 ? 0 : 1);
    for (size_t t = 0; samples.items && t < mesh->triangle_count; t++) {
        Vec3 corners[3];
        corners_of(mesh, t, frame, corners);
        const size_t parts = frame ? flat_parts(corners, mesh->triangle_count) : 0;
        if (parts > 0) sample_flat(mesh, t, parts, area_of(corners), &samples);
        for (size_t k = 0; parts == 0 && k < 3; k++)
            samples.items[mesh->triangles[t][k]].weight += area_of(corners) / 3;
    }
    return samples;
}

/* Keeps about `most`, and lets each light one that stays stand for those that go. */
static void thin_out(Samples *samples, size_t most) {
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

/* How many times the triangles cover all directions from the centre, whichever way each faces, by the formula
 * of Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30, 125 (1983). */
static double coverage(const Mesh *mesh, const Frame *frame) {
    double sum = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        Vec3 r[3];
        corners_of(mesh, t, frame, r);
        double below = vec3_norm(r[0]) * vec3_norm(r[1]) * vec3_norm(r[2]);
        for (size_t k = 0; k < 3; k++) below += vec3_norm(r[k]) * vec3_dot(r[(k + 1) % 3], r[(k + 2) % 3]);
        sum += atan2(fabs(vec3_dot(r[0], vec3_cross(r[1], r[2]))), below);
    }
    return sum / (2 * M_PI);
}

/* Falls back on the first frame if the mesh is star-shaped about its centre alone. */
static Status check_triangles(const Mesh *mesh, const Frame *first, Frame *frame) {
    const size_t pieces = mesh_pieces(mesh), open = mesh_open_edges(mesh);
    const double excess = coverage(mesh, frame) - 1;
    if (fabs(excess) < MOST_CRACKS) return STATUS_OK;
    if (pieces > 1)
        return FAIL(STATUS_BAD_INPUT,
                    "it holds multiple surfaces, in %zu separate pieces; give each drop a file of its own",
                    pieces);
    if (open > 0)
        return FAIL(STATUS_BAD_INPUT,
                    "the surface is open: %zu edges have a face on one side alone; close its holes", open);
    if (fabs(excess) < MOST_OVERHANG) return STATUS_OK;
    *frame = *first;
    if (fabs(coverage(mesh, frame) - 1) < MOST_OVERHANG) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the surface is not star-shaped: part of it is hidden from its centre, or it has a handle");
}

/* Random points leave holes of about the root of 4 log(count) / count. */
static Status check_hole(size_t count, double hole) {
    if (hole <= fmin(fmax(sqrt(50 / (double)count), 0.5), 1)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the points leave a hole of %.0f degrees across, as seen from their centre: the surface is "
                "open, or there are multiple separate ones, or too few points",
                2 * hole * 180 / M_PI);
}

/* Over the radius; infinite if the shape folds over. */
static double misfit_of(const Samples *samples, const Shape *shape) {
    Surface *surface = shape_surface(shape);
    const bool sound = surface_is_sound(surface);
    double squares = 0, weights = 0;
    for (const Sample *sample = samples->items; sound && sample < samples->items + samples->count; sample++) {
        Patch patch = surface_node_patch(surface, surface_nearest_node(surface, sample->point, &(double){0}));
        squares +=
            sample->weight * pow(surface_nearest(surface, sample->point, ROUGH_FOOT, &patch).distance, 2);
        weights += sample->weight;
    }
    const double misfit = sound ? sqrt(squares / weights) / surface_radius(surface) : INFINITY;
    shape_surface_destroy(surface);
    return misfit;
}

/* A free fit can follow a sharp edge, by crowding its grid there until it is of no use. */
static bool has_even_grid(const Shape *shape, const Frame *frame) {
    const double most_uneven = 10;
    Shape unit = {shape->degree, DUPLICATE(double, shape->modes, 3 * mode_count(shape->degree))};
    shape_transform(frame->inverse, frame->center, (Vec3){0}, &unit);
    Surface *surface = shape_surface(&unit);
    const bool even = surface->top_stretch < most_uneven * surface->least_stretch;
    shape_surface_destroy(surface);
    free(unit.modes);
    return even;
}

/* Replaces a radial fit by a free one of lower degree that comes as near, or of higher degree that comes much
 * nearer. */
static void compact(const Samples *samples, const Frame *frame, Fit *fit) {
    static const int DEGREES[] = {3, 5, 8, 12, 16};
    const double as_near = 1.05, much_nearer = 0.7, negligible = 2e-5;
    const int radial = fit->shape.degree;
    Shape trial = {radial, DUPLICATE(double, fit->shape.modes, 3 * mode_count(radial))};
    for (size_t i = 0; i < COUNT_OF(DEGREES) && SAMPLES_PER_MODE * mode_count(DEGREES[i]) <= samples->count;
         i++) {
        free_fit(samples->count, samples->items, frame, DEGREES[i], &trial);
        const double misfit = has_even_grid(&trial, frame) ? misfit_of(samples, &trial) : INFINITY;
        const bool lower = DEGREES[i] < fit->shape.degree;
        if (misfit < (lower ? as_near * fit->misfit + negligible : much_nearer * fit->misfit)) {
            free(fit->shape.modes);
            fit->shape = (Shape){trial.degree, DUPLICATE(double, trial.modes, 3 * mode_count(trial.degree))};
            fit->misfit = misfit;
            if (misfit < negligible) break;
        } else if (!(lower || misfit > 2 * fit->misfit) || !isfinite(misfit)) {
            break;
        }
    }
    free(trial.modes);
}

static Status fit_samples(const Mesh *mesh, const Frame *first, Samples *samples, Fit *fit) {
    Frame frame = *first;
    thin_out(samples, MOST_SAMPLES);
    frame_refine(samples->count, samples->items, &frame);
    const double hole = widest_hole(samples->count, samples->items, &frame);
    TRY(mesh->triangle_count > 0 ? check_triangles(mesh, first, &frame) : check_hole(samples->count, hole));
    const double missed = radial_fit(samples->count, samples->items, &frame, hole, &fit->shape);
    if (!(missed < WORST_MISFIT))
        return FAIL(
            STATUS_BAD_INPUT,
            "the points scatter by %.0f%% about the best surface: they lie on a flat sheet, on multiple "
            "surfaces, or on one that is not star-shaped",
            100 * fmin(missed, 1));
    thin_out(samples, MEASURED_SAMPLES);
    fit->misfit = misfit_of(samples, &fit->shape);
    if (fit->shape.degree > HIGHEST_COMPACT) compact(samples, &frame, fit);
    return isfinite(fit->misfit)
               ? STATUS_OK
               : FAIL(STATUS_BAD_INPUT, "the surface that fits it folds over, so it is not star-shaped");
}

static Status weld(Mesh *mesh) {
    double size = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        if (!(vec3_norm(mesh->vertices[i]) < 1e30))
            return FAIL(STATUS_BAD_INPUT, "vertex %zu is not finite, or beyond 1e30", i + 1);
        size = fmax(size, vec3_norm(vec3_sub(mesh->vertices[i], mesh->vertices[0])));
    }
    const size_t fewest = mesh->triangle_count > 0 ? 3 : FEWEST_POINTS;
    if (mesh->vertex_count > 0) mesh_weld(mesh, fmax(SAME_VERTEX * size, 1e-30));
    if (mesh->vertex_count >= fewest) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "too few points: it has %zu distinct ones, and a surface needs a closed mesh or at least %d",
                mesh->vertex_count, FEWEST_POINTS);
}

Status fit_surface(Mesh *mesh, Fit *fit) {
    *fit = (Fit){0};
    TRY(weld(mesh));
    fit->points = mesh->vertex_count;
    Frame first;
    Samples samples = sample_mesh(mesh, NULL);
    const bool solid = frame_from_moments(samples.count, samples.items, &first);
    free(samples.items);
    if (!solid)
        return FAIL(
            STATUS_BAD_INPUT,
            "the surface is flat: its points lie in a plane, or within a thousandth of its width from one");
    samples = sample_mesh(mesh, &first);
    const Status status = fit_samples(mesh, &first, &samples, fit);
    free(samples.items);
    if (status != STATUS_OK) free(fit->shape.modes);
    return status;
}
