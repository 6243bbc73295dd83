#include <string.h>

#include "case/algebra.h"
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
        assert_ok(expression_number(plain, &number, NULL));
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
        assert_fails(expression_number(examples[i][0], &(double){0}, NULL), STATUS_BAD_INPUT, examples[i][1]);
}

static bool as_polynomial(const char *text, Polynomial *polynomial) {
    Formula formula;
    assert_ok(expression_formula(text, &formula, NULL));
    const bool is_one = formula_to_polynomial(&formula, polynomial);
    free(formula.code);
    return is_one;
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
        assert_true(as_polynomial(examples[i][0], &polynomial));
        char *text = polynomial_format(&polynomial, 17);
        assert_string_equal(text, examples[i][1]);
        free(text);
        polynomial_release(&polynomial);
    }
}

TEST(what_is_no_polynomial_stays_a_formula_and_reads_back) {
    const char *examples[][2] = {{"1/x", "1/x"},
                                 {"x^-1", "x^-1"},
                                 {"(x*y)^0.5", "(x*y)^0.5"},
                                 {"x^y", "exp(log(x)*y)"},
                                 {"sin(x)^2", "sin(x)^2"},
                                 {"x^17", "x^17"},
                                 {"x^9*y^8", "x^9*y^8"},
                                 {"-1/(x - (y - 2*3))/(z*z)", "-1/(x - (y - 6))/(z*z)"}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        assert_false(as_polynomial(examples[i][0], &(Polynomial){0}));
        Formula formula;
        assert_ok(expression_formula(examples[i][0], &formula, NULL));
        char *text = formula_format(&formula);
        assert_string_equal(text, examples[i][1]);
        free(text);
        free(formula.code);
    }
    const char *refused[][2] = {{"xy", "'*'"},      {"2x", "'*'"},     {"y*t", "schedule"},
                                {"x/0", "by zero"}, {"0^x", "finite"}, {"y*h", "'h' is not a number"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_fails(expression_formula(refused[i][0], &(Formula){0}, NULL), STATUS_BAD_INPUT, refused[i][1]);
}

/* Each Taylor coefficient is the slope of the one before, over its order. */
TEST(every_operation_has_exact_derivatives) {
    const Vec3 point = {0.3, 0.4, 0.2}, direction = {0.5, -0.7, 0.4};
    const double step = 1e-5;
    static const char *const others[] = {"x^2*y^3/z", "x^-2.5", "y^x", "(x - 0.3)^2", "x^1 + y^0"};
    double points[9];
    for (size_t i = 0; i < 3; i++)
        vec3_put(points, 3, i, vec3_step(point, step * ((double)i - 1), direction));
    for (size_t i = 0; i < FUNCTION_COUNT + COUNT_OF(others); i++) {
        char *text = i < FUNCTION_COUNT ? memory_format("z*%s(x + y^2/(1 + x*z))", FUNCTIONS[i].name)
                                        : memory_format("%s", others[i - FUNCTION_COUNT]);
        Formula formula;
        double series[FORMULA_ORDER + 1][3];
        assert_ok(expression_formula(text, &formula, NULL));
        formula_series(&formula, FORMULA_ORDER, direction, 3, points, (double *)series);
        for (size_t k = 1; k <= FORMULA_ORDER; k++)
            assert_near((series[k - 1][2] - series[k - 1][0]) / (2 * step * (double)k), series[k][1],
                        1e-8 * (1 + fabs(series[k][1])));
        free(formula.code);
        free(text);
    }
}

TEST(units_come_to_si_and_keep_their_dimension) {
    const struct {
        const char *text, *unit;
        double value;
    } examples[] = {{"50 um", "m", 50e-6},
                    {"50\u00b5m", "m", 50e-6},
                    {"2 * 25 \u03bcm + 1 mm", "m", 1.05e-3},
                    {"10^-6 m", "m", 1e-6},
                    {"(1 + 2) cm", "m", 0.03},
                    {"4 mN/m", "N/m", 4e-3},
                    {"30 dyn/cm", "N/m", 0.03},
                    {"4 mN m\u207b\u00b9", "N/m", 4e-3},
                    {"100 cP", "Pa s", 0.1},
                    {"5 mPa s", "Pa s", 5e-3},
                    {"5 mPa.s", "Pa s", 5e-3},
                    {"5 mPa\u00b7s", "Pa s", 5e-3},
                    {"2 kg/m s", "Pa s", 2},
                    {"20 ms", "s", 0.02},
                    {"2 min", "s", 120},
                    {"10 1/s", "Hz", 10},
                    {"10/s", "Hz", 10},
                    {"1/20 ms", "Hz", 50},
                    {"3 um^2/s", "m^2/s", 3e-12},
                    {"6 uL/min", "m^3/s", 1e-10},
                    {"sqrt(4 mm^2)", "m", 2e-3},
                    {"0.2 g/cm^3 * 10 m/s^2", "N/m^3", 2000},
                    {"30 deg", NULL, M_PI / 6},
                    {"1e-3 + 1 mm", "m", 2e-3},
                    {"5\u00d710\u207b\u00b9\u00b2 m\u00b2/s", "m^2/s", 5e-12},
                    {"5 um2 s-1", "m^2/s", 5e-12},
                    {"2 kg.m-1.s-1", "Pa s", 2},
                    {"5um-2um", "m", 3e-6},
                    {"50*um", "m", 50e-6},
                    {"9.81*m/s^2", "m/s^2", 9.81},
                    {"2 kg/(m s)", "Pa s", 2},
                    {"2*pi/s", "Hz", 2 * M_PI},
                    {"36 1/h", "Hz", 0.01},
                    {"3.6 mL / h", "m^3/s", 1e-9},
                    {"100 cSt * 0.97 g/cm3", "Pa s", 0.097}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        char *plain = words_plain(examples[i].text);
        double number = NAN;
        Measure measure;
        assert_ok(expression_number(plain, &number, &measure));
        assert_near(number / examples[i].value, 1, 1e-15);
        assert_ok(expression_check_unit(measure, examples[i].unit));
        if (examples[i].unit)
            assert_fails(expression_check_unit(measure, "kg"), STATUS_BAD_INPUT, "wrong dimension");
        free(plain);
    }
    const char *refused[][2] = {{"1 mm + 1 s", "mixes"},
                                {"x + 1 s", "mixes"},
                                {"exp(x/(1 s))", "pure number"},
                                {"2^(1 m)", "pure number"},
                                {"3 furlongs", "no unit"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_fails(expression_formula(refused[i][0], &(Formula){0}, &(Measure){0}), STATUS_BAD_INPUT,
                     refused[i][1]);
    assert_fails(expression_number("50 um", &(double){0}, NULL), STATUS_BAD_INPUT, "units = si");
}

TEST(a_unit_needs_its_number) {
    const char *names[] = {"1 - (z/L)^2", "z^2/h^2", "z/(2*h)", "z/2h",       "(1/L)*z",
                           "L - z",       "y*s",     "x/um",    "sin(N*x)",   "(1 - z)*P",
                           "2*(m - z)",   "z L",     "g",       "1 mm/s*z/H", "y*(1 mm)/L"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        SCOPED char *plain = words_plain(names[i]);
        assert_fails(expression_formula(plain, &(Formula){0}, &(Measure){0}), STATUS_BAD_INPUT, "never gave");
    }
    assert_fails(expression_number("10/h", &(double){0}, &(Measure){0}), STATUS_BAD_INPUT, "never gave");
    assert_fails(expression_formula("z/50um-1", &(Formula){0}, &(Measure){0}), STATUS_BAD_INPUT,
                 "a power or a difference");
    const char *sound[] = {"y*10/s",      "z/(1 um)*2 mm/s", "(1 - (z/50 um)^2) mm/s",
                           "(x + y) 1/s", "3 ul/h/(1 mm)^2", "1 mm-2*x",
                           "10-3*x^10-1"};
    for (size_t i = 0; i < COUNT_OF(sound); i++) {
        Formula formula;
        assert_ok(expression_formula(sound[i], &formula, &(Measure){0}));
        free(formula.code);
    }
    assert_fails(expression_check_unit(expression_unit("cSt"), "Pa s"), STATUS_BAD_INPUT,
                 "multiply it by the density");
}

TEST(a_pasted_exponent_is_read_or_refused) {
    const char *read[] = {"5\u00d710\u207b\u00b9\u00b2",
                          "5 \u00d7 10^-12",
                          "5x10^-12",
                          "5 X 10**(-12)",
                          "5\u00b710-12",
                          "5\u2009\u00d7\u200910\u221212",
                          "5\u22c510 \u221212",
                          "5D-12",
                          "0.005\u00d710\u207b\u2079",
                          "1/(2\u00d710\u00b9\u00b9)"};
    for (size_t i = 0; i < COUNT_OF(read); i++) {
        SCOPED char *plain = words_plain(read[i]);
        double number = 0;
        assert_ok(expression_number(plain, &number, NULL));
        assert_near(number, 5e-12, 1e-27);
    }
    const char *refused[] = {
        "10-12",    "10\u221212", "5*10-12",         "10 \u2212 3 Pa s", "5\u00d710 - 12", "5\u00d7103",
        "5.10^-12", "5.10-12",    "5.0-012",         "1\u00b75",         "1/5\u00d710^3",  "5 10^-12",
        "5e -12",   "10\u207b12", "10\u207b\u00b92", "10-\u00b9\u00b2",  "5\u2009000"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        SCOPED char *plain = words_plain(refused[i]);
        assert_fails(expression_number(plain, &(double){0}, &(Measure){0}), STATUS_BAD_INPUT, "");
    }
}

static Status parse_nested(size_t depth, double *number) {
    char *text = NEW(char, 2 * depth + 2);
    memset(text, '(', depth);
    text[depth] = '7';
    memset(text + depth + 1, ')', depth);
    const Status status = expression_number(text, number, NULL);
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
        cmocka_unit_test(what_is_no_polynomial_stays_a_formula_and_reads_back),
        cmocka_unit_test(every_operation_has_exact_derivatives),
        cmocka_unit_test(units_come_to_si_and_keep_their_dimension),
        cmocka_unit_test(a_unit_needs_its_number),
        cmocka_unit_test(a_pasted_exponent_is_read_or_refused),
        cmocka_unit_test(nesting_stops_at_the_stated_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
