/* The value of one key. */
#ifndef CASE_VALUE_H
#define CASE_VALUE_H

#include "case/keys.h"

/* All zeros is a key that is not in force. */
typedef struct {
    bool set;           /* in force, whether given or by default */
    bool word;          /* the key's word, such as auto, stands for the number, which is then 0 */
    const char *origin; /* borrowed; NULL unless the case gives the key */
    size_t count;
    double number[3];     /* a choice is its index, and a switch 0 or 1 */
    double *list;         /* [count] of a TYPE_LIST; owned */
    Polynomial *velocity; /* [3] of a TYPE_VELOCITY; owned */
    const char *file;     /* of a TYPE_TABLE; borrowed */
    const Table *table;   /* likewise; value_parse leaves it to the caller */
} Value;

/* Fails, naming the key and what it takes. Release the value either way. */
Status value_parse(const Key *key, const char *text, Value *value);
void value_release(Value *value);

/* Fails unless the number is of the key's type and in its range. */
Status value_check_number(const Key *key, double number);

/* An expression, or an infinity with or without a sign. The text must be plain. */
Status value_parse_number(const char *text, double *number);

/* A new string, which value_parse turns into the same value. */
char *value_format(const Key *key, const Value *value);

#endif
