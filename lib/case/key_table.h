/* The one declaration of every section and key, but for those that the effects declare. The parser, the
 * stored attributes, the columns of the table of drops and the reference all derive from it. */
#ifndef CASE_KEY_TABLE_H
#define CASE_KEY_TABLE_H

#include "case/case.h"
#include "case/table.h"

enum { MAX_DROPS = 1000000, MAX_FLOWS = 1000, MAX_KNOTS = 100000, MAX_OPERATIONS = 10000, MAX_KEYS = 160 };

typedef enum {
    SECTION_FLUID,
    SECTION_WALLS,
    SECTION_TUBE,
    SECTION_BOX,
    SECTION_DROP,
    SECTION_DROPS,
    SECTION_FLOW,
    SECTION_PORT,
    SECTION_SURFACE,
    SECTION_SOLVER,
    SECTION_QBX,
    SECTION_TIME,
    SECTION_COST,
    SECTION_OPTIMIZE,
    SECTION_FIRST_OF_EFFECTS,
    MAX_SECTIONS = SECTION_FIRST_OF_EFFECTS + MAX_EFFECTS
} SectionKind;

typedef struct {
    const char *name;
    bool named;    /* written [kind.NAME], any number of times */
    bool optional; /* its keys are not in force unless it is written */
    const char *help;
    const Effect *effect; /* that it drives, or NULL */
} SectionType;

typedef enum {
    KEY_NONE,
    KEY_UNITS,
    KEY_VISCOSITY,
    KEY_WALL_AXIS,
    KEY_WALL_LOWER,
    KEY_WALL_UPPER,
    KEY_WALL_ALONG,
    KEY_WALL_SIDES,
    KEY_TUBE_AXIS,
    KEY_TUBE_RADIUS,
    KEY_BOX_SIZE,
    KEY_VOLUME_FRACTION,
    KEY_CENTER,
    KEY_RADIUS,
    KEY_AXES,
    KEY_SHAPE,
    KEY_SCALE,
    KEY_ANGLES,
    KEY_TARGET,
    KEY_PATH,
    KEY_INTERPOLATION,
    KEY_TARGET_AXES,
    KEY_TARGET_ANGLES,
    KEY_TARGET_VOLUME,
    KEY_TARGET_SHAPE,
    KEY_MEASURED,
    KEY_TABLE,
    KEY_DROP_COUNT,
    KEY_MEAN_RADIUS,
    KEY_SPREAD,
    KEY_SEED,
    KEY_VELOCITY,
    KEY_AMPLITUDE,
    KEY_KNOTS,
    KEY_SCHEDULE,
    KEY_SPAN,
    KEY_FLOW_CONTROL,
    KEY_LOWER,
    KEY_UPPER,
    KEY_DEGREE,
    KEY_ACCURACY,
    KEY_TANGENTIAL,
    KEY_FILTER_ALPHA,
    KEY_FILTER_POWER,
    KEY_FILTER_ORDER,
    KEY_QUADRATURE,
    KEY_SUMMATION,
    KEY_TOLERANCE,
    KEY_ELEMENTS,
    KEY_ORDER,
    KEY_OVERSAMPLED_ORDER,
    KEY_EXPANSION_ORDER,
    KEY_START,
    KEY_END,
    KEY_TIME_TOLERANCE,
    KEY_OUTPUT,
    KEY_STEP,
    KEY_COURANT,
    KEY_TIME_METHOD,
    KEY_CONTROL,
    KEY_VARY,
    KEY_DESCENT_METHOD,
    KEY_ITERATIONS,
    KEY_COST_TOLERANCE,
    KEY_GRADIENT_TOLERANCE,
    KEY_MAX_STEP,
    KEY_FIRST_STEP,
    KEY_MEMORY,
    KEY_NORMAL_VELOCITY,
    KEY_NORMAL_TARGET /* the other weights follow it in the table, and are found by name */
} KeyId;

typedef enum {
    TYPE_NUMBER,  /* `count` of them */
    TYPE_INTEGER, /* likewise */
    TYPE_LIST,    /* up to MAX_KNOTS numbers */
    TYPE_SWITCH,  /* yes or no */
    TYPE_CHOICE,  /* one of `words`, which are in the order of their enumeration */
    TYPE_FORMULA, /* `count` formulas in x, y and z */
    TYPE_KEYS,    /* a list of keys, which is kept as text */
    TYPE_TABLE    /* the name of a file, which is read into a Table */
} KeyType;

typedef struct {
    SectionKind section;
    KeyType type;
    const char *name;
    size_t count;
    const char *fallback; /* the default, as a user would write it; NULL when there is none */
    Range range;
    Affects affects;
    bool required;
    const char *help;
    const char *unit;       /* in SI; NULL for a pure number, and "" if it depends on other keys */
    TableKind table;        /* of a TYPE_TABLE */
    const char *words[4];   /* the choices, or one word that may stand for a number */
    const char *columns[4]; /* its columns in the table of drops */
    KeyId inherits;         /* the key whose value is the default */
    KeyId excludes[2];      /* the keys that say the same in another way */
    KeyId needs;            /* the key without which this one means nothing */
    const Effect *effect;   /* whose property it is, or NULL */
    const Property *property;
} Key;

/* Those of the effects come last in both. Nothing changes once the program has started. */
extern SectionType SECTIONS[MAX_SECTIONS];
extern SectionKind SECTION_COUNT;
extern Key KEYS[MAX_KEYS];
extern KeyId KEY_COUNT, KEY_FIRST_OF_EFFECTS;

/* The keys in the order of the reference and of fingerprints, where a drop's properties come before its
 * targets. It starts from KEY_NONE, and ends there. */
KeyId key_next(KeyId id);
/* A drop's own key, which inherits from that of [fluid]. */
KeyId key_of_property(const Property *property);

/* A port, and a section that drives an effect, have the keys of a flow, but for its velocity. */
static inline bool section_borrows_keys(SectionKind kind) {
    return kind == SECTION_PORT || kind >= SECTION_FIRST_OF_EFFECTS;
}

static inline bool key_is_in(KeyId id, SectionKind kind) {
    return KEYS[id].section == kind ||
           (section_borrows_keys(kind) && KEYS[id].section == SECTION_FLOW && id != KEY_VELOCITY);
}

static inline bool section_has_amplitude(SectionKind kind) {
    return key_is_in(KEY_AMPLITUDE, kind);
}

static inline bool key_excludes(KeyId id, KeyId other) {
    return other != KEY_NONE && (KEYS[id].excludes[0] == other || KEYS[id].excludes[1] == other);
}

static inline bool key_takes_any_unit(const Key *key) {
    return key->unit && !*key->unit;
}

#endif
