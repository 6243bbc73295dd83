#include "stepper/tableau.h"

/* Kutta, Z. Math. Phys. 46, 435 (1901). */
const Tableau CLASSICAL_RK4 = {.stages = 4,
                               .offset = {0, 0.5, 0.5, 1},
                               .coupling = {{0}, {0.5}, {0, 0.5}, {0, 0, 1}},
                               .weight = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6},
                               .stability = 2.785,
                               .accuracy = 0.1};

/* Shu and Osher, J. Comput. Phys. 77, 439 (1988). */
const Tableau SSP_RK2 = {.stages = 2,
                         .offset = {0, 1},
                         .coupling = {{0}, {1}},
                         .weight = {0.5, 0.5},
                         .stability = 2,
                         .accuracy = 0.02};
