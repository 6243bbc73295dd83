/* Weighted points that stand for a tidy mesh. */
#ifndef SURFACE_FIT_SAMPLES_H
#define SURFACE_FIT_SAMPLES_H

#include "surface/fit/frame.h"
#include "surface/fit/mesh.h"

/* The caller frees `items`. */
typedef struct {
    size_t count;
    Sample *items;
    double bulge; /* of the curved faces over the flat ones, in the root mean square and in the frame */
} Samples;

/* Each vertex stands for its share of the area, in the frame unless that is NULL. */
Samples sample_vertices(const Mesh *mesh, const Frame *frame);

/* Points all over the faces, which are curved to meet smoothly at every vertex that is not sharp. The frame's
 * centre tells their inner side. */
Samples sample_faces(const Mesh *mesh, const Frame *frame);

/* Keeps about `most`, and lets each light one that stays stand for those that go. */
void samples_thin_out(Samples *samples, size_t most);

/* What the frame's centre sees of the faces. */
typedef struct {
    double excess;  /* how many times they cover all directions, less 1; infinite from outside */
    double grazing; /* the least cosine between a normal and the line of sight */
} Sight;
Sight sight_of(const Mesh *mesh, const Frame *frame);
/* An excess below this is rounding, or the cracks between faces that do not share their vertices. */
static const double SIGHT_ROUNDING = 1e-6;

/* Moves the centre to where the faces hide each other least, and then to where it sees them most squarely. */
Sight seek_best_sight(const Mesh *mesh, Frame *frame);

#endif
