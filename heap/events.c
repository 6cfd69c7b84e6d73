/* Listeners, and what they hear. */
#include "heap/internal.h"

void gc_add_listener(gc_heap *heap, gc_listener *listener) {
    whole_heap *h = whole(heap);
    listener->next = NULL;
    listener->previous = h->newest_listener;
    *(h->newest_listener ? &h->newest_listener->next : &h->oldest_listener) = listener;
    h->newest_listener = listener;
}

void gc_remove_listener(gc_heap *heap, gc_listener *listener) {
    whole_heap *h = whole(heap);
    *(listener->previous ? &listener->previous->next : &h->oldest_listener) = listener->next;
    *(listener->next ? &listener->next->previous : &h->newest_listener) = listener->previous;
}

void gc_announce(whole_heap *h, const gc_event *event) {
    if (event->kind == GC_EVENT_PAUSE_BEGIN || event->kind == GC_EVENT_WORK_BEGIN)
        for (gc_listener *listener = h->oldest_listener; listener; listener = listener->next)
            listener->hear(listener->context, &h->heap, event);
    else
        for (gc_listener *listener = h->newest_listener; listener; listener = listener->previous)
            listener->hear(listener->context, &h->heap, event);
}

void gc_phase(gc_heap *heap, const char *name) {
    whole(heap)->phase = name;
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_PHASE, .phase = name});
}

void gc_work_begin(gc_heap *heap, const char *name) {
    whole_heap *h = whole(heap);
    GC_INVARIANT(!h->work_phase && !h->in_pause);
    h->work_phase = name;
    gc_announce(h, &(gc_event){.kind = GC_EVENT_WORK_BEGIN, .phase = name});
}

void gc_work_end(gc_heap *heap) {
    whole_heap *h = whole(heap);
    GC_INVARIANT(h->work_phase);
    gc_announce(h, &(gc_event){.kind = GC_EVENT_WORK_END, .phase = h->work_phase});
    h->work_phase = NULL;
}

/* A collector's threads stand still with the clock, or they would work for free. Each finishes
 * the job in hand. */
void gc_untimed_begin(gc_heap *heap) {
    if (whole(heap)->untimed_depth++ > 0)
        return;
    gc_time_untimed(whole(heap), true);
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_UNTIMED_BEGIN});
    gc_hold_team(whole(heap));
}

void gc_untimed_end(gc_heap *heap) {
    GC_INVARIANT(whole(heap)->untimed_depth > 0);
    if (--whole(heap)->untimed_depth > 0)
        return;
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_UNTIMED_END});
    gc_time_untimed(whole(heap), false);
    gc_release_team(whole(heap)); /* last, since a thread that wakes may take this one's core */
}

void gc_mark_request(gc_heap *heap) {
    gc_announce(whole(heap), &(gc_event){.kind = GC_EVENT_REQUEST});
}

static void replan(whole_heap *h) {
    count_inline(h);
    gc_plan_attention(h);
    limit_inline(h);
}

void gc_set_alarm(gc_heap *heap, uint64_t bytes) {
    whole(heap)->alarm = bytes / whole(heap)->word_bytes;
    replan(whole(heap));
}

void gc_watch_mutator(gc_heap *heap) {
    whole_heap *h = whole(heap);
    h->watched = true;
    gc_arm_barrier(h);
    replan(h);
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
