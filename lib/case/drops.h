/* Drops, from their own sections and from the rows of a table. The sections without names must have been
 * loaded, and the time options set. */
#ifndef CASE_DROPS_H
#define CASE_DROPS_H

#include "case/settings.h"

/* Each adds to the setup from one section: [drop.NAME] or [drops]. */
Status resolve_drop(Settings *settings, const CaseSection *section, const char *name, Setup *setup);
Status resolve_drop_table(Settings *settings, Setup *setup);

/* A new string that says where a drop was given: the origin of its section, or its row of the table. */
char *drop_origin(const Settings *settings, size_t drop);

#endif
