/* How layer potentials are discretised. */
#ifndef LAYER_OPTIONS_H
#define LAYER_OPTIONS_H

#include "layer/remainder.h"

typedef enum { QUADRATURE_SPECTRAL, QUADRATURE_QBX } QuadratureKind;

typedef struct {
    int elements[2]; /* in theta and phi */
    int order, oversampled_order, expansion_order;
} QbxOptions;

/* single_precision_keeps_its_bound holds both, in test_layer.c. */
#define SINGLE_ERROR 1e-5
/* A value has less cancellation than a flux. */
#define SINGLE_VALUE_ERROR 5e-7

typedef struct {
    QuadratureKind quadrature;
    SummationKind summation;
    double tolerance; /* of GMRES, the near-surface rules and the fast multipole method */
    bool tolerance_stated;
    bool single;      /* the sums may be in single precision, which errs by up to SINGLE_ERROR */
    bool only_values; /* no flux will be asked for */
    double accuracy;  /* that the spectral quadrature aims for on a stretched drop; 0 to keep the grid's own
                             order */
    QbxOptions qbx;
    const Remainder *remainder; /* borrowed; NULL in free space */
} LayerOptions;

#endif
