/* The heap's table of ephemerons and finalizers.
 *
 * Their references are kept here, outside the heap, where no collector traces them. So a collector
 * needs no code for either: they are settled through the same three functions as the weak hooks.
 */
#ifndef HEAP_REGISTRY_H
#define HEAP_REGISTRY_H

#include "gclab/collector.h"

#define NO_ENTRY UINT32_MAX
#define MOST_ENTRIES ((size_t)1 << 30)

struct whole_heap;

typedef enum entry_kind {
    ENTRY_FREE,
    ENTRY_EPHEMERON,
    ENTRY_FINALIZER,
    ENTRY_QUEUED,
    ENTRY_REPEAT /* a further finalizer of the queued object that it follows */
} entry_kind;

/* It keeps its index for as long as it is in use. */
typedef struct registry_entry {
    gc_value object;     /* the ephemeron itself, or the object to finalize */
    gc_value key, value; /* of an ephemeron */
    uint32_t next;       /* in the queue or the free list */
    uint8_t kind;
    bool is_new_in_queue; /* since this pause began */
    bool is_sifted;       /* only while `young` is being sifted */
} registry_entry;

typedef struct index_list {
    uint32_t *items;
    size_t count, capacity;
} index_list;

typedef struct registry {
    registry_entry *entries;
    size_t count, capacity;
    uint32_t first_free, queue_head, queue_tail;
    uint32_t first_new;  /* in the queue */
    size_t doomed_words; /* in a heap that grows: what the last collection kept only to finalize */
    index_list current;  /* those made since the last collection; in one, all that it must see */
    /* If the last collection went by age: among others, all that it left with a young object. */
    index_list young;
    bool knows_young;
    size_t shading_rounds; /* in this cycle */
    size_t bytes;          /* outside the heap */
} registry;

#define EMPTY_REGISTRY                                                                             \
    ((registry){.first_free = NO_ENTRY,                                                            \
                .queue_head = NO_ENTRY,                                                            \
                .queue_tail = NO_ENTRY,                                                            \
                .first_new = NO_ENTRY})

static inline bool is_queued(const registry_entry *entry) {
    return entry->kind >= ENTRY_QUEUED;
}

/* After each pause. */
static inline void age_queue(registry *r) {
    for (; r->first_new != NO_ENTRY; r->first_new = r->entries[r->first_new].next)
        r->entries[r->first_new].is_new_in_queue = false;
}

/* registry.c */
void gc_tidy_registry(struct whole_heap *h);
void gc_free_entry(registry *r, uint32_t index);
void gc_free_registry(registry *r);
void gc_meter_registry(struct whole_heap *h, size_t old_bytes, size_t new_bytes);
void gc_list_entry(struct whole_heap *h, index_list *list, uint32_t index);

/* ephemerons.c: the steps of a collection, in their order. The second may come several times. */
typedef struct settlement {
    gc_weak *weak;
    size_t undecided; /* the ephemerons at the front of `current` whose values are not yet traced */
} settlement;

settlement gc_begin_settling(gc_weak *weak);
void gc_trace_ephemerons(settlement *s);
void gc_queue_finalizers(settlement *s);
void gc_end_settling(settlement *s);

#endif
