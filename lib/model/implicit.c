#include "model/implicit.h"

#include <string.h>

#include "base/dense.h"
#include "base/memory.h"
#include "model/stiff_part.h"
#include "physics/transport.h"
#include "stokes/gmres.h"

/* Without the fields' own damping, which the preconditioner takes care of, or with it. */
static double stiffness_of(const Model *model, bool with_damping) {
    double stiffness = 0;
    for (size_t drop = 0; drop < model->problem->drops; drop++) {
        const DropReport *report = &model->reports[drop];
        stiffness = fmax(stiffness, fmax(with_damping ? report->stiffness : report->elastic_stiffness,
                                         model->relaxation[drop] * pow(model->solver.sphere->degree, 2)));
    }
    return stiffness;
}

double implicit_stiffness(const Model *model) {
    return stiffness_of(model, true);
}

typedef struct {
    const Model *model;
    const StiffPart *part;
    const Layout *layout;
    FieldName amounts;
    int unit_power; /* of a field's size in its part of the vector: 1 for an amount, and -1 for its adjoint */
    double gamma;
} Equation;

/* GMRES sees the fields' parts in the dimension of the rest. This brings a drop's part there, or back. */
static void rescale(const Equation *equation, size_t index, int power, double *x) {
    const Drop *drop = &equation->model->drops[index];
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        if (site->effect->field)
            dense_scale(
                mode_count(equation->layout->degree),
                pow(surface_radius(drop->surface) * pow(field_size(site), equation->unit_power), power),
                x + layout_at(equation->layout, equation->amounts, site->row));
}

static void precondition(const Equation *equation, double *x) {
    const Model *model = equation->model;
    for (size_t index = model->own.first; index < model->own.end; index++) {
        const Drop *drop = &model->drops[index];
        for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
            if (field_damping(site, surface_radius(drop->surface), 1) > 0)
                equation->part->damp(model, index, site, fabs(equation->gamma), x);
        rescale(equation, index, -1, x);
    }
    layout_share(equation->layout, x);
}

static void apply(void *context, const double *scaled, double *product) {
    const Equation *equation = context;
    const DropRange own = equation->model->own;
    const size_t size = equation->layout->harmonics;
    SCOPED double *x = DUPLICATE(double, scaled, size);
    memset(product, 0, size * sizeof *product);
#pragma omp parallel for if (own.end - own.first > 1)
    for (size_t drop = own.first; drop < own.end; drop++) {
        rescale(equation, drop, 1, x);
        equation->part->jacobian(equation->model, drop, x, product);
    }
    for (size_t i = 0; i < size; i++) product[i] = x[i] - equation->gamma * product[i];
    precondition(equation, product);
}

/* Damping aside, the spectrum is 1 and a cluster that is about as wide as the degree, whatever gamma. A is
 * itself a fifth off, which leaves no use for more than a digit of the smallest solution that x could have.
 * Nor does a failure matter: the stepper judges its iteration by the result. */
static void solve(Equation *equation, double *x) {
    const Model *model = equation->model;
    const size_t size = equation->layout->harmonics;
    const double wanted = 0.1, gamma = fabs(equation->gamma);
    if (gamma * stiffness_of(model, true) < wanted) return;
    SCOPED double *rhs = DUPLICATE(double, x, size);
    precondition(equation, rhs);
    memset(x, 0, size * sizeof *x);
    const double goal =
        fmax(wanted / (1 + gamma * stiffness_of(model, false)), 1e-12) * dense_norm(size, rhs);
    gmres_solve(&(Operator){size, apply, equation}, rhs, goal, x, &(size_t){0});
    for (size_t drop = model->own.first; drop < model->own.end; drop++) rescale(equation, drop, 1, x);
    layout_share(equation->layout, x);
}

void implicit_solve(const Model *model, double gamma, double *x) {
    solve(&(Equation){model, &STIFF_STATE, &model->state, FIELD_AMOUNTS, 1, gamma}, x);
}

void implicit_solve_adjoint(const Model *model, double gamma, double *x) {
    solve(&(Equation){model, &STIFF_ADJOINT, &model->adjoint, FIELD_AMOUNTS_ADJOINT, -1, gamma}, x);
}
