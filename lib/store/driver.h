/* HDF5 on an open descriptor. The library's own drivers need a file with a name, take locks, and crash
 * when they close a file after a failed write; this one keeps write errors from the library. */
#ifndef STORE_DRIVER_H
#define STORE_DRIVER_H

#include <hdf5.h>
#include <stdbool.h>

/* Must stay in place until the file is closed. */
typedef struct {
    int descriptor;
    bool durable; /* the file will be synced, so the disk may as well start on it early */
    int error;    /* errno of the first failed call, or 0 */
} Channel;

/* Both return a negative value on failure. Closing the file closes all that is open in it. */
hid_t driver_create(Channel *channel);
hid_t driver_open(Channel *channel);

/* Whether HDF5 has asked for a second file, for an external link or a virtual dataset. It gets none. */
bool driver_refused_a_link(void);

/* Selects `count` rows from row `first` of a dataset of doubles, and reads or writes them. */
herr_t rows_read(hid_t dataset, size_t first, size_t count, double *values);
herr_t rows_write(hid_t dataset, size_t first, size_t count, const double *values);

#endif
