/* shgeom --from and --controls: the drops and the controls of a new design, from an earlier file. */
#ifndef STORE_INHERIT_H
#define STORE_INHERIT_H

#include "store/datafile.h"

/* Replaces the surfaces in base[drop][3][modes] by the source's latest. Drops go by name if both have the
 * same names, and otherwise in order. */
Status inherit_surfaces(const DataFile *source, const Problem *problem, double *base);

/* Likewise for each of the design's fields, on the drops that have it in both. */
Status inherit_fields(const DataFile *source, Design *design);

/* Sets the design's controls to the source's, which must have the same names. */
Status inherit_controls(const DataFile *source, Design *design);

/* The knots of a control span the run. Warns if those of a file were set for a run of another duration. */
void inherit_warn_of_rescaling(const char *file, double duration, const Problem *problem);

/* Replaces a case's lattice by one from a file, which must have its volume; and by that of the source's last
 * time, if both have one. */
Status inherit_lattice(const char *file, Lattice stored, Lattice *lattice);
Status inherit_last_lattice(const DataFile *source, Lattice *lattice);

#endif
