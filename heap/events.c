/* Listeners, and what they hear. */
#include "heap/internal.h"

void gc_add_listener(gc_heap *heap, gc_listener *listener) {
    whole_heap *h = whole(heap);
    gc_lock(heap);
    listener->next = NULL;
    listener->previous = h->newest_listener;
    *(h->newest_listener ? &h->newest_listener->next : &h->oldest_listener) = listener;
    h->newest_listener = listener;
    gc_unlock(heap);
}

void gc_remove_listener(gc_heap *heap, gc_listener *listener) {
    whole_heap *h = whole(heap);
    gc_lock(heap);
    *(listener->previous ? &listener->previous->next : &h->oldest_listener) = listener->next;
    *(listener->next ? &listener->next->previous : &h->newest_listener) = listener->previous;
    gc_unlock(heap);
}

void gc_announce(whole_heap *h, const gc_event *event) {
    gc_heap *heap = &acting_handle(h)->heap;
    if (event->kind == GC_EVENT_PAUSE_BEGIN || event->kind == GC_EVENT_WORK_BEGIN)
        for (gc_listener *listener = h->oldest_listener; listener; listener = listener->next)
            listener->hear(listener->context, heap, event);
    else
        for (gc_listener *listener = h->newest_listener; listener; listener = listener->previous)
            listener->hear(listener->context, heap, event);
}

void gc_phase(gc_heap *heap, const char *name) {
    whole(heap)->phase = name;
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_PHASE, .phase = name});
}

void gc_work_begin(gc_heap *heap, const char *name) {
    whole_heap *h = whole(heap);
    gc_lock(heap);
    GC_INVARIANT(!h->work_phase && !h->in_pause);
    h->work_phase = name;
    gc_announce(h, &(gc_event){.kind = GC_EVENT_WORK_BEGIN, .phase = name});
    gc_time_work(h, true);
}

void gc_work_end(gc_heap *heap) {
    whole_heap *h = whole(heap);
    GC_INVARIANT(h->work_phase);
    gc_time_work(h, false);
    gc_announce(h, &(gc_event){.kind = GC_EVENT_WORK_END, .phase = h->work_phase});
    h->work_phase = NULL;
    gc_unlock(heap);
}

/* A collector's threads stand still with the clock, or they would work for free. Each finishes
 * the job in hand. */
void gc_untimed_begin(gc_heap *heap) {
    whole_heap *h = whole(heap);
    handle *self = gc_lock(heap);
    self->untimed_depth++;
    if (!h->untimed_from && !h->world.is_shared) {
        h->untimed_from = self->untimed_depth;
        gc_time_untimed(h, true);
        gc_announce(h, &(gc_event){.kind = GC_EVENT_UNTIMED_BEGIN});
        gc_hold_team(h);
    }
    gc_unlock(heap);
}

void gc_untimed_end(gc_heap *heap) {
    whole_heap *h = whole(heap);
    handle *self = gc_lock(heap);
    GC_INVARIANT(self->untimed_depth > 0);
    if (self->untimed_depth-- == h->untimed_from && self == &h->first) {
        h->untimed_from = 0;
        gc_announce(h, &(gc_event){.kind = GC_EVENT_UNTIMED_END});
        gc_time_untimed(h, false);
        gc_release_team(h); /* last, since a thread that wakes may take this one's core */
    }
    gc_unlock(heap);
}

void gc_mark_request(gc_heap *heap) {
    bool locks = lock_if_needed(heap);
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_REQUEST});
    unlock_if(locks, heap);
}

static void set_alarm(gc_heap *heap, uint64_t bytes, bool collects) {
    gc_lock(heap);
    whole(heap)->alarm = bytes / whole(heap)->word_bytes;
    whole(heap)->alarm_collects = collects;
    gc_replan(whole(heap));
    gc_unlock(heap);
}

void gc_set_alarm(gc_heap *heap, uint64_t bytes) {
    set_alarm(heap, bytes, false);
}

void gc_collect_at(gc_heap *heap, uint64_t bytes) {
    set_alarm(heap, bytes, true);
}

void gc_watch_mutator(gc_heap *heap) {
    whole_heap *h = whole(heap);
    if (gc_stop_world(heap) && h->world.attached > 1) {
        gc_fail(heap, GC_MISUSE, "a heap that several threads share cannot be watched or recorded");
    } else if (!h->world.is_shared) {
        h->watched = true;
        gc_arm_barrier(h);
        gc_replan(h);
    }
    gc_unlock(heap);
}

void gc_watch_drops(gc_heap *heap) {
    whole(heap)->drops_watched = true;
}

bool gc_offer_drops(gc_heap *heap, const gc_range *range) {
    if (whole(heap)->drops_watched)
        gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_DROPS_OFFERED, .range = range});
    return whole(heap)->drops_watched;
}

void gc_announce_drop(gc_heap *heap, gc_value value) {
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_DROP, .value = value});
}

void gc_set_tracer(gc_heap *heap, gc_tracer *tracer, void *context) {
    heap->tracer = tracer;
    heap->tracer_context = context;
}

void gc_take_notes(gc_heap *heap, bool is_on) {
    heap->takes_notes = is_on;
}

void gc_announce_note(gc_heap *heap, gc_note_kind kind, const char *text, gc_word a, gc_word b,
                      gc_word c, gc_word d, gc_word e) {
    gc_note note = {kind, text, {a, b, c, d, e}};
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_NOTE, .note = &note});
}
