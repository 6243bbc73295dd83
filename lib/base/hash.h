/* A 64-bit hash for noticing changes, not for security. Files and workflow folders store its values, so it
 * must never change. Each function extends a hash, which starts at 0. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

uint64_t hash_text(uint64_t hash, const char *text);
/* All NaNs count as one. */
uint64_t hash_numbers(uint64_t hash, size_t count, const double *values);

#endif
