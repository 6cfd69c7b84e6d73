/* Failures, and the messages that explain them. */
#include "heap/extremes.h"
#include "heap/internal.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void gc_on_failure(gc_heap *heap, gc_failure_handler *handler, void *context) {
    whole(heap)->on_failure = handler;
    whole(heap)->failure_context = context;
}

gc_failure gc_last_failure(const gc_heap *heap) {
    return whole(heap)->failure;
}

const char *gc_failure_message(const gc_heap *heap) {
    return whole(heap)->message;
}

void gc_fail(whole_heap *h, gc_failure failure, const char *format, ...) {
    /* What broke the heap explains all that follows. */
    if (!is_broken(h)) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(h->message, sizeof h->message, format, arguments);
        va_end(arguments);
        h->failure = failure;
    }
    if (is_broken(h)) {
        if (h->in_pause) /* the collector may have moved the window */
            h->counted_to = h->heap.cursor;
        count_inline(h);
        gc_plan_attention(h);
        limit_inline(h);
    }
    if (h->on_failure)
        h->on_failure(h->failure_context, h->failure, h->message);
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

void gc_fail_allocation(whole_heap *h, uint64_t words, const char *why) {
    gc_stats *stats = &h->stats;
    gc_untimed_begin(&h->heap);
    stats->failed_request_bytes =
        words > INT64_MAX / h->word_bytes ? INT64_MAX : words * h->word_bytes;
    stats->failed_live_bytes = gc_heap_census(&h->heap).live_bytes;
    stats->failed_largest_free_bytes = largest_free_block(h, words) * h->word_bytes;
    size_t free_bytes = h->collector.usage(&h->heap).free * h->word_bytes;
    gc_untimed_end(&h->heap);
    gc_fail(h, GC_OUT_OF_MEMORY,
            "a request for %" PRIu64 " bytes %s: %" PRIu64
            " bytes are live, %zu are free, and the largest free block is %s%" PRIu64 " bytes",
            stats->failed_request_bytes, why, stats->failed_live_bytes, free_bytes,
            h->collector.extents ? "" : "at most ", stats->failed_largest_free_bytes);
}

#define SYSTEM_REFUSED "the system refused %zu bytes outside the heap"

void gc_system_out_of_memory(whole_heap *h, size_t bytes) {
    if (!h->workers)
        gc_fail(h, GC_OUT_OF_MEMORY, SYSTEM_REFUSED, bytes);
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
