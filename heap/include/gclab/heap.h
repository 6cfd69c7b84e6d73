/* A heap: its creation, its failures and its counts. Heaps share nothing. */
#ifndef GCLAB_HEAP_H
#define GCLAB_HEAP_H

#include "gclab/options.h"
#include "gclab/value.h"

GC_BEGIN_C

typedef struct gc_collector gc_collector;
typedef struct gc_range gc_range;

typedef struct gc_config {
    const gc_collector *collector;
    const gc_args *args; /* NULL for the collector's defaults */
    size_t heap_bytes;   /* all spaces, copy reserve and side tables */
    double trigger;      /* collect at this share of the allocation space; 0 means 1 */
    uint64_t stress;     /* run the collector's smallest unit at every Nth allocation */
    bool verify;         /* check the heap around every pause, and poison what it frees */
    bool allow_thrashing;
    /* Optional: heap_bytes of the embedder's own, aligned to a word. The heap clears them, and
     * they must last until it is destroyed. */
    void *arena;
    /* 4 makes each word stand for one of a 32-bit target. Every size in bytes that the heap takes
     * or gives is then the target's, and it uses twice that memory. The tables that `usage` shows
     * in an empty heap are taken to hold bits, and so count double. 0 means 8. */
    size_t word_bytes;
    /* NULL for a fixed heap. Otherwise the heap starts small, and heap_bytes is its ceiling. After
     * a full collection the space for objects becomes a multiple of the live data, as in "2x", or
     * follows MemBalancer's rule: "balanced", or "balanced:64M" to trade more memory for time. */
    const char *grow;
    /* What would depend on times, such as a pause goal, goes by a count of work instead. */
    bool repeatable;
    /* A fixed heap's pages are touched at once, so that no measurement pays for that. This leaves
     * them until they are used. */
    bool unmeasured;
} gc_config;

/* What a collector adds up as it works. */
typedef struct gc_work {
    uint64_t traced_objects;
    uint64_t traced_words; /* the sizes of those objects */
    uint64_t copied_words;
    uint64_t swept_words;   /* of heap or table, visited by sweeps, compactions and searches */
    uint64_t padding_words; /* added to objects; the heap counts those that the record declares */
    uint64_t outrun_cycles; /* incremental cycles that had to finish in one pause */
} gc_work;

typedef void gc_tracer(void *context, const gc_word *address, gc_word value, bool is_store);

#define GC_MAX_COUNTERS 8

/* The inline part of the store barrier, which concerns the slots in `bytes` from `base`. */
typedef struct gc_store_barrier {
    const char *base;
    unsigned long long bytes;
    void *table; /* of cards or of unlogged bits. NULL where values are filtered */
    bool logs;
    unsigned char region_shift; /* if not 0, regions are compared, and `table` is not read */
    bool keeps_snapshot;        /* with regions, a store over a reference is passed on too */
    const char *value_base;     /* for regions, a copy of `base`, which then needs no register */
    unsigned long long value_bytes;
} gc_store_barrier;

/* One thread's handle on a heap. The first part is public only so that the program's fast paths can
 * be inline. A collector needs `cursor`. Counts are not gc_words, so that no heap store can alias
 * them. */
struct gc_heap {
    gc_word *cursor;     /* the allocation window is [cursor, window_end) */
    gc_word *limit;      /* where inline allocation stops, at window_end or before it */
    gc_word *pair_limit; /* NULL where pairs have headers */
    unsigned long long objects;
    gc_value **root_top, **root_end, **root_base;
    gc_store_barrier barrier;

    /* From here on, each path is reached only when the one before does not apply. */
    gc_word *headed_pair_limit; /* a word before `limit`, or NULL where pairs have no header */
    unsigned long long headed_pairs;
    unsigned long long cell_allowance; /* words that may yet be taken from the free lists */
    unsigned long long cell_objects;   /* in `objects`, gcc would merge the paths, and slow both */
    gc_word **cells, **raw_cells;

    const char *load_base;
    unsigned long long load_bytes;
    unsigned colour_shift; /* 0 unless references have colours */

    /* The collector's part. */
    gc_word *window_end;
    gc_word *arena; /* its memory: zeroed, page-aligned unless supplied, touched unless it grows */
    size_t arena_words;
    bool grows;
    void *state;
    gc_args args;
    gc_work work;
    bool revives; /* set while weak loads must be shown to the collector */
    bool takes_notes;
    gc_tracer *tracer;
    void *tracer_context;
    uint64_t counters[GC_MAX_COUNTERS]; /* as its record names them */
    void *thread_state;                 /* this thread's own, as `state` is everyone's */
};

/* NULL, with the cause in `error`, if the settings are wrong or the memory cannot be had. */
gc_heap *gc_heap_create(const gc_config *config, gc_error *error);
/* The same for a program that has the load barrier, and so may have any collector. */
gc_heap *gc_any_heap_create(const gc_config *config, gc_error *error);
#ifdef GC_LOAD_BARRIER
#define gc_heap_create gc_any_heap_create
#endif

/* False, with the cause, if `grow` is no rule for growth, or if the collector has a fixed size.
 * `collector` may be NULL, to check the rule alone, and so may `args`. */
bool gc_check_growth(const char *grow, const gc_collector *collector, const gc_args *args,
                     gc_error *error);

/* Every other thread must have detached. */
void gc_heap_destroy(gc_heap *heap);
const gc_collector *gc_heap_collector(const gc_heap *heap);
size_t gc_heap_word_bytes(const gc_heap *heap);

/* Changes an option that the collector declares adjustable. False if it has no such option. */
bool gc_heap_set_option(gc_heap *heap, const char *name, int64_t value);

/* A full collection, now. */
void gc_collect(gc_heap *heap);

typedef enum gc_failure {
    GC_NO_FAILURE,
    GC_OUT_OF_MEMORY, /* after these two, drop some data and carry on */
    GC_THRASHING,
    GC_CORRUPT, /* after these two, the heap neither allocates nor collects again */
    GC_MISUSE
} gc_failure;

/* A handler may leave by longjmp. If it returns, or there is none, the allocation gives nil. Each
 * thread has its own handler and last failure, but all hear of one that breaks the heap. */
typedef void gc_failure_handler(void *context, gc_failure failure, const char *message);
void gc_on_failure(gc_heap *heap, gc_failure_handler *handler, void *context);
gc_failure gc_last_failure(const gc_heap *heap);
const char *gc_failure_message(const gc_heap *heap);

typedef struct gc_stats {
    uint64_t allocated_objects, allocated_bytes, header_only_objects; /* without padding */
    uint64_t collections, full_collections, pauses, max_pause_words;
    gc_work work;
    uint64_t reserve_bytes, table_bytes, fragmentation_bytes, outside_bytes; /* peaks */
    uint64_t padding_bytes;                                                  /* ever added */
    uint64_t space_bytes, free_bytes;                                        /* now */
    /* At the last allocation that failed; 0 if none has. */
    uint64_t failed_request_bytes, failed_live_bytes, failed_largest_free_bytes;
    /* The most memory at any one instant, in the heap or outside it, that neither held an object's
     * own words nor could be allocated. */
    uint64_t peak_overhead_bytes;
    uint64_t counters[GC_MAX_COUNTERS];
    /* The heap's size: now, averaged over the bytes allocated, and at its greatest. */
    uint64_t heap_bytes, mean_heap_bytes, peak_heap_bytes;
    uint64_t registry_bytes; /* the peak part of outside_bytes for ephemerons and finalizers */
} gc_stats;

/* It may lack the last window's worth of each other thread's allocation. */
gc_stats gc_heap_stats(gc_heap *heap);

typedef struct gc_census {
    uint64_t live_objects, live_bytes; /* reachable, with headers and without padding */
    /* What the collector holds in objects, less the live ones' padding. Straight after a full
     * collection this is live_bytes, unless the collector leaks. */
    uint64_t retained_bytes;
} gc_census;

/* Walks the heap from its roots with no help from the collector. */
gc_census gc_heap_census(gc_heap *heap);

/* The same walk, showing each reachable object once. `visit` must not allocate, and follows a slot
 * only through gc_peek. */
typedef void gc_object_visitor(void *context, gc_value object);
void gc_each_live_object(gc_heap *heap, gc_object_visitor *visit, void *context);

GC_END_C
#endif
