/* Settling ephemerons and finalizers, once a collector has traced from the roots.
 *
 * An ephemeron's value is traced if the ephemeron and its key are alive, and that may bring others
 * to life (Hayes, OOPSLA 1997). A few passes over them usually settle all. A chain would need a
 * pass for each link, so the rest are settled by walking each value before it is traced, to see
 * which ephemerons it wakes. Objects that are not alive are still intact, so any collector allows
 * that.
 */
#include "heap/waiting.h"

#include <stdlib.h>

#define MOST_PASSES 3
#define MOST_SHADING_ROUNDS 4

static registry_entry *current_entry(const registry *r, size_t at) {
    return r->entries + r->current.items[at];
}

static bool is_awake(gc_weak *weak, const registry_entry *entry) {
    return gc_weak_is_alive(weak, entry->object) && gc_weak_is_alive(weak, entry->key);
}

static void swap(uint32_t *a, uint32_t *b) {
    uint32_t was = *a;
    *a = *b;
    *b = was;
}

/* An entry is settled at once, so that its slots are not shown to the collector again. */
static void keep_ephemeron(gc_weak *weak, registry_entry *entry) {
    gc_keep_outside_slot(weak, &entry->object);
    gc_keep_outside_slot(weak, &entry->key);
    gc_trace_outside_slot(weak, &entry->value);
}

/* Takes out of the undecided those that `keeps`. True if any might wake another. */
static bool pass_over(settlement *s, bool (*keeps)(void *context, gc_weak *weak, uint32_t index),
                      void *context) {
    registry *r = &s->weak->h->registry;
    size_t left = 0, before = s->undecided;
    for (size_t at = 0; at < before; at++)
        if (!keeps(context, s->weak, r->current.items[at]))
            swap(r->current.items + at, r->current.items + left++);
    s->undecided = left;
    return left > 0 && left < before;
}

static bool keep_if_awake(void *context, gc_weak *weak, uint32_t index) {
    (void)context;
    registry_entry *entry = weak->h->registry.entries + index;
    if (!is_awake(weak, entry))
        return false;
    keep_ephemeron(weak, entry);
    return true;
}

static bool was_woken(void *list, gc_weak *weak, uint32_t index) {
    (void)weak;
    return ((waiting_list *)list)->missing[index] == 0;
}

typedef struct chain_walk {
    gc_weak *weak;
    waiting_list waiting;
    gc_value *stack;
    size_t depth, capacity;
} chain_walk;

static void reach(chain_walk *walk, gc_value value) {
    whole_heap *h = walk->weak->h;
    if (gc_weak_is_alive(walk->weak, value) ||
        !gc_note_reached(h, &walk->waiting, value = gc_peek(&h->heap, value)))
        return;
    walk->stack = gc_reserve(h, walk->stack, &walk->capacity, walk->depth + 1, sizeof value);
    walk->stack[walk->depth++] = value;
}

/* Gives the words that it newly reached. */
static size_t walk_from(chain_walk *walk, gc_value value) {
    size_t words = 0;
    for (reach(walk, value); walk->depth > 0;) {
        gc_value object = walk->stack[--walk->depth];
        words += gc_size_words(object);
        for (size_t i = 0; i < gc_slot_count(object); i++)
            reach(walk, gc_slots(object)[i]);
    }
    walk->weak->h->heap.work.swept_words += words;
    return words;
}

static void end_walk(chain_walk *walk) {
    whole_heap *h = walk->weak->h;
    size_t bytes = gc_waiting_bytes(h, &walk->waiting) + walk->capacity * sizeof *walk->stack;
    gc_meter_registry(h, 0, bytes);
    gc_meter_registry(h, bytes, 0);
    gc_free_waiting(&walk->waiting);
    free(walk->stack);
}

static gc_value unless_alive(gc_weak *weak, gc_value value) {
    return gc_weak_is_alive(weak, value) ? GC_NIL : value;
}

static void follow_chains(settlement *s) {
    whole_heap *h = s->weak->h;
    chain_walk walk = {.weak = s->weak};
    for (size_t at = 0; at < s->undecided; at++) {
        const registry_entry *entry = current_entry(&h->registry, at);
        gc_wait_for(h, &walk.waiting, h->registry.current.items[at],
                    unless_alive(s->weak, entry->object), unless_alive(s->weak, entry->key));
    }
    for (registry_entry *entry; (entry = next_ready(h, &walk.waiting));) {
        walk_from(&walk, entry->value);
        keep_ephemeron(s->weak, entry);
    }
    pass_over(s, was_woken, &walk.waiting);
    end_walk(&walk);
}

/* The words that only this part of the queue keeps. Only a heap that grows needs to know. */
static size_t weigh_queue(gc_weak *weak, uint32_t from, uint32_t end) {
    const registry *r = &weak->h->registry;
    if (!weak->h->heap.grows || gc_weak_young_only(weak) || weak->is_old)
        return 0;
    chain_walk walk = {.weak = weak};
    size_t words = 0;
    for (; from != end; from = r->entries[from].next)
        words += walk_from(&walk, r->entries[from].object);
    end_walk(&walk);
    return words;
}

/* A pause may collect twice. What it queued the first time is no root the second, or it would hide
 * the dead that it reaches. */
static void take_in(gc_weak *weak, uint32_t index) {
    registry *r = &weak->h->registry;
    registry_entry *entry = r->entries + index;
    if (is_queued(entry) && !entry->is_new_in_queue)
        gc_trace_outside_slot(weak, &entry->object);
    else if (entry->kind != ENTRY_FREE)
        gc_list_entry(weak->h, &r->current, index);
}

static void take_in_all(gc_weak *weak) {
    registry *r = &weak->h->registry;
    gc_tidy_registry(weak->h);
    r->doomed_words = weigh_queue(weak, r->queue_head, r->first_new);
    for (uint32_t i = 0; i < r->count; i++)
        take_in(weak, i);
}

static bool is_young(const gc_weak *weak, gc_value value) {
    return gc_is_ref(value) && !weak->is_old(weak->context, value);
}

/* An entry that has been freed and used again is listed twice. */
static void sift_young(gc_weak *weak) {
    registry *r = &weak->h->registry;
    size_t kept = 0;
    for (size_t at = 0; at < r->young.count; at++) {
        registry_entry *entry = r->entries + r->young.items[at];
        if (!entry->is_sifted && (is_young(weak, entry->object) || is_young(weak, entry->key) ||
                                  is_young(weak, entry->value))) {
            entry->is_sifted = true;
            r->young.items[kept++] = r->young.items[at];
        }
    }
    weak->h->heap.work.swept_words += r->young.count;
    r->young.count = kept;
}

static void take_in_young(gc_weak *weak) {
    registry *r = &weak->h->registry;
    for (uint32_t i = 0; i < (r->knows_young ? r->current.count : r->count); i++)
        gc_list_entry(weak->h, &r->young, r->knows_young ? r->current.items[i] : i);
    r->current.count = 0;
    sift_young(weak);
    for (size_t at = 0; at < r->young.count; at++) {
        r->entries[r->young.items[at]].is_sifted = false;
        take_in(weak, r->young.items[at]);
    }
}

/* Older entries refer only to older objects, so a collection of the young can pass them over. */
settlement gc_begin_settling(gc_weak *weak) {
    registry *r = &weak->h->registry;
    r->shading_rounds = 0;
    if (weak->is_old)
        take_in_young(weak);
    else if (!gc_weak_young_only(weak))
        take_in_all(weak);
    r->knows_young = weak->is_old != NULL;
    settlement s = {weak, 0};
    for (size_t at = 0; at < r->current.count; at++)
        if (current_entry(r, at)->kind == ENTRY_EPHEMERON)
            swap(r->current.items + at, r->current.items + s.undecided++);
    return s;
}

void gc_trace_ephemerons(settlement *s) {
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        s->weak->h->heap.work.swept_words += s->undecided;
        if (!pass_over(s, keep_if_awake, NULL))
            return;
    }
    follow_chains(s);
}

/* `first` is the entry that has queued its object in this collection, plus one, or 0. */
static void enqueue(registry *r, uint32_t index, uint32_t *first) {
    registry_entry *entry = r->entries + index;
    uint32_t after = *first ? *first - 1 : r->queue_head == NO_ENTRY ? NO_ENTRY : r->queue_tail;
    uint32_t *link = after == NO_ENTRY ? &r->queue_head : &r->entries[after].next;
    entry->kind = *first ? ENTRY_REPEAT : ENTRY_QUEUED;
    entry->is_new_in_queue = true;
    if (r->first_new == NO_ENTRY)
        r->first_new = index;
    entry->next = *link;
    *link = index;
    if (entry->next == NO_ENTRY)
        r->queue_tail = index;
    if (!*first)
        *first = index + 1;
}

/* All the dead are found before any is traced, so none waits for another's finalizer. */
void gc_queue_finalizers(settlement *s) {
    whole_heap *h = s->weak->h;
    registry *r = &h->registry;
    address_map queued = {0};
    for (size_t at = s->undecided; at < r->current.count; at++) {
        const registry_entry *entry = current_entry(r, at);
        if (entry->kind == ENTRY_FINALIZER && !gc_weak_is_alive(s->weak, entry->object))
            enqueue(r, r->current.items[at],
                    map_entry(h, &queued, gc_address(gc_peek(&h->heap, entry->object))));
    }
    r->doomed_words += weigh_queue(s->weak, r->first_new, NO_ENTRY);
    for (size_t at = s->undecided; at < r->current.count; at++) {
        registry_entry *entry = current_entry(r, at);
        if (is_queued(entry))
            gc_trace_outside_slot(s->weak, &entry->object);
        else if (entry->kind == ENTRY_FINALIZER)
            gc_keep_outside_slot(s->weak, &entry->object);
    }
    h->heap.work.swept_words += r->current.count - s->undecided;
    if (r->first_new != NO_ENTRY)
        gc_trace_ephemerons(s);
    gc_meter_registry(h, 0, gc_map_bytes(&queued));
    gc_meter_registry(h, gc_map_bytes(&queued), 0);
    gc_map_free(&queued);
}

void gc_end_settling(settlement *s) {
    whole_heap *h = s->weak->h;
    registry *r = &h->registry;
    for (size_t at = 0; at < s->undecided; at++) {
        if (h->drops_watched && gc_is_ref(current_entry(r, at)->value))
            gc_announce_drop(&h->heap, current_entry(r, at)->value);
        gc_free_entry(r, r->current.items[at]);
    }
    r->current.count = 0;
}

bool gc_shade_ephemerons(gc_heap *heap, const gc_weak_ops *ops, void *context) {
    registry *r = &whole(heap)->registry;
    gc_weak weak = {whole(heap), ops, context, false, NULL};
    bool shaded = false;
    if (r->shading_rounds++ >= MOST_SHADING_ROUNDS)
        return false;
    for (size_t i = 0; i < r->count; i++) {
        const registry_entry *entry = r->entries + i;
        gc_value held = is_queued(entry) ? entry->object : entry->value;
        if (!gc_weak_is_alive(&weak, held) && (is_queued(entry) || is_awake(&weak, entry))) {
            ops->trace(context, &held);
            shaded = true;
        }
    }
    heap->work.swept_words += r->count;
    return shaded;
}
