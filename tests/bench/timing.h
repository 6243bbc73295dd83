/* What the benchmark programs share. Each takes the yardstick's pairs per second as its argument. */
#ifndef TESTS_TIMING_H
#define TESTS_TIMING_H

/* Reads that argument and holds the program to one thread, or exits with a usage line. */
double timing_start(int argc, char **argv);

/* The least processor time of one call, in seconds, over repeats that fill about `budget` seconds. */
double timing_best(void (*work)(void *context), void *context, double budget);

/* Prints one line of the report: what was measured, as by printf, then the figure and its unit. */
void timing_print(double figure, const char *unit, const char *what, ...)
    __attribute__((format(printf, 3, 4)));

#endif
