/* The tables of the flow on a plane. */
#include "view/drop_tables.h"

#include <float.h>
#include <math.h>

#include "base/memory.h"
#include "model/model.h"
#include "surface/calculus.h"
#include "surface/nearest.h"
#include "view/cells.h"

enum { ANY_AXIS = 3, SPACINGS = 140 };

/* In radii, round the drops; and all that a picture needs. */
static const double MARGIN = 1.2, TOLERANCE = 1e-6;

static Vec3 mean_velocity(const Model *model) {
    Vec3 mean = {0};
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        double own[3];
        surface_drop_velocity(&model->solver.surfaces[drop],
                              model->velocity + 3 * model->solver.sphere->nodes * drop, own);
        mean = vec3_step(mean, 1 / (double)model->problem->drops, vec3_from(own));
    }
    return mean;
}

/* That with the least share of the motion within the drops' frame, and of their spread. Ties go to z. */
static size_t quietest_axis(const Model *model, const double frame[3]) {
    const Surface *surfaces = model->solver.surfaces;
    const size_t nodes = surfaces->sphere->nodes;
    double motion[3] = {0}, spread[3] = {0}, least = INFINITY;
    for (size_t drop = 0; drop < model->problem->drops; drop++)
        for (size_t k = 0; k < 3; k++) {
            spread[k] +=
                pow(surfaces[drop].centroid[k] - surfaces->centroid[k], 2) + surfaces[drop].moment[4 * k];
            for (size_t i = 0; i < nodes; i++)
                motion[k] +=
                    surfaces[drop].weight[i] * pow(model->velocity[(3 * drop + k) * nodes + i] - frame[k], 2);
        }
    size_t axis = 2;
    for (size_t k = 3; k-- > 0;) {
        const double share = motion[k] / (motion[0] + motion[1] + motion[2] + DBL_MIN) +
                             spread[k] / (spread[0] + spread[1] + spread[2]);
        if (!(share < least - 1e-6)) continue;
        least = share;
        axis = k;
    }
    return axis;
}

typedef struct {
    size_t along[2], count[2];
    double corner[3], spacing;
} Plane;

/* Of the image in a periodic box. */
static double centroid_along(const Solver *solver, const Surface *surface, size_t axis) {
    return vec3_dot(lattice_wrap(&solver->domain.lattice, vec3_from(surface->centroid)), vec3_axis(axis));
}

/* The range of the drops along an axis, with its margin, within the domain. */
static void find_range(const Solver *solver, size_t axis, double range[2]) {
    range[0] = INFINITY;
    range[1] = -INFINITY;
    for (const Surface *surface = solver->surfaces; surface < solver->surfaces + solver->drops; surface++) {
        const double half = sqrt(5 * surface->moment[4 * axis]) + MARGIN * surface_radius(surface);
        range[0] = fmin(range[0], centroid_along(solver, surface, axis) - half);
        range[1] = fmax(range[1], centroid_along(solver, surface, axis) + half);
    }
    const Domain *domain = &solver->domain;
    if (!domain->kind) return;
    range[0] = fmax(range[0], domain->low[axis]);
    range[1] = fmin(range[1], domain->high[axis]);
}

/* It passes through the centroid that is nearest to the middle. */
static Plane plane_across(const Solver *solver, size_t axis) {
    Plane plane = {.along = {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2}};
    double ranges[3][2];
    for (size_t k = 0; k < 3; k++) find_range(solver, k, ranges[k]);
    const double middle = (ranges[axis][0] + ranges[axis][1]) / 2;
    plane.corner[axis] = INFINITY;
    for (size_t drop = 0; drop < solver->drops; drop++) {
        const double place = centroid_along(solver, &solver->surfaces[drop], axis);
        if (fabs(place - middle) < fabs(plane.corner[axis] - middle)) plane.corner[axis] = place;
    }
    for (size_t k = 0; k < 2; k++)
        plane.spacing =
            fmax(plane.spacing, (ranges[plane.along[k]][1] - ranges[plane.along[k]][0]) / SPACINGS);
    for (size_t k = 0; k < 2; k++) {
        const double *range = ranges[plane.along[k]];
        plane.count[k] = (size_t)fmax((range[1] - range[0]) / plane.spacing, 2);
        plane.corner[plane.along[k]] =
            (range[0] + range[1] - (double)(plane.count[k] - 1) * plane.spacing) / 2;
    }
    return plane;
}

/* Negative inside a drop. Far from all of them it is only a lower bound. */
static double distance_to_drops(const Solver *solver, Vec3 given, double near) {
    double least = INFINITY;
    for (const Surface *surface = solver->surfaces; surface < solver->surfaces + solver->drops; surface++) {
        const Vec3 centroid = vec3_from(surface->centroid),
                   apart = lattice_wrap(&solver->domain.lattice, vec3_sub(given, centroid)),
                   point = vec3_add(centroid, apart);
        double distance = vec3_norm(apart) - surface->reach;
        if (distance < near) {
            Patch patch = surface_node_patch(surface, surface_nearest_node(surface, point, &distance));
            distance = surface_nearest(surface, point, ROUGH_FOOT, &patch).distance;
        }
        least = fmin(least, distance);
    }
    return least;
}

/* Points where there is no fluid, as round a tube, get NaN. */
static void probe_fluid(const Model *model, size_t count, const double *points, double *velocity,
                        double *pressure) {
    SCOPED double *within = DUPLICATE(double, points, 3 * count);
    BoundaryFoot foot;
    for (size_t i = 0; i < count; i++)
        if (domain_excludes(&model->problem->domain, vec3_at(points, count, i), &foot))
            vec3_put(within, count, i, foot.point);
    solver_probe(&model->solver, &model->forcing, model->density, count, within, velocity, pressure);
    for (size_t i = 0; i < count; i++)
        if (domain_excludes(&model->problem->domain, vec3_at(points, count, i), &foot)) {
            vec3_put(velocity, count, i, (Vec3){NAN, NAN, NAN});
            pressure[i] = NAN;
        }
}

static void print_plane(const Model *model, size_t axis, FILE *stream) {
    double frame[3];
    vec3_to(frame, mean_velocity(model));
    const Plane plane = plane_across(&model->solver, axis == ANY_AXIS ? quietest_axis(model, frame) : axis);
    const size_t count = plane.count[0] * plane.count[1], a = plane.along[0], b = plane.along[1];
    SCOPED double *points = NEW(double, 3 * count), *velocity = NEW(double, 3 * count),
                  *pressure = NEW(double, count);
    for (size_t i = 0; i < count; i++) {
        const size_t row = i / plane.count[0];
        vec3_put(points, count, i, vec3_from(plane.corner));
        points[a * count + i] += plane.spacing * (double)(i % plane.count[0]);
        points[b * count + i] += plane.spacing * (double)row;
    }
    probe_fluid(model, count, points, velocity, pressure);
    fprintf(stream, "# %c %c u_%c u_%c pressure distance\n", "xyz"[a], "xyz"[b], "xyz"[a], "xyz"[b]);
    for (size_t i = 0; i < count; i++) {
        const double cells[] = {
            velocity[a * count + i] - frame[a], velocity[b * count + i] - frame[b],
            model->problem->viscosity * pressure[i],
            distance_to_drops(&model->solver, vec3_at(points, count, i), 2 * plane.spacing)};
        fprintf(stream, "%s%.12g %.12g", i > 0 && i % plane.count[0] == 0 ? "\n" : "", points[a * count + i],
                points[b * count + i]);
        for (size_t k = 0; k < COUNT_OF(cells); k++)
            fprintf(stream, isfinite(cells[k]) ? " %.6g" : " nan", cells[k]);
        fputc('\n', stream);
    }
}

static Status print_across(const DataFile *file, size_t axis, FILE *stream) {
    Problem problem = file->setup.problem;
    problem.layer.tolerance = fmax(problem.layer.tolerance, TOLERANCE);
    Extremes time = {.last = problem.time.start};
    if (datafile_times(file) > 0) TRY(reader_extremes(file->reader, "/forward/time", &time));
    SCOPED double *modes = NULL, *fields = NULL;
    TRY(datafile_latest_modes(file, &modes));
    TRY(datafile_latest_fields(file, &fields));
    problem.first_fields = fields;
    SCOPED_BY(model_release) Model model = model_create(&problem, problem.degree);
    TRY(model_set(&model, time.last, NULL, modes));
    TRY(model_solve(&model, time.last));
    print_plane(&model, axis, stream);
    return STATUS_OK;
}

Status print_slice(const DataFile *file, FILE *stream) {
    return print_across(file, ANY_AXIS, stream);
}

Status print_slice_x(const DataFile *file, FILE *stream) {
    return print_across(file, 0, stream);
}

Status print_slice_y(const DataFile *file, FILE *stream) {
    return print_across(file, 1, stream);
}

Status print_slice_z(const DataFile *file, FILE *stream) {
    return print_across(file, 2, stream);
}
