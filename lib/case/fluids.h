/* What the drops are made of: the values of the effects' properties. */
#ifndef CASE_FLUIDS_H
#define CASE_FLUIDS_H

#include "case/settings.h"

/* From the drop's values that are loaded. *own gets a bit for each of the fluid's values that the drop does
 * not take from [fluid]. */
Status resolve_fluid(const Settings *settings, Fluid *fluid, uint32_t *own);

/* Once all the drops are known: fails if [fluid] gives keys to an effect that nothing switches on. */
Status check_shared_properties(const Settings *settings, const Problem *problem);

#endif
