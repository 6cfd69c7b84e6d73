/* The heap's lock, and stopping the program's threads.
 *
 * A thread is running unless it is blocked, or parked at a safepoint. One that wants the heap to
 * itself asks the others to stop, waits until none is running, and keeps the lock until it has
 * finished. Stops take turns, and a parked thread sits out no more of them than there are threads,
 * so one that collects in a loop starves no other.
 *
 * A program's only thread takes the lock without the mutex. That is safe because a second thread
 * touches nothing but the mutex's own fields until it has stopped the first.
 */
#include "heap/internal.h"
#include "heap/spin.h"

void gc_take_mutex(world *w) {
    spin_to_lock(&w->mutex, atomic_load_explicit(&w->spins, memory_order_relaxed));
}

static void own(world *w, struct tenure held) {
    atomic_store_explicit(&w->owner, pthread_self(), memory_order_relaxed);
    w->held = held;
}

static struct tenure disown(world *w) {
    atomic_store_explicit(&w->owner, 0, memory_order_relaxed);
    return w->held;
}

static void await_change(world *w, pthread_cond_t *signal, const atomic_uint *count) {
    unsigned seen = *count;
    if (w->spins)
        spin_for_change(&w->mutex, count, w->spins);
    while (*count == seen)
        pthread_cond_wait(signal, &w->mutex);
}

void gc_stop_running(world *w) {
    if (--w->running > 0)
        return;
    w->all_stopped++;
    pthread_cond_signal(&w->last_stops);
}

/* The thread that ends the stop counts this one as running again. */
static void park(world *w) {
    w->parked++;
    gc_stop_running(w);
    await_change(w, &w->stop_ends, &w->stops_done);
}

void gc_start_running(world *w) {
    w->running++;
    if (w->is_stopping)
        park(w);
}

/* True if that took any waiting. */
static bool await_turn(world *w) {
    unsigned turn = w->stops_asked++;
    bool waits = turn != w->stops_done;
    w->is_stopping = true;
    while (turn != w->stops_done)
        park(w);
    return waits;
}

static void await_others(whole_heap *h) {
    world *w = &h->world;
    atomic_store(&h->first.takes_lock, true);
    for (handle *thread = &h->first; thread; thread = thread->next)
        gc_interrupt(thread);
    if (--w->running > 0)
        await_change(w, &w->last_stops, &w->all_stopped);
    w->running++;
}

bool gc_stop_others(handle *self) {
    whole_heap *h = self->whole;
    world *w = &h->world;
    if (!w->is_shared)
        return false;
    struct tenure held = disown(w);
    bool waited = await_turn(w);
    own(w, held);
    gc_time_stop(h, true);
    gc_announce(h, &(gc_event){.kind = GC_EVENT_STOP_BEGIN});
    held = disown(w);
    await_others(h);
    held.has_stopped = true;
    own(w, held);
    gc_gather_windows(h);
    return waited;
}

void gc_stop_world_to_attach(whole_heap *h) {
    world *w = &h->world;
    await_turn(w);
    await_others(h);
    own(w, (struct tenure){&h->first, 1, .has_mutex = true, .has_stopped = true});
    gc_gather_windows(h);
    gc_announce(h, &(gc_event){.kind = GC_EVENT_STOP_BEGIN});
}

void gc_choose_locking(whole_heap *h) {
    const world *w = &h->world;
    atomic_store(&h->first.takes_lock,
                 w->is_shared || w->is_stopping || h->first.status != THREAD_RUNNING);
}

static void resume(whole_heap *h) {
    world *w = &h->world;
    gc_announce(h, &(gc_event){.kind = GC_EVENT_STOP_END});
    gc_time_stop(h, false);
    gc_share_windows(h);
    w->running += w->parked;
    w->parked = 0;
    w->is_stopping = ++w->stops_done != w->stops_asked;
    gc_choose_locking(h);
    pthread_cond_broadcast(&w->stop_ends);
}

handle *gc_lock(const gc_heap *heap) {
    whole_heap *h = whole(heap);
    world *w = &h->world;
    if (holds_lock(w)) {
        w->held.depth++;
    } else {
        bool has_mutex = takes_lock(heap);
        if (has_mutex)
            gc_take_mutex(w);
        own(w, (struct tenure){handle_of(heap), 1, .has_mutex = has_mutex});
    }
    return acting_handle(h);
}

void gc_unlock(const gc_heap *heap) {
    whole_heap *h = whole(heap);
    world *w = &h->world;
    if (w->held.depth == 1 && w->held.holds_team)
        gc_release_team(h);
    if (w->held.depth == 1 && w->held.has_stopped)
        resume(h);
    if (--w->held.depth > 0)
        return;
    struct tenure held = disown(w);
    if (w->is_stopping) /* it may have set its limits again since it was asked */
        gc_interrupt(held.holder);
    gc_failure_handler *handler = held.has_failed ? held.holder->on_failure : NULL;
    void *context = held.holder->failure_context;
    const failure_note *failure = last_failure(held.holder);
    if (held.has_mutex)
        pthread_mutex_unlock(&w->mutex);
    if (handler)
        handler(context, failure->kind, failure->message);
}

/* A thread that wakes to find the next stop asked for would only be refused memory, and ask for a
 * stop of its own. Each of those wakes every thread, so a crowd would do little else. */
static void sit_out_stops(world *w) {
    struct tenure held = disown(w);
    for (size_t stops = 0; w->is_stopping && stops < w->attached; stops++)
        park(w);
    own(w, held);
}

handle *gc_lock_at_safepoint(gc_heap *heap) {
    handle *self = gc_lock(heap);
    world *w = &self->whole->world;
    if (w->held.depth > 1 && w->is_shared) {
        gc_fail(heap, GC_MISUSE, "a listener tried to stop threads at an event that allows none");
        return NULL;
    }
    if (w->held.depth > 1)
        return self;
    if (!gc_check_running(handle_of(heap), "the heap was used"))
        return NULL;
    if (w->held.has_mutex && w->is_stopping)
        sit_out_stops(w);
    return handle_of(heap);
}

handle *gc_stop_world(gc_heap *heap) {
    handle *self = gc_lock_at_safepoint(heap);
    if (self)
        gc_stop_others(self);
    return self ? &self->whole->first : NULL;
}

void gc_safepoint(gc_heap *heap) {
    if (GC_UNLIKELY(atomic_load_explicit(&whole(heap)->world.is_stopping, memory_order_relaxed) ||
                    handle_of(heap)->status != THREAD_RUNNING)) {
        gc_lock_at_safepoint(heap);
        gc_unlock(heap);
    }
}
