/* Command lines. One table of options drives the parser, the help and the man page. */
#ifndef BASE_OPTIONS_H
#define BASE_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/status.h"

/* The lists own their arrays; the texts belong to argv. */
typedef struct {
    size_t count;
    const char **items;
} TextList;

typedef struct {
    size_t count;
    double *items;
} NumberList;

typedef enum {
    OPTION_FLAG,    /* bool */
    OPTION_TEXT,    /* const char * */
    OPTION_TEXTS,   /* TextList: one item each time that the option is given */
    OPTION_WHOLE,   /* size_t, from 0 */
    OPTION_COUNT,   /* size_t, from 1 */
    OPTION_NUMBER,  /* double, positive */
    OPTION_NUMBERS, /* NumberList of positive numbers, separated by commas */
} OptionType;

typedef struct {
    const char *name; /* without the two dashes */
    char letter;      /* 0 when there is none */
    bool incidental;  /* it does not change the result, and so is left out of CommandLine.record */
    OptionType type;
    void *target;
    const char *value; /* what the help calls the value; NULL for a flag */
    const char *help;
} Option;

typedef struct {
    const char *name;
    const char *summary;     /* one line */
    const char *operand;     /* what the help calls the one optional operand */
    const char *description; /* paragraphs, separated by a newline */
    const char *examples;    /* one command a line */
    const Option *options;
    size_t option_count;
} Usage;

typedef struct {
    const char *operand; /* NULL when there is none */
    char *record;        /* the name and the options that matter, quoted for a shell; the caller frees it */
} CommandLine;

/* Stores each option in its target. Options may stand before or after the operand; "--" ends them.
 * The record and the lists need releasing even after a failure. */
Status options_parse(const Usage *usage, int argc, char **argv, CommandLine *line);
void options_release(const Usage *usage);

/* Adds a space and `word` to the allocated string *record, in quotes if a shell would need them. */
void options_record(char **record, const char *word);

/* Both print to standard output. */
void options_print_help(const Usage *usage);
void options_print_man(const Usage *usage);

#endif
