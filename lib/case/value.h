/* The value of one key. */
#ifndef CASE_VALUE_H
#define CASE_VALUE_H

#include "case/keys.h"
#include "case/units.h"
#include "stokes/formula.h"

/* All zeros is a key that is not in force. */
typedef struct {
    bool set;           /* in force, whether given or by default */
    bool word;          /* the key's word, such as auto, stands for the number, which is then 0 */
    const char *origin; /* borrowed; NULL unless the case gives the key */
    size_t count;
    double number[3];   /* a choice is its index, and a switch 0 or 1 */
    double *list;       /* [count] of a TYPE_LIST; owned */
    Formula *formulas;  /* [count] of a TYPE_FORMULA; owned */
    Measure measure;    /* of all its items together */
    const char *text;   /* of a TYPE_TABLE or TYPE_KEYS; borrowed */
    const Table *table; /* of the first, likewise; value_parse leaves it to the caller */
    Table *converted; /* what `table` points to if it is a copy in SI, of which this owns the values alone */
} Value;

/* Fails, naming the key and what it takes. Units need `si`. Release the value either way. */
Status value_parse(const Key *key, const char *text, bool si, Value *value);
void value_release(Value *value);

/* Fails unless the number is of the key's type and in its range. */
Status value_check_number(const Key *key, double number);

/* As expression_number, or an infinity with or without a sign. */
Status value_parse_number(const char *text, double *number, Measure *measure);

/* A new string, which value_parse turns into the same value. */
char *value_format(const Key *key, const Value *value);

#endif
