/* The part of a heap that neither the mutator nor the collector sees. */
#ifndef HEAP_INTERNAL_H
#define HEAP_INTERNAL_H

#include "gclab/collector.h"
#include "gclab/mutator.h"

#define NEVER UINT64_MAX

/* A weak slot as a hook handed it over. */
typedef struct weak_entry {
    gc_value *slot;
    gc_value before;
    bool kept;
} weak_entry;

typedef struct whole_heap {
    gc_heap heap;
    gc_collector collector; /* a copy, to save the slow paths a load */
    const gc_collector *record;
    unsigned promises;
    double trigger;
    bool allow_thrashing;

    /* Inline allocation counts no words: they are read off the cursor when it is next seen. */
    gc_word *counted_to;
    uint64_t allocated_words;
    /* Values of allocated_words at which the slow path has something to do. */
    uint64_t attention, alarm, trigger_check;
    uint64_t stress, until_stress;
    bool watched;

    const char *barrier_base; /* the collector's bounds, which watching widens */
    size_t barrier_bytes;

    gc_range *ranges;
    gc_weak_hook *hooks;
    gc_value **kept; /* weak slots that wait for a compactor */
    size_t kept_count, kept_capacity;

    gc_listener *newest_listener, *oldest_listener;
    const char *phase;
    unsigned untimed_depth;

    gc_stats stats;
    size_t outside_bytes;
    unsigned fruitless_collections;
    struct verifier *verifier;

    gc_failure failure;
    char message[GC_MESSAGE_SIZE];
    gc_failure_handler *on_failure;
    void *failure_context;
} whole_heap;

static inline whole_heap *whole(const gc_heap *heap) {
    return (whole_heap *)heap;
}

static inline bool is_broken(const whole_heap *h) {
    return h->failure >= GC_CORRUPT;
}

/* The words that a collector's `needs` add to an object of this many. */
static inline size_t padding_of(const whole_heap *h, gc_value ref, size_t words) {
    if (gc_is_pair(ref))
        return (h->collector.needs & GC_NEEDS_PAIR_HEADER) != 0;
    return words == 1 && (h->collector.needs & GC_NEEDS_BODY);
}

/* Before a collector may move the window, and after. */
static inline void count_window(whole_heap *h) {
    h->allocated_words += (uint64_t)(h->heap.cursor - h->counted_to);
    h->counted_to = h->heap.cursor;
}

static inline void limit_window(whole_heap *h) {
    gc_heap *heap = &h->heap;
    uint64_t quiet = h->attention > h->allocated_words ? h->attention - h->allocated_words : 0;
    h->counted_to = heap->cursor;
    heap->limit = quiet < gc_window_words(heap) ? heap->cursor + quiet : heap->window_end;
    heap->pair_limit = h->collector.needs & GC_NEEDS_PAIR_HEADER ? NULL : heap->limit;
}

/* policy.c */
void gc_plan_attention(whole_heap *h);
void gc_plan_trigger(whole_heap *h, const gc_usage *usage);
bool gc_attend(whole_heap *h, size_t words);
bool gc_pause(whole_heap *h, gc_reason reason, size_t words, gc_pause_kind *kind);
void gc_note_peaks(whole_heap *h, const gc_usage *usage);

/* failure.c */
void gc_fail(whole_heap *h, gc_failure failure, const char *format, ...) GC_PRINTF(3, 4);
void gc_fail_allocation(whole_heap *h, uint64_t words, const char *why);
/* For the heap's own arrays: makes room for `count` items, or does not return. */
void *gc_reserve(whole_heap *h, void *items, size_t *capacity, size_t count, size_t item_size);
_Noreturn void gc_system_out_of_memory(whole_heap *h, size_t bytes);

/* events.c */
void gc_announce(whole_heap *h, const gc_event *event);

/* arena.c */
gc_word *gc_map_arena(size_t bytes, gc_error *error);
void gc_unmap_arena(gc_word *arena, size_t bytes);
bool gc_machine_has(size_t bytes, gc_error *error);

#endif
