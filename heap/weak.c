/* Running the weak hooks inside a collection. */
#include "heap/internal.h"
#include "heap/verifier/verifier.h"

struct gc_weak {
    whole_heap *h;
    const gc_weak_ops *ops;
    void *context;
    bool updates_later;
};

void gc_add_weak_hook(gc_heap *heap, gc_weak_hook *hook) {
    hook->next = whole(heap)->hooks;
    whole(heap)->hooks = hook;
}

void gc_remove_weak_hook(gc_heap *heap, gc_weak_hook *hook) {
    gc_weak_hook **link = &whole(heap)->hooks;
    while (*link && *link != hook)
        link = &(*link)->next;
    if (*link)
        *link = hook->next;
    else
        gc_fail(whole(heap), GC_MISUSE, "gc_remove_weak_hook was given a hook that was not added");
}

bool gc_weak_is_alive(gc_weak *weak, gc_value value) {
    return !gc_is_ref(value) || weak->ops->is_alive(weak->context, value);
}

bool gc_weak_keep(gc_weak *weak, gc_value *slot) {
    if (!gc_is_ref(*slot))
        return true;
    whole_heap *h = weak->h;
    bool alive = weak->ops->is_alive(weak->context, *slot);
    if (GC_UNLIKELY(h->verifier))
        gc_verify_weak(h->verifier, (weak_entry){slot, *slot, gc_peek(&h->heap, *slot), alive});
    if (!alive)
        return false;
    if (weak->ops->update) {
        weak->ops->update(weak->context, slot);
    } else if (weak->updates_later) {
        h->kept = gc_reserve(h, h->kept, &h->kept_capacity, h->kept_count + 1, sizeof *h->kept);
        h->kept[h->kept_count++] = slot;
    }
    return true;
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

void gc_run_weak_hooks(gc_heap *heap, const gc_weak_ops *ops, void *context) {
    whole_heap *h = whole(heap);
    gc_weak weak = {h, ops, context, !(h->promises & GC_NEVER_MOVES)};
    GC_INVARIANT(h->in_pause && ops->is_alive);
    h->kept_count = 0;
    if (h->verifier)
        gc_verify_hooks_begin(h->verifier);
    for (const gc_weak_hook *hook = h->hooks; hook; hook = hook->next)
        if (hook->traces)
            run_hook(&weak, hook);
    for (const gc_weak_hook *hook = h->hooks; hook; hook = hook->next)
        if (!hook->traces)
            run_hook(&weak, hook);
}
