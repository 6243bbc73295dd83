/* What bounds the fluid. All that the rest of the library knows of a domain is here. */
#ifndef DOMAIN_DOMAIN_H
#define DOMAIN_DOMAIN_H

#include "layer/remainder.h"
#include "surface/contact.h"

/* The point of a boundary that is nearest to another. */
typedef struct {
    Vec3 point, normal; /* the normal points into the fluid */
    double distance;    /* negative behind the boundary */
    double evenness; /* 0 if the boundary lies on one side; it rises smoothly to 1 where no side is nearest */
} BoundaryFoot;

enum { MOST_BOUNDARIES = 4, BOUNDARY_WORDS = 64 };

/* A solid surface. A domain makes it the first member of a struct that holds its geometry. */
typedef struct Boundary Boundary;
struct Boundary {
    BoundaryFoot (*nearest)(const Boundary *boundary, Vec3 point);
    Contact (*contact)(const Boundary *boundary, const Surface *surface);
    /* For pictures: its part within a box, as u and v run from 0 to 1. */
    Vec3 (*net)(const Boundary *boundary, const double low[3], const double high[3], double u, double v);
    char name[BOUNDARY_WORDS];    /* "the lower wall" */
    char fluid[BOUNDARY_WORDS];   /* where that lies: "above z = -2" */
    char measure[BOUNDARY_WORDS]; /* what a summary calls the length: "lower at z" */
    double length;
};

/* A domain's own flow, for a [port.NAME], at unit amplitude and viscosity. */
typedef struct Port Port;
struct Port {
    /* Adds a multiple of it at points[3][count] to velocity[3][count] and gradient[3][3][count], but for one
     * that is NULL. */
    void (*add)(const Port *port, double amplitude, size_t count, const double *points, double *velocity,
                double *gradient);
    Vec3 pressure_gradient;
    const char *unit; /* of the amplitude */
};

typedef struct DomainKind DomainKind;

/* All zeros is free space. */
typedef struct {
    const DomainKind *kind;
    void *tables; /* built once, and shared by the layers of every degree; the rest point into them */
    const Remainder *remainder;
    size_t boundary_count;
    const Boundary *boundaries[MOST_BOUNDARIES];
    double low[3], high[3]; /* the box about the fluid, which is infinite where that is endless */
    const Port *port;       /* or NULL */
    double tolerance;       /* of the solves, unless the case states one; 0 for the usual */
    Lattice lattice;        /* of a periodic one: at the start or, in a solver's copy, at its time */
} Domain;

/* The drops, and the density[drop][3][nodes] of their flow at unit viscosity. */
typedef struct {
    size_t drops;
    const Surface *surfaces;
    const double *density;
    double gradient[9]; /* of the far field, at the origin */
    double between[9];  /* in a lattice, the first moment of the effects' forces beyond the stresslets' */
} DropFlow;

enum { MOST_DOMAIN_OUTPUTS = 4, MOST_OUTPUT_VALUES = 9 };

/* A quantity of the whole flow, which goes as the viscosity. Files hold it in /flow and /forward. */
typedef struct {
    const char *name, *long_name, *unit;
    size_t rank; /* 0 for a scalar, 1 for a vector, 2 for a tensor */
    void (*evaluate)(const Domain *domain, const DropFlow *flow, double *values);
} DomainOutput;

static inline size_t output_size(const DomainOutput *output) {
    return output->rank == 0 ? 1 : output->rank == 1 ? 3 : 9;
}

/* A domain's section of the case. */
typedef struct {
    const void *context;
    const char *origin; /* for messages */
    /* The numbers of a key, or NULL if it is not given. Sets *origin to where it is. */
    const double *(*find)(const void *context, const char *key, const char **origin);
} DomainKeys;

/* A far field. `sample` adds to velocity[3][count] and gradient[3][3][count], at points[3][count]. */
typedef struct {
    const void *context;
    void (*sample)(const void *context, size_t count, const double *points, double *velocity,
                   double *gradient);
    double speed; /* on the drops */
} SampledFlow;

struct DomainKind {
    const char *section; /* of the case that chooses it */
    Status (*create)(const DomainKeys *keys, Domain *domain);
    void (*destroy)(void *tables);
    /* Whether the flow suits the domain, about a point in the fluid. The message goes on from "the flow". */
    Status (*admits)(const Domain *domain, const SampledFlow *flow, Vec3 about);
    /* Keys, as for -s, that put it round a drop of radius 1 at the origin. The adjoint's test tries each. */
    const char *examples[2];
    const char *key; /* of the section, without which a later kind is chosen; or NULL */
    const DomainOutput *outputs[MOST_DOMAIN_OUTPUTS];
    /* Whether its remainder can follow a drop there; NULL if always. The message goes on from "the drop". */
    Status (*resolves)(const Domain *domain, const Surface *surface);
};

/* For a kind's `create`: a domain without boundaries, whose tables start with their remainder. */
Domain domain_start(const DomainKind *kind, void *tables);

/* Its outputs in turn, with NULL past the last. */
const DomainOutput *domain_output(const Domain *domain, size_t index);
bool domain_has_output(const Domain *domain, const DomainOutput *output);
/* Sets values[output] of them all, at this viscosity. */
void domain_evaluate(const Domain *domain, const DropFlow *flow, double viscosity,
                     double values[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES]);

/* The centre and the semi-axes of an ellipsoid of the drop's volume, near it and clear of the boundaries. */
void domain_fit(const Domain *domain, const Surface *surface, double center[3], double axes[3]);

/* A boundary that the point lies behind, by more than rounding error, and its foot there; or NULL. */
const Boundary *domain_excludes(const Domain *domain, Vec3 point, BoundaryFoot *foot);

void domain_release(Domain *domain);

#endif
