/* The parts of case_resolve. The sections without names must have been loaded, and the time options set. */
#ifndef CASE_PARTS_H
#define CASE_PARTS_H

#include "case/settings.h"

/* Each adds to the setup from one section: a flow or an effect's drive, [drop.NAME], or [drops]. */
Status resolve_flow(Settings *settings, SectionKind kind, const CaseSection *section, const char *name,
                    Setup *setup);
Status resolve_drop(Settings *settings, const CaseSection *section, const char *name, Setup *setup);
Status resolve_drop_table(Settings *settings, Setup *setup);
Status resolve_random_drops(Settings *settings, Setup *setup);

/* How many drops [drops] holds. */
static inline size_t many_drops(const Settings *settings) {
    const Table *table = settings->values[KEY_TABLE].table;
    return table ? table->rows : (size_t)settings_number(settings, KEY_DROP_COUNT);
}

/* A new string that says where a drop was given: the origin of its section, or its row of the table. */
char *drop_origin(const Settings *settings, size_t drop);

/* From the loaded keys of a drop. *own gets a bit for each of the fluid's values that the drop does not take
 * from [fluid]. The shape and the outline are left alone unless it has its `shape` or `target_shape`. */
Status resolve_fluid(const Settings *settings, Fluid *fluid, uint32_t *own);
Status resolve_shapes(const Settings *settings, Shape *shape, Surface **outline);

/* Once all the drops and flows are known, gives any box its size and its turn. The second sets the centres of
 * the random drops among ellipsoids[drops]. */
Status resolve_box(const Settings *settings, Setup *setup);
void place_random_drops(const Setup *setup, Ellipsoid *ellipsoids);

/* Once all the drops are known. The first fails if [fluid] gives keys to an effect that is never on. */
Status check_shared_properties(const Settings *settings, const Problem *problem);
Status resolve_vary(const Settings *settings, Setup *setup);

#endif
