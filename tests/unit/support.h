/* What every unit test includes: cmocka, and comparisons of doubles that fail on NaN. */
#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "base/memory.h"
#include "base/random.h"
#include "base/status.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

void check_between(double value, double low, double high, const char *text, const char *file, int line);
void check_status(Status status, Status expected, const char *words, const char *file, int line);

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_below(value, limit) assert_between(value, -INFINITY, limit)
#define assert_near(value, expected, tolerance)                                                              \
    assert_between(value, (expected) - (tolerance), (expected) + (tolerance))
#define assert_ok(call) check_status(call, STATUS_OK, NULL, __FILE__, __LINE__)
/* The call fails with this status, and its message contains `words`. */
#define assert_fails(call, status, words) check_status(call, status, words, __FILE__, __LINE__)

/* The largest |a - b|, and that over the largest |b|. NaN if either holds one. */
double largest_difference(size_t count, const double *a, const double *b);
double relative_difference(size_t count, const double *a, const double *b);

/* A new array of numbers between -1 and 1. */
double *random_array(Random *random, size_t count);

#endif
