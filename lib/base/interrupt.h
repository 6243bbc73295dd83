/* What happens on SIGINT, SIGTERM and SIGHUP: temporary files go, and the process dies of the signal,
 * either at once or when long work has put its results in order. */
#ifndef BASE_INTERRUPT_H
#define BASE_INTERRUPT_H

#include <stdbool.h>

/* Installs the handlers. It also ignores SIGXFSZ, so that a file-size limit is an ordinary error. */
void interrupt_start(void);

/* Files to remove when the process ends early. A path is borrowed until it is forgotten. */
void interrupt_guard(const char *path);
void interrupt_forget(const char *path);
void interrupt_remove_files(void);

/* From now on a signal is only noted. A second one, a second or more later, still acts at once. */
void interrupt_defer(void);

/* Whether any rank has noted a signal. Every rank must call it at the same point. */
bool interrupt_pending(void);

/* Dies of the signal that was noted, or of SIGTERM if it went to another rank. */
_Noreturn void interrupt_die(void);

#endif
