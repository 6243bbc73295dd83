/* Nystrom quadrature by expansion (QBX) on Gauss-Legendre quadrilaterals; see share/doc/qbx.md. */
#ifndef LAYER_QBX_QBX_H
#define LAYER_QBX_QBX_H

#include "layer/quadrature.h"

extern const Quadrature qbx_quadrature;

#endif
