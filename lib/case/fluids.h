/* What a drop is made of, from the keys of the drop and of the fluid. */
#ifndef CASE_FLUIDS_H
#define CASE_FLUIDS_H

#include "case/settings.h"

/* From the values that are loaded. */
Status resolve_fluid(const Settings *settings, Fluid *fluid);

#endif
