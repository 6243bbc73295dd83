/* Allocation that never returns NULL. Sizes are checked against the machine before work starts, so
 * running out is rare, and ends the program through the handler. Release everything with free(). */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

/* The handler gets the size that was refused and must not return. Without one the program aborts. */
void memory_on_exhaustion(void (*handler)(double bytes));

/* Calls it, for an allocation that a library made. */
_Noreturn void memory_exhausted(double bytes);

/* Zeroed, and aligned for any vector. */
void *memory_allocate(size_t count, size_t size) __attribute__((malloc, returns_nonnull));
/* Aligned, but not zeroed. */
void *memory_scratch(size_t count, size_t size) __attribute__((malloc, returns_nonnull));
/* Like realloc: new elements are not zeroed, and the vector alignment is lost. */
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));
/* Makes room for one more element in an array of `count` that only this function has sized. */
void *memory_grow(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_duplicate(const void *block, size_t count, size_t size) __attribute__((returns_nonnull));
/* A new string, formatted as by printf. */
char *memory_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));

#define NEW(Type, count) ((Type *)memory_allocate((count), sizeof(Type)))
#define SCRATCH(Type, count) ((Type *)memory_scratch((count), sizeof(Type)))
#define NEW_ROWS(Type, rows, columns) ((Type *)memory_allocate((rows), (columns) * sizeof(Type)))
#define SCRATCH_ROWS(Type, rows, columns) ((Type *)memory_scratch((rows), (columns) * sizeof(Type)))
#define RESIZE(Type, block, count) ((Type *)memory_resize((block), (count), sizeof(Type)))
#define DUPLICATE(Type, block, count) ((Type *)memory_duplicate((block), (count), sizeof(Type)))

/* free() for each of several pointers, which are all read first. */
#define FREE(...) memory_free_all(COUNT_OF(((void *[]){__VA_ARGS__})), (void *[]){__VA_ARGS__})
void memory_free_all(size_t count, void *const *blocks);

/* Before the declaration of a pointer: it is freed when it goes out of scope, on an early return too. */
#define SCOPED __attribute__((cleanup(memory_free_pointer)))
void memory_free_pointer(const void *address);
/* Likewise for a struct, which goes to its own release function. Fill it before any return. */
#define SCOPED_BY(release) __attribute__((cleanup(release)))

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
