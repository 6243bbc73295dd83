#include "model/implicit.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "base/vec3.h"
#include "model/pace.h"
#include "model/sources.h"
#include "model/tangential.h"
#include "stokes/gmres.h"
#include "surface/calculus.h"

/* The quadrature answers the top degree more strongly than the true integral would. With this factor the
 * Newton iteration on a sphere contracts by 0.2 at any viscosity ratio, and without it by 0.5.
 * test_implicit.c holds that. */
static const double TOP_DEGREE_GAIN = 1.35;
/* velocity[3][modes] that the jump load[nodes] times n would drive if the drop were a sphere: degree n of the
 * jump per solid angle, times -1 / ((1 + lambda) (2n + 1) R) . It has no net force, and so no degree 0.
 * The stiffest waves on a long drop run round it, and share their force along its length, so R is the
 * geometric mean of its radius and that length. */
static void local_flow(const Surface *surface, const Fluid *fluid, const double *load, double *velocity) {
    const Sphere *sphere = surface->sphere;
    const size_t nodes = sphere->nodes;
    const double mean = surface_integral(surface, load) / surface->area;
    double *jump = SCRATCH(double, 3 * nodes);
    for (size_t i = 0; i < nodes; i++)
        vec3_put(jump, nodes, i, vec3_scale(load[i] - mean, vec3_at(surface->normal, nodes, i)));
    layer_expand(surface, jump, velocity);
    free(jump);
    const double radius = sqrt(surface_radius(surface) * surface->top_stretch);
    for (int n = 0; n <= sphere->degree; n++) {
        double mobility = n > 0 ? -1 / ((1 + fluid->viscosity_ratio) * (2 * n + 1) * radius) : 0;
        if (n == sphere->degree) mobility *= TOP_DEGREE_GAIN;
        for (size_t k = 0; k < 3; k++)
            dense_scale(2 * (size_t)n + 1, mobility, velocity + k * sphere->modes + mode_index(n, -n));
    }
}

/* change[nodes] of the curvature over Ca, when the surface moves by shift[3][modes]. It is minus C* of that
 * shift. Also sets the shift's gradient[3][3][nodes]. */
static void capillary_change(const Surface *surface, const Fluid *fluid, const double *shift,
                             double *gradient, double *change) {
    const size_t nodes = surface->sphere->nodes;
    double *laplacian = SCRATCH(double, 3 * nodes);
    surface_differentiate(surface, 3, shift, gradient, laplacian);
    memset(change, 0, nodes * sizeof *change);
    add_capillary_source(surface, -1 / fluid->capillary, gradient, laplacian, change);
    free(laplacian);
}

/* A filter that is chosen from the data is not linear, and is gentle enough to leave out. */
static Filter linear_filter(const Problem *problem) {
    Filter filter = problem->filter;
    filter.cross_validate = false;
    return filter;
}

/* Both set one drop's part of J x. */
typedef void DropJacobian(const Model *model, size_t drop, const double *x, double *product);

static void state_jacobian(const Model *model, size_t drop, const double *x, double *product) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Fluid *fluid = &model->problem->fluids[drop];
    const size_t nodes = surface->sphere->nodes, start = layout_at(&model->state, FIELD_POSITION, drop);
    double *load = SCRATCH(double, 16 * nodes), *velocity = load + nodes, *motion = load + 4 * nodes,
           *gradient = load + 7 * nodes;
    capillary_change(surface, fluid, x + start, gradient, load);
    local_flow(surface, fluid, load, product + start);
    sphere_synthesize(surface->sphere, 3, product + start, velocity);
    /* The slip carries the shift along the surface. */
    for (size_t i = 0; i < nodes; i++) {
        const Vec3 slip = vec3_at(model->slip + 3 * nodes * drop, nodes, i),
                   normal = vec3_at(surface->normal, nodes, i);
        double carried = 0;
        for (size_t k = 0; k < 3; k++)
            carried +=
                surface->normal[k * nodes + i] * vec3_dot(slip, vec3_at(gradient + 3 * k * nodes, nodes, i));
        vec3_put(velocity, nodes, i, vec3_step(vec3_at(velocity, nodes, i), -carried, normal));
    }
    grid_velocity_change(model->problem->tangential, surface, velocity, model->pull[drop], x + start, motion);
    const Filter filter = linear_filter(model->problem);
    filter_analyze(&filter, surface->sphere, 3, motion, product + start);
    free(load);
}

/* The rate is -C* / Ca of the flow that the jump -X* n drives, less the slip times the gradient of X*. */
static void adjoint_jacobian(const Model *model, size_t drop, const double *x, double *product) {
    const Surface *surface = &model->solver.surfaces[drop];
    const Fluid *fluid = &model->problem->fluids[drop];
    const size_t nodes = surface->sphere->nodes,
                 start = layout_at(&model->adjoint, FIELD_POSITION_ADJOINT, drop);
    double *values = SCRATCH(double, 10 * nodes + 3 * surface->sphere->modes), *gradient = values + nodes,
           *velocity = values + 10 * nodes;
    sphere_synthesize(surface->sphere, 1, x + start, values);
    dense_scale(nodes, -1, values);
    local_flow(surface, fluid, values, velocity);
    capillary_change(surface, fluid, velocity, gradient, values);
    surface_differentiate(surface, 1, x + start, gradient, NULL);
    for (size_t i = 0; i < nodes; i++)
        values[i] -= vec3_dot(vec3_at(model->slip + 3 * nodes * drop, nodes, i), vec3_at(gradient, nodes, i));
    const Filter filter = linear_filter(model->problem);
    filter_analyze(&filter, surface->sphere, 1, values, product + start);
    free(values);
}

double implicit_stiffness(const Model *model) {
    double stiffness = 0;
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        stiffness = fmax(stiffness, fmax(pace_stiffness(model->problem, drop, surface),
                                         model->pull[drop] * pow(surface->sphere->degree, 2)));
    }
    return stiffness;
}

typedef struct {
    const Model *model;
    DropJacobian *jacobian;
    size_t size; /* of the leading fields, which are the stiff ones */
    double gamma;
} Equation;

static void apply(void *context, const double *x, double *product) {
    const Equation *equation = context;
    const size_t drops = equation->model->problem->drops;
#pragma omp parallel for if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++) equation->jacobian(equation->model, drop, x, product);
    for (size_t i = 0; i < equation->size; i++) product[i] = x[i] - equation->gamma * product[i];
}

/* The spectrum is 1 and a cluster that is about as wide as the degree, whatever gamma, so GMRES needs no
 * preconditioner. J is itself a fifth off, which leaves no use for more than a digit of the smallest solution
 * that x could have. Nor does a failure matter: the stepper judges its iteration by the result. */
static void solve(Equation *equation, double *x) {
    const double wanted = 0.1;
    const double largest = fabs(equation->gamma) * implicit_stiffness(equation->model);
    if (largest < wanted) return;
    double *rhs = DUPLICATE(double, x, equation->size);
    memset(x, 0, equation->size * sizeof *x);
    const double goal = fmax(wanted / (1 + largest), 1e-12) * dense_norm(equation->size, rhs);
    gmres_solve(&(Operator){equation->size, apply, equation}, rhs, goal, x, &(size_t){0});
    free(rhs);
}

void implicit_solve(const Model *model, double gamma, double *x) {
    solve(&(Equation){model, state_jacobian, model->state.start[FIELD_COST], gamma}, x);
}

void implicit_solve_adjoint(const Model *model, double gamma, double *x) {
    solve(&(Equation){model, adjoint_jacobian, model->adjoint.size, gamma}, x);
}
