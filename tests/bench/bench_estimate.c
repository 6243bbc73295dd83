/* The error estimate against the true error, on 200 seeded cases. With a second argument it lists them. */
#include <stdio.h>

#include "../unit/trial.h"

int main(int argc, char **argv) {
    (void)argv;
    enum { CASES = 200 };
    const TrialRange range = {.most_aspect = 20, .least_gap = 1e-3, .most_degree = 24};
    size_t wrong = 0, missed = 0, right = 0, alarms = 0;
    double least_when_wrong = INFINITY, most_when_right = 0;
    for (uint64_t seed = 1; seed <= CASES; seed++) {
        const Trial trial = trial_run(&range, seed);
        if (argc > 2) {
            printf("%3d degree %2d aspect %5.2f gap %.4f ratio %-6g error %.1e estimate %.1e density %.1e "
                   "quadrature %.1e\n",
                   (int)seed, trial.degree, trial.aspect, trial.gap, trial.viscosity_ratio, trial.error,
                   trial.estimate, trial.parts.density, trial.parts.quadrature);
            fflush(stdout);
        }
        if (!(trial.error < 1e-2)) {
            wrong++;
            missed += !(trial.estimate > 1e-3);
            least_when_wrong = fmin(least_when_wrong, trial.estimate);
        } else if (trial.error <= 1e-5) {
            right++;
            alarms += trial.estimate > 1e-3;
            most_when_right = fmax(most_when_right, trial.estimate);
        }
    }
    printf("of %d seeded cases, %zu are 1%% wrong: %zu unwarned (goal 0), and the least estimate is %.1e\n",
           CASES, wrong, missed, least_when_wrong);
    printf("%zu are right to 1e-5: %zu warned of (goal 0), and the largest estimate is %.1e\n", right, alarms,
           most_when_right);
    return missed + alarms > 0;
}
