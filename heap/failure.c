/* Failures, and the messages that explain them. */
#include "heap/extremes.h"
#include "heap/internal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void gc_on_failure(gc_heap *heap, gc_failure_handler *handler, void *context) {
    handle_of(heap)->on_failure = handler;
    handle_of(heap)->failure_context = context;
}

gc_failure gc_last_failure(const gc_heap *heap) {
    return last_failure(handle_of(heap))->kind;
}

const char *gc_failure_message(const gc_heap *heap) {
    return last_failure(handle_of(heap))->message;
}

static void tell_holder(whole_heap *h, gc_failure failure) {
    h->world.held.holder->failure.kind = failure;
    h->world.held.has_failed = true;
}

void gc_tell_of_breakage(handle *self) {
    if (self->failure.kind < GC_CORRUPT)
        tell_holder(self->whole, self->whole->breakage.kind);
}

void gc_fail(gc_heap *heap, gc_failure failure, const char *format, ...) {
    whole_heap *h = whole(heap);
    gc_lock(heap);
    if (!is_broken(h)) {
        failure_note *note = failure >= GC_CORRUPT ? &h->breakage : &h->world.held.holder->failure;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(note->message, sizeof note->message, format, arguments);
        va_end(arguments);
        note->kind = failure;
        h->is_broken = failure >= GC_CORRUPT;
    }
    if (is_broken(h)) {
        if (h->in_pause) /* the collector may have moved the window */
            h->first.counted_to = h->heap.cursor;
        gc_replan(h);
    }
    tell_holder(h, is_broken(h) ? h->breakage.kind : failure);
    gc_unlock(heap);
}

/* A free chunk's own list words, shown as a table, can be allocated with it. */
typedef struct free_blocks {
    size_t largest, lead;
    const gc_word *lead_end;
} free_blocks;

static void see_extent(void *context, gc_word *start, size_t words, gc_extent_kind kind) {
    free_blocks *blocks = context;
    size_t block = words + (start == blocks->lead_end ? blocks->lead : 0);
    if (kind == GC_EXTENT_FREE && block > blocks->largest)
        blocks->largest = block;
    if (kind == GC_EXTENT_TABLE && words <= 2) {
        blocks->lead = words;
        blocks->lead_end = start + words;
    }
}

/* Of a collector that shows no extents, all that is known is that `refused` words did not fit. */
static size_t largest_free_block(whole_heap *h, uint64_t refused) {
    if (!h->collector.extents)
        return smaller(h->collector.usage(&h->heap).free, refused - 1);
    if (!h->heap.arena)
        return h->collector.usage(&h->heap).free;
    free_blocks blocks = {0};
    h->collector.extents(&h->heap, see_extent, &blocks);
    return blocks.largest;
}

static void explain_refusal(whole_heap *h, uint64_t words, const char *why) {
    gc_stats *stats = &h->stats;
    gc_untimed_begin(&h->heap);
    stats->failed_request_bytes =
        words > INT64_MAX / h->word_bytes ? INT64_MAX : words * h->word_bytes;
    stats->failed_live_bytes = gc_heap_census(&h->heap).live_bytes;
    stats->failed_largest_free_bytes = largest_free_block(h, words) * h->word_bytes;
    size_t free_bytes = h->collector.usage(&h->heap).free * h->word_bytes;
    gc_untimed_end(&h->heap);
    gc_fail(&h->heap, GC_OUT_OF_MEMORY,
            "a request for %" PRIu64 " bytes %s: %" PRIu64
            " bytes are live, %zu are free, and the largest free block is %s%" PRIu64 " bytes",
            stats->failed_request_bytes, why, stats->failed_live_bytes, free_bytes,
            h->collector.extents ? "" : "at most ", stats->failed_largest_free_bytes);
}

void gc_fail_allocation(gc_heap *heap, uint64_t words, const char *why) {
    if (gc_stop_world(heap))
        explain_refusal(whole(heap), words, why);
    gc_unlock(heap);
}

#define SYSTEM_REFUSED "the system refused %zu bytes outside the heap"

/* The work in hand cannot go on, so the handler is called at once, unless other threads would be
 * left with that work half done. */
void gc_system_out_of_memory(whole_heap *h, size_t bytes) {
    if (!h->workers && !h->has_had_threads) {
        gc_lock(&h->heap);
        gc_fail(&h->heap, GC_OUT_OF_MEMORY, SYSTEM_REFUSED, bytes);
        h->world.held.depth = 1;
        gc_unlock(&h->heap);
    }
    fprintf(stderr, "libgclab: " SYSTEM_REFUSED "\n", bytes);
    abort();
}

void gc_broken_invariant(const char *file, int line, const char *condition) {
    fprintf(stderr, "libgclab: %s:%d: broken invariant: %s\n", file, line, condition);
    abort();
}

void *gc_reserve(whole_heap *h, void *items, size_t *capacity, size_t count, size_t item_size) {
    if (count <= *capacity)
        return items;
    size_t grown = count < 32 ? 64 : 2 * count;
    items = realloc(items, grown * item_size);
    if (!items)
        gc_system_out_of_memory(h, grown * item_size);
    *capacity = grown;
    return items;
}
