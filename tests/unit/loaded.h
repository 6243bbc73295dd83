/* Layer potentials in a domain, for the tests of its Green's function. */
#ifndef TESTS_LOADED_H
#define TESTS_LOADED_H

#include "layer/layer.h"
#include "scene.h"

/* Drops with a smooth random density, and the layer's options with their walls. */
typedef struct {
    Scene *scene;
    LayerOptions options;
    size_t drops;
    Surface *surfaces;
    double *density;
} Loaded;

/* It takes the scene over. */
Loaded load(Scene *scene, uint64_t seed);
void unload(const Loaded *loaded);

/* A new array [4][count]: the velocity, then the pressure. */
double *probe(const Loaded *loaded, size_t count, const double *points);
/* A new array, on the nodes. */
double *apply(const Loaded *loaded, Kernel kernel);

/* The largest magnitude. */
double largest(size_t count, const double *values);

/* Of the first drop. It destroys the scene. */
Vec3 drop_velocity(Scene *scene);

#endif
