/* HDF5 strings and attributes. Strings are written with a fixed length, which keeps them under the
 * checksums, and read in any form. Each writer returns whether it succeeded. */
#ifndef STORE_ATTRIBUTE_H
#define STORE_ATTRIBUTE_H

#include <hdf5.h>
#include <stdbool.h>

/* A type that holds `text`, for the caller to close. */
hid_t string_type(const char *text);

/* A new string from a dataset or an attribute, with the elements of an array as its lines. NULL if the
 * object holds no strings or cannot be read. */
char *string_read(hid_t object);

/* A count of 0 writes a scalar. */
bool attribute_write(hid_t object, const char *name, hid_t type, size_t count, const void *values);
bool attribute_write_text(hid_t object, const char *name, const char *text);

/* Dimension scales. H5DSattach_scale rewrites both lists at every call and leaves padding in them that
 * differs from run to run, so they are written here, once. */
typedef struct {
    hobj_ref_t dataset;
    int dimension;
} __attribute__((packed)) ScaleUse;

bool attribute_mark_scale(hid_t scale, const char *name, size_t uses, const ScaleUse *use);
bool attribute_list_scales(hid_t dataset, size_t rank, const hobj_ref_t *scales);

#endif
