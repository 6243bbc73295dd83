/* Points on lines along a channel, spread as a drop or a group of probes needs them. */
#ifndef DOMAIN_CHANNEL_LINES_H
#define DOMAIN_CHANNEL_LINES_H

#include "domain/channel/response.h"
#include "layer/kernel.h"

typedef struct {
    double middle;          /* along the axis: the rules' origin */
    const LineRule **rules; /* [MIRRORS][spots] */
    size_t *first;          /* of each line's points */
    size_t count;
    double *position; /* [3][count] */
} Lines;

/* What they face. */
typedef struct {
    Points points;
    size_t step;  /* between those that are looked at */
    double depth; /* they act as if they were further from every line by this */
} Facing;

/* On the spots[count] and their mirror images. Not in a parallel region. */
Lines lines_create(const Section *section, Response *response, size_t count, const Spot *spots,
                   const Facing *facing);
void lines_release(const Lines *lines);

/* A transform is [3][2][waves], in the section's frame. Sets that of values[3][count] on one line; and the
 * reverse, which sets the point forces that stand for a force on the line. */
void lines_forward(const Section *section, const Lines *lines, size_t line, size_t waves,
                   const double *values, double *transform);
void lines_backward(const Section *section, const Lines *lines, size_t line, size_t waves,
                    const double *transform, double *forces);

#endif
