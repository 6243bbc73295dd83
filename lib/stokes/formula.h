/* Formulas in x, y and z, and their exact derivatives by Taylor arithmetic (Griewank and Walther, Evaluating
 * Derivatives (2008), chapter 13). */
#ifndef STOKES_FORMULA_H
#define STOKES_FORMULA_H

#include "base/vec3.h"
#include <stdbool.h>
#include <stddef.h>

enum { FORMULA_ORDER = 3 };

typedef enum {
    OP_NUMBER,
    OP_COORDINATE,
    OP_POWER,
    OP_CALL,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE
} Operation;

typedef struct {
    Operation operation;
    size_t index;  /* of the axis, or in FUNCTIONS */
    double number; /* or the exponent */
} Instruction;

/* In postfix order. The caller frees `code`; a formula without any is absent. */
typedef struct {
    size_t count;
    Instruction *code;
} Formula;

static inline size_t operand_count(Operation operation) {
    return operation >= OP_ADD ? 2 : operation >= OP_POWER ? 1 : 0;
}

typedef struct {
    const char *name;
    void (*derivatives)(double x, double values[FORMULA_ORDER + 1]);
    double (*past_singularity)(double x); /* x less the nearest singular value; NULL if there is none */
} Function;

extern const Function FUNCTIONS[];
extern const size_t FUNCTION_COUNT;

Formula formula_copy(const Formula *formula);

/* The operand that ends just before instruction `end`. It borrows the code. */
Formula formula_operand(const Formula *formula, size_t end);

/* series[order + 1][count] = the Taylor coefficients of formula(points[3][count] + t direction) in t. */
void formula_series(const Formula *formula, size_t order, Vec3 direction, size_t count, const double *points,
                    double *series);

/* values[4][count] = the value, then the gradient. */
void formula_gradient(const Formula *formula, size_t count, const double *points, double *values);

#endif
