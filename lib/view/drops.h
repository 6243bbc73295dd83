/* What the tables and the summary say of each drop, from a run or else from the design. */
#ifndef VIEW_DROPS_H
#define VIEW_DROPS_H

#include "store/datafile.h"

typedef struct {
    size_t times, drops;
    double *time;      /* [times] */
    double *volume;    /* [times][drop] */
    double *centroid;  /* [times][drop][3] */
    double *moment;    /* [times][drop][9] */
    double *velocity;  /* [times][drop][3]; NULL before a solve */
    double *stresslet; /* [times][drop][9]; likewise, and in a file of format 1 */
    /* Of the last surfaces themselves, rather than of their moments. */
    double *half_lengths; /* [drop][3] */
    double *deformation;  /* [drop] */
    double *numbers;      /* [drop][2]: the capillary and the Bond number */
    double *rate_scale;   /* [drop]: the speeds of all the flows at their peaks, over the radius */
} DropSeries;

/* A file without a run gives time 0 alone. Release the series in any case. */
Status drop_series_load(const DataFile *file, DropSeries *series);
void drop_series_release(DropSeries *series);

/* The angle of the long axis in the plane of two coordinates, from the first towards the second, and within a
 * quarter turn. NaN if no axis is longest, or if that one stands across the plane. */
double drop_inclination(const DataFile *file, const double moment[9], size_t from, size_t towards);

/* The index of the value of largest magnitude. */
size_t largest_of(size_t count, const double *values);

#endif
