/* What a collector may ask of the heap: paced pauses, a clock, and barriers that combine. */
#include "tests/heap/heaps.h"

#define REGION_BYTES ((size_t)1024)
#define PACE_WORDS 1000

static struct {
    size_t paced, barrier_calls, revived;
    uint64_t last_pause_ns;
} seen;

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    gc_open_window(heap, heap->arena, heap->arena + heap->arena_words);
    gc_pause_after(heap, PACE_WORDS);
    return true;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)words;
    cr_assert_eq(reason, GC_PACED);
    cr_assert_eq(gc_allocated_words(heap), ++seen.paced * PACE_WORDS);
    seen.last_pause_ns = gc_last_pause_ns(heap);
    heap->work.swept_words += 77;
    gc_pause_after(heap, PACE_WORDS);
    return GC_PAUSE_STEP;
}

static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)heap, (void)object, (void)slot, (void)value;
    seen.barrier_calls++;
}

static void revive(gc_heap *heap, gc_value value) {
    (void)heap, (void)value;
    seen.revived++;
}

static gc_usage usage(gc_heap *heap) {
    return (gc_usage){.space = heap->arena_words, .free = gc_window_words(heap)};
}

static gc_heap *open_spy(bool repeatable) {
    static const gc_collector spy = {.name = "spy",
                                     .needs = GC_NEEDS_CLOCK,
                                     .init = init,
                                     .collect = collect,
                                     .barrier = barrier,
                                     .revive = revive,
                                     .usage = usage};
    return gc_heap_create(
        &(gc_config){.collector = &spy, .heap_bytes = 1 << 20, .repeatable = repeatable}, NULL);
}

Test(pacing, pauses_come_at_the_word_asked_for_and_a_repeatable_clock_counts_work) {
    gc_heap *heap = open_spy(true);
    make_garbage(heap, 5 * PACE_WORDS + 1);
    cr_assert_eq(seen.paced, 10);
    cr_assert_eq(seen.last_pause_ns, 77);
    close_sound_heap(heap);
}

Test(pacing, the_real_clock_times_a_pause) {
    gc_heap *heap = open_spy(false);
    uint64_t before = gc_clock_ns(heap);
    make_garbage(heap, PACE_WORDS + 1);
    cr_assert(seen.last_pause_ns > 0 && seen.last_pause_ns < gc_clock_ns(heap) - before);
    close_sound_heap(heap);
}

Test(pacing, a_snapshot_barrier_combines_with_the_region_barrier) {
    gc_heap *heap = open_spy(true);
    gc_set_region_barrier(heap, heap->arena, heap->arena_words * GC_WORD_BYTES, REGION_BYTES);
    gc_value pair = gc_cons(heap, GC_NIL, GC_NIL), near = gc_cons(heap, GC_NIL, GC_NIL);
    make_garbage(heap, REGION_BYTES / 16);
    gc_value far = gc_cons(heap, GC_NIL, GC_NIL);
    for (size_t is_on = 0; is_on < 2; is_on++) {
        gc_set_snapshot_barrier(heap, is_on);
        gc_set_car(heap, pair, near);
        gc_set_car(heap, pair, far);
        gc_set_car(heap, pair, gc_fixnum(1 << 20));
        cr_assert_eq(seen.barrier_calls, is_on + 1);
        cr_assert_eq(seen.revived, 2 * is_on);
    }
    close_sound_heap(heap);
}
