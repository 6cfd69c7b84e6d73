/* Marking, then sliding compaction by threading, as CESP does it (3.1): all but the two passes.
 *
 * To thread a reference is to reverse it. The object's first word then heads a chain through every
 * slot that refers to it, and what that word held waits in the last. Once the object's new address
 * is known, one walk of the chain puts everything right, so no forwarding address is ever stored.
 * The state of a collector built on this begins with a `sliding`.
 */
#ifndef COLLECTORS_PARTS_SLIDING_H
#define COLLECTORS_PARTS_SLIDING_H

#include "collectors/parts/gc_table.h"
#include "collectors/parts/mark.h"

#define SLIDING_PROMISES (GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS)

/* Define this as 1, before including, for a collector that declares GC_NEEDS_PAIR_HEADER. */
#ifndef PAIR_HEADER_WORDS
#define PAIR_HEADER_WORDS 0
#endif

typedef struct sliding {
    gc_word *table; /* and the end of the space */
    gc_word *floor; /* what lies below is outside this collection, and refers to nothing above */
    gc_stack stack;
} sliding;

/* What is left to do after marking. A pass takes it by value, to keep it in registers. */
typedef struct compaction {
    gc_heap *heap;
    gc_word *arena, *table;
    size_t start, top; /* only the words between these can move: CESP's unmarked_data, top_of */
} compaction;

static inline bool sliding_init(gc_heap *heap, gc_error *error) {
    (void)error;
    sliding *state = heap->state;
    state->table = heap->arena + words_beside_table(heap->arena_words);
    gc_open_window(heap, heap->arena, state->table);
    return true;
}

static inline void sliding_destroy(gc_heap *heap) {
    gc_stack_free(heap, &((sliding *)heap->state)->stack);
}

static inline bool sliding_is_marked(void *context, gc_value ref) {
    gc_heap *heap = context;
    const sliding *state = heap->state;
    return gc_address(ref) < state->floor ||
           has_bit(heap, state->table, M_BIT, (size_t)(gc_address(ref) - heap->arena));
}

GC_INLINE bool mark_words(gc_heap *heap, gc_value ref) {
    if (sliding_is_marked(heap, ref))
        return false;
    gc_word *table = ((sliding *)heap->state)->table;
    size_t index = (size_t)(gc_address(ref) - heap->arena);
    if (gc_is_pair(ref)) {
        put_bits(heap, table, M_BIT, index - PAIR_HEADER_WORDS, PAIR_HEADER_WORDS + GC_PAIR_WORDS,
                 true);
        return true;
    }
    gc_word header = gc_read(heap, gc_address(ref));
    put_bits(heap, table, M_BIT, index, gc_header_words(header), true);
    if (gc_header_first_slot(header) > 1)
        put_bits(heap, table, B_BIT, index + 1, gc_header_first_slot(header) - 1, true);
    return true;
}

static inline void sliding_trace(void *context, gc_value *root) {
    gc_heap *heap = context;
    mark_from(heap, &((sliding *)heap->state)->stack, *root, mark_words);
}

GC_INLINE size_t words_before(gc_value ref) {
    return PAIR_HEADER_WORDS && gc_is_pair(ref);
}

/* A link is a slot's address with the tag of the reference that it held. Roots have no f-bit, so
 * the bit that all those tags share is taken to say whether the slot now holds a link itself. */
#define CHAIN_GOES_ON ((gc_word)GC_TAG_OBJECT)

GC_INLINE void thread(const compaction *c, gc_value *slot, gc_value ref) {
    gc_word *head = gc_address(ref) - words_before(ref);
    size_t index = (size_t)(head - c->arena);
    gc_word *flips = bits_of(c->table, F_BIT, index), flipped = gc_read(c->heap, flips);
    gc_word link = gc_moved(ref, slot);
    gc_write(c->heap, slot, gc_read(c->heap, head));
    gc_write(c->heap, head, flipped & bit_for(index) ? link : link & ~CHAIN_GOES_ON);
    gc_write(c->heap, flips, flipped | bit_for(index));
}

/* Points the chain from a flipped word at `to`. Restores the word, but not its f-bit. */
GC_INLINE gc_word unthread(const compaction *c, gc_word *head, const gc_word *to) {
    gc_word word = gc_read(c->heap, head), link;
    do {
        link = word;
        word = gc_read(c->heap, gc_address(link));
        gc_value ref = link | CHAIN_GOES_ON;
        gc_write(c->heap, gc_address(link), gc_moved(ref, to + words_before(ref)));
    } while (link & CHAIN_GOES_ON);
    gc_write(c->heap, head, word);
    return word;
}

GC_INLINE bool can_move(const compaction *c, gc_value value) {
    return gc_is_ref(value) && gc_address(value) >= c->arena + c->start;
}

/* A threaded root may hold a pair's first element, which looks like any other reference. So the
 * roots are flagged first, in a bit that no address has, and one that comes twice is threaded once.
 */
static inline void thread_roots(const compaction *c) {
    const gc_word flag = (gc_word)1 << 63;
    gc_value *root;
    GC_EACH_OUTSIDE_SLOT(c->heap, root)
        if (can_move(c, *root))
            *root |= flag;
    GC_EACH_OUTSIDE_SLOT(c->heap, root)
        if (gc_is_ref(*root) && (*root & flag))
            thread(c, root, *root & ~flag);
}

/* [3.2.2] The dense prefix stays put, so its references to the rest are as roots are. */
static inline void thread_prefix(compaction c, size_t index) {
    c.heap->work.swept_words += c.start - index;
    while (index < c.start) {
        size_t end = (index | (GROUP - 1)) + 1;
        end = end < c.start ? end : c.start;
        gc_word raw = gc_read(c.heap, bits_of(c.table, B_BIT, index));
        if (raw == ALL_BITS)
            index = end;
        for (; index < end; index++) {
            if (raw & bit_for(index))
                continue;
            gc_value value = gc_read(c.heap, c.arena + index);
            if (can_move(&c, value))
                thread(&c, c.arena + index, value);
        }
    }
}

static inline void clear_table(const compaction *c, size_t from, size_t end) {
    if (from == end)
        return;
    put_bits(c->heap, c->table, M_BIT, from, end - from, false);
    put_bits(c->heap, c->table, B_BIT, from, end - from, false);
    c->heap->work.swept_words += 2 * ((end - 1) / GROUP - from / GROUP + 1);
}

/* Slides the marked words down to c.start, and gives the index at which they then end. */
typedef size_t compactor(compaction c);

/* Collects from `floor` up to the cursor, and opens a window on all that is then free. */
GC_INLINE void sliding_collect(gc_heap *heap, gc_word *floor, bool young_only, bool dense_prefix,
                               compactor *compact) {
    sliding *state = heap->state;
    gc_value *root;
    state->floor = floor;
    gc_phase(heap, "mark");
    GC_EACH_ROOT(heap, root)
        sliding_trace(heap, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){sliding_is_marked, NULL, sliding_trace, young_only},
                      heap);

    gc_phase(heap, "compact");
    size_t bottom = (size_t)(floor - heap->arena), top = (size_t)(heap->cursor - heap->arena);
    size_t start = dense_prefix ? next_word(heap, state->table, bottom, top, false) : bottom;
    compaction c = {heap, heap->arena, state->table, start, top};
    size_t end = start;
    if (next_word(heap, c.table, start, top, true) < top) {
        thread_roots(&c);
        thread_prefix(c, bottom);
        clear_table(&c, bottom, start);
        end = compact(c);
        heap->work.copied_words += end - start;
        bottom = start;
    }
    clear_table(&c, bottom, top);
    gc_open_window(heap, heap->arena + end, state->table);
}

/* The one option of a collector that always takes the whole space. */
#define DENSE_PREFIX_OPTION                                                                        \
    {                                                                                              \
        .name = "dense-prefix",                                                                    \
        .summary = "leave the live words below the first dead one out of the compaction",          \
        .kind = GC_OPTION_CHOICE, .choices = "on|off"                                              \
    }

GC_INLINE gc_pause_kind sliding_collect_all(gc_heap *heap, compactor *compact) {
    sliding_collect(heap, heap->arena, false, heap->args.values[0] == 0, compact);
    return GC_PAUSE_FULL;
}

static inline gc_usage sliding_usage(gc_heap *heap) {
    const gc_word *table = ((sliding *)heap->state)->table;
    size_t space = (size_t)(table - heap->arena);
    return (gc_usage){.space = space,
                      .free = (size_t)(table - heap->cursor),
                      .tables = heap->arena_words - space};
}

static inline void sliding_extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    gc_usage usage = sliding_usage(heap);
    visit(context, heap->arena, usage.space - usage.free, GC_EXTENT_USED);
    visit(context, heap->cursor, usage.free, GC_EXTENT_FREE);
    visit(context, heap->arena + usage.space, usage.tables, GC_EXTENT_TABLE);
}

#endif
