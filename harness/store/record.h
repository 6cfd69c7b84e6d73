/* What every measurement's record holds, and what can be done with one of any type.
 * docs/records.md explains the fields, from measures.def and packaging/field_notes.def. */
#pragma once

#include "harness/store/machine.h"

/* Raised only when a field changes its meaning. New fields need no new format. */
enum {
    RECORD_FORMAT = 1
};

enum {
    USUAL_WORD_BYTES = 8
};

/* Of the LABEL in NAME@LABEL, which tells two builds of one collector apart. */
#define LABEL_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+."

typedef struct record_type record_type;
typedef LIST(int64_t) length_list;

// clang-format off
#define RECORD_HEAD \
    const record_type *type; \
    const char *id; /* a hash of the settings, by which a command resumes */ \
    const char *workload, *workload_name, *collector, *collector_name, *input_hash; \
    const char *workload_summary, *collector_summary; \
    const char *collector_defaults; /* a plug-in's spec with no option given, or "" */ \
    const char *workload_plugin, *collector_plugin; /* each a key of machine.plugins, or "" */ \
    int64_t heap_bytes; \
    double trigger; /* 0.5 for 50% */ \
    int64_t ballast_bytes, word_bytes; \
    const char *ballast_file, *ballast_hash; \
    outcome outcome; \
    const char *message, *command; \
    machine_record machine; \
    /* The rest are not fields. */ \
    const char *folder, *place; /* where it was read, and FILE:LINE */ \
    const char *variant; /* what a report added to `collector` */ \
    const char *label; /* what a report calls `collector`, or NULL: see label_of */ \
    length_list pause_lengths; /* a run's, where there is no folder to keep its file of pauses */

typedef struct { RECORD_HEAD } any_record;

/* Gives NAME_record, whose `head` stands for it wherever any record will do, and NAME_type. */
#define DECLARE_RECORD(name, FIELDS) \
    typedef struct { \
        union { any_record head; struct { RECORD_HEAD }; }; \
        FIELDS(AS_MEMBER, name##_record) \
    } name##_record; \
    extern const record_type name##_type
#define DEFINE_RECORD(name, FIELDS, file, ...) \
    static DEFINE_GROUP(name##_record, FIELDS); \
    const record_type name##_type = {#name, file, sizeof(name##_record), name##_record_fields, __VA_ARGS__}
// clang-format on

/* The record must be of that type. */
#define AS_RECORD(name, any) ((const name##_record *)(any))

struct record_type {
    const char *name, *file; /* in a results folder */
    size_t size;
    const field *fields;
    bool (*check)(const any_record *record, problem *why); /* what no one field shows; optional */
    void (*init)(any_record *record); /* defaults other than "not known"; optional */
};

/* Only the head: for a type that a later gclab wrote, or one that no report shows. */
extern const record_type other_type;

typedef LIST(any_record *) record_list;

/* Those of one type, in order. The list borrows them. */
record_list records_of_type(const record_list *records, const record_type *type);

void record_init(any_record *record, const record_type *type);
void record_clear(any_record *record);

/* The same two, for a record that they allocate and free. */
void *record_create(const record_type *type) __attribute__((returns_nonnull));
void record_free(any_record *record);

/* A new record, which shares this one's JSON trees. */
void *record_copy(const any_record *record);

/* For the list that owns its records, as g_auto(record_list) does. */
void records_free(record_list *records);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(record_list, records_free)

json_t *record_to_json(const any_record *record);

/* Those of its fields that have been set. */
json_t *record_findings(const any_record *record);
void record_print(const any_record *record, FILE *stream); /* as a line of JSON */

/* Into an initialised record. */
bool record_read(any_record *record, const json_t *object, problem *why);

/* Sets those of the type's own fields that the object gives, and leaves the rest. */
bool record_update(any_record *record, const json_t *object, problem *why);

/* Of the plug-ins that gave its workload and its collector; 0 if both are built in. */
uint64_t plugins_key(const any_record *record);

/* An object holding only `format` and `record`, as every line of JSON begins. */
json_t *record_new(const char *type);

/* NAME@VARIANT:OPTIONS, and the same without that variant if it has it.  */
const char *with_variant(const char *collector, const char *variant);
const char *without_variant(const char *collector, const char *variant);

/* A rule of --grow as a variant. */
const char *growth_label(const char *rule);
