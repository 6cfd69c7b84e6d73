/* The root stack, the registered ranges, and a collector's way through them. */
#include "heap/internal.h"

/* One null entry lies under the stack, so that popping it when empty fails the same check. */
void gc_grow_roots(gc_heap *heap) {
    size_t depth = (size_t)(heap->root_top - heap->root_base), capacity = 0;
    gc_value **block = gc_reserve(whole(heap), heap->root_base ? heap->root_base - 1 : NULL,
                                  &capacity, depth + 2, sizeof *block);
    block[0] = NULL;
    heap->root_base = block + 1;
    heap->root_top = heap->root_base + depth;
    heap->root_end = block + capacity;
}

void gc_wrong_pop(gc_heap *heap) {
    size_t depth = (size_t)(heap->root_top - heap->root_base);
    if (depth == 0)
        gc_fail(heap, GC_MISUSE, "gc_pop was called with no root pushed");
    else
        gc_fail(heap, GC_MISUSE,
                "gc_pop was given another address than the one pushed last, at depth %zu", depth);
}

void gc_add_range(gc_heap *heap, gc_range *range) {
    for (const gc_range *other = handle_of(heap)->ranges; other; other = other->next) {
        if (other == range) {
            gc_fail(heap, GC_MISUSE, "one gc_range record was added twice");
            return;
        }
    }
    range->next = handle_of(heap)->ranges;
    handle_of(heap)->ranges = range;
}

void gc_remove_range(gc_heap *heap, gc_range *range) {
    gc_range **link = &handle_of(heap)->ranges;
    while (*link && *link != range)
        link = &(*link)->next;
    if (*link)
        *link = range->next;
    else
        gc_fail(heap, GC_MISUSE, "gc_remove_range was given a range that is not registered");
}

static unsigned lock_depth(const gc_heap *heap) {
    const world *w = &whole(heap)->world;
    return holds_lock(w) ? w->held.depth : 0;
}

gc_root_mark gc_mark_roots(const gc_heap *heap) {
    return (gc_root_mark){(size_t)(heap->root_top - heap->root_base), handle_of(heap)->ranges,
                          handle_of(heap)->hooks, lock_depth(heap)};
}

void gc_unwind(gc_heap *heap, gc_root_mark mark) {
    GC_INVARIANT(mark.depth <= (size_t)(heap->root_end - heap->root_base));
    heap->root_top = heap->root_base + mark.depth;
    handle_of(heap)->ranges = mark.ranges;
    handle_of(heap)->hooks = mark.hooks;
    while (lock_depth(heap) > mark.lock_depth) /* a visitor or a listener was left by longjmp */
        gc_unlock(heap);
}

static void enter_thread(gc_root_cursor *cursor, const handle *thread) {
    cursor->at = thread->heap.root_base;
    cursor->end = thread->heap.root_top;
    cursor->range = thread->ranges;
    cursor->hook = cursor->with_hooks ? thread->hooks : NULL;
    cursor->next_thread = gc_next_thread(&thread->heap);
}

gc_root_cursor gc_all_roots(whole_heap *h, bool with_hooks) {
    gc_root_cursor cursor = {.heap = &h->heap, .with_hooks = with_hooks};
    enter_thread(&cursor, &h->first);
    return cursor;
}

gc_root_cursor gc_strong_roots(gc_heap *heap) {
    return gc_all_roots(whole(heap), !(whole(heap)->promises & GC_TRACES_FOR_HOOKS));
}

gc_root_cursor gc_cycle_roots(gc_heap *heap) {
    gc_root_cursor cursor = gc_all_roots(whole(heap), true);
    cursor.skips_weakly_loaded = whole(heap)->promises & GC_TRACES_FOR_HOOKS;
    return cursor;
}

gc_root_cursor gc_outside_slots(gc_heap *heap) {
    gc_root_cursor cursor = gc_all_roots(whole(heap), true);
    cursor.then_kept = true;
    return cursor;
}

static void enter_range(gc_root_cursor *cursor, const gc_range *range) {
    if (range && range->count) {
        cursor->slot = range->base;
        cursor->slots_end = range->base + range->count;
    }
}

bool gc_next_root_run(gc_root_cursor *cursor) {
    const whole_heap *h = whole(cursor->heap);
    if (cursor->range) {
        enter_range(cursor, cursor->range);
        cursor->range = cursor->range->next;
    } else if (cursor->hook) {
        if (!cursor->skips_weakly_loaded || !cursor->hook->loads_weakly)
            enter_range(cursor, cursor->hook->traces);
        cursor->hook = cursor->hook->next;
    } else if (cursor->next_thread) {
        enter_thread(cursor, handle_of(cursor->next_thread));
    } else if (cursor->then_kept && h->kept_count) {
        cursor->at = h->kept;
        cursor->end = h->kept + h->kept_count;
        cursor->then_kept = false;
    } else {
        return false;
    }
    return true;
}
