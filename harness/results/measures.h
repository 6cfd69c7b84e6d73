/* Every figure that can be read from a record. measures.def is the table. */
#pragma once

#include "harness/store/record_types.h"

// clang-format off
typedef enum {
#define MEASURE(id, ...) MEASURE_##id,
#include "harness/results/measures.def"
#undef MEASURE
    MEASURE_COUNT
} measure;

typedef enum {
    TOPIC_TIME, TOPIC_PAUSES, TOPIC_REQUESTS, TOPIC_WORK, TOPIC_MEMORY, TOPIC_DETAIL,
    TOPIC_MINHEAP, TOPIC_FAULTS, TOPIC_CACHE, TOPIC_CYCLES, TOPIC_LIFETIMES, TOPIC_SHAPE
} measure_topic;
// clang-format on

typedef struct {
    const record_type *type;
    measure_topic topic;
    quantity_unit unit;
    const char *field; /* in JSON, with a dot for a member of a member */
    const char *name, *heading, *meaning;
} measure_row;

extern const measure_row measures[MEASURE_COUNT];

/* NAN if the record is NULL, is of another type, or does not have the figure. */
double measure_of(const any_record *record, measure what);

/* Whether there are too few pauses or requests to tell that percentile of them from the longest.
 * False of any other measure. */
bool is_from_too_few(const any_record *record, measure what);

bool is_column_of(measure what, measure_topic topic);

/* NAN for ABSENT. */
double known(int64_t count);

/* The columns of a row of a profile's histogram. */
typedef enum {
    BUCKET_BOUND,
    BUCKET_OBJECTS,
    BUCKET_BYTES
} bucket_column;

double bucket_value(const json_t *histogram, size_t bucket, bucket_column column);

/* From `survival` or `old_to_young_stores`. NAN unless a program filled a nursery of that size. */
double at_nursery(const profile_record *profile, const json_t *by_size, uint64_t bytes);
