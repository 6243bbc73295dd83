/* A number that says what a drop is made of. It is a key of [fluid], for all the drops, and of [drop.NAME],
 * and a column of the table of drops. Values are in the case's units. */
#ifndef PHYSICS_PROPERTY_H
#define PHYSICS_PROPERTY_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double low, high;
    bool above_low; /* `low` itself is not allowed */
    bool infinite;  /* an infinite `low` or `high` is allowed */
} Range;

// clang-format off
#define FROM(low, high) {(low), (high), false, false}
#define ANY             FROM(-INFINITY, INFINITY)
#define NOT_NEGATIVE    FROM(0, INFINITY)
// clang-format on

typedef struct Site Site;
typedef struct Adjoint Adjoint;

/* A bit for each of an effect's properties, by its index. */
typedef unsigned PropertySet;

static inline bool property_set_has(PropertySet set, size_t index) {
    return set >> index & 1U;
}

typedef struct {
    const char *name;
    size_t count; /* 1, or 3 for a vector */
    const char
        *fallback; /* the default, as a user would write it. Without one the value is NaN unless given */
    Range range;
    const char *unit; /* in SI; NULL for a pure number */
    const char *help;
    const char *words[4]; /* of a choice, whose value is an index among these */
    const char *alias;    /* another name for it in [fluid] */
    bool inverse;         /* it restates the property before it, as the outer viscosity over that */
    bool common;          /* to all the drops, so that it is a key of [fluid] alone */
    /* A common one may be `auto` if it has this: what a described drop needs at this rate of strain. */
    double (*choose)(const Site *site, double rate);

    /* It can vary if it has these two: one drop's share of the cost's derivative by it, per unit time; and a
     * change that would make much difference to that drop within this time. The number in question is
     * site->values[slot]. */
    double (*derivative)(const Site *site, const Adjoint *adjoint, size_t slot);
    double (*size)(const Site *site, size_t slot, double time);
    /* Optional: the limit that it must stay below while those in the set vary; 0 where it means nothing. */
    double (*limit)(const double *values, PropertySet varied);
} Property;

#endif
