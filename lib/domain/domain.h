/* What bounds the fluid. All that the rest of the library knows of a domain is here. */
#ifndef DOMAIN_DOMAIN_H
#define DOMAIN_DOMAIN_H

#include "layer/remainder.h"
#include "surface/contact.h"

/* The point of a boundary that is nearest to another. */
typedef struct {
    Vec3 point, normal; /* the normal points into the fluid */
    double distance;    /* negative behind the boundary */
} BoundaryFoot;

enum { MOST_BOUNDARIES = 4, BOUNDARY_WORDS = 64 };

/* A solid surface. A domain makes it the first member of a struct that holds its geometry. */
typedef struct Boundary Boundary;
struct Boundary {
    BoundaryFoot (*nearest)(const Boundary *boundary, Vec3 point);
    Contact (*contact)(const Boundary *boundary, const Surface *surface);
    char name[BOUNDARY_WORDS];    /* "the lower wall" */
    char fluid[BOUNDARY_WORDS];   /* where that lies: "above z = -2" */
    char measure[BOUNDARY_WORDS]; /* what a summary calls the length: "lower at z" */
    double length;
};

typedef struct DomainKind DomainKind;

/* All zeros is free space. */
typedef struct {
    const DomainKind *kind;
    void *tables; /* built once, and shared by the layers of every degree; the rest point into them */
    const Remainder *remainder;
    size_t boundary_count;
    const Boundary *boundaries[MOST_BOUNDARIES];
} Domain;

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
};

/* A boundary that the point lies behind, by more than rounding error, and its foot there; or NULL. */
const Boundary *domain_excludes(const Domain *domain, Vec3 point, BoundaryFoot *foot);

void domain_release(Domain *domain);

#endif
