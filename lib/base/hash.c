#include "base/hash.h"

#include <math.h>
#include <string.h>

/* One to one in either argument, so a change of one word always shows. */
static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9e3779b97f4a7c15U + 1;
    return hash ^ hash >> 29;
}

uint64_t hash_text(uint64_t hash, const char *text) {
    for (; *text; text++) hash = mix(hash, (unsigned char)*text);
    return mix(hash, 0);
}

uint64_t hash_numbers(uint64_t hash, size_t count, const double *values) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word = UINT64_MAX;
        if (!isnan(values[i])) memcpy(&word, &values[i], sizeof word);
        hash = mix(hash, word);
    }
    return hash;
}
