#include "case/fluids.h"
#include "model/surfactant.h"

/* Where a drop's value was given: by the drop or for the fluid. NULL if it is the default. */
static const char *origin_of(const Settings *settings, KeyId id) {
    return settings->values[settings->values[id].origin ? id : KEYS[id].inherits].origin;
}

static Status resolve_surfactant(const Settings *settings, Surfactant *surfactant) {
    const SurfactantLaw law = (SurfactantLaw)settings_number(settings, KEY_SURFACTANT);
    if (law == SURFACTANT_NONE) {
        for (KeyId id = KEY_ELASTICITY; id <= KEY_DIFFUSIVITY; id++)
            if (settings->values[id].origin && !origin_of(settings, KEY_SURFACTANT))
                return FAIL(
                    STATUS_BAD_INPUT,
                    "%s: %s means nothing without surfactant = linear or langmuir; add that, or leave it out",
                    settings->values[id].origin, KEYS[id].name);
        return STATUS_OK;
    }
    *surfactant =
        (Surfactant){law, settings_number(settings, KEY_ELASTICITY), settings_number(settings, KEY_COVERAGE),
                     settings_number(settings, KEY_DIFFUSIVITY)};
    if (surfactant_filling(surfactant, 1) >= 1)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: coverage = 1 fills up the surface, where Langmuir's law ends; lower it",
                    origin_of(settings, KEY_COVERAGE));
    if (law == SURFACTANT_LANGMUIR && surfactant->elasticity > 0 && !origin_of(settings, KEY_COVERAGE))
        return FAIL(STATUS_BAD_INPUT,
                    "%s: surfactant = langmuir needs a coverage, without which it changes no tension",
                    origin_of(settings, KEY_SURFACTANT));
    if (surfactant->elasticity < surfactant_most_elasticity(surfactant)) return STATUS_OK;
    return FAIL(STATUS_BAD_INPUT,
                "%s: elasticity = %g leaves no tension at the first concentration; under this law it must be "
                "below %.6g",
                origin_of(settings, KEY_ELASTICITY), surfactant->elasticity,
                surfactant_most_elasticity(surfactant));
}

Status resolve_fluid(const Settings *settings, Fluid *fluid) {
    const Value *values = settings->values;
    const double viscosity = settings_number(settings, KEY_VISCOSITY);
    const KeyId buoyancy = values[KEY_BUOYANCY].set         ? KEY_BUOYANCY
                           : values[KEY_FLUID_BUOYANCY].set ? KEY_FLUID_BUOYANCY
                                                            : KEY_GRAVITY;
    *fluid = (Fluid){.viscosity_ratio = settings_number(settings, KEY_VISCOSITY_RATIO),
                     .capillary = values[KEY_TENSION].set ? viscosity / settings_number(settings, KEY_TENSION)
                                                          : settings_number(settings, KEY_CAPILLARY)};
    for (size_t k = 0; k < 3; k++) fluid->buoyancy[k] = values[buoyancy].number[k] / viscosity;
    return resolve_surfactant(settings, &fluid->surfactant);
}
