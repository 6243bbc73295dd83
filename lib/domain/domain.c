#include "domain/domain.h"

#include "base/dense.h"

Domain domain_start(const DomainKind *kind, void *tables) {
    return (Domain){kind, tables, tables, .low = {-INFINITY, -INFINITY, -INFINITY},
                    .high = {INFINITY, INFINITY, INFINITY}};
}

const DomainOutput *domain_output(const Domain *domain, size_t index) {
    return domain->kind && index < MOST_DOMAIN_OUTPUTS ? domain->kind->outputs[index] : NULL;
}

bool domain_has_output(const Domain *domain, const DomainOutput *output) {
    size_t i = 0;
    while (domain_output(domain, i) && domain_output(domain, i) != output) i++;
    return domain_output(domain, i);
}

void domain_evaluate(const Domain *domain, const DropFlow *flow, double viscosity,
                     double values[MOST_DOMAIN_OUTPUTS][MOST_OUTPUT_VALUES]) {
    const DomainOutput *output = NULL;
    for (size_t i = 0; (output = domain_output(domain, i)); i++) {
        output->evaluate(domain, flow, values[i]);
        dense_scale(output_size(output), viscosity, values[i]);
    }
}

/* The narrowest direction is settled first, and the others share what is left of the volume. The ellipsoid is
 * centred between opposite boundaries, which suits round ones too. */
void domain_fit(const Domain *domain, const Surface *surface, double center[3], double axes[3]) {
    const double filled = 0.8;
    double product = pow(surface_radius(surface), 3), room[3];
    for (size_t k = 0; k < 3; k++) room[k] = filled * (domain->high[k] - domain->low[k]) / 2;
    unsigned settled = 0;
    for (size_t left = 3; left > 0; left--) {
        size_t k = 3;
        for (size_t i = 0; i < 3; i++)
            if (!(settled >> i & 1U) && (k == 3 || room[i] < room[k])) k = i;
        settled |= 1U << k;
        axes[k] = fmin(room[k], pow(product, 1 / (double)left));
        product /= axes[k];
        center[k] = isfinite(room[k]) ? (domain->low[k] + domain->high[k]) / 2
                                      : fmin(fmax(surface->centroid[k], domain->low[k] + axes[k] / filled),
                                             domain->high[k] - axes[k] / filled);
    }
}

const Boundary *domain_excludes(const Domain *domain, Vec3 point, BoundaryFoot *foot) {
    for (size_t i = 0; i < domain->boundary_count; i++) {
        const Boundary *boundary = domain->boundaries[i];
        *foot = boundary->nearest(boundary, point);
        if (foot->distance < -1e-12 * fabs(vec3_dot(foot->point, foot->normal))) return boundary;
    }
    return NULL;
}

void domain_release(Domain *domain) {
    if (domain->kind) domain->kind->destroy(domain->tables);
    *domain = (Domain){0};
}
