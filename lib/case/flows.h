/* The flows of the far field. */
#ifndef CASE_FLOWS_H
#define CASE_FLOWS_H

#include "case/settings.h"

/* Adds one [flow.NAME] or [marangoni.NAME] to a setup whose time options are set. */
Status resolve_flow(Settings *settings, SectionKind kind, const CaseSection *section, const char *name,
                    Setup *setup);

#endif
