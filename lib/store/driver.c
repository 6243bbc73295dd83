#include "store/driver.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#if H5_VERSION_GE(1, 13, 2)
#include <H5FDdevelop.h>
#endif

#include "base/memory.h"

#define UNUSED __attribute__((unused))

/* What HDF5 is told. Any other name that it asks for is another file. */
static const char FILE_NAME[] = "the descriptor";
static bool refused_a_link;

bool driver_refused_a_link(void) {
    return refused_a_link;
}

typedef struct {
    H5FD_t base;
    Channel *channel;
    haddr_t allocated, size;
} DriverFile;

static H5FD_t *open_file(const char *name, unsigned flags UNUSED, hid_t access, haddr_t top UNUSED) {
    if (strcmp(name, FILE_NAME) != 0) {
        refused_a_link = true;
        return NULL;
    }
    Channel *const *channel = H5Pget_driver_info(access);
    struct stat about;
    if (!channel || fstat((*channel)->descriptor, &about) != 0) return NULL;
    DriverFile *file = NEW(DriverFile, 1);
    *file = (DriverFile){.channel = *channel, .size = (haddr_t)about.st_size};
    return &file->base;
}

static herr_t close_file(H5FD_t *file) {
    free(file);
    return 0;
}

static herr_t query(const H5FD_t *file UNUSED, unsigned long *features) {
    *features = H5FD_FEAT_AGGREGATE_METADATA | H5FD_FEAT_ACCUMULATE_METADATA | H5FD_FEAT_AGGREGATE_SMALLDATA |
                H5FD_FEAT_DATA_SIEVE;
    return 0;
}

static haddr_t get_allocated(const H5FD_t *file, H5FD_mem_t type UNUSED) {
    return ((const DriverFile *)file)->allocated;
}

static herr_t set_allocated(H5FD_t *file, H5FD_mem_t type UNUSED, haddr_t address) {
    ((DriverFile *)file)->allocated = address;
    return 0;
}

static haddr_t get_size(const H5FD_t *file, H5FD_mem_t type UNUSED) {
    return ((const DriverFile *)file)->size;
}

static herr_t read_bytes(H5FD_t *file, H5FD_mem_t type UNUSED, hid_t transfer UNUSED, haddr_t address,
                         size_t size, void *bytes) {
    Channel *channel = ((DriverFile *)file)->channel;
    size_t done = 0;
    while (done < size) {
        const ssize_t count =
            pread(channel->descriptor, (char *)bytes + done, size - done, (off_t)(address + done));
        if (count == 0) break;
        if (count < 0) {
            channel->error = errno;
            return -1;
        }
        done += (size_t)count;
    }
    memset((char *)bytes + done, 0, size - done);
    return 0;
}

static herr_t write_bytes(H5FD_t *base, H5FD_mem_t type UNUSED, hid_t transfer UNUSED, haddr_t address,
                          size_t size, const void *bytes) {
    DriverFile *file = (DriverFile *)base;
    for (size_t done = 0; done < size && !file->channel->error;) {
        const ssize_t count = pwrite(file->channel->descriptor, (const char *)bytes + done, size - done,
                                     (off_t)(address + done));
        if (count <= 0) file->channel->error = count < 0 ? errno : ENOSPC;
        done += (size_t)count;
    }
    /* Without waiting, and only a hint: the final sync reports any error. */
    enum { WRITE_BEHIND = 4 << 20 };
    if (file->channel->durable && (address + size) / WRITE_BEHIND > file->size / WRITE_BEHIND)
        sync_file_range(file->channel->descriptor, 0, 0, SYNC_FILE_RANGE_WRITE);
    if (address + size > file->size) file->size = address + size;
    return 0;
}

static herr_t fit_size(H5FD_t *base, hid_t transfer UNUSED, hbool_t closing UNUSED) {
    DriverFile *file = (DriverFile *)base;
    if (file->size != file->allocated && !file->channel->error &&
        ftruncate(file->channel->descriptor, (off_t)file->allocated) != 0)
        file->channel->error = errno;
    file->size = file->allocated;
    return 0;
}

static const H5FD_class_t descriptor_driver = {
#if H5_VERSION_GE(1, 13, 2)
    .version = H5FD_CLASS_VERSION,
    .value = 511, /* from the range for private drivers */
#endif
    .name = "descriptor",
    .maxaddr = (haddr_t)1 << 62,
    .fc_degree = H5F_CLOSE_STRONG,
    .fapl_size = sizeof(Channel *),
    .open = open_file,
    .close = close_file,
    .query = query,
    .get_eoa = get_allocated,
    .set_eoa = set_allocated,
    .get_eof = get_size,
    .read = read_bytes,
    .write = write_bytes,
    .truncate = fit_size,
    .fl_map = H5FD_FLMAP_DICHOTOMY,
};

static hid_t access_properties(Channel *channel) {
    static hid_t driver = H5I_INVALID_HID;
    if (driver < 0) {
        /* Its clean-up at exit takes time, and complains after a damaged file. */
        H5dont_atexit();
        H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
        driver = H5FDregister(&descriptor_driver);
    }
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_driver(access, driver, &channel);
    /* Whole chunks pass once, so a chunk cache would only hold memory; a metadata cache that adapts
     * would grow with the chunk index. */
    H5Pset_cache(access, 0, 0, 0, 1);
    H5AC_cache_config_t cache = {.version = H5AC__CURR_CACHE_CONFIG_VERSION};
    H5Pget_mdc_config(access, &cache);
    cache.set_initial_size = true;
    cache.initial_size = cache.min_size = cache.max_size = 1 << 18;
    H5Pset_mdc_config(access, &cache);
    return access;
}

hid_t driver_create(Channel *channel) {
    const hid_t access = access_properties(channel), creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_libver_bounds(access, H5F_LIBVER_V110, H5F_LIBVER_V110);
    H5Pset_obj_track_times(creation, false);
    /* Attributes that leave the header for a heap are not always under a checksum. */
    H5Pset_attr_phase_change(creation, 32, 24);
    const hid_t file = H5Fcreate(FILE_NAME, H5F_ACC_TRUNC, creation, access);
    H5Pclose(creation);
    H5Pclose(access);
    return file;
}

hid_t driver_open(Channel *channel) {
    const hid_t access = access_properties(channel), file = H5Fopen(FILE_NAME, H5F_ACC_RDONLY, access);
    H5Pclose(access);
    return file;
}

/* Writes `from` if it is given, else reads into `to`. */
static herr_t transfer_rows(hid_t dataset, size_t first, size_t count, const double *from, double *to) {
    const hid_t in_file = H5Dget_space(dataset);
    hsize_t start[H5S_MAX_RANK] = {first}, extent[H5S_MAX_RANK];
    const int rank = H5Sget_simple_extent_dims(in_file, extent, NULL);
    extent[0] = count;
    const hid_t in_memory = rank > 0 ? H5Screate_simple(rank, extent, NULL) : H5Screate(H5S_SCALAR);
    herr_t result = rank > 0 ? H5Sselect_hyperslab(in_file, H5S_SELECT_SET, start, NULL, extent, NULL) : rank;
    if (result >= 0)
        result = from ? H5Dwrite(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, H5P_DEFAULT, from)
                      : H5Dread(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, H5P_DEFAULT, to);
    H5Sclose(in_memory);
    H5Sclose(in_file);
    return result;
}

herr_t rows_read(hid_t dataset, size_t first, size_t count, double *values) {
    return transfer_rows(dataset, first, count, NULL, values);
}

herr_t rows_write(hid_t dataset, size_t first, size_t count, const double *values) {
    return transfer_rows(dataset, first, count, values, NULL);
}
