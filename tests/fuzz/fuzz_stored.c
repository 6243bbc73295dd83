/* The texts that a data file holds of its case, which anyone may have edited. The input has them between form
 * feeds: the case, its origins, and a table's columns, units and labels. They are refused by name, or give a
 * case that can be resolved or refused in turn. HDF5 reads the bytes around them, and is not the project's to
 * fuzz. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "fuzz.h"
#include "store/parts.h"

static const char *next_part(char **rest) {
    return *rest ? strsep(rest, "\f") : "";
}

static Status write_file(const char *path, char *parts) {
    static const double VALUES[] = {0, 0, 1, 1, 3, 3, 1, 1};
    Writer *writer = writer_open(path);
    writer_axes(writer)->length[AXIS_ROW] = 2;
    writer_axes(writer)->length[AXIS_COLUMN] = 4;
    writer_put_text(writer, "/case/text", next_part(&parts));
    writer_put_text(writer, "/case/origin", next_part(&parts));
    writer_label(writer, "/case", "file", "fuzz.ini");
    writer_put(writer, "/case/table0/values", VALUES);
    writer_label(writer, "/case/table0", "file", "fuzz.csv");
    writer_label(writer, "/case/table0", "columns", next_part(&parts));
    if (parts) writer_label(writer, "/case/table0", "column_units", next_part(&parts));
    if (parts) writer_put_text(writer, "/case/table0/labels", parts);
    const Status status = writer_commit(writer);
    writer_destroy(writer);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const int file = memfd_create("fuzz", MFD_CLOEXEC);
    SCOPED char *path = memory_format("/dev/fd/%d", file), *parts = memcpy(NEW(char, size + 1), data, size);
    REQUIRE(write_file(path, parts) == STATUS_OK);
    Reader *reader = NULL;
    REQUIRE(reader_open(path, &reader) == STATUS_OK);
    Case spec = {0};
    Setup setup = {0};
    if (stored_case_load(reader, &spec) != STATUS_OK)
        REQUIRE(strncmp(failure_message(), path, strlen(path)) == 0);
    else if (case_resolve(&spec, &setup) == STATUS_OK)
        REQUIRE(setup.problem.drops > 0);
    setup_release(&setup);
    case_release(&spec);
    reader_destroy(reader);
    close(file);
    return 0;
}
