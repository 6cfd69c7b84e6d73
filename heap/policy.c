/* When to collect, and what surrounds a pause. It is the same for every collector. */
#include "heap/extremes.h"
#include "heap/internal.h"
#include "heap/verifier/verifier.h"

#define THRASHING_COLLECTIONS 100U

void gc_plan_attention(whole_heap *h) {
    bool always = h->stress || h->watched || is_broken(h);
    h->attention = always ? 0 : smaller(h->pace, smaller(h->alarm, h->trigger_check));
}

void gc_replan(whole_heap *h) {
    gc_plan_attention(h);
    if (h->world.is_shared) {
        for (handle *thread = &h->first; thread; thread = thread->next)
            gc_interrupt(thread);
        return;
    }
    if (h->commons.cells)
        set_lists(&h->heap, h->commons.cells, h->commons.raw_cells);
    count_inline(&h->first);
    limit_inline(h);
}

void gc_pause_after(gc_heap *heap, size_t words) {
    whole_heap *h = whole(heap);
    h->pace = words < NEVER - h->allocated_words ? h->allocated_words + words : NEVER;
    gc_plan_attention(h);
}

static size_t words_before_trigger(const whole_heap *h, const gc_usage *usage) {
    size_t share = (size_t)(h->trigger * (double)usage->space), used = usage->space - usage->free;
    return share > used ? share - used : 0;
}

/* Padding and waste fill the space faster than allocated words do, so look again well before. */
static void check_trigger_within(whole_heap *h, size_t words) {
    h->trigger_check = h->allocated_words + words / 4;
    gc_plan_attention(h);
}

/* If the share is still in use after a collection, the next waits until the space is full. */
void gc_plan_trigger(whole_heap *h, const gc_usage *usage) {
    size_t words = h->trigger < 1 && h->collector.collect ? words_before_trigger(h, usage) : 0;
    if (words) {
        check_trigger_within(h, words);
    } else {
        h->trigger_check = NEVER;
        gc_plan_attention(h);
    }
}

static bool trigger_fires(whole_heap *h, size_t words) {
    if (h->allocated_words + words <= h->trigger_check || words > h->heap.arena_words)
        return false;
    gc_usage usage = gc_usage_seen_by(acting_handle(h));
    size_t left = words_before_trigger(h, &usage);
    check_trigger_within(h, left);
    return left < words;
}

static bool ring_alarm(whole_heap *h, size_t words) {
    bool collects = h->alarm_collects && h->collector.collect;
    h->alarm = NEVER;
    gc_plan_attention(h);
    gc_untimed_begin(&h->heap);
    gc_announce(h, &(gc_event){.kind = GC_EVENT_ALARM, .words = words});
    gc_untimed_end(&h->heap);
    gc_pause_kind kind;
    return !collects || (gc_pause(h, GC_MAJOR, 0, &kind) &&
                         (kind != GC_PAUSE_PARTIAL || gc_pause(h, GC_FULL, 0, &kind)));
}

/* Does whatever is due before an allocation. False if that ended in a failure. */
bool gc_attend(whole_heap *h, size_t words) {
    if (is_broken(h))
        return false;
    if (h->allocated_words + words > h->alarm && !ring_alarm(h, words))
        return false;
    gc_pause_kind kind;
    bool is_requested = atomic_load_explicit(&h->pause_requested, memory_order_relaxed) &&
                        atomic_exchange(&h->pause_requested, false);
    bool is_paced =
        !is_requested && h->allocated_words + words > h->pace && words <= h->heap.arena_words;
    if (is_paced)
        gc_pause_after(&h->heap, SIZE_MAX);
    if ((is_requested || is_paced) && h->collector.collect &&
        !gc_pause(h, is_paced ? GC_PACED : GC_REQUESTED, smaller(words, h->heap.arena_words),
                  &kind))
        return false;
    if (h->stress && --h->until_stress == 0) {
        h->until_stress = h->stress;
        if (!gc_pause(h, GC_STRESSED, 0, &kind))
            return false;
    }
    return !trigger_fires(h, words) || gc_pause(h, GC_TRIGGERED, words, &kind);
}

/* With the lock, while other threads run. False, with nothing done, if gc_attend is needed. */
bool gc_attend_without_stopping(whole_heap *h, size_t words) {
    if (h->allocated_words + words > smaller(h->alarm, h->pace) || h->pause_requested ||
        h->until_stress == 1 || trigger_fires(h, words))
        return false;
    h->until_stress -= h->stress != 0;
    return true;
}

static gc_pause_kind timed_pause(whole_heap *h, gc_reason reason, size_t words) {
    gc_gather_team_counts(h); /* of what was done since the last pause, and so not in this one */
    uint64_t worked = words_worked(&h->heap.work);
    h->kept_count = 0;
    h->phase = "collect";
    gc_announce(h, &(gc_event){.kind = GC_EVENT_PAUSE_BEGIN});
    h->in_pause = true;
    gc_time_pause_begin(h);
    gc_pause_kind kind = h->collector.collect(&h->heap, reason, words);
    gc_time_pause_end(h, kind);
    worked = words_worked(&h->heap.work) - worked;
    h->first.counted_to = h->heap.cursor;
    h->stats.pauses++;
    h->stats.collections += kind != GC_PAUSE_STEP;
    h->stats.full_collections += kind >= GC_PAUSE_CYCLE;
    h->stats.max_pause_words = larger(h->stats.max_pause_words, worked);
    gc_announce(h, &(gc_event){.kind = GC_EVENT_PAUSE_END, .pause = kind, .words = worked});
    return kind;
}

/* A cycle may free memory as it goes, and the program may have used that by its end. */
static bool is_thrashing(whole_heap *h, const gc_usage *usage, gc_pause_kind kind, bool forced) {
    uint64_t reused = h->allocated_words - smaller(h->allocated_words, h->free_until);
    h->free_until = h->allocated_words + usage->free;
    bool fruitless =
        !forced && (usage->free + (kind == GC_PAUSE_CYCLE ? reused : 0)) * 100 < usage->space;
    h->fruitless_collections = fruitless ? h->fruitless_collections + 1 : 0;
    if (h->fruitless_collections < THRASHING_COLLECTIONS || h->allow_thrashing)
        return false;
    h->fruitless_collections = 0;
    return true;
}

/* `words` is the request that waits, or 0 for a forced pause. False if it ended in a failure. */
bool gc_pause(whole_heap *h, gc_reason reason, size_t words, gc_pause_kind *kind) {
    if (h->verifier && !gc_verify_before(h->verifier))
        return false;
    GC_INVARIANT(h->first.counted_to == h->heap.cursor && !h->work_phase);
    gc_usage usage = h->collector.usage(&h->heap);
    gc_meter_overhead(h, &usage);
    h->history.is_forced = reason == GC_FULL && words == 0;
    h->history.is_refused = (reason == GC_REFUSED || reason == GC_FULL) && words > 0;
    if (h->heap.grows && reason == GC_REFUSED && h->allocated_words > h->history.full_due)
        reason = GC_FULL;
    *kind = timed_pause(h, reason, words);

    usage = h->collector.usage(&h->heap);
    gc_meter_pause(h, &usage);
    h->in_pause = false;
    if (*kind == GC_PAUSE_STEP)
        usage.fragmentation = 0;
    gc_note_peaks(h, &usage);
    gc_plan_trigger(h, &usage);
    limit_inline(h);

    if (h->verifier && !gc_verify_after(h->verifier, *kind))
        return false;
    age_queue(&h->registry);
    if (*kind >= GC_PAUSE_CYCLE && is_thrashing(h, &usage, *kind, words == 0)) {
        gc_fail(&h->heap, GC_THRASHING,
                "%u full collections in a row each left under 1%% of the space free; the last "
                "left %zu of %zu bytes",
                THRASHING_COLLECTIONS, usage.free * h->word_bytes, usage.space * h->word_bytes);
        return false;
    }
    return true;
}

void gc_collect(gc_heap *heap) {
    whole_heap *h = whole(heap);
    if (gc_stop_world(heap) && h->collector.collect && !is_broken(h)) {
        count_inline(&h->first);
        gc_pause_kind kind;
        gc_pause(h, GC_FULL, 0, &kind);
    }
    gc_unlock(heap);
}
