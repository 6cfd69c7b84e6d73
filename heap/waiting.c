#include "heap/waiting.h"

#include <stdlib.h>

#define REACHED UINT32_MAX
#define BYTES_AN_ENTRY (3 * sizeof(uint32_t) + 1)

static void wait_at(whole_heap *h, waiting_list *list, uint32_t place, gc_value awaited) {
    if (!gc_is_ref(awaited))
        return;
    uint32_t *first = map_entry(h, &list->first, gc_address(gc_peek(&h->heap, awaited)));
    list->next[place] = *first;
    *first = place + 1;
    list->missing[place / 2]++;
}

void gc_wait_for(whole_heap *h, waiting_list *list, uint32_t index, gc_value object, gc_value key) {
    size_t count = h->registry.count;
    if (!list->next) {
        list->next = calloc(count, BYTES_AN_ENTRY);
        if (!list->next)
            gc_system_out_of_memory(h, count * BYTES_AN_ENTRY);
        list->ready = list->next + 2 * count;
        list->missing = (uint8_t *)(list->ready + count);
    }
    wait_at(h, list, 2 * index, object);
    wait_at(h, list, 2 * index + 1, key);
    if (!list->missing[index])
        list->ready[list->ready_count++] = index;
}

void gc_wait_for_all(whole_heap *h, waiting_list *list) {
    for (uint32_t i = 0; i < h->registry.count; i++) {
        const registry_entry *entry = h->registry.entries + i;
        if (entry->kind == ENTRY_EPHEMERON)
            gc_wait_for(h, list, i, entry->object, entry->key);
    }
}

bool gc_note_reached(whole_heap *h, waiting_list *list, gc_value ref) {
    uint32_t *first = map_entry(h, &list->first, gc_address(ref)), place = *first;
    if (place == REACHED)
        return false;
    *first = REACHED;
    for (; place--; place = list->next[place])
        if (--list->missing[place / 2] == 0)
            list->ready[list->ready_count++] = place / 2;
    return true;
}

size_t gc_waiting_bytes(const whole_heap *h, const waiting_list *list) {
    return (list->next ? h->registry.count * BYTES_AN_ENTRY : 0) + gc_map_bytes(&list->first);
}

void gc_free_waiting(waiting_list *list) {
    gc_map_free(&list->first);
    free(list->next);
    *list = (waiting_list){0};
}
