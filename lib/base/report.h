/* Lines on standard error, each as "tool: text". Only the first MPI rank speaks. A warning is given once,
 * whatever its figures: in each process, or in all whose DROPWISE_WARNED names the same file. */
#ifndef BASE_REPORT_H
#define BASE_REPORT_H

#include <stddef.h>

typedef enum { REPORT_QUIET, REPORT_NORMAL, REPORT_VERBOSE } Verbosity;

/* Until this is called nothing but errors is printed. */
void report_configure(const char *tool, Verbosity verbosity);
/* Returns the one before. */
Verbosity report_set_verbosity(Verbosity verbosity);

void report_error(const char *format, ...) __attribute__((format(printf, 1, 2)));   /* always */
void report_warning(const char *format, ...) __attribute__((format(printf, 1, 2))); /* unless -q */
void report_note(const char *format, ...) __attribute__((format(printf, 1, 2)));    /* unless -q */
void report_detail(const char *format, ...) __attribute__((format(printf, 1, 2)));  /* with -v */

/* On a terminal, shows the percentage done and the time left. The clock starts when `what` changes, and
 * the line is wiped when done reaches total. */
void report_progress(const char *what, size_t done, size_t total);

#endif
