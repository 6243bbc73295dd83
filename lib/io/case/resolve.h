/* The parts of case_resolve. Each needs the sections without names loaded, and the time options set. */
#ifndef IO_CASE_RESOLVE_H
#define IO_CASE_RESOLVE_H

#include "io/case/settings.h"

/* Each adds to the setup from one section: [drop.NAME], [drops] or [flow.NAME]. */
Status resolve_drop(Settings *settings, const CaseSection *section, const char *name, Setup *setup);
Status resolve_drop_table(Settings *settings, Setup *setup);
Status resolve_flow(Settings *settings, const CaseSection *section, const char *name, Setup *setup);

/* A new string that says where a drop was given: the origin of its section, or its row of the table. */
char *drop_origin(const Settings *settings, size_t drop);

#endif
