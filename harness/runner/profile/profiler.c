/* Allocation stays inline, and new objects are counted by a walk before each collection. Stores go
 * through the barrier. Roots have none, so an alarm brings a look at them: at every moment when a
 * nursery would fill, and between those as often as their number allows.
 */
#include "harness/runner/profile/profiler.h"

#include "harness/runner/profile/parts.h"

enum {
    SMALLEST_WINDOW_WORDS = 8 << 10,
    ROOMY_WINDOW_WORDS = 128 << 10
};

typedef struct {
    dated_space space, spare;
    death_watch deaths;
    profile_tally tally;
    gc_listener listener;
    bool is_started, is_untimed, has_revived;
    uint64_t ballast_bytes;
} profiler;

static uint64_t now(const gc_heap *heap) {
    return time_at(&((const profiler *)heap->state)->space, heap->cursor);
}

/* The references in a new object are counted by the walk, which cannot see those overwritten. */
static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    profiler *self = heap->state;
    dated_space *space = &self->space;
    bool is_new = slot >= space->first_new;
    if (gc_is_ref(*slot)) {
        log_loss(&self->deaths.seen, space, *slot, now(heap));
        self->tally.overwrites++;
        self->tally.pointer_stores += is_new;
    }
    if (gc_is_ref(value)) {
        self->tally.pointer_stores += !is_new;
        tally_direction(&self->tally, birth_of(space, gc_address(object)),
                        birth_of(space, gc_address(value)), now(heap));
    }
}

static void revive(gc_heap *heap, gc_value value) {
    (void)value;
    ((profiler *)heap->state)->has_revived = true;
    heap->revives = false;
}

static void count_new_objects(profiler *self, const gc_word *end) {
    uint64_t references = 0;
    for (const gc_word *object = self->space.first_new; object < end;) {
        gc_layout layout = gc_layout_of(*object);
        tally_birth(&self->tally, layout.words);
        for (size_t i = layout.first_slot; i < layout.words; i++)
            references += gc_is_ref(object[i]);
        object += layout.words;
    }
    self->tally.pointer_stores += references;
}

/* Steps are powers of two, so none passes over the filling of a nursery. The live size is exact at
 * a look, and grows by less than a step before the next, so the peak is missed by under 2%. */
static void set_alarm(gc_heap *heap, uint64_t earliest) {
    profiler *self = heap->state;
    size_t word_bytes = self->tally.word_bytes;
    uint64_t step = UINT64_C(1) << bit_length(MAX(self->deaths.roots.count, FINEST_STEP_WORDS) - 1);
    step = MIN(step, SMALLEST_NURSERY_BYTES / word_bytes);
    step = MIN(step, UINT64_C(1) << bit_length(self->tally.peak.words / PEAK_PARTS / 2));
    if (self->deaths.roots_held_any)
        self->tally.longest_blind_words = MAX(self->tally.longest_blind_words, step);
    gc_set_alarm(heap, self->ballast_bytes + ((earliest + step - 1) & ~(step - 1)) * word_bytes);
}

static void hear(void *context, gc_heap *heap, const gc_event *event) {
    profiler *self = context;
    if (event->kind == GC_EVENT_ALARM && self->is_started) { /* or it is another probe's */
        uint64_t before = now(heap), after = before + event->words;
        tally_allocation(&self->tally, before, after);
        look_at_roots(&self->deaths, heap, &self->space, after);
        set_alarm(heap, after);
    } else if (event->kind == GC_EVENT_DROP && self->is_started) {
        log_loss(&self->deaths.seen, &self->space, event->value, now(heap));
    } else if (event->kind == GC_EVENT_DROPS_OFFERED) {
        LIST_PUSH(self->deaths.announced, event->range);
    } else if (event->kind == GC_EVENT_UNTIMED_BEGIN || event->kind == GC_EVENT_UNTIMED_END) {
        self->is_untimed = event->kind == GC_EVENT_UNTIMED_BEGIN;
    }
}

static bool was_copied(void *context, gc_value value) {
    const dated_space *to = ((copier *)context)->to;
    return value - (uintptr_t)to->base < to->capacity * GC_WORD_BYTES ||
           gc_is_forward(*gc_address(value));
}

static void follow_copy(void *context, gc_value *slot) {
    (void)context;
    if (gc_is_forward(*gc_address(*slot)))
        *slot = gc_moved(*slot, gc_address(*gc_address(*slot)));
}

static void trace(void *context, gc_value *slot) {
    copy_from_slot(context, slot);
}

/* As much again as is live keeps the cost of copying linear. A short program is given less, so
 * that its shape is taken more than once. */
static size_t window_words(size_t live, uint64_t time) {
    return MAX(live, MIN(MAX(time / 4, SMALLEST_WINDOW_WORDS), ROOMY_WINDOW_WORDS));
}

static void flip(gc_heap *heap, size_t request) {
    profiler *self = heap->state;
    dated_space *space = &self->space, old = *space;
    memset(old.marks, 0, ((size_t)(heap->cursor - old.base) / 64 + 1) * sizeof *old.marks);
    *space = self->spare;
    self->spare = old;
    size_t live = (size_t)(space->first_new - space->base);
    size_t room = request + window_words(live, space->first_new_time);
    gc_open_window(heap, space->first_new,
                   space->first_new + (live + request <= heap->arena_words ? room : 0));
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t request) {
    (void)reason;
    profiler *self = heap->state;
    uint64_t time = now(heap);
    size_t used = (size_t)(heap->cursor - self->space.base);
    dated_space_reserve(&self->spare, used + request + window_words(used, time));
    count_new_objects(self, heap->cursor);
    look_at_roots(&self->deaths, heap, &self->space, time + request);
    copier copies = copy_live_objects(heap, &self->space, &self->spare);
    gc_run_weak_hooks(heap, &(gc_weak_ops){was_copied, follow_copy, trace, false}, &copies);
    heap_shape shape = copies.shape;
    /* While a file's heap is being built, every object is a root. */
    if (!self->is_untimed && shape.live.words >= self->tally.shape.live.words)
        self->tally.shape = shape;
    expect_deaths(&self->deaths.peak, &self->space, heap->cursor);
    date_deaths(&self->deaths, &self->space, &self->tally);
    raise_peak(&self->deaths.peak, &self->space, heap->cursor, shape.live.words, &self->tally);
    flip(heap, request);
    look_at_roots(&self->deaths, heap, &self->space, time + request);
    return GC_PAUSE_FULL;
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    profiler *self = heap->state;
    self->tally = empty_tally(gc_heap_word_bytes(heap));
    self->listener = (gc_listener){.hear = hear, .context = self};
    gc_add_listener(heap, &self->listener);
    gc_watch_drops(heap);
    dated_space_reserve(&self->space, SMALLEST_WINDOW_WORDS);
    self->space.first_new = self->space.base;
    gc_open_window(heap, self->space.base, self->space.base + SMALLEST_WINDOW_WORDS);
    return true;
}

static void destroy(gc_heap *heap) {
    profiler *self = heap->state;
    dated_space_free(&self->space);
    dated_space_free(&self->spare);
    death_watch_free(&self->deaths);
}

static gc_usage usage(gc_heap *heap) {
    const profiler *self = heap->state;
    return (gc_usage){.space = (size_t)(heap->window_end - self->space.base),
                      .free = gc_window_words(heap)};
}

const gc_collector profiler_collector = {
    .name = "profiler",
    .summary = "Breadth-first copying that dates each object's birth and death",
    .citation = "Hertz, Blackburn, Moss, McKinley and Stefanovic, SIGMETRICS 2002",
    .needs = GC_NEEDS_NO_ARENA,
    .promises = GC_TRACES_FOR_HOOKS,
    .state_size = sizeof(profiler),
    .init = init,
    .destroy = destroy,
    .collect = collect,
    .barrier = barrier,
    .revive = revive,
    .usage = usage,
};

void profiler_start(gc_heap *heap) {
    profiler *self = heap->state;
    dated_space *space = &self->space;
    gc_collect(heap);
    for (size_t i = 0; space->base + i < space->first_new; i++)
        space->births[i] = BEFORE_START;
    space->first_new_time = 0;
    self->tally = empty_tally(self->tally.word_bytes);
    self->tally.peak.words = self->deaths.peak.live_words;
    self->deaths.look_time = 0;
    self->ballast_bytes = gc_heap_stats(heap).allocated_bytes;
    self->is_started = heap->revives = true;
    gc_set_barrier(heap, NULL, SIZE_MAX);
    set_alarm(heap, 1);
}

json_t *profiler_finish(gc_heap *heap) {
    profiler *self = heap->state;
    const dated_space *space = &self->space;
    gc_collect(heap);
    for (const gc_word *object = space->base; object < space->first_new;) {
        size_t words = gc_layout_of(*object).words;
        tally_survivor(&self->tally, words, birth_of(space, object), now(heap));
        object += words;
    }
    json_t *fields = tally_to_json(&self->tally, now(heap));
    json_set(fields, "has_revived",
             json_of_bool(self->has_revived || gc_heap_stats(heap).registry_bytes));
    return fields;
}
