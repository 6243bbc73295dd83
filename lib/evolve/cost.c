#include "evolve/cost.h"

#include "base/dense.h"
#include "base/vec3.h"
#include "surface/calculus.h"

/* How far a drop is from its targets; zero where it has none. */
static Vec3 centroid_miss(const Target *target, const Surface *surface, double time) {
    if (!target->path) return (Vec3){0};
    double point[3];
    path_at(target->path, time, point);
    return vec3_sub(vec3_from(surface->centroid), vec3_from(point));
}

static void moment_miss(const Target *target, const Surface *surface, double miss[9]) {
    for (size_t i = 0; i < 9; i++) miss[i] = target->has_moment ? surface->moment[i] - target->moment[i] : 0;
}

static double speed_miss(const Problem *problem, const Surface *surface, const double *velocity,
                         size_t node) {
    const size_t nodes = surface->sphere->nodes;
    return vec3_dot(vec3_at(velocity, nodes, node), vec3_at(surface->normal, nodes, node)) -
           problem->cost.normal_target;
}

double cost_running(const Problem *problem, const Surface *surfaces, const double *velocity, double time) {
    const CostWeights *weights = &problem->cost;
    const size_t nodes = surfaces->sphere->nodes;
    double sum = 0;
    for (size_t drop = 0; drop < problem->drops; drop++, velocity += 3 * nodes) {
        const Vec3 miss = centroid_miss(&problem->targets[drop], &surfaces[drop], time);
        double squares = 0;
        for (size_t i = 0; weights->normal_velocity != 0 && i < nodes; i++) {
            const double j = speed_miss(problem, &surfaces[drop], velocity, i);
            squares += surfaces[drop].weight[i] * j * j;
        }
        sum += weights->normal_velocity * squares + weights->track * vec3_dot(miss, miss);
    }
    for (size_t i = 0; i < problem->far_field.count; i++) {
        const Flow *flow = &problem->far_field.flows[i];
        if (flow->control)
            sum += weights->effort * pow(flow_amplitude(flow, problem_phase(problem, time)), 2);
    }
    return sum / 2;
}

double cost_closing(const Problem *problem, const Surface *surfaces) {
    const CostWeights *weights = &problem->cost;
    double sum = 0;
    for (size_t drop = 0; drop < problem->drops; drop++) {
        const Target *target = &problem->targets[drop];
        const Vec3 miss = centroid_miss(target, &surfaces[drop], problem->time.end);
        double misshape[9];
        moment_miss(target, &surfaces[drop], misshape);
        sum += weights->final * vec3_dot(miss, miss) + weights->shape * dense_dot(9, misshape, misshape) +
               weights->volume * pow(surfaces[drop].volume - target->volume, 2);
    }
    return sum / 2;
}

void cost_add_velocity_derivative(const Problem *problem, const Surface *surface, const double *velocity,
                                  double *derivative) {
    for (size_t i = 0; i < surface->sphere->nodes; i++)
        derivative[i] += problem->cost.normal_velocity * speed_miss(problem, surface, velocity, i);
}

static Vec3 from_centroid(const Surface *surface, size_t node) {
    return vec3_sub(vec3_at(surface->points, surface->sphere->nodes, node), vec3_from(surface->centroid));
}

void cost_add_running_derivative(const Problem *problem, size_t drop, const Surface *surface,
                                 const double *velocity, const double *gradient, double time,
                                 double *derivative) {
    const size_t nodes = surface->sphere->nodes;
    const Vec3 pull = vec3_scale(problem->cost.track / surface->volume,
                                 centroid_miss(&problem->targets[drop], surface, time));
    for (size_t i = 0; i < nodes; i++) derivative[i] += vec3_dot(pull, from_centroid(surface, i));
    for (size_t i = 0; problem->cost.normal_velocity != 0 && i < nodes; i++) {
        const Vec3 u = vec3_at(velocity, nodes, i), normal = vec3_at(surface->normal, nodes, i);
        double bending[9];
        surface_shape_operator(surface, i, bending);
        double advection = vec3_dot(u, vec3_apply(bending, u));
        for (size_t k = 0; k < 3; k++)
            advection +=
                surface->normal[k * nodes + i] * vec3_dot(u, vec3_at(gradient + 3 * k * nodes, nodes, i));
        const double j = speed_miss(problem, surface, velocity, i);
        derivative[i] += problem->cost.normal_velocity *
                         (advection + surface->curvature[i] * j * (j / 2 - vec3_dot(u, normal)));
    }
}

void cost_add_closing_derivative(const Problem *problem, size_t drop, const Surface *surface,
                                 double *derivative) {
    const CostWeights *weights = &problem->cost;
    const Target *target = &problem->targets[drop];
    const Vec3 miss = centroid_miss(target, surface, problem->time.end);
    double misshape[9];
    moment_miss(target, surface, misshape);
    const double trace = dense_dot(9, misshape, surface->moment);
    for (size_t i = 0; i < surface->sphere->nodes; i++) {
        const Vec3 rho = from_centroid(surface, i);
        const double stretch = vec3_dot(rho, vec3_apply(misshape, rho)) - trace;
        derivative[i] += (weights->final * vec3_dot(miss, rho) + weights->shape * stretch) / surface->volume +
                         weights->volume * (surface->volume - target->volume);
    }
}
