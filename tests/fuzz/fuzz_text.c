/* Any bytes are refused by name, or give UTF-8 without control characters, which reads the same again: as it
 * is, and as UTF-16. */
#include <iconv.h>
#include <string.h>

#include "base/memory.h"
#include "case/text.h"
#include "fuzz.h"

static void check_reads_as(const char *bytes, size_t size, const char *content) {
    Text again;
    REQUIRE(text_decode("fuzz", bytes, size, &again) == STATUS_OK);
    REQUIRE(strcmp(again.content, content) == 0 && !again.guessed);
    text_release(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Text text;
    if (text_decode("fuzz", (const char *)data, size, &text) != STATUS_OK) {
        REQUIRE(strncmp(failure_message(), "fuzz:", 5) == 0);
        return 0;
    }
    for (const char *at = text.content; *at; at++)
        REQUIRE((unsigned char)*at >= ' ' || *at == '\n' || *at == '\t');
    SCOPED char *marked = memory_format("\ufeff%s", text.content);
    size_t length = strlen(marked), room = 2 * length;
    check_reads_as(marked, length, text.content);

    static iconv_t converter;
    if (!converter) converter = iconv_open("UTF-16BE", "UTF-8");
    SCOPED char *wide = NEW(char, room);
    char *in = marked, *out = wide;
    REQUIRE(iconv(converter, &in, &length, &out, &room) != (size_t)-1);
    check_reads_as(wide, (size_t)(out - wide), text.content);
    text_release(&text);
    return 0;
}
