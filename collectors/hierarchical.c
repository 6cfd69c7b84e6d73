/* Two-level breadth-first copying (Wilson, Lam and Moher 1991), as ICOT TR-907 gives it in 5.
 *
 * An object belongs to the page on which it begins. Suspended pages are all different, so the stack
 * has at most one entry for each.
 *
 * The summary leaves three details open. Here an object may cross a page boundary, pages are
 * counted from the start of the heap, and each root is copied completely before the next.
 */
#include "collectors/spaces/stacked.h"
#include "collectors/tracing/recent_shape.h"

static const char idea[] =
    "Each page of to-space is its own queue, as in Cheney's algorithm: `scan` goes through the "
    "copies on the page, and copies their children to `free`. When a copy falls on another page, "
    "the scan is suspended on a stack, and that page is scanned with the new copy as its root. So "
    "a page holds the top of a subtree, and not a slice of one level. Data that fits in one page "
    "is simply copied breadth first: the option page=32 shows the difference.";

static const gc_option options[] = {{.name = "page",
                                     .summary = "size of the pages that are filled breadth first",
                                     .kind = GC_OPTION_SIZE,
                                     .fallback = 8 << 10,
                                     .min = 16,
                                     .max = 1 << 30,
                                     .unit = "bytes",
                                     .power_of_two = true},
                                    {0}};

typedef struct page_scan {
    gc_word *object;
    gc_value *next, *end; /* its unscanned slots */
    const gc_word *page_end;
    recent_shape shape;
} page_scan;

/* Makes `slot` refer to to-space. Gives the copy, if it had to make one. */
GC_INLINE gc_word *forward(semispace *space, gc_value *slot, gc_value value) {
    gc_heap *heap = space->heap;
    gc_word *old = gc_address(value), first = gc_read(heap, old), *copy = NULL;
    GC_NOTE(heap,
            gc_is_forward(first)
                ? "{word} refers to {object}, whose forwarding address shows that it has been "
                  "copied already. Refer to that copy."
                : "{word} refers to {object}, which has not been copied. Copy it to `free` as it "
                  "stands, leave a forwarding address, and refer to the copy.",
            slot, old);
    if (gc_is_header(first)) {
        copy = semispace_claim(space, gc_header_words(first));
        semispace_note_copy(space, old, copy);
        copy_front(heap, copy, old, first, gc_header_words(first));
    } else if (!gc_is_forward(first)) {
        copy = semispace_claim(space, GC_PAIR_WORDS);
        semispace_note_copy(space, old, copy);
        copy_front(heap, copy, old, first, GC_PAIR_WORDS);
    }
    if (copy)
        leave_forwarding(heap, old, copy);
    gc_write(heap, slot, gc_moved(value, copy ? copy : gc_address(first)));
    return copy;
}

GC_INLINE void scan_object(gc_heap *heap, page_scan *scan, gc_word *object) {
    gc_layout layout = layout_of_any(&scan->shape, gc_read(heap, object));
    scan->object = object;
    scan->next = object + layout.first_slot;
    scan->end = object + layout.words;
    GC_NOTE_POINTER(heap, "scan", object);
    GC_NOTE(heap, "Scan {object}, which may still refer to from-space.", object);
}

GC_INLINE void scan_page_from(gc_heap *heap, page_scan *scan, gc_word *object, size_t page_words) {
    scan->page_end = heap->arena + ((size_t)(object - heap->arena) | (page_words - 1)) + 1;
    GC_NOTE_POINTER(heap, "page end", scan->page_end);
    scan_object(heap, scan, object);
}

static void trace(void *context, gc_value *root) {
    stacked c = *(stacked *)context;
    if (!refers_to_from_space(&c.space, *root))
        return;
    gc_heap *heap = c.space.heap;
    size_t page_words = (size_t)heap->args.values[0] / GC_WORD_BYTES;
    gc_word *copy = forward(&c.space, root, *root);
    if (!copy)
        return;
    page_scan scan = {0};
    scan_page_from(heap, &scan, copy, page_words);
    for (;;) {
        for (gc_value value; skip_to_reference(heap, &scan.next, scan.end, &value);) {
            copy = forward(&c.space, scan.next++, value);
            if (!copy || copy < scan.page_end)
                continue;
            GC_NOTE(heap,
                    "{object} lies beyond the end of this page. Suspend the scan of {object} on "
                    "the stack, and fill the new page from that copy.",
                    copy, scan.object);
            stacked_push(&c, (uintptr_t)scan.next, (uintptr_t)scan.object);
            scan_page_from(heap, &scan, copy, page_words);
        }
        if (scan.end < scan.page_end && scan.end < c.space.tail) {
            scan_object(heap, &scan, scan.end);
        } else if (!gc_stack_is_empty(&c.stack)) {
            GC_NOTE(heap, "This page has no more copies to scan, so pop the stack, and resume a "
                          "suspended page.");
            scan_page_from(heap, &scan, (gc_word *)gc_stack_pop(&c.stack), page_words);
            scan.next = (gc_value *)gc_stack_pop(&c.stack);
            GC_NOTE_STACK(heap, "stack", c.stack, 2);
        } else {
            break;
        }
    }
    GC_NOTE(heap,
            "This page has no more copies to scan and none is suspended, so all that {word} "
            "reaches has been copied.",
            root);
    *(stacked *)context = c;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    semispace_note_idea(heap->state, idea);
    return semispace_collect(heap->state, trace);
}

GC_COLLECTOR(hierarchical) = {
    .name = "hierarchical",
    .summary = "Copying that is breadth first within a page, and depth first between pages",
    .citation = "Wilson, Lam and Moher, PLDI 1991; ICOT TR-907, 5",
    .options = options,
    .promises = SEMISPACE_PROMISES,
    .state_size = sizeof(stacked),
    .init = semispace_heap_init,
    .destroy = stacked_heap_destroy,
    .collect = collect,
    .usage = semispace_heap_usage,
    .extents = semispace_heap_extents,
};
