/* Each line is a word of a command line. It is refused, or gives values of the options' types; and its
 * record, split as by a shell, gives the same values. */
#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "base/options.h"
#include "fuzz.h"

typedef struct {
    bool flag;
    const char *text;
    TextList texts;
    size_t whole, count;
    double number;
    NumberList numbers;
    char *record;
} Values;

/* The words end in zero bytes, and follow the name of the tool. */
static bool parse(char *words, const char *end, Values *values) {
    *values = (Values){.count = 1, .number = 1};
    const Option options[] = {{"flag", 'f', false, OPTION_FLAG, &values->flag, NULL, ""},
                              {"output", 'o', false, OPTION_TEXT, &values->text, "FILE", ""},
                              {"set", 's', false, OPTION_TEXTS, &values->texts, "KEY=VALUE", ""},
                              {"seed", 0, false, OPTION_WHOLE, &values->whole, "N", ""},
                              {"every", 0, false, OPTION_COUNT, &values->count, "N", ""},
                              {"tolerance", 0, false, OPTION_NUMBER, &values->number, "E", ""},
                              {"steps", 0, false, OPTION_NUMBERS, &values->numbers, "LIST", ""}};
    const Usage usage = {.name = "tool", .options = options, .option_count = COUNT_OF(options)};
    SCOPED char **argv = NEW(char *, (size_t)(end - words) + 1);
    int argc = 0;
    for (; words <= end; words += strlen(words) + 1) argv[argc++] = words;
    CommandLine line;
    const Status status = options_parse(&usage, argc, argv, &line);
    values->record = line.record;
    return status == STATUS_OK;
}

static void release(Values *values) {
    free(values->texts.items);
    free(values->numbers.items);
    free(values->record);
}

/* In place, as a shell does with single quotes and backslashes. Returns the end of the last word. */
static char *split(char *text) {
    char *out = text;
    for (bool quoted = false; *text; text++) {
        if (*text == '\'')
            quoted = !quoted;
        else if (!quoted && *text == '\\')
            *out++ = *++text;
        else
            *out++ = (char)(!quoted && *text == ' ' ? '\0' : *text);
    }
    *out = '\0';
    return out;
}

static void check(const Values *values) {
    REQUIRE(values->count > 0 && values->number > 0 && isfinite(values->number));
    SCOPED char *words = memory_format("%s", values->record);
    Values again;
    REQUIRE(parse(words, split(words), &again));
    REQUIRE(again.flag == values->flag && again.whole == values->whole && again.count == values->count);
    REQUIRE(again.number == values->number && again.numbers.count == values->numbers.count);
    REQUIRE(again.texts.count == values->texts.count &&
            (!values->text || strcmp(again.text, values->text) == 0));
    for (size_t i = 0; i < again.texts.count; i++)
        REQUIRE(strcmp(again.texts.items[i], values->texts.items[i]) == 0);
    for (size_t i = 0; i < again.numbers.count; i++)
        REQUIRE(again.numbers.items[i] > 0 && again.numbers.items[i] == values->numbers.items[i]);
    release(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED char *typed = strndup((const char *)data, size), *words = memory_format("tool\n%s", typed);
    const char *end = strchr(words, '\0');
    for (char *rest = words; rest;) strsep(&rest, "\n");
    Values values;
    if (parse(words, end, &values)) check(&values);
    release(&values);
    return 0;
}
