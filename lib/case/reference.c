/* The reference of the keys, as Markdown and as a man page. Texts mark code with backticks. */

#include "base/memory.h"
#include "case/expression.h"
#include "case/header.h"
#include "case/keys.h"
#include "stokes/polynomial.h"

typedef struct {
    FILE *stream;
    bool man;
} Page;

static const char *const INTRODUCTION[] = {
    "A case file is an INI file of `[section]` lines and `key = value` lines. A comment starts with `;` or "
    "`#`. Lists are separated by commas, and a number may be an expression such as `3*pi` or `30*deg`. File "
    "names are relative to the case file. An unknown or repeated key is an error.",
    "Every tool takes `-s section.key=value` to override a key. The stage of a key is the first that it "
    "affects: `design` is what shgeom writes, `flow` is the forward solve and the cost, and `optimiser` is "
    "bbstep alone. The amplitude, knots and schedule of a controlled flow belong to the design. An override "
    "is refused if it contradicts a result that the file already holds.",
};

static const char *const STAGES[] = {
    [AFFECTS_DESIGN] = "design", [AFFECTS_FLOW] = "flow", [AFFECTS_OPTIMIZER] = "optimiser"};

static void print_text(const Page *page, const char *text) {
    for (bool code = false; *text; text++) {
        if (page->man && *text == '`') {
            code = !code;
            fputs(code ? "\\fB" : "\\fR", page->stream);
        } else {
            if (page->man && *text == '-') fputc('\\', page->stream);
            fputc(*text, page->stream);
        }
    }
}

static void print_paragraph(const Page *page, const char *text) {
    fputs(page->man ? ".PP\n" : "\n", page->stream);
    print_text(page, text);
    fputc('\n', page->stream);
}

static void print_heading(const Page *page, const char *name, const char *suffix) {
    fprintf(page->stream, page->man ? ".SS %s%s\n" : "\n## %s%s\n", name, suffix);
}

static void start_table(const Page *page, size_t count, const char *const *headings) {
    if (page->man) return;
    fputc('\n', page->stream);
    for (size_t i = 0; i < count; i++) fprintf(page->stream, "| %s ", headings[i]);
    fputs("|\n", page->stream);
    for (size_t i = 0; i < count; i++) fputs("|---", page->stream);
    fputs("|\n", page->stream);
}

/* A man page has the first as a tag, then the second, then the rest by their headings. */
static void print_row(const Page *page, size_t count, const char *const *headings, const char *const *cells) {
    for (size_t i = 0; i < count; i++) {
        if (!page->man) fputs("| ", page->stream);
        if (page->man && i == 0) fputs(".TP\n", page->stream);
        if (page->man && i == 2) fputs(".br\n", page->stream);
        if (page->man && i >= 2) fprintf(page->stream, "%s: ", headings[i]);
        print_text(page, cells[i]);
        fputs(!page->man ? " " : i >= 2 ? ".\n" : "\n", page->stream);
    }
    if (!page->man) fputs("|\n", page->stream);
}

static char *meaning_of(const Key *key) {
    const KeyId *rivals = key->excludes;
    if (rivals[1])
        return memory_format("%s Not with `%s` or `%s`.", key->help, KEYS[rivals[0]].name,
                             KEYS[rivals[1]].name);
    const char *varies = key->property && key->property->derivative ? " It can vary." : "";
    if (rivals[0]) return memory_format("%s%s Not with `%s`.", key->help, varies, KEYS[rivals[0]].name);
    if (!key->needs) return memory_format("%s%s", key->help, varies);
    const Key *needed = &KEYS[key->needs];
    return memory_format("%s Needs `%s%s`.", key->help, needed->name,
                         needed->type == TYPE_SWITCH ? " = yes" : "");
}

static char *default_of(const Key *key) {
    if (key->fallback) return memory_format("`%s`", key->fallback);
    if (key->inherits) return memory_format("as in `[%s]`", SECTIONS[KEYS[key->inherits].section].name);
    return memory_format("%s", key->required ? "none; required" : "none");
}

static void print_section(const Page *page, SectionKind kind) {
    static const char *const HEADINGS[] = {"Key", "Meaning", "Takes", "SI unit", "Default", "Stage"};
    SCOPED char *title = memory_format("[%s", SECTIONS[kind].name);
    print_heading(page, title, SECTIONS[kind].named ? ".NAME]" : "]");
    print_paragraph(page, SECTIONS[kind].help);
    start_table(page, COUNT_OF(HEADINGS), HEADINGS);
    for (KeyId id = key_next(KEY_NONE); id != KEY_NONE; id = key_next(id)) {
        const Key *key = &KEYS[id];
        if (key->section != kind) continue;
        SCOPED char *name = memory_format("`%s`", key->name), *meaning = meaning_of(key),
                    *takes = key_expectation(key), *fallback = default_of(key);
        const char *unit = !key->unit ? "none" : key_takes_any_unit(key) ? "varies" : key->unit;
        const char *cells[] = {name, meaning, takes, unit, fallback, STAGES[key->affects]};
        print_row(page, COUNT_OF(HEADINGS), HEADINGS, cells);
    }
}

static void print_pair(const Page *page, const char *first, const char *second) {
    print_row(page, 2, NULL, (const char *[]){first, second});
}

static void print_columns(const Page *page) {
    print_heading(page, "Columns of the table of drops", "");
    print_paragraph(page,
                    "Each row needs `x`, `y`, `z` and either `radius` or the three axes. The other columns "
                    "are optional, and an empty cell takes the default.");
    start_table(page, 2, (const char *[]){"Columns", "Meaning"});
    print_pair(page, "`name`", "The drop's name; by default `row1`, `row2` and so on.");
    for (KeyId id = key_next(KEY_NONE); id != KEY_NONE; id = key_next(id)) {
        const Key *key = &KEYS[id];
        const char *const *names = key->columns;
        if (!names[0]) continue;
        SCOPED char *columns = names[1] ? memory_format("`%s`, `%s`, `%s`", names[0], names[1], names[2])
                                        : memory_format("`%s`", names[0]);
        SCOPED char *meaning = memory_format("The key `%s` of a drop.", key->name);
        print_pair(page, columns, meaning);
    }
}

static void print_limits(const Page *page) {
    static const struct {
        const char *what;
        int limit;
    } LIMITS[] = {{"Drops", MAX_DROPS},
                  {"Flows", MAX_FLOWS},
                  {"Size of a case file or table, in MiB", TEXT_MAX_MEBIBYTES},
                  {"Degree up to which a polynomial is checked exactly", POLYNOMIAL_MAX_DEGREE},
                  {"Terms and operations in any other formula", MAX_OPERATIONS},
                  {"Nesting of an expression", EXPRESSION_MAX_DEPTH},
                  {"Lines down to the header of a table", HEADER_SEARCH_LINES}};
    print_heading(page, "Limits", "");
    start_table(page, 2, (const char *[]){"What", "Most"});
    for (size_t i = 0; i < COUNT_OF(LIMITS); i++) {
        SCOPED char *most = memory_format("%d", LIMITS[i].limit);
        print_pair(page, LIMITS[i].what, most);
    }
}

static void print_reference(const Page *page) {
    for (size_t i = 0; i < COUNT_OF(INTRODUCTION); i++) print_paragraph(page, INTRODUCTION[i]);
    for (SectionKind kind = 0; kind < SECTION_COUNT; kind++) print_section(page, kind);
    print_columns(page);
    print_limits(page);
}

void case_print_markdown(FILE *stream) {
    fputs("# Case keys\n\n<!-- Written by `make docs` from lib/case/key_table.c. -->\n\n"
          "[Case files](case.md) describes the syntax and the tables in full.\n",
          stream);
    print_reference(&(Page){stream, false});
}

void case_print_man(FILE *stream) {
    fputs(".TH DROPWISE\\-CASE 5 \"\" \"Dropwise " DROPWISE_VERSION "\" \"Dropwise Manual\"\n.nh\n.ad l\n"
          ".SH NAME\ndropwise\\-case \\- the keys of a Dropwise case file\n.SH DESCRIPTION\n",
          stream);
    print_reference(&(Page){stream, true});
    fputs(
        ".SH SEE ALSO\n.BR shgeom (1),\n.BR stokes\\-solve (1),\n.BR evolve\\-forward (1),\n.BR bbstep (1)\n",
        stream);
}
