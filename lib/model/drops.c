#include "model/drops.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "physics/transport.h"
#include "surface/calculus.h"

void problem_list_effects(Problem *problem) {
    for (size_t index = 0; index < EFFECT_COUNT; index++) {
        const Effect *effect = EFFECTS[index];
        bool acts = false;
        for (size_t drop = 0; !acts && drop < problem->drops; drop++)
            acts = effect_acts(effect, &problem->fluids[drop], &problem->far_field);
        if (!acts) continue;
        problem->effects[problem->effect_count++] = effect;
        if (effect->field) problem->fields[problem->field_count++] = effect;
        problem->has_tangential_jump |= !effect->only_normal || effect->field;
    }
}

void problem_describe_drop(const Problem *problem, size_t index, const Surface *surface, Drop *drop) {
    *drop = (Drop){index,
                   problem->names[index],
                   &problem->fluids[index],
                   surface,
                   &problem->far_field,
                   .viscosity = problem->viscosity,
                   .tolerance = problem->layer.tolerance};
    drop_describe(drop);
    for (Site *site = drop->sites; site < drop->sites + drop->count; site++)
        for (size_t field = 0; field < problem->field_count; field++)
            if (problem->fields[field] == site->effect) site->row = field * problem->drops + index;
}

double problem_field_size(const Problem *problem, size_t row, const Surface *surfaces) {
    Drop drop;
    problem_describe_drop(problem, row % problem->drops, &surfaces[row % problem->drops], &drop);
    const Site *site = drop_site(&drop, problem->fields[row / problem->drops]);
    return site ? field_size(site) : 1;
}

double parameter_size(const Problem *problem, const Parameter *parameter, const Surface *surfaces,
                      double time) {
    if (!parameter->property) return surface_radius(&surfaces[parameter->drop]);
    Drop drop;
    problem_describe_drop(problem, parameter->drop, &surfaces[parameter->drop], &drop);
    return parameter->property->size(drop_site(&drop, parameter->effect), parameter_own_slot(parameter),
                                     time);
}

double effects_memory(const Problem *problem) {
    /* A field has its values and its adjoint, of five each, and a dozen copies in the steppers at half a
     * double a node. A tangential jump needs the inner tractions. */
    enum { OF_TENSION = 5, OF_FIELD = 16, OF_TRACTIONS = 6 };
    size_t doubles =
        OF_TENSION + OF_FIELD * problem->field_count + (problem->has_tangential_jump ? OF_TRACTIONS : 0);
    for (size_t i = 0; i < problem->effect_count; i++) doubles += problem->effects[i]->work;
    return (double)doubles;
}

Drop *drops_create(const Problem *problem, const Surface *surfaces, DropRange range) {
    Drop *drops = SCRATCH(Drop, problem->drops);
    for (size_t index = range.first; index < range.end; index++) {
        problem_describe_drop(problem, index, &surfaces[index], &drops[index]);
        drop_allocate(&drops[index]);
    }
    return drops;
}

void drops_destroy(Drop *drops, DropRange range) {
    for (size_t index = range.first; drops && index < range.end; index++) drop_release(&drops[index]);
    free(drops);
}

void drops_set(const Problem *problem, Drop *drops, DropRange range, const Neighbours *neighbours,
               double time, const double *amounts, const double *values) {
#pragma omp parallel for if (range.end - range.first > 1)
    for (size_t index = range.first; index < range.end; index++) {
        Drop *drop = &drops[index];
        const Sphere *sphere = drop->surface->sphere;
        for (const Site *site = drop->sites; site < drop->sites + drop->count; site++)
            if (site->effect->field && amounts)
                surface_from_amount(drop->surface, 1, amounts + sphere->modes * site->row, site->field.value);
            else if (site->effect->field)
                memcpy(site->field.value, values + sphere->nodes * site->row, sphere->nodes * sizeof *values);
        drop->phase = problem_phase(problem, time);
        drop->neighbours = neighbours;
        drop_prepare(drop);
    }
}
