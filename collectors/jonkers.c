/* Mark-compact by Jonkers's threading (IPL 9(1), 1979), with the Common ESP system's side table.
 *
 * The first pass threads every reference, whichever way it points, so the word that heads a chain
 * must never be a slot: pairs need a header.
 */
#define PAIR_HEADER_WORDS 1
#include "collectors/spaces/sliding/space.h"
#include "collectors/tracing/copy.h"

static const char idea[] =
    "Mark what is live in a side table, and then slide it down over the garbage, keeping its "
    "order. The hard part is to update the references with no spare word. " THREADING_IDEA
    " Both passes run up the heap, an object at a time. The first unthreads each object and then "
    "threads its slots, which settles the references that point up. The second unthreads it again, "
    "for those that point down, and moves it.";

static const gc_option options[] = {DENSE_PREFIX_OPTION, {0}};

/* Points all that is threaded to an object at `to`, and gives its header. */
GC_INLINE gc_word update(const compaction *c, size_t index, const gc_word *to) {
    GC_NOTE_POINTER(c->heap, "scan", c->arena + index);
    GC_NOTE_POINTER(c->heap, "to", to);
    GC_NOTE(c->heap,
            "The next live object is {object}, and those before it will end at {address}, so that "
            "is its new place. Its f-bit says whether anything is threaded to it.",
            c->arena + index, to);
    if (!has_bit(c->heap, c->table, F_BIT, index))
        return gc_read(c->heap, c->arena + index);
    change_bits(c->heap, bits_of(c->table, F_BIT, index), bit_for(index), false);
    return unthread_refs(c, c->arena + index, to);
}

/* A row of live objects, from `index` to `end`. */
typedef struct run {
    size_t index, end;
} run;

/* Moves on to the next, and counts it and the table's words that led to it. */
GC_INLINE bool next_run(const compaction *c, run *r) {
    size_t from = r->end;
    r->index = next_word(c->heap, c->table, from, c->top, true);
    r->end = next_word(c->heap, c->table, r->index, c->top, false);
    c->heap->work.swept_words += r->end - r->index + (r->end - from + GROUP - 1) / GROUP;
    return r->index < r->end;
}

static void first_pass(compaction c) {
    GC_NOTE(c.heap, "First pass. It settles the roots and the references that point up, and leaves "
                    "the rest threaded. Nothing moves yet.");
    const gc_word *to = c.arena + c.start;
    recent_shape shape = {0};
    for (run r = {c.start, c.start}; next_run(&c, &r);) {
        for (gc_layout layout; r.index < r.end; r.index += layout.words, to += layout.words) {
            layout = layout_from(&shape, update(&c, r.index, to));
            gc_word *object = c.arena + r.index, *end = object + layout.words;
            for (gc_value *slot = object + layout.first_slot; slot < end; slot++) {
                gc_value value = gc_read(c.heap, slot);
                if (can_move(&c, value))
                    thread_ref(&c, slot, value);
                else
                    GC_NOTE(c.heap, "{word} refers to nothing that moves.", slot);
            }
        }
    }
}

static size_t second_pass(compaction c) {
    GC_NOTE(c.heap, "Second pass. It settles the references that point down, whose slots have not "
                    "moved yet, and moves each object.");
    gc_word *to = c.arena + c.start;
    for (run r = {c.start, c.start}; next_run(&c, &r);) {
        for (size_t words; r.index < r.end; r.index += words, to += words) {
            gc_word header = update(&c, r.index, to);
            words = gc_header_words(header);
            GC_NOTE(
                c.heap,
                "Every reference to {object} now has its new address, so slide it to {address}.",
                c.arena + r.index, to);
            GC_NOTE_MOVE(c.heap, c.arena + r.index, to, words);
            copy_front(c.heap, to, c.arena + r.index, header, words);
        }
    }
    return (size_t)(to - c.arena);
}

static size_t compact(compaction c) {
    first_pass(c);
    return second_pass(c);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    GC_NOTE_IDEA(heap, idea);
    return sliding_heap_collect(heap, compact);
}

GC_COLLECTOR(jonkers) = {
    .name = "jonkers",
    .summary = "Mark, then sliding compaction by threading, in two passes up",
    .citation = "Jonkers, IPL 9(1), 1979; Tanaka, Sanechika and Tanaka, Common ESP, 5J-5",
    .options = options,
    .needs = GC_NEEDS_PAIR_HEADER,
    .promises = SLIDING_PROMISES,
    .state_size = sizeof(sliding),
    .init = sliding_heap_init,
    .destroy = sliding_heap_destroy,
    .collect = collect,
    .usage = sliding_heap_usage,
    .extents = sliding_heap_extents,
};
