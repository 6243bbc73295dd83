#include "support.h"

#include <string.h>

void check_between(double value, double low, double high, const char *text, const char *file, int line) {
    if (value >= low && value <= high) return;
    print_error("%s = %.15g lies outside [%.15g, %.15g]\n", text, value, low, high);
    _fail(file, line);
}

void check_status(Status status, Status expected, const char *words, const char *file, int line) {
    if (status == expected && (!words || strstr(failure_message(), words))) return;
    print_error("status %d, \"%s\"; expected status %d, \"%s\"\n", (int)status,
                status == STATUS_OK ? "" : failure_message(), (int)expected, words ? words : "");
    _fail(file, line);
}

double largest_difference(size_t count, const double *a, const double *b) {
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(a[i] - b[i])) return NAN;
        largest = fmax(largest, fabs(a[i] - b[i]));
    }
    return largest;
}

double relative_difference(size_t count, const double *a, const double *b) {
    double scale = 0;
    for (size_t i = 0; i < count; i++) scale = fmax(scale, fabs(b[i]));
    return largest_difference(count, a, b) / scale;
}

double *random_array(Random *random, size_t count) {
    double *values = NEW(double, count);
    for (size_t i = 0; i < count; i++) values[i] = random_uniform(random, -1, 1);
    return values;
}
