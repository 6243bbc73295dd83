/* Errors are return values. The message of the latest failure waits here until a main prints it. */
#ifndef BASE_STATUS_H
#define BASE_STATUS_H

/* The first four are the tools' exit statuses. An interrupted tool dies of its signal instead. */
typedef enum {
    STATUS_OK = 0,
    STATUS_CHECK_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_BREAKDOWN = 3,
    STATUS_INTERRUPTED = 4
} Status;

/* Neither may be called inside a parallel region. The arguments may include failure_message(). */
void failure_record(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *failure_message(void);

/* return FAIL(STATUS_BAD_INPUT, "%s:%d: cause, and what to do", file, line); */
#define FAIL(status, ...) (failure_record(__VA_ARGS__), (status))

/* Passes a failure on to the caller. */
#define TRY(call)                                                                                            \
    do {                                                                                                     \
        const Status tried = (call);                                                                         \
        if (tried != STATUS_OK) return tried;                                                                \
    } while (0)

#endif
