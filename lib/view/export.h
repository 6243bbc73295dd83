/* A data file in other programs' formats. `every` thins the times, and always keeps the last. */
#ifndef VIEW_EXPORT_H
#define VIEW_EXPORT_H

#include "store/datafile.h"

/* Surfaces, time series, controls and history, in one netCDF file without groups. */
Status export_netcdf(const DataFile *file, size_t every, const char *path);

/* With both of these, any boundaries get a file of their own. */

/* The last surfaces, as one VTK PolyData file. */
Status export_vtp(const DataFile *file, size_t every, const char *path);
/* NAME.pvd, after the files that it lists: NAME_0000.vtp and so on, beside it. */
Status export_pvd(const DataFile *file, size_t every, const char *path);

#endif
