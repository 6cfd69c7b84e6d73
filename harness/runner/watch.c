#include "harness/runner/watch.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    const collection_watcher *watcher;

    const char *moment;
    bool forcing, untimed, in_watched_pause, begun;
    uint64_t collections;
    json_t *findings;
    pthread_t program;
    atomic_bool met_another_thread;
} watch;

static const char *const kind_names[] = {
    [GC_PAUSE_PARTIAL] = "partial", [GC_PAUSE_CYCLE] = "cycle", [GC_PAUSE_FULL] = "full"};

static void trace(void *context, const gc_word *address, gc_word value, bool is_store) {
    watch *self = context;
    if (pthread_equal(pthread_self(), self->program))
        self->watcher->tracer(self->watcher->context, address, value, is_store);
    else
        self->met_another_thread = true;
}

static void set_tracing(watch *self, gc_heap *heap, bool is_on) {
    gc_set_tracer(heap, is_on && self->watcher->tracer ? trace : NULL, self);
    gc_take_notes(heap, is_on && self->watcher->take_note);
}

static void pause_begins(watch *self, gc_heap *heap) {
    const collection_watcher *watcher = self->watcher;
    self->in_watched_pause =
        self->forcing || (!self->untimed && self->collections + 1 == watcher->collection);
    if (!self->in_watched_pause)
        return;
    void (*prepare)(void *, gc_heap *) = self->begun ? watcher->resume : watcher->begin;
    set_tracing(self, heap, false);
    if (prepare)
        prepare(watcher->context, heap);
    self->begun = true;
    set_tracing(self, heap, true);
}

static void pause_ends(watch *self, gc_heap *heap, gc_pause_kind kind) {
    set_tracing(self, heap, false);
    self->collections += !self->untimed && kind != GC_PAUSE_STEP;
    if (self->in_watched_pause && kind != GC_PAUSE_STEP) {
        self->findings = self->watcher->finish(self->watcher->context, heap);
        json_set(self->findings, "moment", self->moment);
        json_set(self->findings, "kind", kind_names[kind]);
    } else if (self->in_watched_pause && self->watcher->suspend) {
        self->watcher->suspend(self->watcher->context, heap);
        set_tracing(self, heap, true);
    }
    self->in_watched_pause = false;
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    watch *self = context;
    if (event->kind == GC_EVENT_PAUSE_BEGIN)
        pause_begins(self, heap);
    else if (event->kind == GC_EVENT_PAUSE_END)
        pause_ends(self, heap, event->pause);
    else if (event->kind == GC_EVENT_PHASE && self->in_watched_pause && self->watcher->phase)
        self->watcher->phase(self->watcher->context, event->phase);
    else if (event->kind == GC_EVENT_NOTE && pthread_equal(pthread_self(), self->program))
        self->watcher->take_note(self->watcher->context, event->note);
    else if (event->kind == GC_EVENT_UNTIMED_BEGIN || event->kind == GC_EVENT_UNTIMED_END)
        self->untimed = event->kind == GC_EVENT_UNTIMED_BEGIN;
}

void leave_dead_pairs(gc_heap *heap, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        gc_cons(heap, GC_NIL, GC_NIL);
}

static void on_starting(void *context, gc_heap *heap) {
    leave_dead_pairs(heap, ((const watch *)context)->watcher->dead_pairs);
}

static void force_collection(watch *self, gc_heap *heap, const char *moment) {
    self->moment = moment;
    self->forcing = true;
    gc_collect(heap);
    self->forcing = false;
}

static void add_to_fingerprint(void *context, gc_value object) {
    uint64_t *hash = context;
    const gc_value *slots = gc_slots(object);
    *hash = hash_number(*hash, gc_size_words(object));
    for (size_t i = 0, count = gc_slot_count(object); i < count; i++)
        *hash = hash_number(*hash, gc_is_ref(slots[i]) ? gc_tag_of(slots[i]) : slots[i]);
}

/* Of the live objects' sizes and slots, whatever their addresses. */
static uint64_t fingerprint(gc_heap *heap) {
    uint64_t hash = 0;
    gc_each_live_object(heap, add_to_fingerprint, &hash);
    return hash;
}

/* The run stops here, short of the workload's own check, so the structure is checked instead. */
static void on_built(void *context, gc_run *run) {
    watch *self = context;
    if (self->watcher->collection)
        return;
    uint64_t before = fingerprint(run->heap);
    force_collection(self, run->heap, "built");
    if (fingerprint(run->heap) != before)
        gc_run_fail(run, GC_RUN_WRONG, "the collection changed the live objects");
    gc_run_fail(run, GC_RUN_STOPPED, "%s", "");
}

static void on_done(void *context, gc_run *run) {
    watch *self = context;
    if (!self->watcher->collection)
        force_collection(self, run->heap, "end");
}

static json_t *on_ended(void *context, gc_heap *heap) {
    watch *self = context;
    set_tracing(self, heap, false);
    if (self->met_another_thread) {
        json_decref(self->findings);
        return json_of_string("its threads' accesses have no order that would repeat. With "
                              "gc_create_team it would be traced on one thread");
    }
    return self->findings ? self->findings : json_of_integer((int64_t)self->collections);
}

bool watch_collection(const run_plan *plan, const collection_watcher *watcher, execution *ran,
                      problem *why) {
    watch self = {.watcher = watcher, .moment = "at", .program = pthread_self()};
    run_observer observer = {.traced = watcher->tracer != NULL,
                             .context = &self,
                             .hear = hear,
                             .starting = on_starting,
                             .built = on_built,
                             .done = on_done,
                             .ended = on_ended};
    if (!execute_here(plan, &observer, ran, why))
        return false;
    if (json_is_object(ran->findings) && !outcome_is_fault(ran->outcome)) {
        ran->outcome = OUTCOME_OK; /* even if memory ran out afterwards */
        ran->message = "";
        return true;
    }
    long long made = json_integer_value(ran->findings);
    if (ran->outcome == OUTCOME_OK)
        ran->message = json_is_string(ran->findings)
                           ? intern(json_string_value(ran->findings))
                           : format_string("the run made %s%lld collection%s", made ? "only " : "",
                                           made, made == 1 ? "" : "s");
    execution_clear(ran);
    return true;
}

const char *why_untraceable(const chosen_collector *collector) {
    if (!collector->plain->collect)
        return "it never collects";
    if (collector->plain->needs & GC_NEEDS_NO_ARENA)
        return "it gets its memory elsewhere, where its accesses cannot be traced";
    if (collector->plain->needs & GC_NEEDS_COLOURS)
        return "it sees each page at several addresses, so its accesses cannot be traced";
    if (!collector->traced)
        return "its plug-in has no traced build; build it with: cc -DGC_PLUGIN=FILE.c -o FILE.so "
               "$(pkg-config --cflags --libs gclab-plugin)";
    return NULL;
}

bool may_have_steps(const chosen_collector *collector) {
    const gc_collector *plain = collector->plain;
    return !why_untraceable(collector) || (plain->needs & GC_NEEDS_NO_ARENA && plain->collect &&
                                           plain->extents && collector->traced);
}
