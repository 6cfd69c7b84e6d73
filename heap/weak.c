/* Running the weak hooks inside a collection. */
#include "heap/internal.h"
#include "heap/verifier/verifier.h"

void gc_add_weak_hook(gc_heap *heap, gc_weak_hook *hook) {
    hook->next = handle_of(heap)->hooks;
    handle_of(heap)->hooks = hook;
}

void gc_remove_weak_hook(gc_heap *heap, gc_weak_hook *hook) {
    gc_weak_hook **link = &handle_of(heap)->hooks;
    while (*link && *link != hook)
        link = &(*link)->next;
    if (*link)
        *link = hook->next;
    else
        gc_fail(heap, GC_MISUSE, "gc_remove_weak_hook was given a hook that was not added");
}

bool gc_weak_is_alive(gc_weak *weak, gc_value value) {
    return !gc_is_ref(value) || weak->ops->is_alive(weak->context, value);
}

GC_INLINE void keep(gc_weak *weak, gc_value *slot) {
    whole_heap *h = weak->h;
    if (weak->ops->update) {
        weak->ops->update(weak->context, slot);
    } else if (weak->updates_later) {
        h->kept = gc_reserve(h, h->kept, &h->kept_capacity, h->kept_count + 1, sizeof *h->kept);
        h->kept[h->kept_count++] = slot;
    }
}

void gc_keep_outside_slot(gc_weak *weak, gc_value *slot) {
    if (gc_is_ref(*slot))
        keep(weak, slot);
}

/* A collector that has `update` has updated the slot in tracing it. */
void gc_trace_outside_slot(gc_weak *weak, gc_value *slot) {
    if (gc_is_ref(*slot))
        weak->ops->trace(weak->context, slot);
    if (!weak->ops->update)
        gc_keep_outside_slot(weak, slot);
}

bool gc_weak_keep(gc_weak *weak, gc_value *slot) {
    if (!gc_is_ref(*slot))
        return true;
    whole_heap *h = weak->h;
    bool alive = weak->ops->is_alive(weak->context, *slot);
    if (GC_UNLIKELY(h->verifier))
        gc_verify_weak(h->verifier, (weak_entry){slot, *slot, gc_peek(&h->heap, *slot), alive});
    if (alive)
        keep(weak, slot);
    else if (h->heap.colour_shift) /* it may have moved before it died, and the hook may read it */
        *slot = gc_peek(&h->heap, *slot);
    return alive;
}

void gc_weak_trace(gc_weak *weak, gc_value *slot) {
    if ((weak->h->promises & GC_TRACES_FOR_HOOKS) && gc_is_ref(*slot))
        weak->ops->trace(weak->context, slot);
}

bool gc_weak_young_only(const gc_weak *weak) {
    return weak->ops->young_only;
}

gc_value gc_revive(gc_heap *heap, gc_value value) {
    const gc_collector *collector = &whole(heap)->collector;
    if (gc_load_is_due(heap, value))
        return collector->load(heap, value);
    if (gc_is_ref(value) && collector->revive)
        collector->revive(heap, value);
    return value;
}

void gc_announce_weak(gc_heap *heap, gc_value *slot, gc_value value) {
    if (whole(heap)->watched)
        gc_announce(whole(heap),
                    &(gc_event){.kind = GC_EVENT_WEAK_STORE, .slot = slot, .value = value});
}

static void run_hook(gc_weak *weak, const gc_weak_hook *hook) {
    gc_heap *heap = &weak->h->heap;
    if (hook->untimed) {
        gc_untimed_begin(heap);
        hook->sweep(hook->context, weak);
        gc_untimed_end(heap);
        return;
    }
    const char *interrupted = weak->h->phase;
    gc_phase(heap, hook->name ? hook->name : "weak");
    hook->sweep(hook->context, weak);
    gc_phase(heap, interrupted);
}

/* What the program has been promised comes first, then what the hooks choose to keep, and only then
 * is anything finalized. */
static void run_tracing_hooks_and_settle(gc_weak *weak) {
    whole_heap *h = weak->h;
    const char *interrupted = h->phase;
    gc_phase(&h->heap, "ephemerons");
    settlement s = gc_begin_settling(weak);
    gc_trace_ephemerons(&s);
    EACH_HOOK(h, hook) {
        if (hook->traces) {
            run_hook(weak, hook);
            gc_trace_ephemerons(&s);
        }
    }
    gc_queue_finalizers(&s);
    gc_end_settling(&s);
    gc_phase(&h->heap, interrupted);
}

static void run_hooks(gc_weak *weak, bool that_trace) {
    EACH_HOOK(weak->h, hook)
        if ((hook->traces != NULL) == that_trace)
            run_hook(weak, hook);
}

void gc_run_weak_hooks(gc_heap *heap, const gc_weak_ops *ops, void *context) {
    gc_run_weak_hooks_by_age(heap, ops, NULL, context);
}

void gc_run_weak_hooks_by_age(gc_heap *heap, const gc_weak_ops *ops, gc_age_test *is_old,
                              void *context) {
    whole_heap *h = whole(heap);
    gc_weak weak = {h, ops, context, !(h->promises & GC_NEVER_MOVES), is_old};
    GC_INVARIANT(h->in_pause && ops->is_alive);
    h->kept_count = 0;
    if (h->verifier)
        gc_verify_hooks_begin(h->verifier);
    if (h->registry.count)
        run_tracing_hooks_and_settle(&weak);
    else
        run_hooks(&weak, true);
    run_hooks(&weak, false);
}
