/* Cases from strings. The name of a table is its content, with "|" between the lines. */
#ifndef TESTS_CASE_TEXT_H
#define TESTS_CASE_TEXT_H

#include <string.h>

#include "case/edit.h"
#include "support.h"

static inline Status table_from_name(const char *name, Bytes *bytes) {
    *bytes = (Bytes){memory_format("%s", name), strlen(name)};
    for (char *bar = strchr(bytes->data, '|'); bar; bar = strchr(bar, '|')) *bar = '\n';
    return STATUS_OK;
}

static inline Status case_from_text(const char *content, Case *spec) {
    Text text;
    *spec = (Case){0};
    TRY(text_decode("a.ini", content, strlen(content), &text));
    const Status status = case_parse(&text, "", table_from_name, spec);
    text_release(&text);
    return status;
}

static inline void fingerprint_of(const char *content, char fingerprint[CASE_FINGERPRINT_SIZE]) {
    Case spec;
    Setup setup;
    assert_ok(case_from_text(content, &spec));
    assert_ok(case_resolve(&spec, &setup));
    case_fingerprint(&spec, fingerprint);
    setup_release(&setup);
    case_release(&spec);
}

#endif
