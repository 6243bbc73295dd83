#include "layer/ewald/mesh.h"

#include <complex.h>
#include <fftw3.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* The window's sharpness for each spacing of its width, and the width that it needs beyond -log(tolerance)
 * over that. the_sum_meets_its_tolerance holds them, in test_box.c. */
static const double SHARPNESS_PER_POINT = 1.85, SPARE_POINTS = 1;

/* FFTW is fastest on these. */
static size_t smooth_size(double least) {
    for (size_t size = 2 * (size_t)ceil(least / 2);; size += 2) {
        size_t rest = size;
        for (size_t factor = 2; factor <= 7; factor++)
            while (rest % factor == 0) rest /= factor;
        if (rest == 1) return size;
    }
}

typedef struct {
    const Mesh *mesh;
    size_t point;
} Piece;

static double piece_at(const void *context, double x) {
    const Piece *piece = context;
    const double half = (double)piece->mesh->width / 2,
                 offset = ((double)piece->point + (x + 1) / 2) / half - 1;
    return window_at(piece->mesh->sharpness, 0, offset * offset) / half;
}

static size_t field_size(const Mesh *mesh) {
    return mesh->size[0] * mesh->size[1] * mesh->row;
}

Mesh *mesh_create(const Lattice *lattice, const Split *split, double tolerance) {
    Mesh *mesh = NEW(Mesh, 1);
    mesh->lattice = *lattice;
    mesh->width = (size_t)fmin(ceil(SPARE_POINTS - log(tolerance) / SHARPNESS_PER_POINT), WIDEST_WINDOW);
    mesh->sharpness = SHARPNESS_PER_POINT * (double)mesh->width;
    for (size_t point = 0; point < mesh->width; point++) {
        const Series series = series_fit(piece_at, &(Piece){mesh, point}, tolerance / 100);
        if (series.count > mesh->terms) mesh->terms = series.count;
        for (size_t i = 0; i < series.count; i++) mesh->window[i][point] = series.term[i];
    }
    int size[3];
    for (size_t k = 0; k < 3; k++)
        size[k] = (int)(mesh->size[k] = smooth_size(vec3_norm(lattice->edge[k]) * split->sharpness /
                                                    (M_PI * split->cutoff)));
    mesh->row = mesh->size[2] + (mesh->width <= 8 ? 8 : WIDEST_WINDOW);
    const int real[3] = {size[0], size[1], (int)mesh->row}, waves[3] = {size[0], size[1], (int)mesh->row / 2};
    SCOPED double *field = SCRATCH(double, field_size(mesh));
    mesh->forward = fftw_plan_many_dft_r2c(3, size, 1, field, real, 1, 0, (fftw_complex *)field, waves, 1, 0,
                                           FFTW_ESTIMATE);
    mesh->back = fftw_plan_many_dft_c2r(3, size, 1, (fftw_complex *)field, waves, 1, 0, field, real, 1, 0,
                                        FFTW_ESTIMATE);
    return mesh;
}

void mesh_destroy(Mesh *mesh) {
    if (!mesh) return;
    fftw_destroy_plan(mesh->forward);
    fftw_destroy_plan(mesh->back);
    free(mesh);
}

/* The stress is xx, yy, zz, yz, zx and xy. A pressure takes three fields too, of which two stay empty. */
static size_t fields_of(LayerQuantity quantity) {
    return quantity == LAYER_FLUX ? 6 : 3;
}

/* From the strengths of a wave to its fields. */
static void answer_wave(LayerQuantity quantity, const double k[3], double square, double gain,
                        double complex wave[6]) {
    const double complex along = (k[0] * wave[0] + k[1] * wave[1] + k[2] * wave[2]) / square;
    double complex velocity[3];
    for (size_t i = 0; i < 3; i++) velocity[i] = gain / square * (wave[i] - k[i] * along);
    for (size_t i = 0; i < 3; i++) {
        const size_t a = (i + 1) % 3, b = (i + 2) % 3;
        if (quantity == LAYER_VALUE) wave[i] = velocity[i];
        if (quantity == LAYER_PRESSURE) wave[i] = i == 0 ? -I * gain * along : 0;
        if (quantity != LAYER_FLUX) continue;
        wave[i] = I * (2 * k[i] * velocity[i] + gain * along);
        wave[3 + i] = I * (k[a] * velocity[b] + k[b] * velocity[a]);
    }
}

static double wave_number(const Mesh *mesh, size_t edge, size_t index) {
    return 2 * index > mesh->size[edge] ? (double)index - (double)mesh->size[edge] : (double)index;
}

static void answer_waves(const Mesh *mesh, const Split *split, double *const *fields) {
    const size_t count = fields_of(split->quantity), longest = mesh->size[0] + mesh->size[1] + mesh->size[2];
    const double most = pow(split->sharpness / split->cutoff, 2);
    SCOPED double *unblur = SCRATCH_ROWS(double, 3, longest);
    for (size_t edge = 0; edge < 3; edge++)
        for (size_t i = 0; i < mesh->size[edge]; i++)
            unblur[edge * longest + i] = pow(
                window_transform(mesh->sharpness, M_PI * (double)mesh->width * wave_number(mesh, edge, i) /
                                                      (double)mesh->size[edge]),
                -2);
#pragma omp parallel for schedule(static, 16)
    for (size_t row = 0; row < mesh->size[0] * mesh->size[1]; row++) {
        const size_t i = row / mesh->size[1], j = row % mesh->size[1];
        const Vec3 *dual = mesh->lattice.dual,
                   across = vec3_step(vec3_scale(wave_number(mesh, 0, i), dual[0]), wave_number(mesh, 1, j),
                                      dual[1]);
        for (size_t l = 0; 2 * l <= mesh->size[2]; l++) {
            const Vec3 k = vec3_scale(2 * M_PI, vec3_step(across, (double)l, dual[2]));
            const double square = vec3_dot(k, k);
            double complex wave[6] = {0};
            if (square > 0 && square < most) {
                for (size_t c = 0; c < 3; c++) wave[c] = ((double complex *)(fields[c] + row * mesh->row))[l];
                answer_wave(split->quantity, (double[]){k.x, k.y, k.z}, square,
                            8 * M_PI / mesh->lattice.volume * split_filter(split, sqrt(square)) * unblur[i] *
                                unblur[longest + j] * unblur[2 * longest + l],
                            wave);
            }
            for (size_t c = 0; c < count; c++) ((double complex *)(fields[c] + row * mesh->row))[l] = wave[c];
        }
    }
}

/* Each first brings what overhangs a row back to its start, or afterwards repeats that start there. */
static void transform(const Mesh *mesh, bool forward, size_t count, double *const *fields) {
    const size_t length = mesh->size[2];
#pragma omp parallel for
    for (size_t c = 0; c < count; c++) {
        if (!forward) fftw_execute_dft_c2r(mesh->back, (fftw_complex *)fields[c], fields[c]);
        for (double *row = fields[c]; row < fields[c] + field_size(mesh); row += mesh->row) {
            for (size_t l = mesh->row; forward && l-- > length;) row[l - length] += row[l];
            for (size_t l = length; !forward && l < mesh->row; l++) row[l] = row[l - length];
        }
        if (forward) fftw_execute_dft_r2c(mesh->forward, fields[c], (fftw_complex *)fields[c]);
    }
}

/* A thread spreads on its own planes, in the order of the sources, so their number changes no sum. */
void mesh_add(const Mesh *mesh, const Split *split, const Points *sources, const Points *targets,
              double *result) {
    const size_t count = fields_of(split->quantity), slabs = (size_t)omp_get_max_threads(),
                 stride = targets->stride;
    double *fields[6] = {0};
    for (size_t c = 0; c < count; c++)
        fields[c] = c < 3 ? NEW(double, field_size(mesh)) : SCRATCH(double, field_size(mesh));
#pragma omp parallel for
    for (size_t slab = 0; slab < slabs; slab++) ISA_CHOOSE(mesh_spread)
    (mesh, sources, mesh->size[0] * slab / slabs, mesh->size[0] * (slab + 1) / slabs, fields);
    transform(mesh, true, 3, fields);
    answer_waves(mesh, split, fields);
    transform(mesh, false, count, fields);
    MeshRead *read = ISA_CHOOSE(mesh_read);
#pragma omp parallel for
    for (size_t i = 0; i < targets->count; i++) {
        double values[6];
        read(mesh, vec3_at(targets->position, stride, i), count, fields, values);
        for (size_t k = 0; k < (split->quantity == LAYER_PRESSURE ? 1 : 3); k++) {
            const size_t a = (k + 1) % 3, b = (k + 2) % 3;
            const double *normal = targets->vector;
            result[k * stride + i] += split->quantity != LAYER_FLUX
                                          ? values[k]
                                          : values[k] * normal[k * stride + i] +
                                                values[3 + b] * normal[a * stride + i] +
                                                values[3 + a] * normal[b * stride + i];
        }
    }
    for (size_t c = 0; c < count; c++) free(fields[c]);
}
