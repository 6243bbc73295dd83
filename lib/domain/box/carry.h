/* How a flow carries a lattice along without end. Simple shear slides layers of cells past each other, and
 * whole edges can be taken back, as in Lees and Edwards, J. Phys. C 5, 1921 (1972). Planar extension brings a
 * square lattice back to itself if that is turned as Kraynik and Reinelt found, Int. J. Multiphase Flow 18,
 * 1045 (1992). Gradients and strains are row-major, with d u_i / d x_j at [i][j]. */
#ifndef DOMAIN_BOX_CARRY_H
#define DOMAIN_BOX_CARRY_H

#include "base/status.h"
#include "layer/lattice.h"

/* A box along the axes, turned if the gradient is a planar extension about one of them. */
Lattice lattice_turned_for(const Lattice *box, const double gradient[9]);

/* Whether the gradient carries the lattice without end, in any mixture with another that does. The message
 * goes on from "the flow". */
Status lattice_follows(const Lattice *lattice, const double gradient[9], const double other[9]);

/* Where the time integral of such gradients has brought it, with short edges. */
Lattice lattice_carried(const Lattice *lattice, const double strain[9]);

#endif
