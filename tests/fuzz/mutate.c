/* mutate_NAME COUNT LAST_INPUT SEED_FILE...: runs a target on its seeds, and then on COUNT mutations of them.
 * It stands in for libFuzzer with any compiler, and gives the same inputs every time. One that fails is left
 * in LAST_INPUT. */
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/random.h"
#include "case/text.h"
#include "fuzz.h"

enum { MOST_BYTES = 4096, MOST_EDITS = 4, LONGEST_EDIT = 12, SECONDS_PER_INPUT = 60 };

static size_t below(Random *random, size_t limit) {
    return (size_t)random_uniform(random, 0, (double)limit);
}

/* Replaces a stretch of the input, which may be empty, by a piece of a seed, a telling token or a random
 * byte. */
static void edit(Random *random, const Bytes *donor, Bytes *input) {
    static const char *const TOKENS[] = {"",
                                         "\n",
                                         "\r",
                                         ",",
                                         ";",
                                         "\t",
                                         " ",
                                         "\"",
                                         "'",
                                         "#",
                                         "(",
                                         ")",
                                         "[",
                                         "]",
                                         "=",
                                         "-",
                                         "^",
                                         "/",
                                         "0",
                                         "9999999999",
                                         "1e308",
                                         "nan",
                                         "inf",
                                         " um",
                                         "\u00d710",
                                         "\u207b\u00b9",
                                         "\xff\xff\xff\xff"};
    const char byte = (char)below(random, UINT8_MAX + 1), *piece = &byte;
    size_t length = 1;
    const size_t kind = below(random, 3);
    if (kind == 0) {
        piece = TOKENS[below(random, COUNT_OF(TOKENS))];
        length = strlen(piece);
    } else if (kind == 1) {
        const size_t start = below(random, donor->size);
        piece = donor->data + start;
        length = below(random, donor->size - start + 1) % LONGEST_EDIT;
    }
    const size_t at = below(random, input->size + 1), rest = input->size - at;
    /* Half the edits keep the size, without which a binary file would hardly ever stay readable. */
    size_t cut = below(random, 2) ? length : below(random, 3);
    if (cut > rest) cut = rest;
    if (input->size - cut + length > MOST_BYTES) return;
    memmove(input->data + at + length, input->data + at + cut, rest - cut);
    memcpy(input->data + at, piece, length);
    input->size += length - cut;
}

/* The target gets a block of the exact size, so that a sanitizer sees a read past its end. */
static void run(const Bytes *input, int record) {
    REQUIRE(pwrite(record, input->data, input->size, 0) >= 0 && ftruncate(record, (off_t)input->size) == 0);
    SCOPED uint8_t *exact =
        memcpy(RESIZE(uint8_t, NULL, input->size + (input->size == 0)), input->data, input->size);
    alarm(SECONDS_PER_INPUT);
    LLVMFuzzerTestOneInput(exact, input->size);
}

int main(int argc, char **argv) {
    REQUIRE(argc > 3);
    const size_t count = strtoul(argv[1], NULL, 10), seed_count = (size_t)argc - 3;
    const int record = open(argv[2], O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    SCOPED Bytes *seeds = NEW(Bytes, seed_count);
    for (size_t i = 0; i < seed_count; i++) {
        REQUIRE(bytes_read(argv[3 + i], &seeds[i]) == STATUS_OK);
        run(&seeds[i], record);
    }
    Random random = {1};
    char buffer[MOST_BYTES];
    for (size_t i = 0; i < count; i++) {
        const Bytes *seed = &seeds[i % seed_count];
        Bytes input = {buffer, seed->size < MOST_BYTES ? seed->size : MOST_BYTES};
        memcpy(buffer, seed->data, input.size);
        for (size_t edits = 1 + below(&random, MOST_EDITS); edits > 0; edits--)
            edit(&random, &seeds[below(&random, seed_count)], &input);
        run(&input, record);
    }
    for (size_t i = 0; i < seed_count; i++) free(seeds[i].data);
    close(record);
    return unlink(argv[2]) != 0;
}
