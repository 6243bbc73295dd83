/* A stage in other programs' formats. `every` thins the times, and always keeps the last. */
#ifndef IO_VIEW_EXPORT_H
#define IO_VIEW_EXPORT_H

#include "io/stage/stage.h"

/* Surfaces, time series, controls and history, in one netCDF file without groups. */
Status export_netcdf(const Stage *stage, size_t every, const char *path);

/* The last surfaces, as one VTK PolyData file. */
Status export_vtp(const Stage *stage, size_t every, const char *path);
/* NAME.pvd, after the files that it lists: NAME_0000.vtp and so on, beside it. */
Status export_pvd(const Stage *stage, size_t every, const char *path);

#endif
