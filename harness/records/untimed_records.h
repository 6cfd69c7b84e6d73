/* The records of what is measured without a clock. */
#pragma once

#include "harness/records/record.h"

// clang-format off

/* Its outcome is ok if a size was found, and otherwise how the last try ended. */
#define MINHEAP_FIELDS(F, T) \
    F(T, COUNT, min_heap_bytes) F(T, COUNT, outside_bytes) F(T, COUNT, peak_live_bytes) \
    F(T, COUNT, too_small_bytes) F(T, COUNT, hole_bytes) F(T, COUNT, safe_heap_bytes) \
    F(T, COUNT, tries) F(T, BOOL, unfinished) F(T, BOOL, cut_off) \
    F(T, COUNT, least_try_ns) /* the time that a try must be given */ \
    F(T, JSON, tried) /* [bytes, 1 if it finished or else 0] for each size, by which it resumes */
DECLARE_RECORD(minheap, MINHEAP_FIELDS);

/* These three watch one collection. If the run never reached it, `kind` is "" and the message says
 * why. */
#define FAULTS_FIELDS(F, T) \
    F(T, COUNT, page_words) F(T, COUNT, at) F(T, STRING, moment) F(T, STRING, kind) \
    F(T, COUNT, objects) F(T, COUNT, live_bytes) F(T, COUNT, traced_objects) F(T, COUNT, copied_bytes) \
    F(T, COUNT, accesses) F(T, COUNT, loads) F(T, COUNT, stores) \
    F(T, COUNT, pages_touched) F(T, COUNT, frames_needed) F(T, COUNT, walk_frames_needed) \
    F(T, OBJECT, extra_faults) F(T, JSON, curve) F(T, JSON, address_map)
DECLARE_RECORD(faults, FAULTS_FIELDS);

#define HEAP_MAP_FIELDS(F, T) \
    F(T, COUNT, collection) F(T, STRING, moment) F(T, STRING, kind) \
    F(T, COUNT, cell_bytes) F(T, JSON, before) F(T, JSON, after)
DECLARE_RECORD(heap_map, HEAP_MAP_FIELDS);

/* A word is a string: @12+7 is the address of heap word 12 with tag 7, r0+3 is that of root 0 with
 * tag 3, and x1f is any other word in hexadecimal. An address ends in * if its top bit is set.
 * `before` and `after` hold `objects`, each with `at`, `first_slot` and `words`, and `extents`, each
 * [first word, words, kind]. A step is ["load", place, word], ["store", place, word, old word],
 * ["root", number, word] or ["phase", name]. A "mutator" step is a change between two pauses, and an
 * "untraced" step is a store that bypassed gc_write. */
#define STEPS_FIELDS(F, T) \
    F(T, COUNT, at) F(T, STRING, moment) F(T, STRING, kind) F(T, STRING, collector_summary) \
    F(T, JSON, before) F(T, JSON, roots) F(T, JSON, steps) F(T, JSON, after)
DECLARE_RECORD(steps, STEPS_FIELDS);

#define COST_FIELDS(F, T) \
    F(T, COUNT, instructions) F(T, COUNT, data_accesses) F(T, COUNT, d1_misses) F(T, COUNT, ll_misses) \
    F(T, COUNT, cycles)
DECLARE_GROUP(cache_costs, COST_FIELDS);

#define DEFAULT_SIMULATED_MACHINE "modern"

#define CACHE_FIELDS(F, T) \
    F(T, STRING, i1) F(T, STRING, d1) F(T, STRING, ll) \
    F(T, STRING, simulated_machine) F(T, COUNT, d1_miss_cycles) F(T, COUNT, ll_miss_cycles) \
    F(T, STRING, valgrind) F(T, STRING, baseline) F(T, REAL, heap_multiple) \
    F(T, COUNT, collector_position) \
    F(T, INTEGER, result) F(T, COUNT, collections) F(T, COUNT, pauses) \
    F(T, GROUP(cache_costs), gc) F(T, GROUP(cache_costs), mutator) F(T, STRING, cachegrind_file)
DECLARE_RECORD(cache, CACHE_FIELDS);

#define SHAPE_FIELDS(F, T) \
    F(T, COUNT, at_bytes) F(T, COUNT, live_bytes) F(T, COUNT, objects) F(T, COUNT, roots) \
    F(T, COUNT, references) F(T, COUNT, leaves) F(T, COUNT, shared) F(T, COUNT, depth) F(T, COUNT, width)
DECLARE_GROUP(shape_summary, SHAPE_FIELDS);

#define PROFILE_FIELDS(F, T) \
    F(T, BOOL, tracing_only) F(T, INTEGER, result) \
    F(T, COUNT, allocated_objects) F(T, COUNT, allocated_bytes) F(T, COUNT, live_objects) F(T, COUNT, live_bytes) \
    F(T, COUNT, peak_live_bytes) F(T, COUNT, peak_at_bytes) \
    F(T, COUNT, pointer_stores) F(T, COUNT, overwrites) F(T, COUNT, lifetime_error_bytes) \
    F(T, JSON, sizes) F(T, JSON, lifetimes) F(T, OBJECT, survival) F(T, OBJECT, old_to_young_stores) \
    F(T, JSON, live_curve) F(T, GROUP(shape_summary), shape)
DECLARE_RECORD(profile, PROFILE_FIELDS);

/* The members of a heap map's `before` and `after`. */
typedef enum { LIVE, GARBAGE, FREE, WASTE, RESERVE, TABLES, LAYER_COUNT } heap_layer;
extern const char *const heap_layer_names[LAYER_COUNT];

// clang-format on

/* At one of the sizes that were asked for; ABSENT at any other. */
int64_t extra_faults_at(const faults_record *faults, uint64_t frames);
