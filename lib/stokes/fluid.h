/* What a drop is made of. */
#ifndef STOKES_FLUID_H
#define STOKES_FLUID_H

enum { MAX_FLUID_VALUES = 32 };

/* The values are the properties of all the effects, in the order of physics/effects.c. The solver and the
 * grid's motion need the first two. */
typedef union {
    struct {
        double viscosity_ratio;
        double capillary; /* the outer viscosity over the tension: infinite without any */
    };
    double values[MAX_FLUID_VALUES];
} Fluid;

/* beta, which runs from 1 for a bubble to -1 for a rigid drop */
static inline double fluid_contrast(const Fluid *fluid) {
    return (1 - fluid->viscosity_ratio) / (1 + fluid->viscosity_ratio);
}

#endif
