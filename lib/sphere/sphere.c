/* Transforms on a Gauss grid, as described by Schaeffer, Geochem. Geophys. Geosyst. 14, 751 (2013). */
#include "sphere/sphere.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "sphere/latitude.h"
#include "sphere/longitude.h"

enum { DERIVATIVES = 3 };

struct SphereTables {
    LatitudeTable legendre[DERIVATIVES]; /* P and its derivatives in theta */
    Fourier *fourier;
};

static void fill_legendre(const Sphere *sphere, size_t derivatives) {
    const size_t count = legendre_count(sphere->degree);
    const size_t stride = (sphere->rings + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
    LatitudeTable *tables = sphere->tables->legendre;
    for (size_t d = 0; d < derivatives; d++)
        tables[d] = (LatitudeTable){sphere->degree, sphere->rings, stride,
                                    fourier_width(sphere->tables->fourier), NEW_ROWS(double, stride, count)};
    double *column = NEW_ROWS(double, derivatives, count);
    for (size_t ring = 0; ring < sphere->rings; ring++) {
        legendre_values(sphere->degree, sphere->recurrence, sphere->theta[ring], column);
        for (size_t d = 0; d < derivatives; d++) {
            if (d > 0) legendre_derivative(sphere->degree, column + (d - 1) * count, column + d * count);
            for (size_t i = 0; i < count; i++) tables[d].values[i * stride + ring] = column[d * count + i];
        }
    }
    free(column);
}

static Sphere *create(int degree, int grid_degree, size_t derivatives) {
    const size_t rings = (size_t)grid_degree + 1;
    Sphere *sphere = NEW(Sphere, 1);
    *sphere = (Sphere){.degree = degree,
                       .modes = mode_count(degree),
                       .rings = rings,
                       .longitudes = 2 * rings,
                       .nodes = 2 * rings * rings,
                       .theta = NEW(double, rings),
                       .sin_theta = NEW(double, rings),
                       .cos_theta = NEW(double, rings),
                       .solid_angle = NEW(double, rings),
                       .recurrence = legendre_recurrence(degree),
                       .tables = NEW(SphereTables, 1)};
    gauss_legendre(rings, sphere->cos_theta, sphere->solid_angle);
    for (size_t ring = 0; ring < rings; ring++) {
        sphere->theta[ring] = acos(sphere->cos_theta[ring]);
        sphere->sin_theta[ring] = sin(sphere->theta[ring]);
        sphere->solid_angle[ring] *= M_PI / (double)rings;
    }
    sphere->tables->fourier = fourier_create(rings, sphere->longitudes, degree);
    fill_legendre(sphere, derivatives);
    return sphere;
}

Sphere *sphere_create(int degree) {
    return create(degree, degree, DERIVATIVES);
}

Sphere *sphere_create_fine(int degree, int grid_degree) {
    return create(degree, grid_degree, 1);
}

void sphere_destroy(Sphere *sphere) {
    if (!sphere) return;
    for (size_t d = 0; d < DERIVATIVES; d++) free(sphere->tables->legendre[d].values);
    fourier_destroy(sphere->tables->fourier);
    FREE(sphere->tables, sphere->recurrence, sphere->solid_angle, sphere->cos_theta, sphere->sin_theta,
         sphere->theta, sphere);
}

double sphere_phi(const Sphere *sphere, size_t longitude) {
    return 2 * M_PI * (double)longitude / (double)sphere->longitudes;
}

void sphere_analyze(const Sphere *sphere, size_t fields, const double *values, double *modes) {
    double *spectrum = SCRATCH(double, sphere->nodes);
    for (size_t field = 0; field < fields; field++) {
        fourier_analyze(sphere->tables->fourier, values + field * sphere->nodes, spectrum);
        ISA_CHOOSE(latitude_analyze)
        (sphere->tables->legendre, sphere->solid_angle, spectrum, modes + field * sphere->modes);
    }
    free(spectrum);
}

void sphere_synthesize(const Sphere *sphere, size_t fields, const double *modes, double *values) {
    double *spectrum = SCRATCH(double, sphere->nodes);
    for (size_t field = 0; field < fields; field++) {
        ISA_CHOOSE(latitude_synthesize)(sphere->tables->legendre, modes + field * sphere->modes, spectrum);
        fourier_synthesize(sphere->tables->fourier, spectrum, values + field * sphere->nodes);
    }
    free(spectrum);
}

/* sin(theta) dP(n, m)/dtheta = n cos(theta) P(n, m) - sqrt((n^2 - m^2) (2n + 1)/(2n - 1)) P(n - 1, m) */
void sphere_divergence(const Sphere *sphere, double *parts, double *modes) {
    const size_t nodes = sphere->nodes, count = sphere->modes;
    double *south = SCRATCH(double, 3 * count), *east = south + count, *with_cosine = east + count;
    for (size_t i = 0; i < 2 * nodes; i++) parts[i] /= sphere->sin_theta[i % nodes / sphere->longitudes];
    sphere_analyze(sphere, 2, parts, south);
    for (size_t i = 0; i < nodes; i++) parts[i] *= sphere->cos_theta[i / sphere->longitudes];
    sphere_analyze(sphere, 1, parts, with_cosine);
    for (int n = 0; n <= sphere->degree; n++)
        for (int m = -n; m <= n; m++) {
            const double below =
                abs(m) < n ? sqrt((n * n - m * m) * (2 * n + 1.0) / (2 * n - 1)) * south[mode_index(n - 1, m)]
                           : 0;
            modes[mode_index(n, m)] = below - n * with_cosine[mode_index(n, m)] + m * east[mode_index(n, -m)];
        }
    free(south);
}

void sphere_resample(const Sphere *from, size_t fields, const double *values, const Sphere *sphere,
                     double *to) {
    if (from->nodes == sphere->nodes) {
        memcpy(to, values, fields * sphere->nodes * sizeof *to);
        return;
    }
    double *modes = SCRATCH_ROWS(double, fields, from->modes + sphere->modes),
           *resized = modes + fields * from->modes;
    sphere_analyze(from, fields, values, modes);
    modes_copy(fields, from->degree, modes, sphere->degree, resized);
    sphere_synthesize(sphere, fields, resized, to);
    free(modes);
}

void sphere_jet(const Sphere *sphere, const double *modes, size_t parts, double *jet) {
    static const size_t part_of[DERIVATIVES][DERIVATIVES] = {
        {JET_VALUE, JET_PHI, JET_PHI_PHI}, {JET_THETA, JET_THETA_PHI}, {JET_THETA_THETA}};
    const SphereTables *tables = sphere->tables;
    double *spectrum = SCRATCH(double, sphere->nodes);
    for (size_t in_theta = 0; in_theta < DERIVATIVES && part_of[in_theta][0] < parts; in_theta++) {
        ISA_CHOOSE(latitude_synthesize)(&tables->legendre[in_theta], modes, spectrum);
        for (size_t in_phi = 0; in_theta + in_phi < DERIVATIVES; in_phi++) {
            const size_t part = part_of[in_theta][in_phi];
            if (part >= parts) break;
            if (in_phi > 0) fourier_differentiate(tables->fourier, spectrum);
            fourier_synthesize(tables->fourier, spectrum, jet + part * sphere->nodes);
        }
    }
    free(spectrum);
}

Vec3 sphere_point(const Sphere *sphere, size_t node) {
    const size_t ring = node / sphere->longitudes;
    const double phi = sphere_phi(sphere, node % sphere->longitudes);
    return (Vec3){sphere->sin_theta[ring] * cos(phi), sphere->sin_theta[ring] * sin(phi),
                  sphere->cos_theta[ring]};
}
