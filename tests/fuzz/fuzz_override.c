/* Each line is an override of one case. It is refused as one, or changes nothing when it is given again. If
 * the case then resolves, each of its keys may be set to the value that it reports, and that changes nothing
 * either. */
#include <string.h>

#include "base/memory.h"
#include "case/edit.h"
#include "fuzz.h"

static const char CASE[] =
    "[fluid]\nunits = si\n[drop.a]\nradius = 1 mm\npath = p.csv\n[flow.f]\nvelocity = y, 0, 0\n"
    "control = yes\nlower = 0\n[time]\nend = 1\n";

static Status read_path(const char *path, Bytes *bytes) {
    (void)path;
    bytes->data = memory_format("t,x,y,z\n0,0,0,0\n1,1,0,0\n");
    bytes->size = strlen(bytes->data);
    return STATUS_OK;
}

/* Defaults are left alone, since to state one may mean something. */
static Status check_restated(void *context, const char *title, const char *key, const char *value) {
    Case *spec = context;
    bool stated = false;
    for (const CaseSection *section = spec->sections; section < spec->sections + spec->section_count;
         section++)
        for (size_t i = 0; strcmp(section->title, title) == 0 && i < section->count; i++)
            stated |= strcmp(section->entries[i].key, key) == 0 && section->entries[i].table == CASE_NO_TABLE;
    /* Nor can every name be told from a key and a value, or every list of keys from a quoted one. */
    if (!stated || strchr(title, '=') || strcmp(key, "vary") == 0) return STATUS_OK;
    SCOPED char *assignment = memory_format("%s.%s=%s", title, key, value);
    CaseChange change;
    const Status status = case_override_from(spec, assignment, read_path, &change);
    REQUIRE(status == STATUS_OK ? !change.changed : strstr(failure_message(), "nested") != NULL);
    return STATUS_OK;
}

static bool resolves(const Case *spec) {
    Setup setup;
    const bool sound = case_resolve(spec, &setup) == STATUS_OK;
    setup_release(&setup);
    return sound;
}

static void start(Case *spec) {
    SCOPED char *content = memory_format("%s", CASE);
    REQUIRE(case_parse(&(Text){"fuzz.ini", content, false}, "", read_path, spec) == STATUS_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Case once, twice;
    start(&once);
    start(&twice);
    SCOPED char *text = strndup((const char *)data, size);
    for (char *lines = text; lines;) {
        const char *line = strsep(&lines, "\n");
        if (case_override_from(&once, line, read_path, &(CaseChange){0}) != STATUS_OK) {
            REQUIRE(strncmp(failure_message(), "-s:", 3) == 0);
            continue;
        }
        for (int i = 0; i < 2; i++)
            REQUIRE(case_override_from(&twice, line, read_path, &(CaseChange){0}) == STATUS_OK);
    }
    if (resolves(&once)) {
        char first[CASE_FINGERPRINT_SIZE], second[CASE_FINGERPRINT_SIZE];
        case_fingerprint(&once, first);
        case_fingerprint(&twice, second);
        REQUIRE(strcmp(first, second) == 0 && case_describe(&once, check_restated, &twice) == STATUS_OK);
    }
    case_release(&once);
    case_release(&twice);
    return 0;
}
