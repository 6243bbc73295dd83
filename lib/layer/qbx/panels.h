/* The elements: equal rectangles in theta and phi, each with a base and an oversampled tensor grid of
 * Gauss-Legendre nodes. Work goes by bands, which are the rows of elements between two latitudes. */
#ifndef LAYER_QBX_PANELS_H
#define LAYER_QBX_PANELS_H

#include "layer/kernel.h"
#include "layer/options.h"
#include "sphere/sphere.h"

/* Takes harmonics to the nodes of one grid. */
typedef struct {
    size_t side;       /* nodes along an element's edge */
    double *latitude;  /* [band][legendre_count][side] */
    double *longitude; /* [column][side][2 degree + 1], for m = -degree..degree */
} Sampler;

enum { GRID_BASE, GRID_OVERSAMPLED, GRIDS };

typedef struct {
    int degree;
    size_t bands, columns;
    double band_angle, column_angle;
    /* Positions are exact on both grids. Strengths include the solid angle of their node, and on the
     * oversampled grid come from the polynomial through the element's base nodes. */
    Sampler position[GRIDS], strength[GRIDS];
} Panels;

Panels panels_create(const Sphere *sphere, const QbxOptions *options);
void panels_release(Panels *panels);

/* The sources of one band on both grids, element by element. */
typedef struct {
    size_t index;
    Points grid[GRIDS];
} Band;

/* position[3][modes] and density[components][modes] are harmonics. */
Band band_create(const Panels *panels, size_t index, const double *position, size_t components,
                 const double *density);
void band_release(const Band *band);

/* How far in phi the band's points lie that are within `reach` of its elements' longest edges from a
 * point at theta. All is measured on the unit sphere, so that the rule does not jump when the drop
 * moves. Negative if there are none. */
double band_window(const Panels *panels, const Band *band, double theta, double reach);

enum { MOST_RUNS = 4 };

/* Covers the band with runs of sources: oversampled in the elements that come within `window` of phi,
 * and the base nodes in the rest. Returns their number. */
size_t band_runs(const Panels *panels, const Band *band, double phi, double window, Points runs[MOST_RUNS]);

#endif
