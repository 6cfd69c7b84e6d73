/* Sorting records into groups, and the names by which a report tells them apart. */
#pragma once

#include "gclab/options.h"
#include "harness/store/record_types.h"

/* Numbers keys from 0, as they are first met. `seen` starts as g_hash_table_new(NULL, NULL). */
size_t number_of(GHashTable *seen, uint64_t key);

typedef struct {
    record_list records;
    const char *title;  /* these two only from group_records */
    bool spans_folders; /* counting the records that were replaced */
} record_group;

typedef LIST(record_group) record_groups;

/* A group for each key, as they are first met. The records are borrowed, and stay in order. */
typedef uint64_t record_key(const any_record *record);
record_groups group_by(const record_list *records, record_key *key_of);
void record_groups_free(record_groups *groups);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(record_groups, record_groups_free)

/* The untimed records of one type, by workload and setting, once their variants are named. A record
 * takes the place of its collector's earlier one, unless both are searches for a minimum heap,
 * under different time limits. */
record_groups group_records(const record_list *records, const record_type *type);

/* Records that have one collector's name, but must not be pooled, become NAME@VARIANT. This changes
 * their `collector`, and sets `variant`. A second call changes nothing.
 *
 * Builds of gclab or of a plug-in are named after their folders or, failing that, by a hash. Runs
 * that had different numbers of cores are named after those. Where only some repeats of a run had
 * huge pages, the fewer are named after the pages that they had. A heap that grew is named
 * after its rule. Each record is then given its label. */
void name_variants(const record_list *records);

/* Whether it is one of those fewer. */
bool has_minority_page_size(const run_record *run);

/* Leaves out the options that are at their default. A collector that is not built in comes back
 * whole, so that its name never depends on what is loaded. */
const char *collector_label(const char *collector);
const char *built_in_label(const char *collector); /* the same, but NULL for such a one */

/* labels.c: a label shows the options that differ from their default, or that are swept. If the
 * defaults are not known, it shows those that differ among the records. Two collectors never share
 * one. */
void label_collectors(const record_list *records);
const char *label_of(const any_record *record);

/* A built-in workload's spec without the options that are at their default. */
const char *workload_label(const any_record *record);

/* NAME:OPTIONS, with each at its default. */
const char *default_spec(const char *name, const gc_option *options);

/* `key` is an option's name. */
const char *without_option(const char *spec, const char *key);

/* Their one-line descriptions, or "". A record from before these were saved has a built-in one's.
 */
const char *collector_summary(const any_record *record);
const char *workload_summary(const any_record *record);

bool is_built_in_with_threads(const char *collector);

/* What is not at its default, as in ", trigger 50%". */
const char *conditions_of(const any_record *record);

/* As in "D1 32K,8,64, LL 8M,16,64". */
const char *caches_of(const cache_record *cache);

/* "heap" or "memory". */
const char *given_as(const run_record *run);

/* The outcome's name, or "cut off". */
const char *ending_label(const any_record *record);
