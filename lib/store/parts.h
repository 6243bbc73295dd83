/* The parts of a data file, for the modules that load and save one. */
#ifndef STORE_PARTS_H
#define STORE_PARTS_H

#include "store/datafile.h"

/* /case. Loading adds to an empty case. */
void stored_case_put(const Case *spec, Writer *writer);
Status stored_case_load(Reader *reader, Case *spec);

/* A new string, with a line for each item. */
char *stored_lines(size_t count, char *const *items);

/* /history and /optimizer, which are absent until a trial has been accepted. */
void stored_descent_put(const Descent *descent, Writer *writer);
Status stored_descent_load(Reader *reader, const Design *design, Descent *descent);
/* "running", or the value of a result's `stop` attribute. */
const char *descent_state_name(DescentState state);

/* Hashes of what was stored, by which a later stage sees an edit. They depend on no computed value, and
 * so are the same on every machine. */
uint64_t digest_of_case(const Case *spec);
uint64_t digest_of_surfaces(const DataFile *file, const double *points);
uint64_t digest_of_controls(const Design *design);

#endif
