/* A domain's remainder reaches every solve: a lone drop, several drops, and probes. */
#include "support.h"

#include "base/vec3.h"
#include "model/instant.h"
#include "scene.h"

/* A stress-free plane at z = 0, whose remainder is the flow of each source's mirror image. */
static void *mirror_plan(const Domain *domain, const Surface *surfaces, const SumLayout *layout) {
    (void)domain, (void)surfaces;
    return DUPLICATE(SumLayout, layout, 1);
}

static void mirror_apply(void *plan, Kernel kernel, const double *density, const double *strength,
                         double *result) {
    (void)density;
    const SumLayout *layout = plan;
    const size_t size = layout->sources.size, count = layout->targets.size;
    double *image = NEW(double, 6 * size);
    for (size_t drop = 0; drop < layout->sources.groups; drop++) {
        for (size_t i = 0; i < 3 * size; i++) {
            const double sign = i < 2 * size ? 1 : -1;
            image[i] = sign * layout->sources.position[3 * size * drop + i];
            image[3 * size + i] = sign * strength[3 * size * drop + i];
        }
        for (size_t group = 0; group < layout->targets.groups; group++) {
            const double *normal = layout->targets.normal ? layout->targets.normal + 3 * count * group : NULL;
            const Points sources = {size, size, image, image + 3 * size};
            const Points targets = {count, count, layout->targets.position + 3 * count * group, normal};
            ISA_CHOOSE(pair_sum)
            (kernel, &sources, &targets, layout->core, 1, result + kernel_components(kernel) * count * group);
        }
    }
    free(image);
}

static const Domain mirror = {mirror_plan, mirror_apply, free, NULL};

/* The first drop's velocity, then the velocity and the pressure at a probe. */
static void solve(Scene *scene, const Domain *domain, double values[7]) {
    Problem *problem = &scene->setup.problem;
    problem->layer.domain = domain;
    InstantFlow flow = instant_flow_create(problem);
    assert_ok(instant_solve(problem, scene->design.modes, &flow, NULL,
                            &(Probes){1, (double[]){1, 2, 0.5}, values + 3, values + 6}));
    vec3_to(values, vec3_from(flow.drop_velocity));
    instant_flow_release(&flow);
    scene_destroy(scene);
}

TEST(a_free_surface_acts_as_the_mirror_image_of_the_drops) {
    static const char *const common =
        "drop.a.center=0, 0, 2; fluid.viscosity_ratio=3; fluid.gravity=1, 0.5, 0; surface.degree=12";
    static const char *const real[] = {"", "; drop.b.center=4, 0, 3"};
    static const char *const images[] = {"drop.c.center=0, 0, -2",
                                         "drop.c.center=0, 0, -2; drop.d.center=4, 0, -3"};
    for (size_t i = 0; i < COUNT_OF(real); i++) {
        double bounded[7], doubled[7];
        solve(scene_create(NULL, "%s%s", common, real[i]), &mirror, bounded);
        solve(scene_create(NULL, "%s%s; %s", common, real[i], images[i]), NULL, doubled);
        assert_below(largest_difference(7, bounded, doubled), 1e-8);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_free_surface_acts_as_the_mirror_image_of_the_drops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
