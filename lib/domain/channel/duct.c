#include "domain/channel/duct.h"

#include <complex.h>

#include "base/dense.h"
#include "base/memory.h"
#include "domain/channel/channel.h"
#include "domain/wall.h"

/* The series of the flow converge slowly only in the very corners, where this many terms leave 1e-7 of it. */
enum { MOST_TERMS = 1000 };

/* Sources lie behind each wall, at a spacing in half waves, and overhang its ends by a part of that distance.
 * The flow is singular in a corner, so more sources close in on it, by a fixed ratio; their error falls with
 * the root of their number. These are the fewest with which the walls meet their tolerance in
 * test_channels.c. */
static const double SOURCE_SPACING = 0.92, OVERHANG = 0.4, CORNER_RATIO = 0.4, CORNER_EXPONENT = 11.6;
static const double SAMPLES_PER_RADIAN = 0.38;

typedef struct {
    Channel channel;
    Wall walls[4];
} Duct;

static double duct_gap(const Section *section, Spot spot) {
    return fmin(section->half.y - fabs(spot.y), section->half.z - fabs(spot.z));
}

/* At a unit gradient of pressure: the parabola between the walls across z, less a series that decays away
 * from those across y. */
static double series_speed(Spot half, Spot spot, Spot *slope) {
    const double k = M_PI / (2 * half.z);
    const double complex turn = cexp(I * k * spot.z);
    const double first[3] = {exp(k * (spot.y - half.y)), exp(-k * (spot.y + half.y)), exp(-2 * k * half.y)};
    double speed = (half.z * half.z - spot.z * spot.z) / 2, decay[3] = {first[0], first[1], first[2]};
    double complex wave = turn;
    *slope = (Spot){0, -spot.z};
    for (int n = 1; n < 2 * MOST_TERMS && decay[0] + decay[1] > 1e-15 * n * n; n += 2, wave *= -turn * turn) {
        const double size = 4 / (M_PI * k * n * n * (1 + decay[2]));
        speed -= size * (decay[0] + decay[1]) * creal(wave) / (k * n);
        slope->y -= size * (decay[0] - decay[1]) * creal(wave);
        slope->z += size * (decay[0] + decay[1]) * cimag(wave);
        for (size_t i = 0; i < 3; i++) decay[i] *= first[i] * first[i];
    }
    return speed;
}

static Spot swapped(Spot spot) {
    return (Spot){spot.z, spot.y};
}

/* Either pair of walls can take the series, so it goes to that for which it converges sooner. */
static double duct_speed(const Section *section, Spot spot, Spot *slope) {
    const Spot half = section->half;
    const bool swap = (half.y - fabs(spot.y)) / half.z < (half.z - fabs(spot.z)) / half.y;
    const double speed =
        swap ? series_speed(swapped(half), swapped(spot), slope) : series_speed(half, spot, slope);
    if (swap) *slope = swapped(*slope);
    *slope = (Spot){section->resistance * slope->y, section->resistance * slope->z};
    return section->resistance * speed;
}

/* At a unit gradient of pressure. */
static double flux_of(Spot half) {
    const double wide = fmax(half.y, half.z), narrow = fmin(half.y, half.z);
    double sum = 0;
    for (int n = 2 * MOST_TERMS - 1; n > 0; n -= 2) sum += tanh(n * M_PI * wide / (2 * narrow)) / pow(n, 5);
    return 4 * wide * pow(narrow, 3) / 3 - 256 * pow(narrow, 4) / pow(M_PI, 5) * sum;
}

/* The half of a wall that lies in the quarter. Wall 0 runs along y, and wall 1 along z. */
typedef struct {
    size_t index;
    double length, height;
    size_t samples, checks, sources;
} Side;

static Spot on_side(const Side *side, double along, double across) {
    return side->index == 0 ? (Spot){along, across} : (Spot){across, along};
}

/* Samples and checks are the positive nodes of Gauss rules on the whole wall. The outline's counts are whole,
 * and those of `filled` say where this side starts. */
static void add_side(const Side *side, double behind, const Outline *outline, Outline *filled) {
    const size_t samples = 2 * side->samples, checks = 2 * side->checks;
    SCOPED double *at = SCRATCH(double, samples), *nodes = SCRATCH(double, checks),
                  *weights = SCRATCH(double, checks), *lagrange = SCRATCH(double, samples);
    gauss_legendre(samples, at, lagrange);
    gauss_legendre(checks, nodes, weights);
    for (size_t i = 0; i < side->checks; i++) {
        const size_t check = filled->check_count++;
        outline->checks[check] = (Check){on_side(side, side->length * nodes[i], side->height),
                                         on_side(side, 0, 1), side->length * weights[i]};
        dense_lagrange(samples, at, nodes[i], lagrange);
        double *own = outline->interpolation + check * outline->sample_count + filled->sample_count,
               *mirrored = own + (1U << side->index) * outline->check_count * outline->sample_count;
        for (size_t j = 0; j < side->samples; j++) {
            own[j] = lagrange[j];
            mirrored[j] = lagrange[samples - 1 - j];
        }
    }
    for (size_t j = 0; j < side->samples; j++)
        outline->samples[filled->sample_count++] = on_side(side, side->length * at[j], side->height);
    for (size_t j = 0; j < side->sources; j++)
        outline->sources[filled->source_count++] =
            on_side(side, (side->length + OVERHANG * behind) * ((double)j + 0.5) / (double)side->sources,
                    side->height + behind);
}

/* Sources at the spacing h ripple by exp(-2 pi behind / h) on the wall. */
static Outline duct_outline(const Section *section, double top, double exponent) {
    const double spacing = SOURCE_SPACING * M_PI / top, behind = exponent / (2 * top);
    const size_t corner = (size_t)ceil(pow(exponent / CORNER_EXPONENT, 2));
    Side sides[2] = {{0, section->half.y, section->half.z, .samples = 0},
                     {1, section->half.z, section->half.y, .samples = 0}};
    Outline outline = {.source_count = corner}, filled = {0};
    for (Side *side = sides; side < sides + 2; side++) {
        outline.sample_count += side->samples = (size_t)ceil(SAMPLES_PER_RADIAN * top * side->length + 1);
        outline.source_count += side->sources = (size_t)ceil((side->length + OVERHANG * behind) / spacing);
        outline.check_count += side->checks = 3 * side->sources / 2 + corner;
    }
    outline.samples = SCRATCH(Spot, outline.sample_count);
    outline.sources = SCRATCH(Spot, outline.source_count);
    outline.checks = SCRATCH(Check, outline.check_count);
    outline.interpolation = NEW_ROWS(double, MIRRORS *outline.check_count, outline.sample_count);
    for (size_t k = 0; k < 2; k++) add_side(&sides[k], behind, &outline, &filled);
    for (size_t j = 0; j < corner; j++) {
        const double out = behind / 2 * pow(CORNER_RATIO, (double)j);
        outline.sources[filled.source_count++] = (Spot){section->half.y + out, section->half.z + out};
    }
    return outline;
}

static Status duct_create(const DomainKeys *keys, Domain *domain) {
    const char *origin = NULL, *of_along = NULL, *of_sides = NULL;
    const size_t axis = (size_t)*keys->find(keys->context, "axis", &origin),
                 along = (size_t)*keys->find(keys->context, "along", &of_along), third = 3 - axis - along;
    const double *sides = keys->find(keys->context, "sides", &of_sides),
                 *lower = keys->find(keys->context, "lower", &origin),
                 *upper = keys->find(keys->context, "upper", &origin);
    if (!lower || !upper || !sides)
        return FAIL(STATUS_BAD_INPUT, "%s: a duct needs all its four walls: lower, upper and sides",
                    of_along);
    if (along == axis)
        return FAIL(STATUS_BAD_INPUT,
                    "%s: the duct cannot run along %c, which is the axis across lower and upper", of_along,
                    "xyz"[axis]);
    TRY(walls_check_order(origin, *lower, *upper));
    if (!(sides[0] < sides[1]))
        return FAIL(STATUS_BAD_INPUT, "%s: sides takes the lower %c first, and then a higher one", of_sides,
                    "xyz"[third]);
    const Spot half = {(sides[1] - sides[0]) / 2, (*upper - *lower) / 2};
    /* No flow decays more slowly than that in a Hele-Shaw cell as wide as the duct. */
    const Section section = {{along, third, axis},
                             {sides[0] + half.y, *lower + half.z},
                             half,
                             .area = 4 * half.y * half.z,
                             .perimeter = 4 * (half.y + half.z),
                             .decay = M_PI / (2 * fmax(half.y, half.z)),
                             .resistance = 1 / flux_of(half),
                             .gap = duct_gap,
                             .speed = duct_speed,
                             .outline = duct_outline};
    Duct *duct = NEW(Duct, 1);
    *domain = channel_start(&duct_domain, "the duct", &section, &duct->channel);
    wall_add(domain, "lower", axis, *lower, 1, &duct->walls[0]);
    wall_add(domain, "upper", axis, *upper, -1, &duct->walls[1]);
    wall_add(domain, "first side", third, sides[0], 1, &duct->walls[2]);
    wall_add(domain, "second side", third, sides[1], -1, &duct->walls[3]);
    return STATUS_OK;
}

const DomainKind duct_domain = {"walls",
                                duct_create,
                                channel_destroy,
                                channel_admits,
                                .examples = {"walls.axis=z; walls.lower=-2.5; walls.upper=3; walls.along=x; "
                                             "walls.sides=-3, 3.5; port.p.amplitude=40; port.p.control=yes"},
                                .key = "along",
                                .outputs = {&PORT_PRESSURE},
                                .resolves = channel_resolves};
