/* The peaks of the memory that a collector needs beyond the objects themselves.
 *
 * Overhead builds up between pauses and changes abruptly in them, so it is taken on either side of
 * each. Its parts peak at different times, and the sum of their peaks could pass the heap's size.
 */
#include "heap/extremes.h"
#include "heap/internal.h"

static void raise_to(uint64_t *peak, uint64_t value) {
    if (value > *peak)
        *peak = value;
}

static size_t table_words(const whole_heap *h, const gc_usage *usage) {
    return usage->tables + (h->heap.grows ? smaller(usage->tables, h->unmapped_table_words)
                                          : h->unmapped_table_words);
}

/* A size holds from one pause to the next. */
void gc_meter_size(whole_heap *h, const gc_usage *usage) {
    overhead_meter *meter = &h->overhead;
    meter->size_by_allocation +=
        (double)meter->heap_words * (double)(h->allocated_words - meter->sized_at);
    meter->sized_at = h->allocated_words;
    meter->heap_words = h->heap.grows ? usage->space + usage->reserve + table_words(h, usage)
                                      : h->heap.arena_words + h->unmapped_table_words;
    raise_to(&h->stats.peak_heap_bytes, meter->heap_words * h->word_bytes);
}

void gc_note_peaks(whole_heap *h, const gc_usage *usage) {
    raise_to(&h->stats.reserve_bytes, usage->reserve * h->word_bytes);
    raise_to(&h->stats.table_bytes, table_words(h, usage) * h->word_bytes);
    raise_to(&h->stats.fragmentation_bytes, usage->fragmentation * h->word_bytes);
}

void gc_note_padding(gc_heap *heap, size_t words) {
    whole(heap)->overhead.padding = words;
    whole(heap)->overhead.was_told = true;
}

void gc_note_freed_padding(gc_heap *heap, size_t words) {
    GC_INVARIANT(words <= whole(heap)->overhead.padding);
    gc_note_padding(heap, whole(heap)->overhead.padding - words);
}

/* A plug-in's `usage` may not add up, and must not make these wrap round. */
static size_t less(size_t words, size_t part) {
    return words - smaller(words, part);
}

static size_t held_words(const gc_usage *usage) {
    return less(usage->space, usage->free + usage->fragmentation);
}

/* Pairs the overhead in the heap with the most that was outside it since the last call. */
static void note_overhead(whole_heap *h, size_t inside_words) {
    size_t outside =
        on_target(h, atomic_exchange(&h->outside_peak, atomic_load(&h->outside_bytes)));
    raise_to(&h->stats.outside_bytes, outside);
    raise_to(&h->stats.peak_overhead_bytes, inside_words * h->word_bytes + outside);
}

void gc_meter_overhead(whole_heap *h, const gc_usage *usage) {
    overhead_meter *meter = &h->overhead;
    meter->held = held_words(usage);
    meter->padding =
        smaller(less(meter->padding + h->heap.work.padding_words, meter->counted_to), meter->held);
    meter->counted_to = h->heap.work.padding_words;
    meter->was_told = false;
    gc_meter_size(h, usage);
    meter->inside = less(meter->heap_words, usage->free + meter->held - meter->padding);
    note_overhead(h, meter->inside);
}

/* After a pause. A stack is at its largest before anything is freed. */
void gc_meter_pause(whole_heap *h, const gc_usage *usage) {
    overhead_meter *meter = &h->overhead;
    note_overhead(h, meter->inside);
    if (!meter->was_told && held_words(usage) < meter->held)
        meter->padding =
            (size_t)((double)meter->padding * (double)held_words(usage) / (double)meter->held);
    gc_meter_overhead(h, usage);
}
