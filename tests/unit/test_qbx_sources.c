/* The sources S* and C* of the adjoint equation are computed from surface derivatives. Here they meet each
 * form in the paper, evaluated with one-sided derivatives of the flow beside the surface. */
#include "support.h"

#include "limits.h"
#include "lone_drop.h"
#include "physics/drop.h"
#include "physics/tension.h"
#include "physics/viscosity.h"
#include "stokes/solver.h"
#include "surface/calculus.h"

/* The limits are taken at every STEP-th node. */
enum { DEGREE = 14, STEP = 11, INNER = 0, OUTER = 1 };
static const double RATIO = 3;

/* A flow without a far field, driven by a normal load. */
typedef struct {
    double *density, *velocity, *gradient, *laplacian;
    Limit *limits[2];
} Motion;

typedef struct {
    Fluid fluid;
    Domain domain;
    Solver solver;
    Motion forward, adjoint;
} Fixture;

static Vec3 forward_load(Vec3 r, Vec3 n) {
    return vec3_scale(r.x * r.y + 0.5 * r.z - r.x * r.x, n);
}

static Vec3 adjoint_load(Vec3 r, Vec3 n) {
    return vec3_scale(r.y * r.y - r.x * r.z + r.x * r.y * r.z + r.x, n);
}

static Motion motion_create(const Solver *solver, SurfaceField *field) {
    const Surface *surface = solver->surfaces;
    const size_t nodes = solver->sphere->nodes;
    const Motion motion = {NEW(double, 3 * nodes),
                           NEW(double, 3 * nodes),
                           NEW(double, 9 * nodes),
                           NEW(double, 3 * nodes),
                           {NEW(Limit, nodes), NEW(Limit, nodes)}};
    double *force = lone_drop_sample(surface, field);
    size_t iterations;
    assert_ok(
        solver_solve(solver, &(Forcing){.jump = force}, NULL, motion.density, motion.velocity, &iterations));
    Layer *layer = layer_create(solver->sphere, 1, &(LayerOptions){.tolerance = 1e-14});
    layer_set(layer, surface);
    for (size_t node = 0; node < nodes; node += STEP)
        for (size_t side = INNER; side <= OUTER; side++)
            motion.limits[side][node] =
                limit_at(layer, surface, motion.density, node, side == OUTER ? 1 : -1);
    layer_destroy(layer);
    double *modes = NEW(double, 3 * solver->sphere->modes);
    sphere_analyze(solver->sphere, 3, motion.velocity, modes);
    surface_differentiate(surface, 3, modes, motion.gradient, motion.laplacian);
    free(modes);

    free(force);
    return motion;
}

static void motion_release(Motion *motion) {
    free(motion->density);
    free(motion->velocity);
    free(motion->gradient);
    free(motion->laplacian);
    free(motion->limits[INNER]);
    free(motion->limits[OUTER]);
}

static int set_up(void **state) {
    Fixture *fixture = *state = NEW(Fixture, 1);
    const LayerOptions options = {.tolerance = 1e-10};
    fixture->fluid = (Fluid){.viscosity_ratio = RATIO};
    fixture->solver = solver_create(DEGREE, 1, &fixture->fluid, &fixture->domain, &options);
    Surface *shape = lone_drop_create(DEGREE, &(Ellipsoid){{0}, {1.15, 1, 0.9}, {0.3, 0.5, -0.2}}, 0.005);
    solver_set_surfaces(&fixture->solver, shape->modes);
    lone_drop_destroy(shape);
    fixture->forward = motion_create(&fixture->solver, forward_load);
    fixture->adjoint = motion_create(&fixture->solver, adjoint_load);
    return 0;
}

static int tear_down(void **state) {
    Fixture *fixture = *state;
    motion_release(&fixture->forward);
    motion_release(&fixture->adjoint);
    solver_release(&fixture->solver);
    free(fixture);
    return 0;
}

/* The paper's jumps and means at one node. Those of the stress weigh the inner side by the ratio. */
typedef struct {
    double strain[2][9], mean_gradient[9], stress_jump[9];
    Vec3 mean_traction, slope_jump;
} Jumps;

static Jumps jumps_at(const Motion *motion, size_t node, Vec3 n) {
    Jumps jumps = {0};
    for (size_t side = INNER; side <= OUTER; side++) {
        const Limit *limit = &motion->limits[side][node];
        const double sign = side == OUTER ? 1 : -1, viscosity = side == OUTER ? 1 : RATIO;
        double gradient[9], stress[9];
        for (size_t a = 0; a < 9; a++) {
            const size_t i = a / 3, k = a % 3;
            gradient[a] = limit->gradient[i][k];
            jumps.strain[side][a] = (limit->gradient[i][k] + limit->gradient[k][i]) / 2;
            stress[a] = viscosity * (2 * jumps.strain[side][a] - (i == k) * limit->pressure);
            jumps.mean_gradient[a] += gradient[a] / 2;
            jumps.stress_jump[a] += sign * stress[a];
        }
        jumps.mean_traction = vec3_step(jumps.mean_traction, 0.5, vec3_apply(stress, n));
        jumps.slope_jump = vec3_step(jumps.slope_jump, sign, vec3_apply(gradient, n));
    }
    return jumps;
}

static double sampled_difference(size_t nodes, const double *printed, const double *source) {
    const size_t count = (nodes + STEP - 1) / STEP;
    SCOPED double *a = NEW(double, count), *b = NEW(double, count);
    for (size_t i = 0; i < count; i++) {
        a[i] = printed[STEP * i];
        b[i] = source[STEP * i];
    }
    return relative_difference(count, a, b);
}

static double contraction(const double a[9], const double b[9]) {
    double sum = 0;
    for (size_t k = 0; k < 9; k++) sum += a[k] * b[k];
    return sum;
}

/* The form in a normal and two tangents. Their terms add up to a full contraction. */
static double frame_form(const Jumps *a, const Jumps *b) {
    return contraction(b->stress_jump, a->mean_gradient) - vec3_dot(a->mean_traction, b->slope_jump);
}

static void viscous_source_matches_three_printed_forms(void **state) {
    const Fixture *fixture = *state;
    const Surface *surface = fixture->solver.surfaces;
    const Motion *forward = &fixture->forward, *adjoint = &fixture->adjoint;
    const size_t nodes = surface->sphere->nodes;
    double *source = NEW(double, nodes), *printed = NEW(double, 3 * nodes);
    double *inner = NEW(double, 6 * nodes);
    inner_from_density(RATIO, nodes, forward->density, inner);
    inner_from_density(RATIO, nodes, adjoint->density, inner + 3 * nodes);
    viscosity_effect.adjoint(&(Site){.surface = surface, .values = &fixture->fluid.viscosity_ratio},
                             &(Adjoint){{.gradient = forward->gradient, .inner = inner},
                                        {.gradient = adjoint->gradient, .inner = inner + 3 * nodes},
                                        .source = source});
    free(inner);
    for (size_t node = 0; node < nodes; node += STEP) {
        const Vec3 n = vec3_at(surface->normal, nodes, node);
        const Jumps a = jumps_at(forward, node, n), b = jumps_at(adjoint, node, n);
        const double work = contraction(a.strain[OUTER], b.strain[OUTER]) -
                            RATIO * contraction(a.strain[INNER], b.strain[INNER]);
        const double first =
            2 * work - vec3_dot(a.mean_traction, b.slope_jump) - vec3_dot(b.mean_traction, a.slope_jump);
        vec3_put(printed, nodes, node, (Vec3){first, frame_form(&a, &b), frame_form(&b, &a)});
    }
    for (size_t form = 0; form < 3; form++)
        assert_below(sampled_difference(nodes, printed + form * nodes, source), 1e-4);
    free(printed);
    free(source);
}

static double *capillary_source(const Fixture *fixture) {
    double *source = NEW(double, fixture->solver.sphere->nodes);
    Drop drop = {
        .fluid = &(Fluid){.capillary = 1}, .surface = fixture->solver.surfaces, .far_field = &(FarField){0}};
    drop_describe(&drop);
    drop_allocate(&drop);
    drop_prepare(&drop);
    tension_effect.adjoint(drop_site(&drop, &tension_effect),
                           &(Adjoint){.flow.gradient = fixture->adjoint.gradient,
                                      .laplacian = fixture->adjoint.laplacian,
                                      .source = source});
    drop_release(&drop);
    return source;
}

/* n . laplacian u - n n n : grad grad u + 2 grad u : grad n - curvature n n : grad u, from either side. */
static void capillary_source_matches_the_hypersingular_form(void **state) {
    const Fixture *fixture = *state;
    const Surface *surface = fixture->solver.surfaces;
    const size_t nodes = surface->sphere->nodes;
    double *source = capillary_source(fixture), *printed = NEW(double, 2 * nodes);
    for (size_t node = 0; node < nodes; node += STEP) {
        double n[3], bending[9];
        vec3_to(n, vec3_at(surface->normal, nodes, node));
        surface_shape_operator(surface, node, bending);
        for (size_t side = INNER; side <= OUTER; side++)
            for (size_t a = 0; a < 9; a++) {
                const Limit *limit = &fixture->adjoint.limits[side][node];
                const size_t i = a / 3, k = a % 3;
                const double *second = limit->hessian[i][k];
                printed[side * nodes + node] +=
                    n[i] * (second[k] - n[k] * vec3_dot(vec3_from(second), vec3_from(n))) +
                    limit->gradient[i][k] * (2 * bending[a] - surface->curvature[node] * n[i] * n[k]);
            }
    }
    assert_below(sampled_difference(nodes, printed + INNER * nodes, source), 1e-6);
    assert_below(sampled_difference(nodes, printed + OUTER * nodes, source), 1e-4);
    free(printed);
    free(source);
}

/* laplacian (u.n) + |grad n|^2 u.n - div(curvature u) - curvature n n : grad u, and the same with the last
 * two terms as - u . grad curvature. */
static void capillary_source_matches_the_forms_in_the_normal_velocity(void **state) {
    enum { NORMAL_PART = 3, CURVATURE, FIELDS };
    const Fixture *fixture = *state;
    const Surface *surface = fixture->solver.surfaces;
    const double *velocity = fixture->adjoint.velocity;
    const size_t nodes = surface->sphere->nodes;
    double *values = NEW_ROWS(double, FIELDS, nodes), *modes = NEW(double, FIELDS * surface->sphere->modes);
    double *gradient = NEW(double, 3 * FIELDS * nodes), *laplacian = NEW_ROWS(double, FIELDS, nodes);
    for (size_t i = 0; i < 3 * nodes; i++) values[i] = surface->curvature[i % nodes] * velocity[i];
    for (size_t i = 0; i < nodes; i++) values[CURVATURE * nodes + i] = surface->curvature[i];
    surface_normal_component(surface, velocity, values + NORMAL_PART * nodes);
    sphere_analyze(surface->sphere, FIELDS, values, modes);
    surface_differentiate(surface, FIELDS, modes, gradient, laplacian);
    double *source = capillary_source(fixture), *printed = NEW(double, 2 * nodes);
    for (size_t node = 0; node < nodes; node += STEP) {
        const Vec3 n = vec3_at(surface->normal, nodes, node);
        const Jumps jumps = jumps_at(&fixture->adjoint, node, n);
        double bending[9];
        surface_shape_operator(surface, node, bending);
        const size_t at = NORMAL_PART * nodes + node;
        const double common = laplacian[at] + contraction(bending, bending) * values[at];
        const double divergence = gradient[node] + gradient[4 * nodes + node] + gradient[8 * nodes + node];
        printed[node] =
            common - divergence - surface->curvature[node] * vec3_dot(n, vec3_apply(jumps.mean_gradient, n));
        printed[nodes + node] = common - vec3_dot(vec3_at(velocity, nodes, node),
                                                  vec3_at(gradient + 3 * CURVATURE * nodes, nodes, node));
    }
    assert_below(sampled_difference(nodes, printed, source), 1e-4);
    assert_below(sampled_difference(nodes, printed + nodes, source), 1e-4);
    free(printed);
    free(source);
    free(laplacian);
    free(gradient);
    free(modes);
    free(values);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(viscous_source_matches_three_printed_forms),
        cmocka_unit_test(capillary_source_matches_the_hypersingular_form),
        cmocka_unit_test(capillary_source_matches_the_forms_in_the_normal_velocity),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
