/* A record's struct and its JSON, tied together by one table of fields. */
#pragma once

#include "harness/base/json.h"

/* Raised only when a field changes its meaning. New fields need no new format. */
enum {
    RECORD_FORMAT = 1
};

/* An object holding only `format` and `record`, as every record begins. */
json *record_new(const char *type);

typedef enum {
    FIELD_COUNT,   /* int64_t, never negative; ABSENT for null */
    FIELD_INTEGER, /* int64_t; ABSENT for null */
    FIELD_REAL,    /* double, never negative; NAN for null */
    FIELD_BOOL,
    FIELD_STRING,  /* char *, owned; "" for null */
    FIELD_OUTCOME, /* outcome */
    FIELD_OBJECT,  /* json *, owned, always an object: names that no table can know */
    FIELD_GROUP    /* a struct with its own table */
} field_type;

/* A table ends with a row of zeros. */
typedef struct field {
    const char *name;
    size_t offset;
    field_type type;
    bool required;
    const struct field *group;
} field;

#define FIELD(record, member, kind)                                                                \
    .name = #member, .offset = offsetof(record, member), .type = kind

void fields_init(const field *table, void *record);
void fields_free(const field *table, void *record);
void fields_to_json(const field *table, const void *record, json *object);

/* Fields that the object lacks keep their values, and members that the table lacks are ignored. */
bool fields_from_json(const field *table, void *record, const json *object, problem *why);
