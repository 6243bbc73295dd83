/* The cross-section of an endless channel. It is symmetric about two lines through its middle, from which y
 * and z are measured, so a quarter of it says all. */
#ifndef DOMAIN_CHANNEL_SECTION_H
#define DOMAIN_CHANNEL_SECTION_H

#include <math.h>
#include <stddef.h>

/* A point of the section, and so a line along the channel. */
typedef struct {
    double y, z;
} Spot;

/* The first bit of a mirror's number turns y round, and the second z. */
enum { MIRRORS = 4 };

static inline Spot spot_mirror(Spot spot, size_t mirror) {
    return (Spot){mirror & 1U ? -spot.y : spot.y, mirror & 2U ? -spot.z : spot.z};
}

/* A node of a quadrature along the wall. */
typedef struct {
    Spot at, normal;
    double weight;
} Check;

/* The lines of the quarter with y, z > 0. A velocity is sampled on some lines of the wall, interpolated to
 * more, and cancelled on those by sources behind the wall. */
typedef struct {
    size_t sample_count, check_count, source_count;
    Spot *samples, *sources;
    Check *checks;
    double *interpolation; /* [MIRRORS][check_count][sample_count]: the weight of each image of a sample */
} Outline;

typedef struct Section Section;
struct Section {
    size_t frame[3];   /* the axis along the channel, and those of y and z */
    Spot middle, half; /* of the rectangle about it */
    double area, perimeter;
    double decay;      /* a drop's flow falls at least as exp(-decay distance) along the channel */
    double resistance; /* the pressure drop in a unit length, at unit flux and viscosity */
    double (*gap)(const Section *section, Spot spot); /* the distance to the wall */
    /* Returns the speed at unit flux, and sets its gradient. */
    double (*speed)(const Section *section, Spot spot, Spot *slope);
    /* New arrays, for waves along the wall up to this wave number, and an error of exp(-exponent). */
    Outline (*outline)(const Section *section, double top, double exponent);
};

/* Where point i of points[3][count] lies in the section. */
static inline Spot section_spot(const Section *section, const double *points, size_t count, size_t i) {
    return (Spot){points[section->frame[1] * count + i] - section->middle.y,
                  points[section->frame[2] * count + i] - section->middle.z};
}

/* The least distance from points[3][count] to the wall; negative if one is behind it. */
static inline double section_gap(const Section *section, size_t count, const double *points) {
    double least = INFINITY;
    for (size_t i = 0; i < count; i++)
        least = fmin(least, section->gap(section, section_spot(section, points, count, i)));
    return least;
}

#endif
