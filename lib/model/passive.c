/* The functional of Fikl and Bodony, after Zinchenko and Davis, J. Fluid Mech. 725, 611 (2013). */
#include "model/passive.h"

#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "model/affine_fit.h"
#include "surface/calculus.h"
#include "surface/tangents.h"

/* The nodes slide along the gradients and curls of the harmonics of degrees 1 to SLIDE_DEGREE. A row of
 * the least squares problem holds one rate for each slide, and then that of the motion without sliding. */
enum { SLIDE_DEGREE = 3, SLIDES = 2 * SLIDE_DEGREE * (SLIDE_DEGREE + 2), COLUMNS = SLIDES + 1 };

/* The weight of the squared speed of sliding on the unit sphere. Without it the minimum is not unique on
 * a sphere, where r = h and the edges drop out of F, and w would jump there. */
static const double SLIDE_PENALTY = 1;

void passive_spacing(const Surface *surface, double *spacing) {
    const Sphere *sphere = surface->sphere;
    /* A twentieth of a sphere's value keeps the length finite where the surface is flat. */
    const double flat = 0.1 * 4 * M_PI / surface->area;
    double total = 0;
    for (size_t node = 0; node < sphere->nodes; node++) {
        double shape[9], squares = flat;
        surface_shape_operator(surface, node, shape);
        for (size_t k = 0; k < 9; k++) squares += shape[k] * shape[k];
        spacing[node] = 1 / sqrt(sqrt(squares));
        total += spacing[node] * sphere->solid_angle[node / sphere->longitudes];
    }
    dense_scale(sphere->nodes, surface->area / total, spacing);
}

static Vec3 chord(const Surface *surface, size_t from, size_t to) {
    const size_t nodes = surface->sphere->nodes;
    return vec3_sub(vec3_at(surface->points, nodes, to), vec3_at(surface->points, nodes, from));
}

/* `angle` is the edge's length on the unit sphere, and `root` the square root of its weight. */
static PassiveTerm edge_term(const Surface *surface, const double *spacing, size_t from, size_t to,
                             double angle, double root) {
    const Vec3 edge = chord(surface, from, to);
    const double length2 = vec3_dot(edge, edge);
    const double ratio = 2 * length2 / (angle * angle * (spacing[from] + spacing[to]));
    const double factor = 2 * root * (ratio - 1 / ratio) / length2;
    return (PassiveTerm){2, {from, to}, {vec3_scale(-factor, edge), vec3_scale(factor, edge)}};
}

/* The corners run round the cell. Its area is half the cross product of its diagonals. */
static PassiveTerm cell_term(const Surface *surface, const size_t corner[4], double root) {
    const Vec3 across =
        vec3_cross(chord(surface, corner[0], corner[2]), chord(surface, corner[1], corner[3]));
    const Vec3 reciprocal = vec3_scale(root / vec3_dot(across, across), across);
    Vec3 edges[4];
    double squares = 0;
    for (size_t k = 0; k < 4; k++) {
        edges[k] = chord(surface, corner[k], corner[(k + 1) % 4]);
        squares += vec3_dot(edges[k], edges[k]);
    }
    PassiveTerm term = {.count = 4};
    for (size_t k = 0; k < 4; k++) {
        const Vec3 in = edges[(k + 3) % 4], out = edges[k];
        term.node[k] = corner[k];
        term.gradient[k] =
            vec3_step(vec3_cross(vec3_add(in, out), reciprocal), 2 * root / squares, vec3_sub(out, in));
    }
    return term;
}

size_t passive_terms(const Surface *surface, const double *spacing, size_t ring, PassiveTerm *terms) {
    const Sphere *sphere = surface->sphere;
    const size_t longitudes = sphere->longitudes, first = ring * longitudes;
    const double parallel = 2 * sphere->sin_theta[ring] * sin(M_PI / (double)longitudes);
    for (size_t j = 0; j < longitudes; j++)
        terms[j] = edge_term(surface, spacing, first + j, first + (j + 1) % longitudes, parallel,
                             sqrt(sphere->solid_angle[ring]));
    if (ring + 1 == sphere->rings) return longitudes;
    const double meridian = 2 * sin((sphere->theta[ring + 1] - sphere->theta[ring]) / 2);
    const double root = sqrt((sphere->solid_angle[ring] + sphere->solid_angle[ring + 1]) / 2);
    for (size_t j = 0; j < longitudes; j++) {
        const size_t west = first + j, east = first + (j + 1) % longitudes;
        const size_t corner[4] = {west, west + longitudes, east + longitudes, east};
        terms[longitudes + j] = edge_term(surface, spacing, corner[0], corner[1], meridian, root);
        terms[2 * longitudes + j] = cell_term(surface, corner, sqrt(PASSIVE_BETA) * root);
    }
    return TERMS_PER_NODE * longitudes;
}

static double term_rate(const PassiveTerm *term, size_t nodes, const double *motion) {
    double rate = 0;
    for (size_t k = 0; k < term->count; k++)
        rate += vec3_dot(term->gradient[k], vec3_at(motion, nodes, term->node[k]));
    return rate;
}

/* Slide s moves the node with the velocity south[s] tangent[0] + east[s] tangent[1]. */
typedef struct {
    double south[SLIDES], east[SLIDES];
    Vec3 tangent[2];
} Slides;

/* A new array [nodes]. The slides are orthonormal on the unit sphere, and the surface's own map carries
 * them over, so that they add at most SLIDE_DEGREE + 1 to the degree of x. */
static Slides *slides_create(const Surface *surface) {
    enum { FUNCTIONS = (SLIDE_DEGREE + 1) * (SLIDE_DEGREE + 2) / 2 };
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes, longitudes = sphere->longitudes;
    Recurrence *recurrence = legendre_recurrence(SLIDE_DEGREE);
    Slides *slides = SCRATCH(Slides, nodes);
    double(*waves)[2 * SLIDE_DEGREE + 1] = memory_scratch(longitudes, sizeof *waves);
    for (size_t j = 0; j < longitudes; j++)
        for (int m = -SLIDE_DEGREE; m <= SLIDE_DEGREE; m++)
            waves[j][SLIDE_DEGREE + m] =
                m < 0 ? sin(-m * sphere_phi(sphere, j)) : cos(m * sphere_phi(sphere, j));
    for (size_t ring = 0; ring < sphere->rings; ring++) {
        Slides *row = slides + ring * longitudes;
        double values[FUNCTIONS], slopes[FUNCTIONS];
        legendre_values(SLIDE_DEGREE, recurrence, sphere->theta[ring], values);
        legendre_derivative(SLIDE_DEGREE, values, slopes);
        for (int n = 1; n <= SLIDE_DEGREE; n++)
            for (int m = -n; m <= n; m++) {
                const size_t s = 2 * (mode_index(n, m) - 1), index = legendre_index(SLIDE_DEGREE, n, abs(m));
                /* A grid of low degree cannot hold the faster slides. */
                const double scale = n < sphere->degree ? 1 / sqrt(n * (n + 1)) : 0;
                const double south = scale * slopes[index];
                const double east = -m * scale * values[index] / sphere->sin_theta[ring];
                for (size_t j = 0; j < longitudes; j++) {
                    row[j].south[s] = row[j].east[s + 1] = south * waves[j][SLIDE_DEGREE + m];
                    row[j].east[s] = east * waves[j][SLIDE_DEGREE - m];
                    row[j].south[s + 1] = -row[j].east[s];
                }
            }
        for (size_t j = 0; j < longitudes; j++) node_tangents(surface, ring * longitudes + j, row[j].tangent);
    }
    FREE(waves, recurrence);
    return slides;
}

static void term_row(const PassiveTerm *term, const Slides *slides, double *restrict row) {
    for (size_t s = 0; s < SLIDES; s++) row[s] = 0;
    for (size_t k = 0; k < term->count; k++) {
        const Slides *at = &slides[term->node[k]];
        const double south = vec3_dot(term->gradient[k], at->tangent[0]);
        const double east = vec3_dot(term->gradient[k], at->tangent[1]);
        for (size_t s = 0; s < SLIDES; s++) row[s] += south * at->south[s] + east * at->east[s];
    }
}

/* The amplitudes of the slides that minimise F and the penalty, when they are added to `motion`. */
static void best_slides(const Surface *surface, const Slides *slides, const double *motion,
                        double amplitudes[SLIDES]) {
    const Sphere *sphere = surface->sphere;
    const size_t most = TERMS_PER_NODE * sphere->longitudes;
    SCOPED double *spacing = SCRATCH(double, sphere->nodes), *rows = SCRATCH_ROWS(double, most, COLUMNS),
                  *columns = SCRATCH_ROWS(double, COLUMNS, most);
    double products[COLUMNS][COLUMNS] = {0}, part[COLUMNS][COLUMNS], matrix[SLIDES][SLIDES];
    SCOPED PassiveTerm *terms = SCRATCH(PassiveTerm, most);
    passive_spacing(surface, spacing);
    for (size_t ring = 0; ring < sphere->rings; ring++) {
        const size_t count = passive_terms(surface, spacing, ring, terms);
        for (size_t i = 0; i < count; i++) {
            term_row(&terms[i], slides, rows + i * COLUMNS);
            rows[i * COLUMNS + SLIDES] = term_rate(&terms[i], sphere->nodes, motion);
            for (size_t s = 0; s < COLUMNS; s++) columns[s * count + i] = rows[i * COLUMNS + s];
        }
        dense_multiply(COLUMNS, count, COLUMNS, columns, rows, part[0]);
        dense_add(sizeof part / sizeof(double), 1, part[0], products[0]);
    }
    for (size_t s = 0; s < SLIDES; s++) {
        for (size_t t = 0; t < SLIDES; t++) matrix[s][t] = products[s][t] + (s == t) * SLIDE_PENALTY;
        amplitudes[s] = -products[SLIDES][s];
    }
    if (!dense_solve_definite(SLIDES, matrix[0], 1, amplitudes)) dense_scale(SLIDES, NAN, amplitudes);
}

/* Half the drop's mean vorticity, which in a rigid motion is its angular velocity. */
static Vec3 mean_spin(const Surface *surface, const double *velocity) {
    const size_t nodes = surface->sphere->nodes;
    Vec3 spin = {0};
    for (size_t node = 0; node < nodes; node++)
        spin = vec3_step(spin, surface->weight[node] / (2 * surface->volume),
                         vec3_cross(vec3_at(surface->normal, nodes, node), vec3_at(velocity, nodes, node)));
    return spin;
}

void passive_velocity(const Surface *surface, const double *velocity, double *motion) {
    const size_t nodes = surface->sphere->nodes;
    affine_motion(surface, velocity, mean_spin(surface, velocity), motion);
    Slides *slides = slides_create(surface);
    double amplitudes[SLIDES];
    best_slides(surface, slides, motion, amplitudes);
    for (size_t node = 0; node < nodes; node++) {
        const Slides *at = &slides[node];
        const Vec3 south = vec3_scale(dense_dot(SLIDES, amplitudes, at->south), at->tangent[0]);
        const Vec3 slide = vec3_step(south, dense_dot(SLIDES, amplitudes, at->east), at->tangent[1]);
        vec3_put(motion, nodes, node, vec3_add(vec3_at(motion, nodes, node), slide));
    }
    free(slides);
}
