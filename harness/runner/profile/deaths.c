/* Dating each object's death, and following the live size through them. */
#include "harness/runner/profile/parts.h"

enum {
    SMALLEST_LOG = 4096,
    LOSSES_AHEAD = 8
};

void death_watch_free(death_watch *watch) {
    free(watch->seen.items);
    free(watch->inferred.items);
    free(watch->announced.items);
    free(watch->roots.items);
    free(watch->pending.items);
    free(watch->peak.deaths);
}

/* Only an object's last loss matters, so a program that stores without end needs no more room. */
void make_room_in_log(loss_log *log, dated_space *space) {
    size_t first_kept = log->count;
    for (size_t i = log->count; i-- > 0;)
        if (mark_object(space, log->items[i].object))
            log->items[--first_kept] = log->items[i];
    log->count -= first_kept;
    for (size_t i = 0; i < log->count; i++) {
        log->items[i] = log->items[first_kept + i];
        unmark_object(space, log->items[i].object);
    }
    if (log->count >= log->capacity / 2) {
        log->capacity = MAX(2 * log->capacity, SMALLEST_LOG);
        log->items = g_realloc_n(log->items, log->capacity, sizeof *log->items);
    }
}

typedef struct {
    death_watch *watch;
    dated_space *space;
    size_t place;
    gc_value all; /* the values, ORed together */
} look;

static inline void compare_root(look *self, gc_value value) {
    death_watch *watch = self->watch;
    if (self->place == watch->roots.count)
        LIST_PUSH(watch->roots, GC_NIL);
    gc_value *old = &watch->roots.items[self->place++];
    if (*old != value && gc_is_ref(*old))
        log_loss(&watch->inferred, self->space, *old, watch->look_time);
    self->all |= *old = value;
}

static void compare_range(look *self, const gc_range *range) {
    for (size_t i = 0; i < self->watch->announced.count; i++)
        if (self->watch->announced.items[i] == range)
            return;
    for (size_t i = 0; range && i < range->count; i++)
        compare_root(self, range->base[i]);
}

void look_at_roots(death_watch *watch, gc_heap *heap, dated_space *space, uint64_t time) {
    look self = {.watch = watch, .space = space};
    gc_root_mark now = gc_mark_roots(heap);
    for (const gc_range *range = now.ranges; range; range = range->next)
        compare_range(&self, range);
    for (const gc_weak_hook *hook = now.hooks; hook; hook = hook->next)
        compare_range(&self, hook->traces);
    for (size_t i = 0; i < now.depth; i++)
        compare_root(&self, *heap->root_base[i]);
    size_t count = self.place;
    while (self.place < watch->roots.count)
        compare_root(&self, GC_NIL);
    watch->roots.count = count;
    watch->roots_held_any |= gc_is_ref(self.all);
    watch->look_time = time;
}

static inline void reach(death_watch *watch, dated_space *space, gc_word *object) {
    if (mark_object(space, object)) {
        prefetch_object(space, object);
        LIST_PUSH(watch->pending, object);
    }
}

/* Breadth first, so that an object has come from memory by its turn. */
static void date_reached(death_watch *watch, dated_space *space, loss lost, profile_tally *tally) {
    watch->pending.count = 0;
    reach(watch, space, lost.object);
    for (size_t next = 0; next < watch->pending.count; next++) {
        gc_word *object = watch->pending.items[next];
        if (gc_is_forward(*object))
            continue;
        gc_layout layout = gc_layout_of(*object);
        /* A root's loss is dated by the last look, and may lead to objects born since. */
        uint64_t born = birth_of(space, object), last_alive = MAX(lost.time, born);
        tally_death(tally, layout.words, born, last_alive);
        note_death(&watch->peak, space, layout.words, last_alive);
        for (size_t i = layout.first_slot; i < layout.words; i++)
            if (gc_is_ref(object[i]))
                reach(watch, space, gc_address(object[i]));
    }
}

static loss_log *with_later_end(loss_log *a, loss_log *b) {
    if (!a->count || !b->count)
        return a->count ? a : b;
    return a->items[a->count - 1].time > b->items[b->count - 1].time ? a : b;
}

void date_deaths(death_watch *watch, dated_space *space, profile_tally *tally) {
    for (loss_log *log; (log = with_later_end(&watch->seen, &watch->inferred))->count;) {
        if (log->count > LOSSES_AHEAD)
            __builtin_prefetch(log->items[log->count - LOSSES_AHEAD].object);
        date_reached(watch, space, log->items[--log->count], tally);
    }
    watch->roots.count = 0;
}

void expect_deaths(peak_finder *finder, const dated_space *space, const gc_word *end) {
    size_t times = (size_t)(end - space->first_new) + 1;
    if (times <= finder->capacity)
        return;
    free(finder->deaths);
    finder->capacity = times + times / 2;
    finder->deaths = must_alloc(finder->capacity, sizeof *finder->deaths);
}

/* Reading first spares the pages in which nothing died. */
static uint64_t take_deaths(peak_finder *finder, size_t time) {
    uint64_t words = finder->deaths[time];
    if (words)
        finder->deaths[time] = 0;
    return words;
}

/* An object that was neither copied nor dated was never seen alive. */
void raise_peak(peak_finder *finder, const dated_space *space, const gc_word *end,
                uint64_t surviving_words, profile_tally *tally) {
    uint64_t live = finder->live_words - take_deaths(finder, 0);
    for (const gc_word *object = space->first_new; object < end;) {
        bool survived = gc_is_forward(*object);
        size_t words = gc_layout_of(survived ? *gc_address(*object) : *object).words;
        if (live + words > tally->peak.words)
            tally->peak = (live_size){time_at(space, object + words), live + words};
        live += survived || is_marked(space, object) ? words : 0;
        object += words;
        live -= take_deaths(finder, (size_t)(object - space->first_new));
    }
    finder->live_words = surviving_words;
}
