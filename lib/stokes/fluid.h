/* What a drop is made of. Stresses are over the outer viscosity. */
#ifndef STOKES_FLUID_H
#define STOKES_FLUID_H

#define MOST_VISCOSITY_RATIO 1e6

typedef enum { SURFACTANT_NONE, SURFACTANT_LINEAR, SURFACTANT_LANGMUIR } SurfactantLaw;

/* model/surfactant.h says what these mean. */
typedef struct {
    SurfactantLaw law;
    double elasticity, coverage, diffusivity;
} Surfactant;

typedef struct {
    double viscosity_ratio;
    double capillary; /* the outer viscosity over the tension: infinite without any */
    double buoyancy[3];
    Surfactant surfactant;
} Fluid;

/* beta, which runs from 1 for a bubble to -1 for a rigid drop */
static inline double fluid_contrast(const Fluid *fluid) {
    return (1 - fluid->viscosity_ratio) / (1 + fluid->viscosity_ratio);
}

#endif
