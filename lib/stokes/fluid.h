/* What a drop is made of. The outer fluid has viscosity 1. */
#ifndef STOKES_FLUID_H
#define STOKES_FLUID_H

typedef struct {
    double viscosity_ratio;
    double capillary; /* infinite without surface tension */
} Fluid;

#endif
