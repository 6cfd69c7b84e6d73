/* What each part of the heap holds before and after the collection that the question puts it `at`.
 * The collector's extents say what it holds, and the independent walk says which of that lives. */

#include "harness/runner/watch.h"

enum {
    MOST_CELLS = 512
};

static const heap_layer layer_of_extent[] = {[GC_EXTENT_USED] = GARBAGE,
                                             [GC_EXTENT_FREE] = FREE,
                                             [GC_EXTENT_RESERVE] = RESERVE,
                                             [GC_EXTENT_WASTE] = WASTE,
                                             [GC_EXTENT_TABLE] = TABLES};

typedef struct {
    const gc_heap *heap;
    size_t words[LAYER_COUNT][MOST_CELLS];
} picture;

static size_t cell_words(const gc_heap *heap) {
    return (heap->arena_words + MOST_CELLS - 1) / MOST_CELLS;
}

static void paint(picture *self, heap_layer kind, const gc_word *start, size_t words) {
    size_t at = word_number(self->heap, start), size = cell_words(self->heap);
    for (size_t end = MIN(at + words, self->heap->arena_words), next; at < end; at = next) {
        next = MIN((at / size + 1) * size, end);
        self->words[kind][at / size] += next - at;
    }
}

static void paint_extent(void *context, gc_word *start, size_t words, gc_extent_kind kind) {
    paint(context, layer_of_extent[kind], start, words);
}

/* With its padding, which would otherwise look like garbage. */
static void paint_object(void *context, gc_value object) {
    picture *self = context;
    unsigned needs = gc_heap_collector(self->heap)->needs;
    size_t words = gc_size_words(object);
    size_t before = gc_is_pair(object) && (needs & GC_NEEDS_PAIR_HEADER);
    size_t after = words == 1 && (needs & GC_NEEDS_BODY);
    paint(self, LIVE, gc_address(object) - before, before + words + after);
}

/* Takes the live words out of the used ones. What no extent showed can hold nothing. */
static void settle(picture *self, size_t cell, size_t words) {
    self->words[GARBAGE][cell] -= MIN(self->words[GARBAGE][cell], self->words[LIVE][cell]);
    for (size_t kind = 0; kind < LAYER_COUNT; kind++)
        words -= MIN(words, self->words[kind][cell]);
    self->words[WASTE][cell] += words;
}

static json_t *take_picture(gc_heap *heap) {
    picture self = {.heap = heap};
    gc_heap_collector(heap)->extents(heap, paint_extent, &self);
    gc_each_live_object(heap, paint_object, &self);
    size_t size = cell_words(heap), cells = (heap->arena_words + size - 1) / size;
    for (size_t cell = 0; cell < cells; cell++)
        settle(&self, cell, MIN(size, heap->arena_words - cell * size));

    json_t *layers = json_object();
    for (size_t kind = 0; kind < LAYER_COUNT; kind++) {
        json_t *bytes = json_set(layers, heap_layer_names[kind], json_array());
        for (size_t cell = 0; cell < cells; cell++)
            json_append(bytes, (int64_t)(self.words[kind][cell] * gc_heap_word_bytes(heap)));
    }
    return layers;
}

static void begin(void *findings, gc_heap *heap) {
    json_set(findings, "cell_bytes", (int64_t)(cell_words(heap) * gc_heap_word_bytes(heap)));
    json_set(findings, "before", take_picture(heap));
}

static json_t *finish(void *findings, gc_heap *heap) {
    json_set(findings, "after", take_picture(heap));
    return findings;
}

static const char *why_unmappable(const gc_collector *collector) {
    return !collector->collect                    ? "it never collects"
           : collector->needs & GC_NEEDS_NO_ARENA ? "it has no heap of its own to map"
           : collector->needs & GC_NEEDS_COLOURS  ? "it sees each page at several addresses"
           : !collector->extents                  ? "it does not show its extents"
                                                  : NULL;
}

bool probe_heap_map(const run_plan *plan, const json_t *question, execution *ran, problem *why) {
    *ran = (execution){.message = why_unmappable(plan->collector->plain), .result = ABSENT};
    collection_watcher watcher = {(uint64_t)json_get_integer(question, "at"), json_object(),
                                  .begin = begin, .finish = finish};
    return ran->message || watch_collection(plan, &watcher, ran, why);
}
