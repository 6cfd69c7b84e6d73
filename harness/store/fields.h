/* A struct and its JSON, both made from one list of fields:
 *
 *     #define POINT_FIELDS(F, T) F(T, REAL, x) F(T, REAL, y)
 *     DECLARE_GROUP(point, POINT_FIELDS);  gives the struct `point`
 *     DEFINE_GROUP(point, POINT_FIELDS);   gives its table, `point_fields`
 *
 * Members bear their JSON names. What is not known is ABSENT, NAN or "", never NULL. */
#pragma once

#include "harness/base/base.h"

/* How a run ended. */
typedef enum {
    OUTCOME_OK,
    OUTCOME_OUT_OF_MEMORY,
    OUTCOME_THRASHING,
    OUTCOME_TIMEOUT,
    OUTCOME_WRONG,
    OUTCOME_CRASHED,
    OUTCOME_UNSUPPORTED
} outcome;

const char *outcome_name(outcome ending);
bool outcome_named(const char *name, outcome *ending);

/* `wrong` and `crashed` are faults in some code; the others are findings about the collector. */
bool outcome_is_fault(outcome ending);

/* Whether a larger heap might have let the run finish. */
bool outcome_wants_memory(outcome ending);

/* The exit status of a command that makes one run. */
int outcome_status(outcome ending);

typedef enum {
    FIELD_COUNT, /* never negative */
    FIELD_INTEGER,
    FIELD_REAL, /* never negative */
    FIELD_BOOL,
    FIELD_STRING,
    FIELD_OUTCOME,
    FIELD_OBJECT, /* always an object: names that no table can know */
    FIELD_JSON,   /* any value, which its reader must check */
    FIELD_NESTED  /* written GROUP(name): a struct with its own table */
} field_type;

#define TYPE_OF_COUNT int64_t
#define TYPE_OF_INTEGER int64_t
#define TYPE_OF_REAL double
#define TYPE_OF_BOOL bool
#define TYPE_OF_STRING const char *
#define TYPE_OF_OBJECT json_t *
#define TYPE_OF_JSON json_t *
#define TYPE_OF_GROUP(name) name
#define FIELD_GROUP(name) FIELD_NESTED, .group = name##_fields

/* A table ends with a row of zeros. */
typedef struct field {
    const char *name;
    size_t offset;
    field_type type;
    bool required;
    const struct field *group;
} field;

#define FIELD(owner, kind, member) #member, offsetof(owner, member), .type = FIELD_##kind
#define AS_ROW(owner, kind, member) {#member, offsetof(owner, member), .type = FIELD_##kind},
#define AS_MEMBER(owner, kind, member) TYPE_OF_##kind member;

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): `name` is being declared
#define DECLARE_GROUP(name, FIELDS) \
    typedef struct { FIELDS(AS_MEMBER, name) } name; extern const field name##_fields[]
// NOLINTEND(bugprone-macro-parentheses)
#define DEFINE_GROUP(name, FIELDS) const field name##_fields[] = {FIELDS(AS_ROW, name) {0}}
// clang-format on

void fields_init(const field *table, void *record);

/* After the struct has been copied, so that both hold its JSON trees. */
void fields_share(const field *table, void *record);
void fields_free(const field *table, void *record);
void fields_to_json(const field *table, const void *record, json_t *object);

/* Fields that the object lacks keep their values, and members that the table lacks are ignored. */
bool fields_from_json(const field *table, void *record, const json_t *object, problem *why);
