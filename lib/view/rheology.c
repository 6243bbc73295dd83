/* The table of the stress that each drop adds to the liquid's, per volume of drop. */
#include "view/drop_tables.h"

#include "base/dense.h"
#include "view/cells.h"

/* The part of a drop's largest speed of flow, over its radius, below which a rate is rounding. */
static const double AT_REST = 1e-9;

/* The far field's gradient at a point. Returns its norm. */
static double gradient_at(const FarField *far_field, double phase, const double point[3],
                          double gradient[9]) {
    for (size_t k = 0; k < 9; k++) gradient[k] = 0;
    for (size_t i = 0; i < far_field->count; i++)
        flow_add_gradient(&far_field->flows[i], flow_amplitude(&far_field->flows[i], phase), 1, point,
                          gradient);
    return dense_norm(9, gradient);
}

/* For a liquid at rest: the gradient of the last flow, or else of the first to come. The amplitudes are
 * straight between the knots, so it is that at one of them. If none flows in this run, all count alike. */
static void find_last_gradient(const FarField *far_field, double now, const double point[3], double rest,
                               double gradient[9]) {
    double nearest = INFINITY, found = now;
    for (size_t i = 0; i < far_field->count; i++)
        for (size_t knot = 0; knot < far_field->flows[i].knots; knot++) {
            const double phase = flow_knot_phase(&far_field->flows[i], knot),
                         distance = phase <= now ? now - phase : 1 + phase;
            if (distance >= nearest || gradient_at(far_field, phase, point, gradient) <= rest) continue;
            nearest = distance;
            found = phase;
        }
    if (gradient_at(far_field, found, point, gradient) > rest) return;
    for (size_t i = 0; i < far_field->count; i++)
        flow_add_gradient(&far_field->flows[i], 1, 1, point, gradient);
}

void find_shear_frame(const double gradient[9], Vec3 frame[3]) {
    static const double AXES[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    size_t shear = 1;
    for (size_t k = 0; k < 9; k++)
        if (k % 4 != 0 && fabs(gradient[k]) > fabs(gradient[shear])) shear = k;
    const Vec3 column = vec3_at(gradient, 3, shear % 3), row = vec3_from(gradient + shear / 3 * 3);
    const double size = dense_norm(9, gradient), tolerance = 1e-3;
    const bool simple = fabs(vec3_norm(column) * vec3_norm(row) - size * fabs(gradient[shear])) <
                            tolerance * size * fabs(gradient[shear]) &&
                        fabs(vec3_dot(column, row)) < tolerance * size * size;
    frame[0] = simple ? vec3_scale(1 / vec3_norm(column), column) : vec3_from(AXES + shear / 3 * 3);
    frame[1] = simple ? vec3_scale(1 / vec3_norm(row), row) : vec3_from(AXES + shear % 3 * 3);
    frame[2] = vec3_cross(frame[0], frame[1]);
}

static void rheology_columns(const DataFile *file, const DropSeries *series, size_t at, FILE *stream) {
    const Problem *problem = &file->setup.problem;
    const double time = series->time[at / series->drops], phase = problem_phase(problem, time),
                 rest = AT_REST * series->rate_scale[at % series->drops], volume = series->volume[at];
    const double *stresslet = series->stresslet + 9 * at, *centroid = series->centroid + 3 * at;
    double gradient[9], strain[9], normal[3];
    const bool flows = gradient_at(&problem->far_field, phase, centroid, gradient) > rest;
    for (size_t k = 0; k < 9; k++) strain[k] = (gradient[k] + gradient[k % 3 * 3 + k / 3]) / 2;
    if (!flows) find_last_gradient(&problem->far_field, phase, centroid, rest, gradient);
    Vec3 frame[3];
    find_shear_frame(gradient, frame);
    for (size_t k = 0; k < 3; k++) normal[k] = vec3_dot(frame[k], vec3_apply(stresslet, frame[k])) / volume;
    const double rate = M_SQRT2 * dense_norm(9, strain);
    const double viscosity =
        rate > rest ? dense_dot(9, stresslet, strain) / (volume * problem->viscosity * rate * rate) : NAN;
    print_numbers(
        stream, 5,
        (double[]){time, rate > rest ? rate : 0, viscosity, normal[0] - normal[1], normal[1] - normal[2]});
}

Status print_rheology(const DataFile *file, FILE *stream) {
    if (!reader_has(file->reader, "/forward/stresslet") && !reader_has(file->reader, "/flow/stresslet"))
        return FAIL(
            STATUS_BAD_INPUT,
            "%s has no stresslets for the table 'rheology'; run stokes-solve or evolve-forward on it first",
            reader_name(file->reader));
    fputs("# drop time strain_rate viscosity first_normal second_normal name\n", stream);
    return print_each_drop(file, rheology_columns, true, stream);
}
