/* Any text is refused or gives a formula, which can be evaluated and reads back the same once it is printed.
 */

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "case/algebra.h"
#include "case/expression.h"
#include "case/words.h"
#include "fuzz.h"

static char *format(const Formula *formula) {
    Polynomial polynomial;
    if (!formula_to_polynomial(formula, &polynomial)) return formula_format(formula);
    REQUIRE(polynomial_degree(&polynomial) <= POLYNOMIAL_MAX_DEGREE);
    char *text = polynomial_format(&polynomial, 17);
    polynomial_release(&polynomial);
    return text;
}

static void check_round_trip(const Formula *formula) {
    char *text = format(formula);
    Formula again;
    if (expression_formula(text, &again, NULL) == STATUS_OK) {
        char *second = format(&again);
        REQUIRE(strcmp(text, second) == 0);
        free(second);
        free(again.code);
    } else {
        REQUIRE(strstr(failure_message(), "nested"));
    }
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *typed = strndup((const char *)data, size), *text = words_plain(typed);
    double number = 0, series[FORMULA_ORDER + 1];
    const bool is_number = expression_number(text, &number, &(Measure){0}) == STATUS_OK;
    Formula formula;
    Measure measure;
    if (expression_formula(text, &formula, &measure) == STATUS_OK) {
        formula_series(&formula, FORMULA_ORDER, vec3_axis(0), 1, (double[]){1, 2, 3}, series);
        REQUIRE(!is_number || (isfinite(number) && number == series[0]));
        expression_check_unit(measure, "m");
        check_round_trip(&formula);
        free(formula.code);
    } else {
        /* A formula takes less for a unit than a number does. */
        REQUIRE(!is_number || strstr(failure_message(), "never gave") ||
                strstr(failure_message(), "or a difference"));
    }
    free(text);
    free(typed);
    return 0;
}
