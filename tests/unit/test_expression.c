#include <string.h>

#include "case/expression.h"
#include "case/words.h"
#include "support.h"

TEST(numbers_have_their_usual_values) {
    const struct {
        const char *text;
        double value;
    } examples[] = {{"3*pi", 3 * M_PI},
                    {"1 + 2*3", 7},
                    {"(1 + 2)*3", 9},
                    {"8/4/2", 1},
                    {"8 - 4 - 2", 2},
                    {"-2^2", -4},
                    {"2^3^2", 512},
                    {"2**-1", 0.5},
                    {"2*-3", -6},
                    {"+.5", 0.5},
                    {"5.", 5},
                    {"1d-3", 1e-3},
                    {"1.5D+2", 150},
                    {"-1E2", -100},
                    {"010", 10},
                    {"1e-400", 0},
                    {"SQRT(2)", M_SQRT2},
                    {"cos(pi/2)", 0},
                    {"sin(1e-30)", 1e-30},
                    {"180*deg", M_PI},
                    {"90\u00b0", M_PI / 2},
                    {"\u22121e\u22123", -1e-3},
                    {"2\u00d7\u03c0", 2 * M_PI},
                    {"\uff11\uff12", 12},
                    {"\u00a03\u00b2", 9}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        char *plain = words_plain(examples[i].text);
        double number = NAN;
        assert_ok(expression_number(plain, &number));
        assert_near(number, examples[i].value, 0);
        free(plain);
    }
}

TEST(bad_numbers_name_their_cause) {
    const char *examples[][2] = {{"", "missing"},
                                 {"1 +", "missing"},
                                 {"(1", "')' is missing"},
                                 {"1)", "no '('"},
                                 {"2pi", "'*'"},
                                 {"1 2", "comma"},
                                 {"1.2.3", "missing before '.3'"},
                                 {"0x10", "'x10'"},
                                 {"1/0", "divides by zero"},
                                 {"1e999", "finite"},
                                 {"nan", "finite"},
                                 {"1/1e999", "finite"},
                                 {"sqrt(-1)", "finite"},
                                 {"1e200*1e200", "finite"},
                                 {"x", "'x' is not a number"},
                                 {"sqr(2)", "did you mean 'sqrt'"},
                                 {"sin 1", "parentheses"},
                                 {"5%", "'%'"}};
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        assert_fails(expression_number(examples[i][0], &(double){0}), STATUS_BAD_INPUT, examples[i][1]);
}

TEST(polynomials_are_multiplied_out) {
    const char *examples[][2] = {{"(x + y)^2", "x^2 + 2*x*y + y^2"},
                                 {"-y^2 - z^2 + 1", "1 - y^2 - z^2"},
                                 {"(x - z)*(x + z)/4", "0.25*x^2 - 0.25*z^2"},
                                 {"x^0", "1"},
                                 {"y^16", "y^16"},
                                 {"0.1*x + 0.2*x - 0.3*x", "0"},
                                 {"x*cos(pi/2) + y", "y"}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        Polynomial polynomial;
        assert_ok(expression_polynomial(examples[i][0], &polynomial));
        char *text = polynomial_format(&polynomial, 17);
        assert_string_equal(text, examples[i][1]);
        free(text);
        polynomial_release(&polynomial);
    }
}

TEST(what_is_no_polynomial_is_refused) {
    const char *examples[][2] = {{"1/x", "division"},
                                 {"x^-1", "power -1"},
                                 {"x^0.5", "power 0.5"},
                                 {"2^x", "exponent"},
                                 {"sin(x)", "sin of x"},
                                 {"x^17", "limit of 16"},
                                 {"x^1e300", "limit of 16"},
                                 {"x^9*y^8", "limit of 16"},
                                 {"(1e-200*x)^1e300", "limit of 16"},
                                 {"xy", "'*'"},
                                 {"2x", "'*'"},
                                 {"y*t", "schedule"}};
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        assert_fails(expression_polynomial(examples[i][0], &(Polynomial){0}), STATUS_BAD_INPUT,
                     examples[i][1]);
}

static Status parse_nested(size_t depth, double *number) {
    char *text = NEW(char, 2 * depth + 2);
    memset(text, '(', depth);
    text[depth] = '7';
    memset(text + depth + 1, ')', depth);
    const Status status = expression_number(text, number);
    free(text);
    return status;
}

TEST(nesting_stops_at_the_stated_limit) {
    double number = 0;
    assert_ok(parse_nested(EXPRESSION_MAX_DEPTH, &number));
    assert_near(number, 7, 0);
    assert_fails(parse_nested(EXPRESSION_MAX_DEPTH + 1, &number), STATUS_BAD_INPUT, "limit of 100");
    assert_fails(parse_nested(1000000, &number), STATUS_BAD_INPUT, "limit of 100");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_have_their_usual_values),
        cmocka_unit_test(bad_numbers_name_their_cause),
        cmocka_unit_test(polynomials_are_multiplied_out),
        cmocka_unit_test(what_is_no_polynomial_is_refused),
        cmocka_unit_test(nesting_stops_at_the_stated_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
