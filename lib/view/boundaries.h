/* The domain's boundaries as nets, which reach as far as the drops go. */
#ifndef VIEW_BOUNDARIES_H
#define VIEW_BOUNDARIES_H

#include "store/datafile.h"

/* The points along either side of a net. */
enum { NET_SIDE = 49, NET_POINTS = NET_SIDE * NET_SIDE };

/* A new array [boundary][NET_SIDE][NET_SIDE][3]. */
Status boundary_nets(const DataFile *file, double **points);

#endif
