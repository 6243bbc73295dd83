/* The values of all keys at once: those of the sections without names, and of one drop and one flow. */
#ifndef CASE_SETTINGS_H
#define CASE_SETTINGS_H

#include <stdint.h>

#include "case/value.h"

typedef struct {
    const Case *spec; /* borrowed */
    bool si;
    const CaseSection *sections[MAX_SECTIONS]; /* whose values these are; NULL for the defaults */
    Value values[MAX_KEYS], defaults[MAX_KEYS];
} Settings;

/* Starts with the defaults, which settings_load_unnamed replaces by the case's sections without names. */
Settings settings_create(const Case *spec);
Status settings_load_unnamed(Settings *settings);
void settings_release(Settings *settings);

/* Replaces the values of one kind of section. Fails on a key that is unknown, repeated, out of range,
 * missing, or at odds with another. A NULL section stands for the defaults. */
Status settings_load(Settings *settings, SectionKind kind, const CaseSection *section);

/* The first and last step of settings_load, for values that come from elsewhere. */
void settings_reset(Settings *settings, SectionKind kind);
Status settings_reconcile(Settings *settings, SectionKind kind);

/* Mixes the values of one kind of section into a hash: all those in force, or only those that the case
 * gives, less optimize.iterations. */
uint64_t settings_digest(const Settings *settings, SectionKind kind, bool fingerprint, uint64_t hash);

static inline double settings_number(const Settings *settings, KeyId id) {
    return settings->values[id].number[0];
}

/* Whether the loaded [time] asks for fixed steps. */
static inline bool settings_fix_steps(const Settings *settings) {
    return settings->values[KEY_TIME_METHOD].origin || settings_number(settings, KEY_STEP) > 0 ||
           settings_number(settings, KEY_COURANT) > 0;
}

#endif
