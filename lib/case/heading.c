#include "case/heading.h"

#include <string.h>
#include <strings.h>

#include "base/memory.h"
#include "case/columns.h"
#include "case/key_table.h"
#include "case/words.h"

const char LABEL_COLUMN[] = "name";

/* A unit or a comment starts with one of these. */
static const char AFTER_NAME[] = "([{#;";

/* In letters alone. The second list is for what stands beside an x, y or z. */
static const char *const SYNONYMS[][2] = {{"time", "t"},
                                          {"r", "radius"},
                                          {"lambda", "viscosityratio"},
                                          {"\u03bb", "viscosityratio"},
                                          {"ca", "capillary"},
                                          {"capillarynumber", "capillary"},
                                          {"momentdeformation", "deformation"},
                                          {"points:0", "x"}, /* as ParaView saves them */
                                          {"points:1", "y"},
                                          {"points:2", "z"}};
static const char *const STEMS[][2] = {{"center", ""},
                                       {"centre", ""},
                                       {"axes", "axis"},
                                       {"angles", "angle"},
                                       {"targetaxes", "targetaxis"},
                                       {"targetangles", "targetangle"}};

static const char *translate(const char *word, const char *const pairs[][2], size_t count) {
    for (size_t i = 0; i < count; i++)
        if (strcmp(word, pairs[i][0]) == 0) return pairs[i][1];
    return word;
}

/* One spelling for target_x, targetx, target.x and x_target. A name too long for any column gets none. */
static void respell(const char *name, char spelling[LONGEST_COLUMN]) {
    char letters[LONGEST_COLUMN] = "", axis[2] = "", *stem = letters;
    size_t length = 0;
    *spelling = '\0';
    if (strlen(name) >= sizeof letters) return;
    for (; *name; name++)
        if (*name != '_' && *name != '.') letters[length++] = *name;
    if (length > 0 && strchr("xyz", letters[0])) {
        *axis = *stem++;
    } else if (length > 0 && strchr("xyz", letters[length - 1])) {
        *axis = letters[length - 1];
        letters[length - 1] = '\0';
    }
    stpcpy(stpcpy(spelling, *axis ? translate(stem, STEMS, COUNT_OF(STEMS))
                                  : translate(stem, SYNONYMS, COUNT_OF(SYNONYMS))),
           axis);
}

static ColumnSet columns_of(TableKind kind) {
    if (kind == TABLE_POINTS) return (ColumnSet){3, 3, {"x", "y", "z"}, "x,y,z", {""}};
    if (kind == TABLE_PATH) return (ColumnSet){4, 4, {"t", "x", "y", "z"}, "t,x,y,z", {""}};
    if (kind == TABLE_MEASURED) {
        ColumnSet set = {1, 1, {"t"}, "t,long,short", {""}};
        for (Quantity quantity = 0; quantity < QUANTITIES; quantity++)
            set.names[set.count++] = QUANTITY_NAMES[quantity];
        set.names[set.count++] = LABEL_COLUMN;
        return set;
    }
    ColumnSet set = {.required = KEYS[KEY_CENTER].count, .example = "x,y,z,radius"};
    for (KeyId id = 1; id < KEY_COUNT; id++)
        for (const char *const *column = KEYS[id].columns; *column; column++)
            set.names[set.count++] = *column;
    set.names[set.count++] = LABEL_COLUMN;
    return set;
}

ColumnSet column_set(TableKind kind) {
    ColumnSet set = columns_of(kind);
    for (size_t i = 0; i < set.count; i++) respell(set.names[i], set.spellings[i]);
    return set;
}

static char *identifier(const char *text, size_t length) {
    SCOPED char *copy = memory_format("%.*s", (int)length, text);
    return words_identifier(words_unquote(words_trim(copy)));
}

char *heading_name(const char *text) {
    return identifier(text, strcspn(text, AFTER_NAME));
}

/* Words may follow the brackets, but a number there, as in "[m] x 1e-6", is kept so that the whole is
 * refused. */
char *heading_bare_unit(const char *unit) {
    const char *closing = *unit == '('   ? strrchr(unit, ')')
                          : *unit == '[' ? strrchr(unit, ']')
                          : *unit == '{' ? strrchr(unit, '}')
                                         : NULL;
    SCOPED char *after = words_plain(closing ? closing : "");
    after[strcspn(after, "#;")] = '\0';
    if (closing && !strpbrk(after, DIGITS)) return memory_format("%.*s", (int)(closing - unit - 1), unit + 1);
    return memory_format("%.*s", (int)strcspn(unit, "#;"), unit);
}

static size_t find_column(const ColumnSet *set, const char *text, size_t length) {
    SCOPED char *name = identifier(text, length);
    char spelling[LONGEST_COLUMN];
    respell(name, spelling);
    size_t column = 0;
    while (column < set->count && strcmp(set->spellings[column], spelling) != 0) column++;
    return column;
}

/* Without brackets only a unit of the column's dimension counts: "x/L" and "long/short" are other things. */
Heading heading_read(const ColumnSet *set, const char *text) {
    static const char JOINTS[] = "/_ ,";
    const size_t length = strcspn(text, AFTER_NAME);
    const Heading whole = {find_column(set, text, length), text + length, false};
    for (size_t end = 1; whole.column == set->count && end < length && end < LONGEST_COLUMN; end++) {
        if (!strchr(JOINTS, text[end])) continue;
        Heading heading = {find_column(set, text, end), text + end + strspn(text + end, JOINTS), true};
        if (heading.column == set->count) continue;
        if (strncasecmp(heading.unit, "in ", 3) == 0 || strncasecmp(heading.unit, "in_", 3) == 0)
            heading.unit += 3;
        SCOPED char *unit = heading_bare_unit(heading.unit);
        if (column_takes_unit(set->names[heading.column], unit)) return heading;
    }
    return whole;
}
