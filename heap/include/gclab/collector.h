/* What a collector is, and what the heap does for it.
 *
 * The heap starts every pause, announces it, checks it, counts it and reports failures. A collector
 * hands out memory and takes it back, and may ask for a pause.
 *
 * docs/plugins.md walks through allocation and collection. Sizes are in words.
 */
#ifndef GCLAB_COLLECTOR_H
#define GCLAB_COLLECTOR_H

#include "gclab/access.h"
#include "gclab/allocate.h"
#include "gclab/events.h"
#include "gclab/invariant.h"
#include "gclab/notes.h"
#include "gclab/object.h"
#include "gclab/outside.h"
#include "gclab/threads.h"
#include "gclab/weak.h"
#include "gclab/worker.h"

GC_BEGIN_C

typedef enum gc_need {
    GC_NEEDS_PAIR_HEADER = 1, /* a GC_TYPE_PAIR header in the word before each pair */
    GC_NEEDS_BODY = 2,        /* one word after an object with no body, not in its header's size */
    GC_NEEDS_NO_ARENA = 4,    /* it finds its own memory, up to arena_words, and is not traceable */
    GC_NEEDS_LOAD_BARRIER = 8, /* only a program built with GC_LOAD_BARRIER may have it */
    GC_NEEDS_CORES = 16,       /* it has threads, so a timed run is not kept to one core */
    GC_NEEDS_CLOCK = 32,       /* for gc_clock_ns and gc_last_pause_ns */
    GC_NEEDS_COLOURS = 64      /* see gc_set_good_colour. It is not traceable */
} gc_need;

/* The verifier holds a collector to the first four, and to GC_PINS. */
typedef enum gc_promise {
    GC_NEVER_MOVES = 1,
    GC_KEEPS_ORDER = 2,       /* of addresses */
    GC_LEAVES_NO_GARBAGE = 4, /* after a full collection, its USED extents are the live objects */
    GC_NOTHING_OUTSIDE = 8,
    GC_DEPTH_FIRST = 16,      /* leaves a tree parent first, each subtree in one piece */
    GC_TRACES_FOR_HOOKS = 32, /* its gc_weak_ops always has `trace`, so ephemerons work */
    GC_CONSERVATIVE = 64,     /* may hold garbage, and may allow only one heap in a process */
    GC_LEAKS_CYCLES = 128,
    GC_PINS = 256,   /* never moves an object with GC_PINNED_BIT. GC_NEVER_MOVES implies it */
    GC_GROWS = 512,  /* follows gc_planned_space where heap->grows is set */
    GC_SHARED = 1024 /* serves several program threads: see gc_next_thread */
} gc_promise;

typedef enum gc_reason {
    GC_REFUSED,   /* `allocate` gave NULL. If it does so again, GC_FULL follows */
    GC_TRIGGERED, /* the trigger's share of the space is in use */
    GC_STRESSED,  /* do the smallest unit of work */
    GC_FULL,      /* free all that can be freed, and answer GC_PAUSE_FULL */
    GC_REQUESTED, /* by the collector itself, with gc_request_pause */
    GC_PACED,     /* by the collector itself, with gc_pause_after */
    GC_MAJOR /* collect the whole heap as usual, or begin to. GC_FULL follows a partial pause */
} gc_reason;

/* In words. The heap is space + reserve + tables, and space is objects + free + fragmentation. */
typedef struct gc_usage {
    size_t space;
    size_t free; /* with what is left of the window */
    size_t fragmentation;
    size_t reserve;
    size_t tables;
} gc_usage;

typedef enum gc_extent_kind {
    GC_EXTENT_USED,    /* objects not yet found dead, with the padding that `needs` declares */
    GC_EXTENT_FREE,    /* the verifier poisons these three where they were USED, so a free */
    GC_EXTENT_RESERVE, /* list's own words go in a TABLE extent */
    GC_EXTENT_WASTE,
    GC_EXTENT_TABLE
} gc_extent_kind;

typedef void gc_extent_visitor(void *context, gc_word *start, size_t words, gc_extent_kind kind);

/* Something that a collector counts for itself. A list ends at the first entry without a name. */
typedef struct gc_counter {
    const char *name;
    const char *summary;
} gc_counter;

struct gc_collector {
    const char *name;
    const char *summary;
    const char *citation;
    const gc_option *options; /* their values are in heap->args */
    unsigned needs;           /* of gc_need */
    unsigned promises;        /* of gc_promise */
    size_t state_size;        /* heap->state is this many zeroed bytes */

    /* Lays out heap->arena. False, with the cause, for options that make no sense together.
     * A heap that is merely small is no error: its allocations fail. */
    bool (*init)(gc_heap *heap, gc_error *error);
    /* Optional. Frees the stacks and whatever else it holds outside the arena. */
    void (*destroy)(gc_heap *heap);

    /* Optional. Called when `words`, padding included, do not fit the window. Gives their address,
     * and may open another window, or gives NULL to ask for a collection; it never collects.
     * The heap writes *header there, to which it may add collector bits; for a pair with no
     * header, that is nil. */
    gc_word *(*allocate)(gc_heap *heap, size_t words, gc_word *header);
    /* NULL if it never collects. `words` is the request that waits, or 0. For GC_MAJOR, one that
     * works in cycles begins a cycle, and answers GC_PAUSE_STEP. */
    gc_pause_kind (*collect)(gc_heap *heap, gc_reason reason, size_t words);
    /* Called before a store that the inline barrier passes on. It never collects. The first values
     * of an object that is allocated inline do not pass through it. */
    void (*barrier)(gc_heap *heap, gc_value object, gc_value *slot, gc_value value);
    /* Called for a reference read by gc_weak_load while heap->revives is set, unless `load` is, and
     * for one that the snapshot barrier sees overwritten. */
    void (*revive)(gc_heap *heap, gc_value value);

    /* Called before and after every pause, so it must be quick. */
    gc_usage (*usage)(gc_heap *heap);
    /* Shows its memory in any order, between pauses, for the verifier and for heap maps. Without
     * it the verifier cannot tell what is held, and poisons nothing. */
    void (*extents)(gc_heap *heap, gc_extent_visitor *visit, void *context);

    /* Optional, where they depend on an option: the promises of this heap. */
    unsigned (*promises_with)(const gc_args *args);

    /* With GC_NEEDS_LOAD_BARRIER. Gives what the program is to see in place of a reference within
     * gc_set_load_barrier's bounds, from a slot or a weak entry. It never collects. */
    gc_value (*load)(gc_heap *heap, gc_value ref);
    /* Optional. Up to GC_MAX_COUNTERS, whose values are in heap->counters. */
    const gc_counter *counters;
    /* Optional, with GC_PINS. As `allocate`, for a pinned object that must not go in the window. */
    gc_word *(*allocate_pinned)(gc_heap *heap, size_t words, gc_word *header);
    /* With GC_NEEDS_COLOURS. Where a reference's object is now, in the good colour. Unlike `load`,
     * it marks nothing. It moves the object only if another thread might, under its reader. */
    gc_value (*peek)(const gc_heap *heap, gc_value ref);
    /* Each handle's thread_state is this many zeroed bytes, on cache lines of their own. */
    size_t thread_state_size;
};

/* Defines a collector's record. Its file is compiled twice, plain and with GC_TRACED. */
#ifdef GC_TRACED
#define GC_COLLECTOR_SYMBOL(name) gc_traced_##name
#else
#define GC_COLLECTOR_SYMBOL(name) gc_collector_##name
#endif
#define GC_COLLECTOR(name) const gc_collector GC_COLLECTOR_SYMBOL(name)

unsigned gc_promises(const gc_collector *collector, const gc_args *args);
size_t gc_counter_count(const gc_collector *collector);
/* False, with the cause, for a collector that a program with no load barrier cannot have. */
bool gc_check_no_load_barrier(const gc_collector *collector, gc_error *error);

/* With GC_SHARED, a collector still sees one window and one set of free lists. The heap shares them
 * out, and takes them back before each pause. It leaves a dead object in any gap. A collector with
 * GC_NEEDS_BODY cannot promise it.
 *
 * `allocate`, `allocate_pinned` and `usage` are called under the heap's lock, with the calling
 * thread's handle. They must find the window there, and not in a handle that was saved earlier.
 * `barrier`, `revive`, `load` and `peek` get that handle too, but no lock. They keep what they
 * record or count in its thread_state. All else is called with the first handle, while no other
 * program thread runs, and only then may the barriers be set.
 *
 * From `collect` or `destroy`, this gives the handle after `thread`, or NULL. That of a thread
 * which has detached stays in the list, with its state, and goes to the next thread to attach. */
gc_heap *gc_next_thread(const gc_heap *thread);

/* From `allocate`: a window of this many words would spare threads from contending for the lock.
 * It is 0 while there is one. */
size_t gc_wanted_window_words(const gc_heap *heap);

/* From `init`, `allocate` or `collect`. Objects so far end at heap->cursor. */
GC_INLINE void gc_open_window(gc_heap *heap, gc_word *start, gc_word *end) {
    GC_INVARIANT(start <= end);
    heap->cursor = start;
    heap->window_end = end;
}

GC_INLINE size_t gc_window_words(const gc_heap *heap) {
    return (size_t)(heap->window_end - heap->cursor);
}

/* From `init`. What does not fit the window is then popped from these free lists with no call.
 * Each array has GC_MAX_CELL_WORDS + 1 lists, by the object's words or GC_PAIR_CLASS, and any may
 * be empty. `raw_cells` is for objects with no slots, and may be the same array. The slow path
 * leaves the lists to `allocate`. With GC_NEEDS_PAIR_HEADER, the list for pairs must stay empty. */
void gc_set_size_classes(gc_heap *heap, gc_word **cells, gc_word **raw_cells);

/* From `usage` or `collect`: all the words allocated so far, without padding. */
uint64_t gc_allocated_words(const gc_heap *heap);

/* From `init`, `allocate` or `collect`. Asks for a pause, with GC_PACED, before the allocation that
 * would pass so many more words. It replaces the last such request, and SIZE_MAX makes none. */
void gc_pause_after(gc_heap *heap, size_t words);

/* With GC_NEEDS_CLOCK. Neither counts untimed work. In a repeatable heap, a nanosecond is a word
 * allocated or counted in heap->work. gclab makes its heaps repeatable everywhere but in timed runs
 * and `exec`. */
uint64_t gc_clock_ns(gc_heap *heap);
uint64_t gc_last_pause_ns(const gc_heap *heap);

/* With GC_GROWS, where heap->grows is set: from `init`, and at the end of each collection of the
 * whole heap. Gives the words that the space for objects should now have, as far as the arena
 * allows. `least` is what it cannot do without: the live words, the waste, and any request. The
 * arena is as large as the ceiling, and untouched. `usage` leaves out what is released. */
size_t gc_planned_space(gc_heap *heap, size_t live, size_t least);
/* After each plan, for all the arena that the collector will not use until the next. The heap gives
 * the whole pages back to the system now and then, so they may or may not read as zero. */
void gc_release_words(gc_heap *heap, gc_word *start, size_t words);

/* The store barrier. Each of these replaces the last, and concerns only the slots in its bytes. */

/* Every store goes to `barrier`. NULL, SIZE_MAX is all slots. */
void gc_set_barrier(gc_heap *heap, const void *base, size_t bytes);
/* Only a store of a reference into `value_bytes`, or of an immediate that looks like one, does. */
void gc_set_filtered_barrier(gc_heap *heap, const void *base, size_t bytes, const void *value_base,
                             size_t value_bytes);
/* None does. It sets to 1 the byte of `cards` for its GC_CARD_BYTES from `base`. */
void gc_set_card_barrier(gc_heap *heap, const void *base, size_t bytes, void *cards);
/* A store does while its slot's bit is set in `unlogged`, which has one for each word from `base`,
 * lowest first. `barrier` logs the slot, and clears the bit. */
void gc_set_logging_barrier(gc_heap *heap, const void *base, size_t bytes, gc_word *unlogged);
/* A store of a reference does if the slot and the object lie in different regions, counted from
 * `base`. A region's size is a power of two. */
void gc_set_region_barrier(gc_heap *heap, const void *base, size_t bytes, size_t region_bytes);

/* This one combines with any of those, or with none. While it is on, each reference that is
 * overwritten goes to `revive`. Beside a region barrier, which must then cover every slot, that
 * test is inline. Otherwise every store takes the slow path. It also sets heap->revives. */
void gc_set_snapshot_barrier(gc_heap *heap, bool is_on);

/* A reference into these bytes goes to `load` when the program reads it, and no root may hold one.
 * An object that has moved out of them has left a GC_TAG_FORWARD word in place of its first.
 * This also sets heap->revives. */
void gc_set_load_barrier(gc_heap *heap, const void *base, size_t bytes);

/* With GC_NEEDS_COLOURS, two bits of an address are its colour, and the arena is mapped once in
 * each. heap->arena and the extents have colour 0. A reference of any colour but the good one goes
 * to `load`, and no root may hold one. The slot is then healed, unless another thread has changed
 * it. Windows and free lists must have the good colour, which at first is 0. */
#define GC_COLOURS 3
void gc_set_good_colour(gc_heap *heap, unsigned colour);

/* Takes a reference or an address. */
GC_INLINE gc_word gc_with_colour(const gc_heap *heap, gc_word word, unsigned colour) {
    return (word & ~((gc_word)3 << heap->colour_shift)) | (gc_word)colour << heap->colour_shift;
}

/* Starts a part of this pause. `name` must outlive the heap. */
void gc_phase(gc_heap *heap, const char *name);
/* Around a phase between pauses, on the program's thread. A listener may read a clock for each, so
 * it should hold some microseconds of work. In a barrier, the span holds the heap's lock. */
void gc_work_begin(gc_heap *heap, const char *name);
void gc_work_end(gc_heap *heap);

/* From `collect`: the words of padding in the objects that it still holds. A collector that does
 * not say is taken to free padding in step with other words. Only peak_overhead_bytes uses it. */
void gc_note_padding(gc_heap *heap, size_t words);
/* The same, as a change. */
void gc_note_freed_padding(gc_heap *heap, size_t words);

/* For memory that no extent will show again. Does nothing unless the heap is being verified. */
void gc_poison(gc_heap *heap, gc_word *start, size_t words);

/* Roots, a slot at a time. One slot may come twice, so a moving collector can meet one that it has
 * already updated. A copier skips a root that points into to-space.
 *
 * A compactor cannot tell a new address from an old one. So it first flags each root, in a bit that
 * no address uses, and then updates only a root that is still flagged, which clears the flag.
 * compressor.c's fix_roots is an example. */
typedef struct gc_root_cursor {
    gc_value **at, **end;       /* a run of addresses */
    gc_value *slot, *slots_end; /* or of slots */
    gc_heap *heap, *next_thread;
    const gc_range *range;
    const gc_weak_hook *hook;
    bool with_hooks, then_kept, skips_weakly_loaded;
} gc_root_cursor;

gc_root_cursor gc_strong_roots(gc_heap *heap);
gc_root_cursor gc_cycle_roots(gc_heap *heap);
gc_root_cursor gc_outside_slots(gc_heap *heap);
bool gc_next_root_run(gc_root_cursor *cursor);

GC_INLINE gc_value *gc_next_root(gc_root_cursor *cursor) {
    do {
        if (cursor->at != cursor->end)
            return *cursor->at++;
        if (cursor->slot != cursor->slots_end)
            return cursor->slot++;
    } while (gc_next_root_run(cursor));
    return NULL;
}

/* `root` is a `gc_value *` that the caller declares. */
#define GC_EACH_ROOT(heap, root)                                                                   \
    for (gc_root_cursor roots_ = gc_strong_roots(heap); ((root) = gc_next_root(&roots_)) != NULL;)

/* The same at the start of a cycle during which the program will run. It adds the `traces` of any
 * hook that is not `loads_weakly`. */
#define GC_EACH_CYCLE_ROOT(heap, root)                                                             \
    for (gc_root_cursor roots_ = gc_cycle_roots(heap); ((root) = gc_next_root(&roots_)) != NULL;)

/* For a compactor, after the hooks: the roots, and every slot that the hooks kept or traced. */
#define GC_EACH_OUTSIDE_SLOT(heap, slot)                                                           \
    for (gc_root_cursor slots_ = gc_outside_slots(heap); ((slot) = gc_next_root(&slots_)) != NULL;)

/* How the weak hooks see a collection. Each function gets `context`, and only references. */
typedef struct gc_weak_ops {
    bool (*is_alive)(void *context, gc_value value);
    /* Gives a live object's slot its new address. NULL where nothing moves, or where the collector
     * does that later, through GC_EACH_OUTSIDE_SLOT. */
    void (*update)(void *context, gc_value *slot);
    /* Treats the slot as a root, and finishes tracing. Only with GC_TRACES_FOR_HOOKS. */
    void (*trace)(void *context, gc_value *slot);
    bool young_only; /* see gc_weak_young_only */
} gc_weak_ops;

/* Once in each collection: after tracing from the roots, and before dead objects are touched. */
void gc_run_weak_hooks(gc_heap *heap, const gc_weak_ops *ops, void *context);

/* In its place, where the survivors of a partial collection may stay young, so that `young_only`
 * does not hold. An object is old if no such collection can move or free it from now on. The
 * ephemerons and finalizers of old objects are then passed over. */
typedef bool gc_age_test(void *context, gc_value value);
void gc_run_weak_hooks_by_age(gc_heap *heap, const gc_weak_ops *ops, gc_age_test *is_old,
                              void *context);

/* Optional, for a cycle that marks in steps and has nothing grey. It shades what the ephemerons and
 * the queue of finalizers hold, through a `trace` that need only shade. If that gives true, marking
 * goes on, which leaves less for gc_run_weak_hooks to trace in one pause. */
bool gc_shade_ephemerons(gc_heap *heap, const gc_weak_ops *ops, void *context);

GC_END_C
#endif
