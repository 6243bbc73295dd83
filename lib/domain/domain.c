#include "domain/domain.h"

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
