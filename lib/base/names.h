/* Lists of names. */
#ifndef BASE_NAMES_H
#define BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/* A new array: the places of names[count] in rising order, and of equal ones as they come. */
size_t *names_in_order(size_t count, char *const *names);

/* Sets match[count], the place of each name among the others. If some have none, all go by their own place
 * instead; and that is false if it parts two that have the same name. */
bool names_match(size_t count, char *const *names, char *const *others, size_t *match);

#endif
