#include "stokes/far_field.h"

#include <math.h>
#include <stdlib.h>

#include "base/dense.h"
#include "base/memory.h"
#include "stokes/pressure.h"

void flow_set_port(Flow *flow, const Port *port) {
    const Vec3 slope = port->pressure_gradient;
    flow->port = port;
    flow->polynomial.pressure =
        polynomial_from_terms(3, (Term[]){{slope.x, {1, 0, 0}}, {slope.y, {0, 1, 0}}, {slope.z, {0, 0, 1}}});
}

void far_field_release(FarField *far_field) {
    for (size_t index = 0; index < far_field->count; index++) {
        Flow *flow = &far_field->flows[index];
        polynomial_flow_release(&flow->polynomial);
        for (size_t i = 0; i < 3; i++) free(flow->formula[i].code);
        FREE(flow->stress.code, flow->origin, flow->amplitude, flow->name);
    }
    free(far_field->flows);
    *far_field = (FarField){0};
}

size_t far_field_knots(const FarField *far_field) {
    size_t knots = 0;
    for (size_t index = 0; index < far_field->count; index++) knots += far_field->flows[index].knots;
    return knots;
}

/* The phase counted in knots. Rounding may put a last stage just past the end. */
static double knot_position(const Flow *flow, double phase) {
    return fmin(fmax((phase + flow->before) / (1 + flow->before + flow->after), 0), 1) *
           (double)(flow->knots - 1);
}

double flow_knot_phase(const Flow *flow, size_t knot) {
    const double part = knot > 0 ? (double)knot / (double)(flow->knots - 1) : 0;
    return fmin(fmax(part * (1 + flow->before + flow->after) - flow->before, 0), 1);
}

void flow_spread(const Flow *flow, double phase, double amount, double *knots) {
    const double position = knot_position(flow, phase);
    const size_t knot = (size_t)position;
    const double fraction = position - (double)knot;
    knots[knot] += (1 - fraction) * amount;
    if (knot + 1 < flow->knots) knots[knot + 1] += fraction * amount;
}

double flow_amplitude(const Flow *flow, double phase) {
    const double position = knot_position(flow, phase);
    const size_t knot = (size_t)position;
    if (knot + 1 >= flow->knots) return flow->amplitude[flow->knots - 1];
    const double fraction = position - (double)knot;
    return flow->amplitude[knot] + fraction * (flow->amplitude[knot + 1] - flow->amplitude[knot]);
}

void flow_add_velocity(const Flow *flow, double amplitude, size_t count, const double *points,
                       double *velocity) {
    if (flow->port) flow->port->add(flow->port, amplitude, count, points, velocity, NULL);
    if (!flow_is_formula(flow)) {
        for (size_t i = 0; i < 3; i++)
            polynomial_accumulate(&flow->polynomial.velocity[i], amplitude, count, points,
                                  velocity + i * count);
        return;
    }
    double *values = SCRATCH(double, count);
    for (size_t i = 0; i < 3; i++) {
        formula_series(&flow->formula[i], 0, (Vec3){0}, count, points, values);
        dense_add(count, amplitude, values, velocity + i * count);
    }
    free(values);
}

void flow_add_gradient(const Flow *flow, double amplitude, size_t count, const double *points,
                       double *gradient) {
    if (flow->port) flow->port->add(flow->port, amplitude, count, points, NULL, gradient);
    if (!flow_is_formula(flow)) {
        for (size_t k = 0; k < 9; k++)
            polynomial_accumulate(&flow->polynomial.gradient[k / 3][k % 3], amplitude, count, points,
                                  gradient + k * count);
        return;
    }
    double *values = SCRATCH(double, 4 * count);
    for (size_t i = 0; i < 3; i++) {
        formula_gradient(&flow->formula[i], count, points, values);
        dense_add(3 * count, amplitude, values + count, gradient + 3 * i * count);
    }
    free(values);
}

double flow_speed(const Flow *flow, size_t count, const double *points) {
    double *velocity = NEW(double, 3 * count);
    flow_add_velocity(flow, 1, count, points, velocity);
    const double speed = dense_norm(3 * count, velocity) / sqrt((double)count);
    free(velocity);
    return speed;
}

void far_field_add_velocity(const FarField *far_field, double phase, size_t count, const double *points,
                            double *velocity) {
    for (size_t index = 0; index < far_field->count; index++) {
        const Flow *flow = &far_field->flows[index];
        flow_add_velocity(flow, flow_amplitude(flow, phase), count, points, velocity);
    }
}

static void add_formula_pressure(const Flow *flow, double amplitude, Vec3 spare, size_t count,
                                 const double *points, double *pressure) {
    double laplacian[3] = {0};
    velocity_add_laplacian(flow->formula, 1, 1, (double[]){0, 0, 0}, laplacian, NULL);
    const Vec3 zero = dense_is_finite(3, laplacian) ? (Vec3){0} : spare;
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (size_t i = 0; i < count; i++)
        pressure[i] += amplitude * pressure_difference(flow->formula, zero, vec3_at(points, count, i));
}

void far_field_add_pressure(const FarField *far_field, double phase, Vec3 spare, size_t count,
                            const double *points, double *pressure) {
    for (size_t index = 0; index < far_field->count; index++) {
        const Flow *flow = &far_field->flows[index];
        if (flow_is_formula(flow))
            add_formula_pressure(flow, flow_amplitude(flow, phase), spare, count, points, pressure);
        else
            polynomial_accumulate(&flow->polynomial.pressure, flow_amplitude(flow, phase), count, points,
                                  pressure);
    }
}

void far_field_add_traction(const FarField *far_field, double phase, const Surface *surface,
                            double *traction) {
    const size_t nodes = surface->sphere->nodes;
    SCOPED double *gradient = NEW(double, 9 * nodes), *laplacian = NEW(double, 3 * nodes),
                  *pressure = NEW(double, nodes);
    bool formulas = false;
    for (size_t index = 0; index < far_field->count; index++) {
        const Flow *flow = &far_field->flows[index];
        const double amplitude = flow_amplitude(flow, phase);
        flow_add_gradient(flow, amplitude, nodes, surface->points, gradient);
        if (flow_is_formula(flow))
            velocity_add_laplacian(flow->formula, amplitude, nodes, surface->points, laplacian, NULL);
        else
            polynomial_accumulate(&flow->polynomial.pressure, amplitude, nodes, surface->points, pressure);
        formulas |= flow_is_formula(flow);
    }
    if (formulas) pressure_add_on_surface(surface, laplacian, pressure);
    for (size_t k = 0; k < 3; k++)
        for (size_t i = 0; i < nodes; i++) {
            const Vec3 strain = vec3_add(vec3_at(gradient + 3 * k * nodes, nodes, i),
                                         vec3_at(gradient + k * nodes, 3 * nodes, i));
            traction[k * nodes + i] += vec3_dot(strain, vec3_at(surface->normal, nodes, i)) -
                                       (pressure[i] - pressure[0]) * surface->normal[k * nodes + i];
        }
}
