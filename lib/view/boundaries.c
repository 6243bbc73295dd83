#include "view/boundaries.h"

#include "base/memory.h"
#include "view/drops.h"

/* The nets reach this many half-lengths from the drops' centroids. */
static const double REACH = 2;

Status boundary_nets(const DataFile *file, double **points) {
    const Domain *domain = &file->setup.problem.domain;
    SCOPED_BY(drop_series_release) DropSeries series = {0};
    TRY(drop_series_load(file, &series));
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t at = 0; at < series.times * series.drops; at++)
        for (size_t k = 0; k < 3; k++) {
            const double half = REACH * sqrt(5 * series.moment[9 * at + 4 * k]),
                         middle = series.centroid[3 * at + k];
            low[k] = isfinite(domain->low[k]) ? domain->low[k] : fmin(low[k], middle - half);
            high[k] = isfinite(domain->high[k]) ? domain->high[k] : fmax(high[k], middle + half);
        }
    double *point = *points = SCRATCH_ROWS(double, domain->boundary_count, 3 * NET_POINTS);
    for (size_t i = 0; i < domain->boundary_count; i++)
        for (int u = 0; u < NET_SIDE; u++)
            for (int v = 0; v < NET_SIDE; v++, point += 3)
                vec3_to(point, domain->boundaries[i]->net(domain->boundaries[i], low, high,
                                                          u / (NET_SIDE - 1.0), v / (NET_SIDE - 1.0)));
    return STATUS_OK;
}
