#include "surface/fit/fit.h"

#include <stdlib.h>

#include "base/memory.h"
#include "surface/fit/free_fit.h"
#include "surface/fit/radial_fit.h"
#include "surface/fit/samples.h"
#include "surface/nearest.h"

enum { FEWEST_POINTS = 20, MOST_SAMPLES = 8000, MEASURED_SAMPLES = 3000 };

/* A radial fit up to this degree needs no better grid. A free one needs this many samples for each harmonic.
 */
enum { HIGHEST_COMPACT = 4, SAMPLES_PER_MODE = 6 };

/* The part of all directions that the faces may cover twice through noise. */
static const double MOST_OVERHANG = 0.01;

/* Over the radius: a misfit that is good enough, and one that is refused. Points on two surfaces, or on none,
 * miss by more than the second. */
static const double NEAR_MISFIT = 0.02, WORST_MISFIT = 0.1;

/* Curved faces err by about this part of their bulge, on the coarse meshes of test_fit.c. */
static const double CURVING_ERROR = 0.25;

/* Random points leave holes of about the root of 4 log(count) / count. */
static Status check_hole(size_t count, double hole) {
    if (hole <= fmin(fmax(sqrt(50 / (double)count), 0.5), 1)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the points leave a hole of %.0f degrees across, as seen from their centre: the surface is "
                "open, or there are multiple separate ones, or too few points",
                2 * hole * 180 / M_PI);
}

static Shape shape_copy(const Shape *shape) {
    return (Shape){shape->degree, DUPLICATE(double, shape->modes, 3 * mode_count(shape->degree))};
}

static Surface *surface_in_frame(const Shape *shape, const Frame *frame) {
    Shape unit = shape_copy(shape);
    shape_transform(frame->inverse, frame->center, (Vec3){0}, &unit);
    Surface *surface = shape_surface(&unit);
    free(unit.modes);
    return surface;
}

/* Over the radius; infinite if the shape folds over. The search for each nearest point starts in the frame,
 * since on a thin shape the nearest node may lie on its other side. */
static double misfit_of(const Samples *samples, const Frame *frame, const Shape *shape) {
    Surface *surface = shape_surface(shape), *unit = surface_in_frame(shape, frame);
    const bool sound = surface_is_sound(surface);
    double squares = 0, weights = 0;
    for (const Sample *sample = samples->items; sound && sample < samples->items + samples->count; sample++) {
        const size_t node = surface_nearest_node(unit, frame_to_unit(frame, sample->point), &(double){0});
        Patch patch = surface_node_patch(surface, node);
        squares +=
            sample->weight * pow(surface_nearest(surface, sample->point, ROUGH_FOOT, &patch).distance, 2);
        weights += sample->weight;
    }
    const double misfit = sound ? sqrt(squares / weights) / surface_radius(surface) : INFINITY;
    shape_surface_destroy(unit);
    shape_surface_destroy(surface);
    return misfit;
}

/* A free fit can follow a sharp edge, by crowding its grid there until it is of no use. */
static bool has_even_grid(const Shape *shape, const Frame *frame) {
    const double most_uneven = 10;
    Surface *surface = surface_in_frame(shape, frame);
    const bool even = surface->top_stretch < most_uneven * surface->least_stretch;
    shape_surface_destroy(surface);
    return even;
}

static void replace_shape(const Shape *shape, double misfit, Fit *fit) {
    free(fit->shape.modes);
    fit->shape = shape_copy(shape);
    fit->misfit = misfit;
}

/* Replaces a radial fit by a free one of lower degree that comes as near, or of higher degree that comes much
 * nearer. Uses up the shape that they start from. */
static void compact(const Samples *samples, const Frame *frame, Shape trial, Fit *fit) {
    static const int DEGREES[] = {3, 5, 8, 12, 16};
    const double as_near = 1.05, much_nearer = 0.7, negligible = fmax(2e-5, CURVING_ERROR * samples->bulge);
    for (size_t i = 0; i < COUNT_OF(DEGREES) && SAMPLES_PER_MODE * mode_count(DEGREES[i]) <= samples->count;
         i++) {
        free_fit(samples->count, samples->items, frame, DEGREES[i], &trial);
        const double misfit = has_even_grid(&trial, frame) ? misfit_of(samples, frame, &trial) : INFINITY;
        const bool lower = DEGREES[i] < fit->shape.degree;
        if (misfit < (lower ? as_near * fit->misfit + negligible : much_nearer * fit->misfit)) {
            replace_shape(&trial, misfit, fit);
            if (misfit < negligible) break;
        } else if (!(lower || misfit > 2 * fit->misfit) || !isfinite(misfit)) {
            break;
        }
    }
    free(trial.modes);
}

/* Returns what the radial function missed. The misfit is infinite if the shape folds over. */
static double fit_radially(Samples *samples, const Frame *frame, Fit *fit) {
    free(fit->shape.modes);
    const double missed =
        radial_fit(samples->count, samples->items, frame, widest_hole(samples->count, samples->items, frame),
                   CURVING_ERROR * samples->bulge, &fit->shape);
    samples_thin_out(samples, MEASURED_SAMPLES);
    fit->misfit = misfit_of(samples, frame, &fit->shape);
    return missed;
}

static double fit_samples(Samples *samples, const Frame *frame, Fit *fit) {
    const double missed = fit_radially(samples, frame, fit);
    if (missed < WORST_MISFIT && fit->shape.degree > HIGHEST_COMPACT)
        compact(samples, frame, shape_copy(&fit->shape), fit);
    return missed;
}

static Status fit_points(Samples *points, Frame *frame, Fit *fit) {
    frame_refine(points->count, points->items, frame);
    TRY(check_hole(points->count, widest_hole(points->count, points->items, frame)));
    const double missed = fit_samples(points, frame, fit);
    if (missed < WORST_MISFIT && isfinite(fit->misfit)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "the points scatter by %.0f%% about the best surface: they lie on a flat sheet, on multiple "
                "surfaces, or on one that is not star-shaped",
                100 * fmin(missed, 1));
}

/* Faces that cover each direction once are a closed surface, whatever their edges say. */
static Status check_closed(const Mesh *mesh, const Frame *frame) {
    if (fabs(sight_of(mesh, frame).excess) < SIGHT_ROUNDING) return STATUS_OK;
    const size_t pieces = mesh_pieces(mesh), open = mesh_open_edges(mesh);
    if (pieces > 1)
        return FAIL(STATUS_BAD_INPUT,
                    "it holds multiple surfaces, in %zu separate pieces; give each drop a file of its own",
                    pieces);
    if (open > 0)
        return FAIL(STATUS_BAD_INPUT,
                    "the surface is open: %zu edges have a face on one side alone; close its holes", open);
    return STATUS_OK;
}

/* Vertices lie on the surface itself, and faces only near it. So a shape that passes through the vertices
 * with harmonics to spare is right, unless it leaves the faces by more than their curving explains. So is one
 * that misses them by noise alone: that blurs the faces by less, since each is a mean of three vertices. */
static bool explains_mesh(const Samples *vertices, const Samples *faces, const Frame *frame,
                          const Shape *shape) {
    const double most_bulges = 2, noise_on_faces = 0.85;
    const double at_vertices = misfit_of(vertices, frame, shape), at_faces = misfit_of(faces, frame, shape);
    return at_faces < (at_vertices < CURVING_ERROR * faces->bulge ? most_bulges * faces->bulge
                                                                  : noise_on_faces * at_vertices);
}

/* Whether a free fit folds on its way depends on where it starts, so several starts are tried. The last is
 * itself near enough for a shape with edges. */
static void fit_freely(const Samples *faces, const Frame *frame, Fit *fit) {
    enum { START_SAMPLES = 1000 };
    static const int START_DEGREES[] = {3, 2, 8};
    Samples few = {faces->count, DUPLICATE(Sample, faces->items, faces->count), 0};
    samples_thin_out(&few, START_SAMPLES);
    for (size_t i = 0; i < COUNT_OF(START_DEGREES) && (i == 0 || fit->misfit > NEAR_MISFIT); i++) {
        const Shape start = free_fit_start(few.count, few.items, frame, START_DEGREES[i]);
        const double misfit = misfit_of(faces, frame, &start);
        if (misfit < fit->misfit) replace_shape(&start, misfit, fit);
        compact(faces, frame, start, fit);
    }
    free(few.items);
}

/* Faces that seem to hide each other may only overlap within one sheet, and then a radial fit comes near. */
static Status fit_faces(const Samples *vertices, Samples *faces, const Frame *frame, bool hidden, Fit *fit) {
    if (!(fit_radially(faces, frame, fit) < NEAR_MISFIT) && hidden)
        return FAIL(STATUS_BAD_INPUT,
                    "the surface is not star-shaped: no point sees all of it, or it has a handle");
    if (fit->shape.degree > HIGHEST_COMPACT || fit->misfit > NEAR_MISFIT) fit_freely(faces, frame, fit);
    fit->of_faces = true;
    if (!(fit->misfit < WORST_MISFIT))
        return FAIL(
            STATUS_BAD_INPUT,
            "no smooth surface comes near its faces: it has spikes or folds, or is barely star-shaped");
    if (2 * mode_count(fit->shape.degree) > vertices->count) return STATUS_OK;
    /* Curved faces fall a little short where a mesh is coarse, which its vertices may put right. */
    Shape trial = shape_copy(&fit->shape);
    free_fit(vertices->count, vertices->items, frame, trial.degree, &trial);
    if (has_even_grid(&trial, frame) && explains_mesh(vertices, faces, frame, &trial)) {
        replace_shape(&trial, misfit_of(vertices, frame, &trial), fit);
        fit->of_faces = false;
    }
    free(trial.modes);
    return STATUS_OK;
}

/* The centre of the best ellipsoid may have a poor sight of a bent shape. Returns false if none is found from
 * which the faces do not hide each other. */
static bool choose_frame(const Mesh *mesh, const Samples *vertices, Frame *frame) {
    const double good_sight = 0.3, worthwhile = 0.05;
    Frame other = *frame;
    frame_refine(vertices->count, vertices->items, frame);
    const Sight sight = sight_of(mesh, frame);
    const bool whole = fabs(sight.excess) < MOST_OVERHANG;
    if (whole && sight.grazing > good_sight) return true;
    const Sight best = seek_best_sight(mesh, &other);
    if (fabs(best.excess) > MOST_OVERHANG) return whole;
    if (!whole || best.grazing > sight.grazing + worthwhile) *frame = other;
    return true;
}

static Status fit_mesh(const Mesh *mesh, Samples *vertices, Frame *frame, Fit *fit) {
    const bool hidden = !choose_frame(mesh, vertices, frame);
    TRY(check_closed(mesh, frame));
    Samples faces = sample_faces(mesh, frame);
    samples_thin_out(&faces, MOST_SAMPLES);
    fit->bulge = faces.bulge;
    const bool explained = fit_samples(vertices, frame, fit) < (hidden ? NEAR_MISFIT : WORST_MISFIT) &&
                           explains_mesh(vertices, &faces, frame, &fit->shape);
    Status status = explained ? STATUS_OK : fit_faces(vertices, &faces, frame, hidden, fit);
    /* Around a hole in a doubled sheet, each edge still has two faces. */
    if (status == STATUS_OK && hidden)
        status = check_hole(faces.count, widest_hole(faces.count, faces.items, frame));
    free(faces.items);
    return status;
}

Status fit_surface(Mesh *mesh, Fit *fit) {
    *fit = (Fit){0};
    TRY(mesh_tidy(mesh, &fit->strays));
    fit->points = mesh->vertex_count;
    if (mesh->triangle_count == 0 && fit->points < FEWEST_POINTS)
        return FAIL(
            STATUS_BAD_INPUT,
            "too few points: it has %zu distinct ones, and a surface needs a closed mesh or at least %d",
            fit->points, FEWEST_POINTS);
    Frame frame;
    Samples samples = sample_vertices(mesh, NULL);
    const bool solid = frame_from_moments(samples.count, samples.items, &frame);
    free(samples.items);
    if (!solid)
        return FAIL(
            STATUS_BAD_INPUT,
            "the surface is flat: its points lie in a plane, or within a thousandth of its width from one");
    samples = sample_vertices(mesh, &frame);
    samples_thin_out(&samples, MOST_SAMPLES);
    const Status status =
        mesh->triangle_count > 0 ? fit_mesh(mesh, &samples, &frame, fit) : fit_points(&samples, &frame, fit);
    free(samples.items);
    if (status != STATUS_OK) free(fit->shape.modes);
    return status;
}
