#include "case/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/memory.h"
#include "base/report.h"

static const size_t MAX_BYTES = (size_t)TEXT_MAX_MEBIBYTES << 20;
static const char STANDARD_INPUT[] = "standard input";

static bool starts_with(const char *bytes, size_t size, const char *mark, size_t length) {
    return size >= length && memcmp(bytes, mark, length) == 0;
}

/* Without a byte-order mark, the zeros of the first character give UTF-16 away. */
static const char *wide_encoding(const char *bytes, size_t size) {
    if (starts_with(bytes, size, "\xff\xfe\0\0", 4)) return "UTF-32LE";
    if (starts_with(bytes, size, "\0\0\xfe\xff", 4)) return "UTF-32BE";
    if (starts_with(bytes, size, "\xff\xfe", 2)) return "UTF-16LE";
    if (starts_with(bytes, size, "\xfe\xff", 2)) return "UTF-16BE";
    if (size < 2 || !bytes[0] == !bytes[1]) return NULL;
    return bytes[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Writes UTF-8 at *out, which has room for 3 * size bytes, and moves it on. False if it stopped early. */
static bool convert(const char *encoding, const char *bytes, size_t size, char **out) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) return false;
    char *in = (char *)bytes;
    size_t room = 3 * size;
    const bool done = iconv(converter, &in, &size, out, &room) != (size_t)-1;
    iconv_close(converter);
    return done;
}

/* The length of the well-formed UTF-8 character here, or 0. */
static size_t character_length(const unsigned char *bytes, size_t size) {
    const unsigned lead = bytes[0];
    if (lead < 0x80) return 1;
    const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (lead < 0xc2 || lead > 0xf4 || size < length) return 0;
    const unsigned low = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    const unsigned high = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    if (bytes[1] < low || bytes[1] > high) return 0;
    for (size_t i = 2; i < length; i++)
        if ((bytes[i] & 0xc0) != 0x80) return 0;
    return length;
}

static char *append_legacy_byte(char *out, const char *byte) {
    const unsigned code = (unsigned char)*byte;
    if (code >= 0xa0) {
        *out++ = (char)(0xc0 | code >> 6);
        *out++ = (char)(0x80 | (code & 0x3f));
    } else if (!convert("CP1252", byte, 1, &out)) {
        *out++ = '?';
    }
    return out;
}

static Status clean(const char *bytes, size_t size, Text *text) {
    char *out = text->content = SCRATCH(char, 3 * size + 1);
    size_t line = 1;
    for (size_t i = 0; i < size;) {
        const unsigned char byte = (unsigned char)bytes[i];
        const size_t length = character_length((const unsigned char *)bytes + i, size - i);
        if (length == 0) {
            out = append_legacy_byte(out, bytes + i);
            text->guessed = true;
        } else if (byte == '\n' || byte == '\r') {
            *out++ = '\n';
            line++;
            i += starts_with(bytes + i, size - i, "\r\n", 2);
        } else if (byte == '\f' || byte == '\v' || byte == 0x1a) {
            *out++ = ' ';
        } else if (byte < ' ' && byte != '\t') {
            return FAIL(STATUS_BAD_INPUT, "%s:%zu: not plain text: it holds the control character 0x%02x",
                        text->file, line, byte);
        } else if (length == 1) {
            *out++ = (char)byte;
        } else if (!starts_with(bytes + i, size - i, "\xef\xbb\xbf", 3)) {
            out = mempcpy(out, bytes + i, length);
        }
        i += length > 0 ? length : 1;
    }
    *out++ = '\0';
    text->content = RESIZE(char, text->content, (size_t)(out - text->content));
    return STATUS_OK;
}

static Status clean_wide(const char *encoding, const char *bytes, size_t size, Text *text) {
    SCOPED char *narrow = SCRATCH(char, 3 * size);
    char *end = narrow;
    if (convert(encoding, bytes, size, &end)) return clean(narrow, (size_t)(end - narrow), text);
    return FAIL(STATUS_BAD_INPUT, "%s: not plain text, or damaged %s; save it again as UTF-8", text->file,
                encoding);
}

Status text_decode(const char *file, const char *bytes, size_t size, Text *text) {
    *text = (Text){0};
    if (starts_with(bytes, size, "\x89HDF", 4))
        return FAIL(STATUS_BAD_INPUT, "%s: this is an HDF5 file, where a text file is needed", file);
    if (starts_with(bytes, size, "PK\3\4", 4) || starts_with(bytes, size, "\xd0\xcf\x11\xe0", 4))
        return FAIL(STATUS_BAD_INPUT, "%s: this is a workbook or an archive; save it as CSV or plain text",
                    file);
    text->file = memory_format("%s", file);
    const char *encoding = wide_encoding(bytes, size);
    const Status status = encoding ? clean_wide(encoding, bytes, size, text) : clean(bytes, size, text);
    if (status != STATUS_OK) text_release(text);
    return status;
}

static Status too_large(const char *file) {
    return FAIL(STATUS_BAD_INPUT, "%s: larger than the limit of %d MiB for a case file or table", file,
                TEXT_MAX_MEBIBYTES);
}

static Status read_stream(FILE *stream, const char *file, Bytes *bytes) {
    struct stat facts = {0};
    if (fstat(fileno(stream), &facts) == 0 && facts.st_size > (off_t)MAX_BYTES) return too_large(file);
    static const char ZEROS[4096];
    for (size_t room = 1 << 16; bytes->size <= MAX_BYTES;
         room = 2 * room > MAX_BYTES ? MAX_BYTES + 1 : 2 * room) {
        bytes->data = RESIZE(char, bytes->data, room + 1);
        bytes->size += fread(bytes->data + bytes->size, 1, room - bytes->size, stream);
        bytes->data[bytes->size] = '\0';
        /* No text or mesh has such a run of zeros, so the rest of an endless device need not be read. */
        if (bytes->size < room ||
            (!S_ISREG(facts.st_mode) && memmem(bytes->data, bytes->size, ZEROS, sizeof ZEROS)))
            break;
    }
    if (ferror(stream)) return FAIL(STATUS_BAD_INPUT, "%s: cannot read it: %s", file, strerror(errno));
    return bytes->size > MAX_BYTES ? too_large(file) : STATUS_OK;
}

Status bytes_read(const char *path, Bytes *bytes) {
    *bytes = (Bytes){0};
    if (!path) return read_stream(stdin, STANDARD_INPUT, bytes);
    FILE *stream = fopen(path, "rb");
    if (!stream) return FAIL(STATUS_BAD_INPUT, "%s: cannot open it: %s", path, strerror(errno));
    const Status status = read_stream(stream, path, bytes);
    fclose(stream);
    return status;
}

void bytes_release(const Bytes *bytes) {
    free(bytes->data);
}

Status text_read(const char *path, Text *text) {
    *text = (Text){0};
    SCOPED_BY(bytes_release) Bytes bytes = {0};
    TRY(bytes_read(path, &bytes));
    return text_decode(path ? path : STANDARD_INPUT, bytes.data, bytes.size, text);
}

void text_release(Text *text) {
    FREE(text->file, text->content);
    *text = (Text){0};
}

void text_warn_of_guess(const Text *text, size_t line, const char *name) {
    const char *rest = name;
    while (*rest && (unsigned char)*rest < 0x80) rest++;
    if (text->guessed && *rest)
        report_warning("%s:%zu: not UTF-8, so the name is read as Latin-1: '%s'; if that is wrong, save the "
                       "file as UTF-8",
                       text->file, line, name);
}

Status failure_at_line(Status status, const char *file, size_t line) {
    if (status == STATUS_OK || line == 0) return failure_at(status, file);
    return FAIL(status, "%s:%zu: %s", file, line, failure_message());
}

Status failure_at(Status status, const char *origin) {
    return status == STATUS_OK ? status : FAIL(status, "%s: %s", origin, failure_message());
}
