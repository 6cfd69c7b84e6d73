/* Ephemerons that wait for a walk of the heap to reach both them and their keys. With this, a walk
 * follows any chain of ephemerons in linear time. */
#ifndef HEAP_WAITING_H
#define HEAP_WAITING_H

#include "heap/address_map.h"

/* All zero is empty. An ephemeron has two places: for itself at twice its index, and for its key.
 */
typedef struct waiting_list {
    address_map first; /* by address: the first place that waits for it, plus one */
    uint32_t *next;    /* by place: the next that waits for the same object, plus one */
    uint8_t *missing;  /* by entry: how many of its places still wait */
    uint32_t *ready;
    size_t ready_count;
} waiting_list;

/* Each of `object` and `key` is what the entry waits for, or is no reference. */
void gc_wait_for(whole_heap *h, waiting_list *list, uint32_t index, gc_value object, gc_value key);

/* For a walk that is about to begin: every ephemeron waits. */
void gc_wait_for_all(whole_heap *h, waiting_list *list);

/* False if the object was reached before. */
bool gc_note_reached(whole_heap *h, waiting_list *list, gc_value ref);

/* An ephemeron that waits no longer, or NULL. */
static inline registry_entry *next_ready(whole_heap *h, waiting_list *list) {
    return list->ready_count ? h->registry.entries + list->ready[--list->ready_count] : NULL;
}

size_t gc_waiting_bytes(const whole_heap *h, const waiting_list *list);
void gc_free_waiting(waiting_list *list);

#endif
