#include "base/memory.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };
static void (*exhaustion_handler)(double bytes);

void memory_on_exhaustion(void (*handler)(double bytes)) {
    exhaustion_handler = handler;
}

void memory_exhausted(double bytes) {
    if (exhaustion_handler) exhaustion_handler(bytes);
    abort();
}

static _Noreturn void exhausted(size_t count, size_t size) {
    memory_exhausted((double)count * (double)size);
}

/* At least one byte, so that NULL always means failure. */
static size_t bytes_for(size_t count, size_t size) {
    if (size != 0 && count > SIZE_MAX / 2 / size) exhausted(count, size);
    return count * size > 0 ? count * size : 1;
}

void *memory_scratch(size_t count, size_t size) {
    void *block = NULL;
    if (posix_memalign(&block, ALIGNMENT, bytes_for(count, size)) != 0 || !block) exhausted(count, size);
    return block;
}

void *memory_allocate(size_t count, size_t size) {
    return memset(memory_scratch(count, size), 0, count * size);
}

void *memory_resize(void *block, size_t count, size_t size) {
    void *resized = realloc(block, bytes_for(count, size));
    if (!resized) exhausted(count, size);
    return resized;
}

/* The array doubles whenever its count is a power of two, so it needs no record of its capacity. */
void *memory_grow(void *array, size_t count, size_t size) {
    enum { LEAST = 4 };
    if (count == 0) return memory_resize(array, LEAST, size);
    return count >= LEAST && (count & (count - 1)) == 0 ? memory_resize(array, 2 * count, size) : array;
}

void *memory_duplicate(const void *block, size_t count, size_t size) {
    void *copy = memory_scratch(count, size);
    return count > 0 ? memcpy(copy, block, count * size) : copy;
}

char *memory_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) exhausted(strlen(format), 1);
    return text;
}

void memory_free_pointer(const void *address) {
    void *block = NULL;
    memcpy(&block, address, sizeof block);
    free(block);
}

void memory_free_all(size_t count, void *const *blocks) {
    for (size_t i = 0; i < count; i++) free(blocks[i]);
}
