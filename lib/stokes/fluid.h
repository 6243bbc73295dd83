/* What a drop is made of. The outer fluid has viscosity 1. */
#ifndef STOKES_FLUID_H
#define STOKES_FLUID_H

typedef struct {
    double viscosity_ratio;
    double capillary; /* infinite without surface tension */
} Fluid;

/* beta, which runs from 1 for a bubble to -1 for a rigid drop */
static inline double fluid_contrast(const Fluid *fluid) {
    return (1 - fluid->viscosity_ratio) / (1 + fluid->viscosity_ratio);
}

#endif
