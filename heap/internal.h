/* The part of a heap that neither the mutator nor the collector sees. */
#ifndef HEAP_INTERNAL_H
#define HEAP_INTERNAL_H

#include "gclab/collector.h"
#include "gclab/mutator.h"
#include "heap/handle.h"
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
    uint64_t stop_began; /* when other threads were asked to stop, if no pause has followed; or 0 */
    /* In the pauses that have ended, but for the partial ones, and in the work between a cycle's
     * steps. */
    uint64_t collecting_ns;
    bool is_between_steps;
    uint64_t work_began;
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
    uint64_t planned_at;            /* in allocated words */
    uint64_t full_due, released_at; /* in allocated words */
    size_t largest_space;           /* since then */
    bool is_forced;                 /* this collection was asked for by the program */
    bool is_refused;                /* or it came because a request did not fit */
    bool releases;                  /* what this plan leaves unused goes back to the system */
} growth_history;

typedef struct whole_heap {
    /* The collector is given the first handle, and its counts are the whole heap's. */
    union {
        handle first;
        gc_heap heap;
    };
    gc_collector collector; /* a copy, to save the slow paths a load */
    const gc_collector *record;
    unsigned promises;
    size_t word_bytes;           /* the target's, in which all that the heap reports is measured */
    size_t unmapped_table_words; /* of the heap's size: what its tables would add on that target */
    double trigger;
    bool allow_thrashing;
    bool owns_arena, has_had_threads;
    bool watched, drops_watched;
    gc_store_barrier barrier; /* as the collector set it. The program's own may be wider */
    bool keeps_snapshot;

    /* Threads read what is above without the lock, so what changes often comes after it. */
    world world;
    _Alignas(CACHE_LINE_BYTES) uint64_t allocated_words;
    /* Values of allocated_words at which the slow path has something to do. */
    uint64_t attention, alarm, trigger_check, pace;
    bool alarm_collects;
    uint64_t stress, until_stress;
    atomic_bool pause_requested;
    commons commons;

    gc_worker *workers;
    size_t worker_count;
    struct team *team;

    registry registry;
    gc_value **kept; /* weak slots that wait for a compactor */
    size_t kept_count, kept_capacity;

    gc_listener *newest_listener, *oldest_listener;
    const char *phase, *work_phase;
    bool has_started;      /* `init` has returned */
    bool in_pause;         /* from the call of `collect` until its accounts are taken */
    unsigned untimed_from; /* the first handle's untimed_depth at which the clock stopped, or 0 */

    heap_clock clock;
    growth_rule growth;
    growth_history history;

    gc_stats stats;
    atomic_size_t outside_bytes, outside_peak; /* the peak is since the overhead was last taken */
    overhead_meter overhead;
    unsigned fruitless_collections;
    uint64_t free_until; /* allocated_words, once what the last full collection left is used */
    struct verifier *verifier;

    atomic_bool is_broken;
    failure_note breakage;
} whole_heap;

struct gc_weak {
    whole_heap *h;
    const gc_weak_ops *ops;
    void *context;
    bool updates_later;
    gc_age_test *is_old; /* or NULL */
};

static inline whole_heap *whole(const gc_heap *heap) {
    return handle_of(heap)->whole;
}

/* The handle with which the heap's present work is done. */
static inline handle *acting_handle(whole_heap *h) {
    return h->world.is_shared ? h->world.held.holder : &h->first;
}

/* Declares `hook`, and gives it each thread's in turn. */
#define EACH_HOOK(h, hook)                                                                         \
    for (const handle *thread_ = &(h)->first; thread_; thread_ = thread_->next)                    \
        for (const gc_weak_hook *(hook) = thread_->hooks; (hook); (hook) = (hook)->next)

static inline uint64_t words_worked(const gc_work *work) {
    return work->traced_words + work->copied_words + work->swept_words;
}

/* The same reference in the arena's own colour, if it has colours. */
static inline gc_value uncoloured(const whole_heap *h, gc_value ref) {
    return h->heap.colour_shift ? gc_with_colour(&h->heap, ref, 0) : ref;
}

static inline bool is_broken(const whole_heap *h) {
    return atomic_load_explicit(&h->is_broken, memory_order_acquire);
}

/* What broke the heap explains all that follows. */
static inline const failure_note *last_failure(const handle *self) {
    return is_broken(self->whole) ? &self->whole->breakage : &self->failure;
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

static inline uint64_t uncounted_words(const handle *self) {
    const gc_heap *heap = &self->heap;
    GC_INVARIANT(heap->cursor >= self->counted_to &&
                 heap->cell_allowance <= self->counted_allowance);
    return (uint64_t)(heap->cursor - self->counted_to) - heap->headed_pairs +
           (self->counted_allowance - heap->cell_allowance);
}

/* Takes in what a thread allocated inline. It comes before a collector may move the window. */
static inline void count_inline(handle *self) {
    gc_heap *heap = &self->heap;
    self->whole->allocated_words += uncounted_words(self);
    self->counted_to = heap->cursor;
    self->counted_allowance = heap->cell_allowance;
    if (heap->headed_pairs) {
        heap->work.padding_words += heap->headed_pairs;
        heap->objects += heap->headed_pairs;
        heap->headed_pairs = 0;
    }
}

/* Another thread may be reading or clearing these. */

static inline void set_limits(gc_heap *heap, gc_word *limit, gc_word *pairs, gc_word *headed) {
    __atomic_store_n(&heap->limit, limit, __ATOMIC_RELAXED);
    __atomic_store_n(&heap->pair_limit, pairs, __ATOMIC_RELAXED);
    __atomic_store_n(&heap->headed_pair_limit, headed, __ATOMIC_RELAXED);
}

static inline void set_lists(gc_heap *heap, gc_word **cells, gc_word **raw_cells) {
    __atomic_store_n(&heap->cells, cells, __ATOMIC_RELAXED);
    __atomic_store_n(&heap->raw_cells, raw_cells, __ATOMIC_RELAXED);
}

/* The words that may be allocated before the slow path next has something to do. */
static inline uint64_t quiet_words(const whole_heap *h) {
    return h->attention > h->allocated_words ? h->attention - h->allocated_words : 0;
}

/* Lets a thread allocate so many words inline. */
static inline void limit_inline_to(handle *self, uint64_t quiet) {
    const whole_heap *h = self->whole;
    gc_heap *heap = &self->heap;
    GC_INVARIANT(heap->cursor <= heap->window_end && heap->headed_pairs == 0);
    size_t window = gc_window_words(heap);
    if (h->commons.cells) /* the two share what is left, so that together they cannot pass it */
        quiet -= self->counted_allowance = heap->cell_allowance = window ? quiet / 2 : quiet;
    self->counted_to = heap->cursor;
    gc_word *limit = quiet < window ? heap->cursor + quiet : heap->window_end;
    if (h->collector.needs & GC_NEEDS_PAIR_HEADER)
        set_limits(heap, limit, NULL, limit == heap->cursor ? NULL : limit - 1);
    else
        set_limits(heap, limit, limit, NULL);
}

/* While the heap is not shared. */
static inline void limit_inline(whole_heap *h) {
    limit_inline_to(&h->first, quiet_words(h));
}

/* From the window in `heap`, or else from the collector. */
GC_INLINE gc_word *take(gc_heap *heap, const whole_heap *h, size_t words, gc_word *header) {
    if (GC_UNLIKELY(*header & GC_PINNED_BIT) && h->collector.allocate_pinned)
        return h->collector.allocate_pinned(heap, words, header);
    if (words <= gc_window_words(heap))
        return gc_advance(heap, words);
    return h->collector.allocate(heap, words, header);
}

/* barrier.c */
void gc_arm_barrier(whole_heap *h);

/* roots.c. Every thread's, and perhaps the ranges that their hooks trace. */
gc_root_cursor gc_all_roots(whole_heap *h, bool with_hooks);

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
/* Adds one thread's counts to others, and clears them. */
void gc_move_counts(gc_work *work, uint64_t *counters, gc_work *to_work, uint64_t *to_counters);

/* team.c. Each does nothing in a heap that has no team. */
void gc_hold_team(whole_heap *h); /* returns when no other thread is at work. Holds nest */
void gc_release_team(whole_heap *h);
void gc_hold_team_until_unlock(whole_heap *h); /* the outermost, which a longjmp cannot skip */
void gc_gather_team_counts(whole_heap *h);
void gc_end_team(whole_heap *h);

/* policy.c */
void gc_plan_attention(whole_heap *h);
/* With the lock, between allocations: the same, and has every thread's fast path follow the plan.
 */
void gc_replan(whole_heap *h);
void gc_plan_trigger(whole_heap *h, const gc_usage *usage);
bool gc_attend(whole_heap *h, size_t words);
bool gc_attend_without_stopping(whole_heap *h, size_t words);
bool gc_pause(whole_heap *h, gc_reason reason, size_t words, gc_pause_kind *kind);

/* clock.c. Each does nothing unless the clock runs. */
void gc_time_stop(whole_heap *h, bool begins);
void gc_time_pause_begin(whole_heap *h);
void gc_time_pause_end(whole_heap *h, gc_pause_kind kind);
void gc_time_work(whole_heap *h, bool begins);
void gc_time_untimed(whole_heap *h, bool begins);

/* growth.c */
bool gc_read_growth(const char *text, growth_rule *rule, gc_error *error);

/* failure.c */
/* Within the heap's lock, the handler is called when that is given up. */
void gc_fail(gc_heap *heap, gc_failure failure, const char *format, ...) GC_PRINTF(3, 4);
/* With the lock. Each thread hears once of a failure that another met. */
void gc_tell_of_breakage(handle *self);
void gc_fail_allocation(gc_heap *heap, uint64_t words, const char *why);
/* For the heap's own arrays: makes room for `count` items, or does not return. */
void *gc_reserve(whole_heap *h, void *items, size_t *capacity, size_t count, size_t item_size);
_Noreturn void gc_system_out_of_memory(whole_heap *h, size_t bytes);

/* events.c */
void gc_announce(whole_heap *h, const gc_event *event);

/* arena.c */
bool gc_map_arena(whole_heap *h, const gc_config *config, gc_error *error);
void gc_unmap_arena(whole_heap *h);
bool gc_machine_has(size_t bytes, gc_error *error);

#endif
