/* The groups, datasets, links and attributes that a user has added to a data file. */
#ifndef STORE_ADDITIONS_H
#define STORE_ADDITIONS_H

#include "store/reader.h"

/* Copies them into a file that is otherwise complete, and warns of any that has no place there. */
void additions_copy(const Reader *source, hid_t file);

#endif
