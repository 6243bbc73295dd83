/* A physical effect is one entry in the table of physics/effects.c. The case's keys, the state, the files and
 * the adjoint all follow from that table, and name no effect.
 *
 * A hook sees one drop, and any thread may call it. Every hook is optional. Stresses are over the outer
 * viscosity, scalars are [nodes] and vectors [3][nodes]. share/doc/adjoint.md derives the adjoint's parts. */
#ifndef PHYSICS_EFFECT_H
#define PHYSICS_EFFECT_H

#include "base/status.h"
#include "domain/neighbours.h"
#include "physics/property.h"
#include "stokes/far_field.h"
#include "stokes/fluid.h"

enum { MAX_EFFECTS = 12, MAX_PROPERTIES = 8, MAX_WORK = 8, MAX_OUTPUTS = 4 };

typedef struct Drop Drop;
typedef struct Effect Effect;

/* An effect's field on one drop. */
typedef struct {
    double *value;
    double *smooth, *gradient; /* of the part of it that the harmonics hold */
    double tail;               /* its top two degrees, relative to its size */
} FieldValues;

/* One effect on one drop. */
struct Site {
    const Effect *effect;
    Drop *drop;
    const Surface *surface;
    const double *values; /* of its properties, in their order */
    FieldValues field;
    size_t row;             /* of that, for the model */
    double *work[MAX_WORK]; /* scalars of its own, which last from `prepare` to the next */
};

/* The tension as the effects prepare it, in the order of the table: the drop's own times `factor`, plus what
 * is added. */
typedef struct {
    double *value, *factor, *gradient;
    double least, most;
} Tension;

/* A drop that is only described has no arrays, no time and no neighbours. */
struct Drop {
    size_t index;
    const char *name;
    const Fluid *fluid;
    const Surface *surface;
    const FarField *far_field;
    double viscosity;             /* of the outer fluid */
    double tolerance;             /* of the solves */
    double phase;                 /* as the far field takes it */
    const Neighbours *neighbours; /* to be asked with its index */
    Tension tension;
    size_t count;
    Site sites[MAX_EFFECTS]; /* of the effects that act on it */
};

/* The field G changes as d(G dS)/dt = (div flux + gain) dS, following the fluid. */
typedef struct {
    double *flux, *gain;
} FieldRate;

/* The forward or the adjoint flow on a drop. */
typedef struct {
    const double *velocity;
    const double *gradient; /* [3][3][nodes]; the forward one is unset at a viscosity ratio of 1 */
    const double *inner;    /* the traction f-. Its normal part is unset unless the viscosity ratio varies */
    const double *jump;     /* [f]; NULL where it has no tangential part */
} SurfaceFlow;

struct Adjoint {
    SurfaceFlow forward, flow;
    const double *laplacian;  /* of u* */
    const double *velocities; /* u*[drop][3][nodes], to be read on neighbours; NULL in a stiff part */
    const double *field, *field_gradient; /* G*, the cost's derivative by an amount of this effect's field */
    /* To be added to: the cost per unit time of a normal displacement, at a fixed G, and of an amount of the
     * field. They are -dX* / dt and -dG* / dt. */
    double *source, *reaction;
};

/* A small change of the state, and what it changes in turn. */
typedef struct {
    const double *shift;                  /* the displacement */
    const double *gradient, *laplacian;   /* of that */
    const double *field, *field_gradient; /* the change of this effect's field */
    double *jump;                         /* to be added to, like `rate` */
    FieldRate rate;
} Change;

/* A field of the state: an amount per area, which the fluid carries along the surface. */
typedef struct {
    const char *name, *long_name, *unit, *amount_unit;
    const char *remedy; /* for a front that is too steep for the grid, besides a higher degree */
    double first;       /* its value at the start */
    double (*size)(const Site *site); /* of a described drop: what its errors are measured against; else 1 */
    void (*rate)(const Site *site, const FieldRate *rate);
    /* The rate at which that damps the degree n on a sphere, if it is fast enough to call for `stiff`. */
    double (*damping)(const Site *site, double radius, int n);
} CarriedField;

/* A kind of section that drives the effect, as [flow.NAME] drives the flow: an amplitude, which may be a
 * control, times a stress that is a formula in x, y and z. */
typedef struct {
    const char *section, *section_help, *key, *unit, *help;
    double (*derivative)(const Site *site, const Adjoint *adjoint, const Flow *flow);
    /* Roughly the speed that it gives the surface at amplitude 1. */
    double (*speed)(const Flow *flow, const Fluid *fluid, const Surface *surface);
} Drive;

/* A scalar for tables, exports and pictures, in the case's units. The field is one without being listed. */
typedef struct {
    const char *name, *long_name, *unit;
    void (*fill)(const Drop *drop, double *values); /* on every drop, from what `prepare` has left */
} SurfaceOutput;

/* When a state is checked: as it is given, where a Site has only its field's value; at each trial stage,
 * where only what has no rate is a fault; and after a step. */
typedef enum { CHECK_INPUT, CHECK_STAGE, CHECK_STEP } Occasion;

struct Effect {
    const char *name;
    /* It acts on a drop unless the first of these is not given, or is a choice of its first word. */
    Property properties[MAX_PROPERTIES];
    /* Fails if the values do not go together, and blames one of them. */
    Status (*admits)(const double *values, PropertySet given, size_t *blamed);
    /* Why those keys probably do not say what was meant, for a described drop; or NULL. It blames one too. */
    const char *(*doubt)(const Site *site, PropertySet given, size_t *blamed);
    const CarriedField *field;
    const Drive *drive; /* with one, it acts only if the case has such a section */
    const SurfaceOutput *outputs[MAX_OUTPUTS];
    size_t work; /* how many arrays it needs in a Site */

    void (*prepare)(const Site *site);
    /* Adds to the jump in traction, which is minus the force on the fluid. */
    void (*traction)(const Site *site, double *jump);
    bool balanced;    /* that has no net force or torque, so any that its quadrature shows is left out */
    bool only_normal; /* it makes no tangential jump, which spares the adjoint a layer potential */
    /* For forces between drops: adds to sum[9] the integral of the traction times the way from where the two
     * sides of it meet to the centroid. */
    void (*between)(const Site *site, double sum[9]);
    /* And the cost's derivative, given u*, as each periodic image moves by the gradient times its shift. */
    double (*by_strain)(const Site *site, const double *velocity, const double gradient[9]);
    void (*adjoint)(const Site *site, const Adjoint *adjoint);
    /* One thread calls it. */
    Status (*check)(const Site *site, Occasion occasion);

    /* For implicit steps: the part of the derivative of `traction` and `rate` that grows with the degree. For
     * the adjoint's they call `adjoint` of the same effects, which must then need no forward flow, and take
     * the neighbours to be at rest. */
    void (*stiff)(const Site *site, const Change *change);
    /* These two also take a drop that is only described: the rate at which the flow that it drives damps the
     * shortest wave, and roughly the speed that it gives a drop of this radius. */
    double (*stiffness)(const Site *site);
    double (*speed)(const Site *site, double radius);
};

#endif
