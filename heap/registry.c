/* What a program does with ephemerons and finalizers. ephemerons.c has what a collection does. */
#include "heap/extremes.h"
#include "heap/internal.h"

#include <stdlib.h>

void gc_meter_registry(whole_heap *h, size_t old_bytes, size_t new_bytes) {
    registry *r = &h->registry;
    r->bytes += new_bytes - old_bytes;
    h->stats.registry_bytes = larger(h->stats.registry_bytes, on_target(h, r->bytes));
    gc_outside_note(&h->heap, old_bytes, new_bytes);
}

static void *with_room(whole_heap *h, void *items, size_t count, size_t *capacity, size_t size) {
    size_t before = *capacity;
    items = gc_reserve(h, items, capacity, count + 1, size);
    if (*capacity != before)
        gc_meter_registry(h, before * size, *capacity * size);
    return items;
}

void gc_list_entry(whole_heap *h, index_list *list, uint32_t index) {
    list->items = with_room(h, list->items, list->count, &list->capacity, sizeof index);
    list->items[list->count++] = index;
}

/* Its references are written as weak entries are, so that a recording can hold them. */
static uint32_t add_entry(gc_heap *heap, entry_kind kind, gc_value object, gc_value key,
                          gc_value value) {
    whole_heap *h = whole(heap);
    bool locks = lock_if_needed(heap);
    registry *r = &h->registry;
    uint32_t index = r->first_free == NO_ENTRY ? (uint32_t)r->count : r->first_free;
    if (r->count == MOST_ENTRIES && index == r->count)
        gc_system_out_of_memory(h, r->count * sizeof *r->entries);
    if (index == r->count)
        r->entries = with_room(h, r->entries, r->count, &r->capacity, sizeof *r->entries);
    gc_list_entry(h, &r->current, index);
    registry_entry *entry = r->entries + index;
    if (index == r->count)
        r->count++;
    else
        r->first_free = entry->next;
    *entry = (registry_entry){.object = object, .next = NO_ENTRY, .kind = (uint8_t)kind};
    if (kind == ENTRY_FINALIZER)
        gc_weak_store(heap, &entry->object, object);
    gc_weak_store(heap, &entry->key, key);
    gc_weak_store(heap, &entry->value, value);
    unlock_if(locks, heap);
    return index;
}

void gc_free_entry(registry *r, uint32_t index) {
    r->entries[index] = (registry_entry){.next = r->first_free};
    r->first_free = index;
}

static void *trimmed(whole_heap *h, void *items, size_t count, size_t *capacity, size_t size) {
    if (count >= *capacity / 4)
        return items;
    void *fewer = count ? realloc(items, 2 * count * size) : NULL;
    if (!count)
        free(items);
    else if (!fewer)
        return items;
    gc_meter_registry(h, *capacity * size, 2 * count * size);
    *capacity = 2 * count;
    return fewer;
}

/* Before a collection of the whole heap. The lowest entries are used first, so that the table can
 * shrink from its end. */
void gc_tidy_registry(whole_heap *h) {
    registry *r = &h->registry;
    h->heap.work.swept_words += r->count;
    while (r->count > 0 && r->entries[r->count - 1].kind == ENTRY_FREE)
        r->count--;
    r->first_free = NO_ENTRY;
    for (uint32_t i = (uint32_t)r->count; i-- > 0;)
        if (r->entries[i].kind == ENTRY_FREE)
            gc_free_entry(r, i);
    r->entries = trimmed(h, r->entries, r->count, &r->capacity, sizeof *r->entries);
    r->current.count = r->young.count = 0;
    r->young.items = trimmed(h, r->young.items, 0, &r->young.capacity, sizeof(uint32_t));
    r->current.items =
        trimmed(h, r->current.items, r->count, &r->current.capacity, sizeof(uint32_t));
}

void gc_free_registry(registry *r) {
    free(r->entries);
    free(r->current.items);
    free(r->young.items);
}

bool gc_check_ephemerons(const gc_collector *collector, const gc_args *args, gc_error *error) {
    return (gc_promises(collector, args) & GC_TRACES_FOR_HOOKS) || !collector->collect ||
           gc_refuse(error,
                     "collector '%s' has no ephemerons or finalizers: it cannot go on tracing once "
                     "it has found what is dead, and so does not promise GC_TRACES_FOR_HOOKS",
                     collector->name);
}

static bool allows_entries(gc_heap *heap) {
    const whole_heap *h = whole(heap);
    gc_error why;
    if (GC_LIKELY(h->promises & GC_TRACES_FOR_HOOKS) ||
        gc_check_ephemerons(h->record, &heap->args, &why))
        return true;
    gc_fail(heap, GC_MISUSE, "%s", why.message);
    return false;
}

gc_value gc_ephemeron(gc_heap *heap, gc_value key, gc_value value) {
    if (!allows_entries(heap))
        return GC_NIL;
    gc_push(heap, &key);
    gc_push(heap, &value);
    gc_value ephemeron = gc_alloc(heap, GC_EPHEMERON_TYPE, 1, 0);
    heap->root_top -= 2;
    if (ephemeron != GC_NIL)
        *gc_raw(ephemeron) = add_entry(heap, ENTRY_EPHEMERON, ephemeron, key, value);
    return ephemeron;
}

/* NULL once it is cleared, since its entry is then gone, free or another's. */
static const registry_entry *entry_of(gc_heap *heap, gc_value ephemeron) {
    const registry *r = &whole(heap)->registry;
    if (gc_tag_of(ephemeron) != GC_TAG_OBJECT ||
        (*gc_address(ephemeron) & ~GC_COLLECTOR_BITS) != gc_header(GC_EPHEMERON_TYPE, 1, 0)) {
        gc_fail(heap, GC_MISUSE, "the key or value was asked of what is not an ephemeron");
        return NULL;
    }
    if (*gc_raw(ephemeron) >= r->count)
        return NULL;
    const registry_entry *entry = r->entries + *gc_raw(ephemeron);
    return entry->kind == ENTRY_EPHEMERON && gc_peek(heap, entry->object) == ephemeron ? entry
                                                                                       : NULL;
}

/* The lock keeps another thread from moving the table. */
GC_INLINE gc_value read_ephemeron(gc_heap *heap, gc_value ephemeron, bool reads_key) {
    bool locks = lock_if_needed(heap);
    const registry_entry *entry = entry_of(heap, ephemeron);
    gc_value found = entry ? gc_weak_load(heap, reads_key ? &entry->key : &entry->value) : GC_NIL;
    unlock_if(locks, heap);
    return found;
}

gc_value gc_ephemeron_key(gc_heap *heap, gc_value ephemeron) {
    return read_ephemeron(heap, ephemeron, true);
}

gc_value gc_ephemeron_value(gc_heap *heap, gc_value ephemeron) {
    return read_ephemeron(heap, ephemeron, false);
}

void gc_add_finalizer(gc_heap *heap, gc_value object) {
    if (!gc_is_ref(object))
        gc_fail(heap, GC_MISUSE, "gc_add_finalizer was given a value that is no reference");
    else if (allows_entries(heap))
        add_entry(heap, ENTRY_FINALIZER, object, GC_NIL, GC_NIL);
}

static gc_value dequeue(gc_heap *heap) {
    registry *r = &whole(heap)->registry;
    if (r->queue_head == NO_ENTRY)
        return GC_NIL;
    gc_value object = gc_weak_load(heap, &r->entries[r->queue_head].object);
    do {
        uint32_t taken = r->queue_head;
        r->queue_head = r->entries[taken].next;
        gc_free_entry(r, taken);
    } while (r->queue_head != NO_ENTRY && r->entries[r->queue_head].kind == ENTRY_REPEAT);
    if (whole(heap)->drops_watched)
        gc_announce_drop(heap, object);
    return object;
}

gc_value gc_next_finalized(gc_heap *heap) {
    bool locks = lock_if_needed(heap);
    gc_value object = dequeue(heap);
    unlock_if(locks, heap);
    return object;
}
