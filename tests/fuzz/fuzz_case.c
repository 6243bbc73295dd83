/* The input is up to three parts between form feeds: a case, the text that stands for every table it
 * names, and overrides, one a line. No file is ever opened. */
#include <math.h>
#include <string.h>

#include "case/edit.h"
#include "fuzz.h"
#include "optimize/control.h"

typedef struct {
    const char *bytes;
    size_t size;
} Part;

static Part table_part;

static Part next_part(Part *rest) {
    const char *feed = memchr(rest->bytes, '\f', rest->size);
    const Part part = {rest->bytes, feed ? (size_t)(feed - rest->bytes) : rest->size};
    const size_t used = part.size + (feed != NULL);
    *rest = (Part){rest->bytes + used, rest->size - used};
    return part;
}

static Status read_table_part(const char *path, Bytes *bytes) {
    (void)path;
    *bytes =
        (Bytes){memcpy(calloc(table_part.size + 1, 1), table_part.bytes, table_part.size), table_part.size};
    return STATUS_OK;
}

static Status check_value(void *context, const char *title, const char *key, const char *value) {
    (void)context;
    REQUIRE(*title && *key && *value);
    return STATUS_OK;
}

static void check_setup(const Case *spec, const Setup *setup) {
    REQUIRE(setup->problem.drops > 0);
    for (size_t drop = 0; drop < setup->problem.drops; drop++)
        for (size_t axis = 0; axis < 3; axis++)
            REQUIRE(setup->ellipsoids[drop].axes[axis] > 0 && isfinite(setup->ellipsoids[drop].center[axis]));
    const size_t controls = amplitude_control.count(&setup->problem);
    if (controls > 0) free(amplitude_control.name(&setup->problem, controls - 1));
    REQUIRE(case_describe(spec, check_value, NULL) == STATUS_OK);
    char fingerprint[CASE_FINGERPRINT_SIZE];
    case_fingerprint(spec, fingerprint);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Part rest = {(const char *)data, size};
    const Part case_part = next_part(&rest);
    table_part = next_part(&rest);
    Text text;
    if (text_decode("fuzz.ini", case_part.bytes, case_part.size, &text) != STATUS_OK) return 0;
    Case spec;
    Status status = case_parse(&text, "", read_table_part, &spec);
    char *overrides = strndup(rest.bytes, rest.size);
    for (char *lines = overrides; status == STATUS_OK && lines && *lines;)
        status = case_override_from(&spec, strsep(&lines, "\n"), read_table_part, &(CaseChange){0});
    Setup setup = {0};
    if (status == STATUS_OK && case_resolve(&spec, &setup) == STATUS_OK) check_setup(&spec, &setup);
    setup_release(&setup);
    case_release(&spec);
    text_release(&text);
    free(overrides);
    return 0;
}
