/* The profiler's heap: two semispaces that grow, where each object's time of birth is known.
 *
 * The survivors of the last collection come first, with their births in a table. Newer objects lie
 * in the order of allocation, so the address of one tells when it was born.
 */
#pragma once

#include "gclab/collector.h"
#include "harness/runner/profile/tally.h"

typedef struct {
    gc_word *base;
    uint64_t *births; /* by the offset of a survivor's first word */
    uint64_t *marks;  /* a bit a word, all clear between uses */
    size_t capacity;
    gc_word *first_new;
    uint64_t first_new_time;
} dated_space;

void dated_space_free(dated_space *space);

/* For an empty space. */
void dated_space_reserve(dated_space *space, size_t words);

static inline uint64_t time_at(const dated_space *space, const gc_word *cursor) {
    return space->first_new_time + (uint64_t)(cursor - space->first_new);
}

static inline uint64_t birth_of(const dated_space *space, const gc_word *object) {
    return object < space->first_new ? space->births[object - space->base]
                                     : time_at(space, object + gc_layout_of(*object).words);
}

static inline void prefetch_object(const dated_space *space, const gc_word *object) {
    __builtin_prefetch(object);
    if (object < space->first_new)
        __builtin_prefetch(&space->births[object - space->base]);
}

static inline bool is_marked(const dated_space *space, const gc_word *object) {
    size_t offset = (size_t)(object - space->base);
    return space->marks[offset / 64] >> offset % 64 & 1;
}

/* False if it was marked already. */
static inline bool mark_object(dated_space *space, const gc_word *object) {
    size_t offset = (size_t)(object - space->base);
    uint64_t *word = &space->marks[offset / 64], bit = UINT64_C(1) << offset % 64;
    bool was_clear = !(*word & bit);
    *word |= bit;
    return was_clear;
}

static inline void unmark_object(dated_space *space, const gc_word *object) {
    size_t offset = (size_t)(object - space->base);
    space->marks[offset / 64] &= ~(UINT64_C(1) << offset % 64);
}

typedef struct {
    dated_space *from, *to;
    gc_word *tail;
    heap_shape shape;
} copier;

/* Copies what the roots and the hooks' ranges reach, breadth first, and leaves forwarding words and
 * some marks behind. The dead stay as they were. */
copier copy_live_objects(gc_heap *heap, dated_space *from, dated_space *to);

/* And then what an ephemeron or a finalizer holds. */
void copy_from_slot(copier *self, gc_value *slot);
