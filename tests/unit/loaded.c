#include "loaded.h"

#include "model/instant.h"
#include "support.h"

Loaded load(Scene *scene, uint64_t seed) {
    const Sphere *sphere = scene->design.sphere;
    const size_t drops = scene->setup.problem.drops;
    Random random = {seed};
    double *coarse = random_array(&random, 3 * drops * mode_count(3)),
           *modes = NEW(double, 3 * drops * sphere->modes);
    Loaded loaded = {scene, scene->setup.problem.layer, drops, design_surfaces(&scene->design),
                     NEW(double, 3 * drops * sphere->nodes)};
    loaded.options.remainder = scene->setup.problem.domain.remainder;
    modes_copy(3 * drops, 3, coarse, sphere->degree, modes);
    sphere_synthesize(sphere, 3 * drops, modes, loaded.density);
    free(modes);
    free(coarse);
    return loaded;
}

void unload(const Loaded *loaded) {
    surfaces_destroy(loaded->surfaces, loaded->drops);
    free(loaded->density);
    scene_destroy(loaded->scene);
}

double *probe(const Loaded *loaded, size_t count, const double *points) {
    double *values = NEW(double, 4 * count);
    Layer *layer = layer_create(loaded->scene->design.sphere, loaded->drops, &loaded->options);
    layer_set(layer, loaded->surfaces);
    layer_probe(layer, &STOKES, loaded->density, count, points, values, values + 3 * count);
    layer_destroy(layer);
    return values;
}

double *apply(const Loaded *loaded, Kernel kernel) {
    double *values = NEW(double, 3 * loaded->drops * loaded->scene->design.sphere->nodes);
    Layer *layer = layer_create(loaded->scene->design.sphere, loaded->drops, &loaded->options);
    layer_set(layer, loaded->surfaces);
    layer_apply(layer, kernel, loaded->density, values);
    layer_destroy(layer);
    return values;
}

double largest(size_t count, const double *values) {
    double *zeros = NEW(double, count);
    const double size = largest_difference(count, values, zeros);
    free(zeros);
    return size;
}

Vec3 drop_velocity(Scene *scene) {
    InstantFlow flow = instant_flow_create(&scene->setup.problem);
    assert_ok(instant_solve(&scene->setup.problem, scene->design.modes, &flow, NULL, NULL));
    const Vec3 velocity = vec3_from(flow.drop_velocity);
    instant_flow_release(&flow);
    scene_destroy(scene);
    return velocity;
}
