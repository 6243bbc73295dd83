#include "domain/planes/hele_shaw.h"

#include "base/ranks.h"
#include "domain/planes/image.h"

enum { TASK_SIZE = 32 };

double hele_shaw_range(double width, double tolerance) {
    return -log(tolerance) * width / M_PI;
}

/* The pressure, and its derivatives along the walls. */
typedef struct {
    double value, x, y, xx, xy;
} Pressure;

/* A force f at the height h drives the flux f h (width - h) / 2, and the pressure is the real part of a
 * constant times that over x + i y. */
static Pressure pressure_at(double width, const Points *sources, Vec3 point) {
    double value = 0, x = 0, y = 0, xx = 0, xy = 0;
#pragma omp simd reduction(+ : value, x, y, xx, xy)
    for (size_t j = 0; j < sources->count; j++) {
        const Vec3 source = vec3_at(sources->position, sources->stride, j), r = vec3_sub(point, source);
        const Vec3 flux =
            vec3_scale(source.z * (width - source.z), vec3_at(sources->vector, sources->stride, j));
        const double per_square = 1 / (r.x * r.x + r.y * r.y), a = r.x * per_square, b = -r.y * per_square;
        const double first[2] = {flux.x * a - flux.y * b, flux.x * b + flux.y * a};
        const double second[2] = {first[0] * a - first[1] * b, first[0] * b + first[1] * a};
        value += first[0];
        x -= second[0];
        y += second[1];
        xx += 2 * (second[0] * a - second[1] * b);
        xy -= 2 * (second[0] * b + second[1] * a);
    }
    const double factor = -3 / (M_PI * width * width * width);
    return (Pressure){factor * value, factor * x, factor * y, factor * xx, factor * xy};
}

static Vec3 whole_kernel(Kernel kernel, double width, const Points *sources, Vec3 point, Vec3 normal) {
    const Pressure p = pressure_at(width, sources, point);
    const double profile = point.z * (point.z - width) / 2, slope = point.z - width / 2;
    if (kernel.quantity == LAYER_PRESSURE) return (Vec3){p.value, 0, 0};
    if (kernel.quantity == LAYER_VALUE) return (Vec3){profile * p.x, profile * p.y, 0};
    const double stress[3][3] = {{2 * profile * p.xx - p.value, 2 * profile * p.xy, slope * p.x},
                                 {2 * profile * p.xy, -2 * profile * p.xx - p.value, slope * p.y},
                                 {slope * p.x, slope * p.y, -p.value}};
    return vec3_apply((const double *)stress, normal);
}

static void add_task(Kernel kernel, double width, const Points *sources, const Points *all, size_t first,
                     double *result) {
    const size_t count = all->count - first < TASK_SIZE ? all->count - first : TASK_SIZE;
    double position[3 * TASK_SIZE] = {0}, normal[3 * TASK_SIZE] = {0}, sums[3 * TASK_SIZE] = {0};
    for (size_t i = 0; i < count; i++) {
        vec3_put(position, TASK_SIZE, i, vec3_at(all->position, all->stride, first + i));
        if (kernel.quantity == LAYER_FLUX)
            vec3_put(normal, TASK_SIZE, i, vec3_at(all->vector, all->stride, first + i));
        vec3_put(sums, TASK_SIZE, i,
                 whole_kernel(kernel, width, sources, vec3_at(position, TASK_SIZE, i),
                              vec3_at(normal, TASK_SIZE, i)));
    }
    const Points targets = {count, TASK_SIZE, position, normal};
    kernel_loops(kernel, false)->pairs(kernel, sources, &targets, width, -1, sums);
    for (size_t side = 0; side < 2; side++) {
        const Green green = image_green(2, side == 0 ? 0 : width);
        const Kernel image = {&green, kernel.quantity};
        for (size_t pass = 0; pass < 2; pass++) {
            image_reflect(&green, 1, TASK_SIZE, green.origin, position);
            image_reflect(&green, 1, TASK_SIZE, 0, normal);
            image_reflect(&green, 1, TASK_SIZE, 0, sums);
            if (pass == 0) kernel_loops(image, false)->pairs(image, sources, &targets, width, -1, sums);
        }
    }
    for (size_t k = 0; k < kernel_components(kernel); k++)
        for (size_t i = 0; i < count; i++) result[k * all->stride + first + i] += sums[k * TASK_SIZE + i];
}

void hele_shaw_add(Kernel kernel, double width, const Points *sources, const Points *targets,
                   double *result) {
#pragma omp parallel for schedule(dynamic) if (targets->count > TASK_SIZE)
    for (size_t first = 0; first < targets->count; first += TASK_SIZE)
        if (ranks_own(first / TASK_SIZE)) add_task(kernel, width, sources, targets, first, result);
}
