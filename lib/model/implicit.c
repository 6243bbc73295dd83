#include "model/implicit.h"

#include <stdlib.h>
#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/scales.h"
#include "model/stiff_part.h"
#include "stokes/gmres.h"

/* Without diffusion, which the preconditioner takes care of, or with it. */
static double stiffness_of(const Model *model, bool with_diffusion) {
    double stiffness = 0;
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        const Surface *surface = &model->solver.surfaces[drop];
        const double own = (with_diffusion ? drop_stiffness : elastic_stiffness)(
            &model->problem->fluids[drop], surface, model_tension(model, drop));
        stiffness = fmax(stiffness, fmax(own, model->pull[drop] * pow(surface->sphere->degree, 2)));
    }
    return stiffness;
}

double implicit_stiffness(const Model *model) {
    return stiffness_of(model, true);
}

/* GMRES sees the surfactant's part over the drop's radius, which gives it the dimension of the rest. */
typedef struct {
    const Model *model;
    const StiffPart *part;
    const Layout *layout;
    FieldName surfactant;
    size_t size; /* of the leading fields, which are the stiff ones */
    double gamma;
} Equation;

static void scale_surfactant(const Equation *equation, double power, double *x) {
    for (size_t drop = 0; equation->layout->has[equation->surfactant] && drop < equation->layout->drops;
         drop++)
        dense_scale(mode_count(equation->layout->degree),
                    pow(surface_radius(&equation->model->solver.surfaces[drop]), power),
                    x + layout_at(equation->layout, equation->surfactant, drop));
}

static void precondition(const Equation *equation, double *x) {
    const Problem *problem = equation->model->problem;
    for (size_t drop = 0; problem->has_surfactant && drop < problem->drops; drop++)
        if (problem->fluids[drop].surfactant.diffusivity > 0)
            equation->part->diffuse(equation->model, drop, equation->gamma, x);
    scale_surfactant(equation, -1, x);
}

static void apply(void *context, const double *scaled, double *product) {
    const Equation *equation = context;
    const size_t drops = equation->model->problem->drops;
    double *x = DUPLICATE(double, scaled, equation->size);
    scale_surfactant(equation, 1, x);
#pragma omp parallel for if (drops > 1)
    for (size_t drop = 0; drop < drops; drop++) equation->part->jacobian(equation->model, drop, x, product);
    for (size_t i = 0; i < equation->size; i++) product[i] = x[i] - equation->gamma * product[i];
    precondition(equation, product);
    free(x);
}

/* Diffusion aside, the spectrum is 1 and a cluster that is about as wide as the degree, whatever gamma. J is
 * itself a fifth off, which leaves no use for more than a digit of the smallest solution that x could have.
 * Nor does a failure matter: the stepper judges its iteration by the result. */
static void solve(Equation *equation, double *x) {
    const double wanted = 0.1, gamma = fabs(equation->gamma);
    if (gamma * stiffness_of(equation->model, true) < wanted) return;
    double *rhs = DUPLICATE(double, x, equation->size);
    precondition(equation, rhs);
    memset(x, 0, equation->size * sizeof *x);
    const double goal = fmax(wanted / (1 + gamma * stiffness_of(equation->model, false)), 1e-12) *
                        dense_norm(equation->size, rhs);
    gmres_solve(&(Operator){equation->size, apply, equation}, rhs, goal, x, &(size_t){0});
    scale_surfactant(equation, 1, x);
    free(rhs);
}

void implicit_solve(const Model *model, double gamma, double *x) {
    solve(&(Equation){model, &STIFF_STATE, &model->state, FIELD_SURFACTANT, model->state.start[FIELD_COST],
                      gamma},
          x);
}

void implicit_solve_adjoint(const Model *model, double gamma, double *x) {
    solve(&(Equation){model, &STIFF_ADJOINT, &model->adjoint, FIELD_SURFACTANT_ADJOINT, model->adjoint.size,
                      gamma},
          x);
}
