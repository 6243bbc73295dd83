#include "stokes/formula.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static void set_four(double values[4], double value, double first, double second, double third) {
    values[0] = value;
    vec3_to(values + 1, (Vec3){first, second, third});
}

/* The power is a whole number from 0 in most formulas, and then x may be 0. */
static void power_derivatives(double x, double exponent, size_t order, double values[4]) {
    const bool whole = exponent == floor(exponent) && exponent >= 0 && exponent <= 16;
    const size_t last = whole && exponent < (double)order ? (size_t)exponent : order;
    double power = whole ? 1 : pow(x, exponent - (double)last), factor = 1;
    for (size_t i = last; whole && i < (size_t)exponent; i++) power *= x;
    set_four(values, 0, 0, 0, 0);
    for (size_t k = last + 1; k-- > 0; power *= x) values[k] = power;
    for (size_t k = 1; k <= last; k++) values[k] *= factor *= exponent - (double)(k - 1);
}

static void root(double x, double value, double exponent, double values[4]) {
    const double first = exponent * value / x, second = (exponent - 1) * first / x;
    set_four(values, value, first, second, (exponent - 2) * second / x);
}

static void of_sqrt(double x, double values[4]) {
    root(x, sqrt(x), 0.5, values);
}

static void of_cbrt(double x, double values[4]) {
    root(x, cbrt(x), 1.0 / 3, values);
}

static void of_exp(double x, double values[4]) {
    const double value = exp(x);
    set_four(values, value, value, value, value);
}

static void of_log(double x, double values[4]) {
    set_four(values, log(x), 1 / x, -1 / (x * x), 2 / (x * x * x));
}

/* So that cos(pi/2) * x is no term at all, rather than a flow with a tiny divergence. */
static double snap_to_zero(double value, double angle) {
    return fabs(value) < DBL_EPSILON * fmin(fabs(angle), 1e3) ? 0 : value;
}

static void of_sin(double x, double values[4]) {
    set_four(values, snap_to_zero(sin(x), x), cos(x), -sin(x), -cos(x));
}

static void of_cos(double x, double values[4]) {
    set_four(values, snap_to_zero(cos(x), x), -sin(x), -cos(x), sin(x));
}

static void of_tan(double x, double values[4]) {
    const double t = tan(x), slope = 1 + t * t;
    set_four(values, t, slope, 2 * t * slope, 2 * slope * (1 + 3 * t * t));
}

static void of_asin(double x, double values[4]) {
    const double slope = 1 / sqrt(1 - x * x);
    set_four(values, asin(x), slope, x * pow(slope, 3), (1 + 2 * x * x) * pow(slope, 5));
}

static void of_acos(double x, double values[4]) {
    of_asin(x, values);
    set_four(values, acos(x), -values[1], -values[2], -values[3]);
}

static void of_atan(double x, double values[4]) {
    const double slope = 1 / (1 + x * x);
    set_four(values, atan(x), slope, -2 * x * slope * slope, (6 * x * x - 2) * slope * slope * slope);
}

static void of_sinh(double x, double values[4]) {
    set_four(values, sinh(x), cosh(x), sinh(x), cosh(x));
}

static void of_cosh(double x, double values[4]) {
    set_four(values, cosh(x), sinh(x), cosh(x), sinh(x));
}

static void of_tanh(double x, double values[4]) {
    const double t = tanh(x), slope = 1 - t * t;
    set_four(values, t, slope, -2 * t * slope, 2 * slope * (3 * t * t - 1));
}

static void of_abs(double x, double values[4]) {
    set_four(values, fabs(x), copysign(1, x), 0, 0);
}

static double past_zero(double x) {
    return x;
}

static double past_one(double x) {
    return x - copysign(1, x);
}

static double past_right_angle(double x) {
    return remainder(x - M_PI / 2, M_PI);
}

const Function FUNCTIONS[] = {
    {"sqrt", of_sqrt, past_zero},      {"cbrt", of_cbrt, past_zero}, {"exp", of_exp, NULL},
    {"log", of_log, past_zero},        {"sin", of_sin, NULL},        {"cos", of_cos, NULL},
    {"tan", of_tan, past_right_angle}, {"asin", of_asin, past_one},  {"acos", of_acos, past_one},
    {"atan", of_atan, NULL},           {"sinh", of_sinh, NULL},      {"cosh", of_cosh, NULL},
    {"tanh", of_tanh, NULL},           {"abs", of_abs, past_zero}};
const size_t FUNCTION_COUNT = COUNT_OF(FUNCTIONS);

Formula formula_copy(const Formula *formula) {
    return (Formula){formula->count, DUPLICATE(Instruction, formula->code, formula->count)};
}

Formula formula_operand(const Formula *formula, size_t end) {
    size_t start = end;
    for (size_t wanted = 1; wanted > 0; wanted--) wanted += operand_count(formula->code[--start].operation);
    return (Formula){end - start, formula->code + start};
}

/* One operand at a block of points. */
enum { BLOCK = 32 };
typedef struct {
    double term[FORMULA_ORDER + 1][BLOCK];
} Series;

static void compose(const Instruction *instruction, size_t order, size_t count, Series *a) {
    for (size_t i = 0; i < count; i++) {
        double f[4];
        if (instruction->operation == OP_POWER)
            power_derivatives(a->term[0][i], instruction->number, order, f);
        else
            FUNCTIONS[instruction->index].derivatives(a->term[0][i], f);
        const double first = a->term[1][i];
        if (order > 2)
            a->term[3][i] =
                f[1] * a->term[3][i] + f[2] * first * a->term[2][i] + f[3] * first * first * first / 6;
        if (order > 1) a->term[2][i] = f[1] * a->term[2][i] + f[2] * first * first / 2;
        if (order > 0) a->term[1][i] = f[1] * first;
        a->term[0][i] = f[0];
    }
}

/* a = a (operation) b. A product goes from the last term down, and a quotient from the first up, so that each
 * finds the terms of a that it needs. */
static void combine(Operation operation, size_t order, size_t count, Series *restrict a,
                    const Series *restrict b) {
    for (size_t step = 0; step <= order; step++) {
        const size_t k = operation == OP_MULTIPLY ? order - step : step;
        double *result = a->term[k];
        if (operation == OP_ADD || operation == OP_SUBTRACT) {
            const double sign = operation == OP_ADD ? 1 : -1;
            for (size_t i = 0; i < count; i++) result[i] += sign * b->term[k][i];
            continue;
        }
        const double sign = operation == OP_MULTIPLY ? 1 : -1;
        for (size_t i = 0; operation == OP_MULTIPLY && i < count; i++) result[i] *= b->term[0][i];
        for (size_t j = 0; j < k; j++)
            for (size_t i = 0; i < count; i++) result[i] += sign * a->term[j][i] * b->term[k - j][i];
        for (size_t i = 0; operation == OP_DIVIDE && i < count; i++) result[i] /= b->term[0][i];
    }
}

static size_t stack_depth(const Formula *formula) {
    size_t deepest = 0;
    for (size_t i = 0, depth = 0; i < formula->count; i++) {
        depth = depth + 1 - operand_count(formula->code[i].operation);
        if (depth > deepest) deepest = depth;
    }
    return deepest;
}

void formula_series(const Formula *formula, size_t order, Vec3 direction, size_t count, const double *points,
                    double *series) {
    const double along[3] = {direction.x, direction.y, direction.z};
    Series *stack = NEW(Series, stack_depth(formula));
    for (size_t first = 0; first < count; first += BLOCK) {
        const size_t size = count - first < BLOCK ? count - first : BLOCK;
        Series *next = stack;
        for (const Instruction *at = formula->code; at < formula->code + formula->count; at++) {
            if (operand_count(at->operation) == 2) {
                next--;
                combine(at->operation, order, size, next - 1, next);
            } else if (operand_count(at->operation) == 1) {
                compose(at, order, size, next - 1);
            } else {
                const bool varies = at->operation == OP_COORDINATE;
                memset(next->term, 0, (order + 1) * sizeof next->term[0]);
                for (size_t i = 0; i < size; i++)
                    next->term[0][i] = varies ? points[at->index * count + first + i] : at->number;
                for (size_t i = 0; varies && i < size; i++) next->term[1][i] = along[at->index];
                next++;
            }
        }
        for (size_t k = 0; k <= order; k++)
            memcpy(series + k * count + first, stack->term[k], size * sizeof *series);
    }
    free(stack);
}

/* Each series leaves its value where the next one puts its slope. */
void formula_gradient(const Formula *formula, size_t count, const double *points, double *values) {
    for (size_t axis = 3; axis-- > 0;)
        formula_series(formula, 1, vec3_axis(axis), count, points, values + axis * count);
}
