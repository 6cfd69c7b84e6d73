/* A whole collector, as a plug-in: copying between two halves, as plainly as it can be written.
 *
 * The mutator fills one half. A collection copies what a root refers to into the other, and then
 * scans the copies in order, copying what they refer to in turn (Cheney 1970).
 *
 *     gclab check --load two_space.c -c two-space
 */
#include <gclab/collector.h>
#include <gclab/plugin.h>

typedef struct halves {
    gc_word *from, *to;
    size_t words;            /* in each */
    gc_word *scanned, *tail; /* the ends of the copies that are scanned, and of them all */
} halves;

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    halves *space = heap->state;
    space->words = heap->arena_words / 2;
    space->from = heap->arena;
    space->to = heap->arena + space->words;
    gc_open_window(heap, space->from, space->from + space->words);
    return true;
}

/* A root may be registered twice, and so be met when it already refers to a copy. */
static bool is_old(const halves *space, gc_value value) {
    return gc_is_ref(value) && gc_address(value) >= space->from &&
           gc_address(value) < space->from + space->words;
}

/* Copies an object unless that is done, and leaves its new address in its first word. */
static gc_value forward(gc_heap *heap, gc_value ref) {
    halves *space = heap->state;
    gc_word *old = gc_address(ref), first = gc_read(heap, old);
    if (gc_is_forward(first))
        return gc_moved(ref, gc_address(first));

    gc_word *copy = space->tail;
    size_t words = gc_layout_of(first).words;
    space->tail += words;
    gc_copy_words(heap, copy, old, words);
    gc_write(heap, old, gc_tagged(copy, GC_TAG_FORWARD));
    heap->work.traced_objects++;
    heap->work.traced_words += words;
    heap->work.copied_words += words;
    return gc_moved(ref, copy);
}

static void update(void *context, gc_value *slot) {
    gc_heap *heap = context;
    gc_value value = gc_read(heap, slot);
    if (is_old(heap->state, value))
        gc_write(heap, slot, forward(heap, value));
}

static bool is_alive(void *context, gc_value ref) {
    gc_heap *heap = context;
    return !is_old(heap->state, ref) || gc_is_forward(gc_read(heap, gc_address(ref)));
}

/* Copies all that a root reaches. The heap uses it too, for ephemerons and finalizers. */
static void trace(void *context, gc_value *root) {
    gc_heap *heap = context;
    halves *space = heap->state;
    update(heap, root);
    for (gc_layout layout; space->scanned < space->tail; space->scanned += layout.words) {
        layout = gc_layout_of(gc_read(heap, space->scanned));
        for (size_t i = layout.first_slot; i < layout.words; i++)
            update(heap, space->scanned + i);
    }
}

static void flip(gc_heap *heap, halves *space) {
    gc_word *emptied = space->from;
    space->from = space->to;
    space->to = emptied;
    gc_open_window(heap, space->tail, space->from + space->words);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t waiting_words) {
    (void)reason, (void)waiting_words;
    halves *space = heap->state;
    space->scanned = space->tail = space->to;
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        trace(heap, root);
    gc_weak_ops ops = {.is_alive = is_alive, .update = update, .trace = trace};
    gc_run_weak_hooks(heap, &ops, heap);
    flip(heap, space);
    return GC_PAUSE_FULL;
}

static gc_usage usage(gc_heap *heap) {
    size_t half = heap->arena_words / 2;
    return (gc_usage){.space = half, .free = gc_window_words(heap), .reserve = half};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    const halves *space = heap->state;
    visit(context, space->from, (size_t)(heap->cursor - space->from), GC_EXTENT_USED);
    visit(context, heap->cursor, gc_window_words(heap), GC_EXTENT_FREE);
    visit(context, space->to, space->words, GC_EXTENT_RESERVE);
}

GC_COLLECTOR(two_space) = {
    .name = "two-space",
    .summary = "An example: plain copying between two halves",
    .citation = "Cheney, CACM 13(11), 1970",
    .promises = GC_LEAVES_NO_GARBAGE | GC_NOTHING_OUTSIDE | GC_TRACES_FOR_HOOKS,
    .state_size = sizeof(halves),
    .init = init,
    .collect = collect,
    .usage = usage,
    .extents = extents,
};
GC_EXPORT_COLLECTOR(two_space);
