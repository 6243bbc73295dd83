#include "base/names.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static int compare_places(const void *first, const void *second, void *context) {
    char *const *names = context;
    const size_t a = *(const size_t *)first, b = *(const size_t *)second;
    const int order = strcmp(names[a], names[b]);
    return order != 0 ? order : (a > b) - (a < b);
}

size_t *names_in_order(size_t count, char *const *names) {
    size_t *order = NEW(size_t, count);
    for (size_t i = 0; i < count; i++) order[i] = i;
    qsort_r(order, count, sizeof *order, compare_places, (void *)names);
    return order;
}

bool names_match(size_t count, char *const *names, char *const *others, size_t *match) {
    SCOPED size_t *own = names_in_order(count, names), *their = names_in_order(count, others);
    size_t found = 0;
    bool moved = false;
    for (size_t i = 0, j = 0; i < count && j < count;) {
        const int order = strcmp(names[own[i]], others[their[j]]);
        if (order == 0) {
            match[own[i]] = their[j];
            moved |= own[i] != their[j];
            found++;
        }
        i += order <= 0;
        j += order >= 0;
    }
    for (size_t i = 0; found < count && i < count; i++) match[i] = i;
    return found == count || !moved;
}
