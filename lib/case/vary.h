/* optimize.vary: from its list of keys to the parameters of a problem. */
#ifndef CASE_VARY_H
#define CASE_VARY_H

#include "case/settings.h"

/* Once all the drops are there. */
Status resolve_vary(const Settings *settings, Setup *setup);

#endif
