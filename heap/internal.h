/* The part of a heap that neither the mutator nor the collector sees. */
#ifndef HEAP_INTERNAL_H
#define HEAP_INTERNAL_H

#include "gclab/collector.h"
#include "gclab/mutator.h"
#include "heap/registry.h"

#include <stdatomic.h>

#define NEVER UINT64_MAX

/* A weak slot as a hook handed it over. */
typedef struct weak_entry {
    gc_value *slot;
    gc_value before, peeked;
    bool kept;
} weak_entry;

/* What lies behind peak_overhead_bytes. */
typedef struct overhead_meter {
    size_t padding;      /* words of it in the objects now held */
    uint64_t counted_to; /* the value of work.padding_words that `padding` includes */
    bool was_told;       /* of the padding that survives this pause */
    size_t held, inside; /* when the pause began: words in objects, and of overhead in the heap */
    size_t heap_words;   /* its size, */
    uint64_t sized_at;   /* when this many words had been allocated */
    double size_by_allocation; /* the sum of its size over all the words until then */
} overhead_meter;

/* The heap's time, which runs only for a collector or a rule of growth that needs it. */
typedef struct heap_clock {
    bool runs, is_repeatable;
    uint64_t untimed_ns, untimed_since;
    uint64_t pause_began, last_pause_ns;
    uint64_t collecting_ns; /* in the pauses that have ended, but for the partial ones */
} heap_clock;

typedef struct growth_rule {
    double multiple;      /* of the live data, or 0 for MemBalancer's rule */
    double balance_bytes; /* 1 / c in that rule */
} growth_rule;

/* What MemBalancer's rule has learned: smoothed sums, and the totals when the last plan was made.
 */
typedef struct growth_history {
    double filled_words, mutator_ns, live_words, collection_ns;
    uint64_t allocated_then, mutator_then, collection_then;
    size_t room;                    /* that the last plan left */
    uint64_t full_due, released_at; /* in allocated words */
    size_t largest_space;           /* since then */
    bool is_forced;                 /* this collection was asked for by the program */
    bool releases;                  /* what this plan leaves unused goes back to the system */
} growth_history;

typedef struct whole_heap {
    gc_heap heap;
    gc_collector collector; /* a copy, to save the slow paths a load */
    const gc_collector *record;
    unsigned promises;
    size_t word_bytes;           /* the target's, in which all that the heap reports is measured */
    size_t unmapped_table_words; /* of the heap's size: what its tables would add on that target */
    double trigger;
    bool allow_thrashing;
    bool owns_arena;

    /* Inline allocation counts no words: they are read off the cursor and the allowance when
     * those are next seen. */
    gc_word *counted_to;
    uint64_t counted_allowance;
    uint64_t allocated_words;
    /* Values of allocated_words at which the slow path has something to do. */
    uint64_t attention, alarm, trigger_check, pace;
    uint64_t stress, until_stress;
    bool watched, drops_watched;
    atomic_bool pause_requested;

    gc_store_barrier barrier; /* as the collector set it. The program's own may be wider */
    bool keeps_snapshot;
    void (*on_store)(gc_heap *heap, gc_value object, gc_value *slot, gc_value value);

    gc_worker *workers;
    size_t worker_count;
    struct team *team;

    gc_range *ranges;
    gc_weak_hook *hooks;
    registry registry;
    gc_value **kept; /* weak slots that wait for a compactor */
    size_t kept_count, kept_capacity;

    gc_listener *newest_listener, *oldest_listener;
    const char *phase, *work_phase;
    bool has_started; /* `init` has returned */
    bool in_pause;    /* from the call of `collect` until its accounts are taken */
    unsigned untimed_depth;

    heap_clock clock;
    growth_rule growth;
    growth_history history;

    gc_stats stats;
    atomic_size_t outside_bytes, outside_peak; /* the peak is since the overhead was last taken */
    overhead_meter overhead;
    unsigned fruitless_collections;
    struct verifier *verifier;

    gc_failure failure;
    char message[GC_MESSAGE_SIZE];
    gc_failure_handler *on_failure;
    void *failure_context;
} whole_heap;

struct gc_weak {
    whole_heap *h;
    const gc_weak_ops *ops;
    void *context;
    bool updates_later;
};

static inline whole_heap *whole(const gc_heap *heap) {
    return (whole_heap *)heap;
}

static inline uint64_t words_worked(const gc_work *work) {
    return work->traced_words + work->copied_words + work->swept_words;
}

/* The same reference in the arena's own colour, if it has colours. */
static inline gc_value uncoloured(const whole_heap *h, gc_value ref) {
    return h->heap.colour_shift ? gc_with_colour(&h->heap, ref, 0) : ref;
}

static inline bool is_broken(const whole_heap *h) {
    return h->failure >= GC_CORRUPT;
}

/* Memory outside the heap holds words too, so it shrinks with them. */
static inline size_t on_target(const whole_heap *h, size_t outside_bytes) {
    return outside_bytes / (GC_WORD_BYTES / h->word_bytes);
}

/* The words that a collector's `needs` add to an object of this many. */
static inline size_t padding_of(const whole_heap *h, gc_value ref, size_t words) {
    if (gc_is_pair(ref))
        return (h->collector.needs & GC_NEEDS_PAIR_HEADER) != 0;
    return words == 1 && (h->collector.needs & GC_NEEDS_BODY);
}

static inline uint64_t uncounted_words(const whole_heap *h) {
    const gc_heap *heap = &h->heap;
    GC_INVARIANT(heap->cursor >= h->counted_to && heap->cell_allowance <= h->counted_allowance);
    return (uint64_t)(heap->cursor - h->counted_to) - heap->headed_pairs +
           (h->counted_allowance - heap->cell_allowance);
}

/* Takes in what the mutator allocated inline. It comes before a collector may move the window. */
static inline void count_inline(whole_heap *h) {
    gc_heap *heap = &h->heap;
    h->allocated_words += uncounted_words(h);
    h->counted_to = heap->cursor;
    h->counted_allowance = heap->cell_allowance;
    if (heap->headed_pairs) {
        h->heap.work.padding_words += heap->headed_pairs;
        heap->objects += heap->headed_pairs;
        heap->headed_pairs = 0;
    }
}

/* Lets the mutator go on inline until the slow path next has something to do. */
static inline void limit_inline(whole_heap *h) {
    gc_heap *heap = &h->heap;
    GC_INVARIANT(heap->cursor <= h->heap.window_end && heap->headed_pairs == 0);
    uint64_t quiet = h->attention > h->allocated_words ? h->attention - h->allocated_words : 0;
    size_t window = gc_window_words(&h->heap);
    if (heap->cells) /* the two share what is left, so that together they cannot pass it */
        quiet -= h->counted_allowance = heap->cell_allowance = window ? quiet / 2 : quiet;
    h->counted_to = heap->cursor;
    heap->limit = quiet < window ? heap->cursor + quiet : h->heap.window_end;
    if (h->collector.needs & GC_NEEDS_PAIR_HEADER)
        heap->headed_pair_limit = heap->limit == heap->cursor ? NULL : heap->limit - 1;
    else
        heap->pair_limit = heap->limit;
}

/* barrier.c */
void gc_arm_barrier(whole_heap *h);

/* weak.c. For a slot whose object is alive, or is to be made so. */
void gc_keep_outside_slot(gc_weak *weak, gc_value *slot);
void gc_trace_outside_slot(gc_weak *weak, gc_value *slot);

/* overhead.c */
void gc_note_peaks(whole_heap *h, const gc_usage *usage);
void gc_meter_size(whole_heap *h, const gc_usage *usage);
void gc_meter_overhead(whole_heap *h, const gc_usage *usage);
void gc_meter_pause(whole_heap *h, const gc_usage *usage);

/* worker.c */
void gc_free_workers(whole_heap *h);
/* Adds one worker's counts to others, and clears them. */
void gc_move_counts(gc_worker *from, gc_work *work, uint64_t *counters);

/* team.c. Each does nothing in a heap that has no team. */
void gc_hold_team(whole_heap *h); /* returns when no other thread is at work */
void gc_release_team(whole_heap *h);
void gc_gather_team_counts(whole_heap *h);
void gc_end_team(whole_heap *h);

/* policy.c */
void gc_plan_attention(whole_heap *h);
void gc_plan_trigger(whole_heap *h, const gc_usage *usage);
bool gc_attend(whole_heap *h, size_t words);
bool gc_pause(whole_heap *h, gc_reason reason, size_t words, gc_pause_kind *kind);

/* clock.c. Each does nothing unless the clock runs. */
void gc_time_pause_begin(whole_heap *h);
void gc_time_pause_end(whole_heap *h, gc_pause_kind kind);
void gc_time_untimed(whole_heap *h, bool begins);

/* growth.c */
bool gc_read_growth(const char *text, growth_rule *rule, gc_error *error);

/* failure.c */
void gc_fail(whole_heap *h, gc_failure failure, const char *format, ...) GC_PRINTF(3, 4);
void gc_fail_allocation(whole_heap *h, uint64_t words, const char *why);
/* For the heap's own arrays: makes room for `count` items, or does not return. */
void *gc_reserve(whole_heap *h, void *items, size_t *capacity, size_t count, size_t item_size);
_Noreturn void gc_system_out_of_memory(whole_heap *h, size_t bytes);

/* events.c */
void gc_announce(whole_heap *h, const gc_event *event);

/* arena.c */
bool gc_map_arena(whole_heap *h, gc_error *error);
void gc_unmap_arena(whole_heap *h);
bool gc_machine_has(size_t bytes, gc_error *error);

#endif
