#include "domain/box/box.h"

#include <stdlib.h>

#include "base/dense.h"
#include "surface/calculus.h"

/* With a volume fraction it is a unit cube, until the drops are known. */
static Status create(const DomainKeys *keys, Domain *domain) {
    static const double unit[3] = {1, 1, 1};
    const char *origin = NULL;
    const double *size = keys->find(keys->context, "size", &origin);
    if (!size && !keys->find(keys->context, "volume_fraction", &origin))
        return FAIL(STATUS_BAD_INPUT, "%s: [box] needs the key size or volume_fraction", keys->origin);
    if (!size) size = unit;
    *domain = domain_start(&box_domain, NULL);
    domain->lattice = lattice_of((double[]){size[0], 0, 0, 0, size[1], 0, 0, 0, size[2]});
    return STATUS_OK;
}

/* The gradient must be the same at a few points that fall in with no period or symmetry. */
static Status admits(const Domain *domain, const SampledFlow *flow, Vec3 about) {
    enum { COUNT = 8 };
    double points[3 * COUNT], velocity[3 * COUNT] = {0}, gradient[9 * COUNT] = {0};
    for (size_t i = 0; i < COUNT; i++) {
        const double turn = (double)i;
        vec3_put(points, COUNT, i,
                 vec3_add(about, lattice_point(&domain->lattice,
                                               (Vec3){sin(turn), sin(2.4 * turn), sin(4.1 * turn)})));
    }
    flow->sample(flow->context, COUNT, points, velocity, gradient);
    for (size_t i = 0; i < 9 * COUNT; i++)
        if (!(fabs(gradient[i] - gradient[i - i % COUNT]) <= 1e-9 * dense_norm(9 * COUNT, gradient)))
            return FAIL(STATUS_BAD_INPUT,
                        "cannot be periodic, since its gradient is not the same everywhere; a box takes a "
                        "uniform stream, a simple shear or a planar extension");
    return STATUS_OK;
}

static void mean_stress(const Domain *domain, const DropFlow *flow, double *stress) {
    double sum[9];
    for (size_t k = 0; k < 9; k++) sum[k] = flow->between[k];
    for (size_t drop = 0; drop < flow->drops; drop++) {
        double stresslet[9];
        surface_stresslet(&flow->surfaces[drop], flow->density + 3 * flow->surfaces->sphere->nodes * drop,
                          stresslet);
        dense_add(9, 1, stresslet, sum);
    }
    for (size_t k = 0; k < 9; k++) {
        const size_t across = k % 3 * 3 + k / 3;
        const double mean = k == across ? (sum[0] + sum[4] + sum[8]) / 3 : 0;
        stress[k] = flow->gradient[k] + flow->gradient[across] +
                    ((sum[k] + sum[across]) / 2 - mean) / domain->lattice.volume;
    }
}

static const DomainOutput STRESS = {"stress", "mean stress in the box, traceless, with the liquid's", "Pa", 2,
                                    mean_stress};

const DomainKind box_domain = {"box",
                               create,
                               free,
                               admits,
                               {"box.size=3.6, 3.8, 3.4; flow.f.velocity=z + 0.3, 0, 0"},
                               .outputs = {&STRESS}};
