/* Any text is refused or gives a finite polynomial, which reads back the same once it is printed. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "case/expression.h"
#include "case/words.h"
#include "fuzz.h"

static void check_round_trip(const Polynomial *polynomial) {
    char *text = polynomial_format(polynomial, 17);
    Polynomial again;
    REQUIRE(expression_polynomial(text, &again) == STATUS_OK);
    REQUIRE(again.count == polynomial->count);
    for (size_t i = 0; i < again.count; i++) {
        const Term *a = &again.terms[i], *b = &polynomial->terms[i];
        REQUIRE(isfinite(b->coefficient) && a->coefficient == b->coefficient);
        REQUIRE(memcmp(a->power, b->power, sizeof a->power) == 0);
    }
    polynomial_release(&again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *typed = strndup((const char *)data, size), *text = words_plain(typed);
    double number = 0;
    const bool is_number = expression_number(text, &number) == STATUS_OK;
    Polynomial polynomial;
    if (expression_polynomial(text, &polynomial) == STATUS_OK) {
        REQUIRE(polynomial_degree(&polynomial) <= POLYNOMIAL_MAX_DEGREE);
        REQUIRE(!is_number || number == (polynomial.count > 0 ? polynomial.terms[0].coefficient : 0));
        check_round_trip(&polynomial);
        polynomial_release(&polynomial);
    } else {
        REQUIRE(!is_number);
    }
    free(text);
    free(typed);
    return 0;
}
