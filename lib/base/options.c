#include "base/options.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

void options_record(char **record, const char *word) {
    bool plain = *word != '\0';
    for (const char *c = word; *c; c++) plain &= isalnum((unsigned char)*c) || strchr("_-+=.,/:", *c);
    const size_t used = strlen(*record);
    *record = RESIZE(char, *record, used + 4 * strlen(word) + 4);
    char *end = stpcpy(*record + used, plain ? " " : " '");
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = (char)(*c == '\n' ? ' ' : *c);
    }
    stpcpy(end, plain ? "" : "'");
}

static Status refuse(const Option *option, const char *value, const char *wanted) {
    return FAIL(STATUS_BAD_INPUT, "--%s takes %s, not '%s'", option->name, wanted, value);
}

static Status store_whole(const Option *option, const char *value) {
    char *end = NULL;
    errno = 0;
    const unsigned long long number = strtoull(value, &end, 10);
    const bool from_one = option->type == OPTION_COUNT;
    if (!isdigit((unsigned char)*value) || *end || errno || (from_one && number == 0))
        return refuse(option, value, from_one ? "a whole number from 1" : "a whole number");
    *(size_t *)option->target = number;
    return STATUS_OK;
}

static bool read_positive(const char *text, char **end, double *number) {
    *number = strtod(text, end);
    return *number > 0 && isfinite(*number);
}

static Status store_numbers(const Option *option, const char *value) {
    NumberList *list = option->target;
    list->count = 0;
    char *end = NULL;
    do {
        list->items = RESIZE(double, list->items, list->count + 1);
        if (!read_positive(end ? end + 1 : value, &end, &list->items[list->count++]) || (*end && *end != ','))
            return refuse(option, value, "positive numbers separated by commas");
    } while (*end);
    return STATUS_OK;
}

static Status store(const Option *option, const char *value) {
    char *end = NULL;
    TextList *list = option->target;
    switch (option->type) {
    case OPTION_FLAG:
        *(bool *)option->target = true;
        break;
    case OPTION_TEXT:
        if (*(const char **)option->target)
            return FAIL(STATUS_BAD_INPUT, "--%s is given twice; give it once", option->name);
        *(const char **)option->target = value;
        break;
    case OPTION_TEXTS:
        list->items = RESIZE(const char *, list->items, list->count + 1);
        list->items[list->count++] = value;
        break;
    case OPTION_WHOLE:
    case OPTION_COUNT:
        return store_whole(option, value);
    case OPTION_NUMBER:
        if (!read_positive(value, &end, option->target) || *end)
            return refuse(option, value, "a positive number");
        break;
    case OPTION_NUMBERS:
        return store_numbers(option, value);
    }
    return STATUS_OK;
}

typedef struct {
    const Usage *usage;
    char **next, **end;
    CommandLine *line;
} Parser;

/* `value` is the text that was joined to the option, or NULL to take the next word. */
static Status take(Parser *parser, const Option *option, const char *value) {
    if (option->value && !value && parser->next < parser->end) value = *parser->next++;
    if (option->value && (!value || !*value))
        return FAIL(STATUS_BAD_INPUT, "--%s needs a value: --%s %s", option->name, option->name,
                    option->value);
    if (!option->value && value) return FAIL(STATUS_BAD_INPUT, "--%s takes no value", option->name);
    if (!option->incidental) {
        char *name =
            option->letter ? memory_format("-%c", option->letter) : memory_format("--%s", option->name);
        options_record(&parser->line->record, name);
        if (value) options_record(&parser->line->record, value);
        free(name);
    }
    return store(option, value ? value : "");
}

static Status take_long(Parser *parser, const char *word) {
    const Usage *usage = parser->usage;
    const size_t length = strcspn(word, "=");
    for (const Option *option = usage->options; option < usage->options + usage->option_count; option++)
        if (strlen(option->name) == length && strncmp(option->name, word, length) == 0)
            return take(parser, option, word[length] ? word + length + 1 : NULL);
    return FAIL(STATUS_BAD_INPUT, "unknown option --%.*s; see %s --help", (int)length, word, usage->name);
}

static Status take_letters(Parser *parser, const char *letters) {
    const Usage *usage = parser->usage;
    for (; *letters; letters++) {
        const Option *option = usage->options, *const end = option + usage->option_count;
        while (option < end && option->letter != *letters) option++;
        if (option == end)
            return FAIL(STATUS_BAD_INPUT, "unknown option -%s; see %s --help", letters, usage->name);
        if (option->value) return take(parser, option, letters[1] ? letters + 1 : NULL);
        TRY(take(parser, option, NULL));
    }
    return STATUS_OK;
}

Status options_parse(const Usage *usage, int argc, char **argv, CommandLine *line) {
    *line = (CommandLine){.record = memory_format("%s", usage->name)};
    Parser parser = {usage, argv + 1, argv + argc, line};
    bool options_ended = false;
    while (parser.next < parser.end) {
        const char *word = *parser.next++;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            if (line->operand)
                return FAIL(STATUS_BAD_INPUT,
                            "two inputs, '%s' and '%s'; give one, and name the output with -o", line->operand,
                            word);
            line->operand = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            TRY(word[1] == '-' ? take_long(&parser, word + 2) : take_letters(&parser, word + 1));
        }
    }
    return STATUS_OK;
}

void options_release(const Usage *usage) {
    for (const Option *option = usage->options; option < usage->options + usage->option_count; option++) {
        if (option->type == OPTION_TEXTS) free(((TextList *)option->target)->items);
        if (option->type == OPTION_NUMBERS) free(((NumberList *)option->target)->items);
    }
}

static const char exit_statuses[] =
    "0 done; 1 a check failed; 2 bad usage, input or I/O; 3 numerical breakdown.";

/* The length of the line at `text`, and the start of the one after it. */
static int line_length(const char *text) {
    return (int)strcspn(text, "\n");
}

static const char *next_line(const char *text) {
    text += line_length(text);
    return *text ? text + 1 : text;
}

/* Prints one line of `text`, folded at spaces. The cursor already stands at `indent`. */
static void print_folded(const char *text, int indent) {
    enum { WIDTH = 79 };
    for (int column = indent; *text && *text != '\n'; text += strspn(text, " ")) {
        const int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > WIDTH) column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    putchar('\n');
}

void options_print_help(const Usage *usage) {
    enum { HELP_COLUMN = 25 };
    printf("Usage: %s [OPTION]... [%s]\n", usage->name, usage->operand);
    printf("%c%s.\n", toupper(*usage->summary), usage->summary + 1);
    for (const char *text = usage->description; *text; text = next_line(text)) {
        putchar('\n');
        print_folded(text, 0);
    }
    puts("\nOptions:");
    for (const Option *option = usage->options; option < usage->options + usage->option_count; option++) {
        int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
        column += printf("--%s %s", option->name, option->value ? option->value : "");
        printf("%s%*s", column < HELP_COLUMN ? "" : "\n", HELP_COLUMN - (column < HELP_COLUMN ? column : 0),
               "");
        print_folded(option->help, HELP_COLUMN);
    }
    puts("\nExamples:");
    for (const char *text = usage->examples; *text; text = next_line(text))
        printf("  %.*s\n", line_length(text), text);
    printf("\nExit status:\n  %s\n", exit_statuses);
}

/* Prints `before` as it is, then one line of `text`, escaped for troff. */
static void print_troff(const char *before, const char *text) {
    printf("%s\\&", before);
    for (; *text && *text != '\n'; text++) {
        const char *escape = *text == '\\' ? "\\e" : *text == '-' ? "\\-" : *text == '\'' ? "\\(aq" : NULL;
        if (escape)
            fputs(escape, stdout);
        else
            putchar(*text);
    }
}

void options_print_man(const Usage *usage) {
    printf(".TH \"");
    for (const char *c = usage->name; *c; c++) putchar(toupper(*c));
    printf("\" 1 \"\" \"Dropwise %s\" \"Dropwise manual\"\n", DROPWISE_VERSION);
    printf(".SH NAME\n%s \\- %s\n", usage->name, usage->summary);
    print_troff(".SH SYNOPSIS\n.B ", usage->name);
    printf("\n[\\fIOPTION\\fR]... [\\fI%s\\fR]\n.SH DESCRIPTION", usage->operand);
    for (const char *text = usage->description; *text; text = next_line(text))
        print_troff(text == usage->description ? "\n" : "\n.PP\n", text);
    printf("\n.SH OPTIONS");
    for (const Option *option = usage->options; option < usage->options + usage->option_count; option++) {
        printf("\n.TP\n");
        if (option->letter) printf("\\fB\\-%c\\fR, ", option->letter);
        print_troff("\\fB\\-\\-", option->name);
        if (option->value) print_troff(" \\fI", option->value);
        print_troff("\\fR\n", option->help);
    }
    printf("\n.SH EXAMPLES\n.nf");
    for (const char *text = usage->examples; *text; text = next_line(text)) print_troff("\n", text);
    printf("\n.fi\n.SH ENVIRONMENT\n.TP\n.B OMP_NUM_THREADS\nThe number of threads.\n"
           ".TP\n.B DROPWISE_ISA\nA narrower instruction set than the processor's: portable or avx2.\n"
           ".TP\n.B DROPWISE_WARNED\nA file in which tools list their warnings, to give each once.\n"
           ".TP\n.B TMPDIR\nWhere data on its way through a pipe rests (/tmp).\n"
           ".SH EXIT STATUS\n%s\n.SH SEE ALSO\n.BR shgeom (1),\n.BR drop\\-info (1)\n",
           exit_statuses);
}
