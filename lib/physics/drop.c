#include "physics/drop.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "physics/transport.h"

void drop_describe(Drop *drop) {
    drop->tension.least = drop->tension.most = 1 / drop->fluid->capillary;
    drop->count = 0;
    for (size_t index = 0; index < EFFECT_COUNT; index++)
        if (effect_acts(EFFECTS[index], drop->fluid, drop->far_field))
            drop->sites[drop->count++] =
                (Site){EFFECTS[index], drop, drop->surface,
                       .values = drop->fluid->values + effect_slot(EFFECTS[index], NULL)};
}

void drop_allocate(Drop *drop) {
    const size_t nodes = drop->surface->sphere->nodes;
    drop->tension.value = SCRATCH(double, nodes);
    drop->tension.factor = SCRATCH(double, nodes);
    drop->tension.gradient = SCRATCH(double, 3 * nodes);
    for (Site *site = drop->sites; site < drop->sites + drop->count; site++) {
        for (size_t i = 0; i < site->effect->work; i++) site->work[i] = SCRATCH(double, nodes);
        if (site->effect->field) site->field = field_values_create(nodes);
    }
}

void drop_release(Drop *drop) {
    FREE(drop->tension.value, drop->tension.factor, drop->tension.gradient);
    for (Site *site = drop->sites; site < drop->sites + drop->count; site++) {
        for (size_t i = 0; i < site->effect->work; i++) free(site->work[i]);
        field_values_release(&site->field);
    }
}

const Site *drop_site(const Drop *drop, const Effect *effect) {
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        if (site->effect == effect) return site;
    return NULL;
}

void drop_prepare(Drop *drop) {
    for (Site *site = drop->sites; site < drop->sites + drop->count; site++) {
        if (site->effect->field) field_values_smooth(site, &site->field);
        if (site->effect->prepare) site->effect->prepare(site);
    }
    Tension *tension = &drop->tension;
    tension->least = tension->most = tension->value[0];
    for (size_t i = 1; i < drop->surface->sphere->nodes; i++) {
        if (tension->value[i] < tension->least) tension->least = tension->value[i];
        if (tension->value[i] > tension->most) tension->most = tension->value[i];
    }
}

static void add_tractions(const Drop *drop, bool balanced, double *jump) {
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        if (site->effect->traction && site->effect->balanced == balanced) site->effect->traction(site, jump);
}

/* The false force of a balanced stress would move a drop at a speed that does not fall with lambda as the
 * true ones do. */
void drop_traction(const Drop *drop, double *jump, double *resultant) {
    const size_t bytes = 3 * drop->surface->sphere->nodes * sizeof *jump;
    memset(resultant, 0, bytes);
    add_tractions(drop, false, resultant);
    memcpy(jump, resultant, bytes);
    add_tractions(drop, true, jump);
}

Status drop_check(const Drop *drop, Occasion occasion) {
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        if (site->effect->check) TRY(site->effect->check(site, occasion));
    return STATUS_OK;
}

double drop_elastic_stiffness(const Drop *drop) {
    double most = 0;
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        if (site->effect->stiffness) most = fmax(most, site->effect->stiffness(site));
    return most;
}

double drop_stiffness(const Drop *drop) {
    double most = 0;
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        most = fmax(most, field_damping(site, drop->surface->least_stretch, drop->surface->sphere->degree));
    return drop_elastic_stiffness(drop) + most;
}

double drop_speed(const Drop *drop, double radius) {
    double speed = 0;
    for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
        if (site->effect->speed) speed += site->effect->speed(site, radius);
    return speed;
}
