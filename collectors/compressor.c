/* The Compressor, in its serial form (Kermany and Petrank, PLDI 2006): sliding compaction in one
 * pass over the heap.
 *
 * Marking sets a bit for each live word. The offset table then gives, for each block, the live
 * words below it. An object's new address is its block's offset and the bits before it in the
 * block, so it is known without looking at the object. Each object can therefore be moved and have
 * its references fixed at one visit, and none holds a forwarding address.
 *
 * The paper marks only an object's first and last words, but here an object may have just one.
 */
#include "collectors/tracing/bitmap.h"
#include "collectors/tracing/copy.h"
#include "collectors/tracing/mark.h"
#include "collectors/tracing/recent_shape.h"

/* A block is what one word of the bitmap covers. */
#define BLOCK_WORDS WORD_BITS

/* A pass takes this by value, to keep it in registers. Words are known by their index. */
typedef struct tables {
    gc_heap *heap;
    gc_word *base;
    gc_word *marks; /* and the end of the space at its largest. All are clear between collections */
    gc_word *offsets;
    const gc_word *dense_end; /* all that lies below is live, and stays where it is */
} tables;

typedef struct compressor {
    tables tables;
    gc_stack stack;
} compressor;

/* After compacting, or at first, with `words` waiting. Does nothing in a fixed heap. */
static void resize(const tables *t, size_t words) {
    gc_heap *heap = t->heap;
    if (!heap->grows)
        return;
    size_t live = (size_t)(heap->cursor - t->base), most = (size_t)(t->marks - t->base);
    size_t space = smaller(gc_planned_space(heap, live, live + words), most);
    gc_open_window(heap, heap->cursor, t->base + space);
    size_t blocks = bitmap_words(space), spare_blocks = bitmap_words(most) - blocks;
    gc_release_words(heap, t->base + space, most - space);
    gc_release_words(heap, t->marks + blocks, spare_blocks);
    gc_release_words(heap, t->offsets + blocks, spare_blocks);
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    size_t blocks = (heap->arena_words + BLOCK_WORDS + 1) / (BLOCK_WORDS + 2);
    gc_word *marks = heap->arena + heap->arena_words - smaller(2 * blocks, heap->arena_words);
    tables *t = &((compressor *)heap->state)->tables;
    *t = (tables){heap, heap->arena, marks, marks + blocks, NULL};
    gc_open_window(heap, heap->arena, marks);
    resize(t, 0);
    return true;
}

static void destroy(gc_heap *heap) {
    gc_stack_free(heap, &((compressor *)heap->state)->stack);
}

GC_INLINE size_t index_of(const tables *t, gc_value ref) {
    GC_INVARIANT(gc_address(ref) >= t->base && gc_address(ref) < t->heap->cursor);
    return (ref - (uintptr_t)t->base) / GC_WORD_BYTES;
}

GC_INLINE bool mark_words(gc_heap *heap, void *marks, gc_value ref) {
    const tables *t = marks;
    size_t index = index_of(t, ref);
    if (bit_test(heap, t->marks, index))
        return false;
    if (gc_is_pair(ref))
        bits_set_short(heap, t->marks, index, GC_PAIR_WORDS);
    else
        bits_set_short(heap, t->marks, index, gc_header_words(gc_read(heap, gc_address(ref))));
    return true;
}

static void mark(void *context, gc_value *root) {
    compressor *c = context;
    tables t = c->tables;
    mark_with_prefetch(t.heap, &c->stack, *root, mark_words, &t);
}

static bool is_marked(void *context, gc_value ref) {
    const tables *t = &((compressor *)context)->tables;
    return bit_test(t->heap, t->marks, index_of(t, ref));
}

/* One pass over the bitmap alone, from the block in which the dense prefix ends. */
static void compute_offsets(tables t, size_t top) {
    size_t block = (size_t)(t.dense_end - t.base) / BLOCK_WORDS, live = block * BLOCK_WORDS;
    for (; block < bitmap_words(top); block++) {
        gc_word marks = gc_read(t.heap, t.marks + block);
        if (marks)
            gc_write(t.heap, t.offsets + block, live);
        live += count_ones(marks);
        t.heap->work.swept_words++;
    }
}

GC_INLINE bool moves(const tables *t, gc_value value) {
    return gc_is_ref(value) && value >= (uintptr_t)t->dense_end;
}

GC_INLINE gc_value new_address(const tables *t, gc_value ref) {
    size_t index = index_of(t, ref), block = index / BLOCK_WORDS;
    gc_word marks = gc_read(t->heap, t->marks + block), bit = (gc_word)1 << index % BLOCK_WORDS;
    GC_INVARIANT(marks & bit);
    size_t before = marks == ALL_BITS ? index % BLOCK_WORDS : population_count(marks & (bit - 1));
    return gc_moved(ref, t->base + gc_read(t->heap, t->offsets + block) + before);
}

/* A root may come twice, and its new address would be taken for an old one. So each is flagged
 * first, in a bit that no address has. */
static void fix_roots(tables t) {
    const gc_word flag = (gc_word)1 << 63;
    gc_value *root;
    GC_EACH_OUTSIDE_SLOT(t.heap, root)
        if (moves(&t, *root))
            *root |= flag;
    GC_EACH_OUTSIDE_SLOT(t.heap, root)
        if (gc_is_ref(*root) && (*root & flag))
            *root = new_address(&t, *root & ~flag);
}

GC_INLINE void fix_slot(const tables *t, gc_value *slot, gc_value value, bool in_place) {
    if (moves(t, value))
        gc_write(t->heap, slot, new_address(t, value));
    else if (!in_place)
        gc_write(t->heap, slot, value);
}

/* Moves a run of live objects to `to` and fixes their references. Gives where they then end. */
GC_INLINE gc_word *move_and_fix(const tables *t, gc_word *to, const gc_word *from,
                                const gc_word *end, bool in_place) {
    recent_shape shape = {0};
    while (from < end) {
        gc_word first = gc_read(t->heap, from);
        gc_layout layout = {GC_PAIR_WORDS, 0};
        if (gc_is_header(first)) {
            layout = layout_from(&shape, first);
            if (!in_place)
                copy_front(t->heap, to, from, first, layout.first_slot);
            for (size_t i = layout.first_slot; i < layout.words; i++)
                fix_slot(t, to + i, gc_read(t->heap, from + i), in_place);
        } else {
            fix_slot(t, to, first, in_place);
            fix_slot(t, to + 1, gc_read(t->heap, from + 1), in_place);
        }
        from += layout.words;
        to += layout.words;
    }
    GC_INVARIANT(from == end);
    return to;
}

/* The one pass over the heap. Gives the end of the live objects. */
static gc_word *compact(tables t, size_t top) {
    gc_word *to = move_and_fix(&t, t.base, t.base, t.dense_end, true);
    size_t index = (size_t)(to - t.base), visited = index;
    while (index < top) {
        size_t start = bit_find(t.heap, t.marks, index, top, true);
        size_t end = bit_find(t.heap, t.marks, start, top, false);
        to = move_and_fix(&t, to, t.base + start, t.base + end, false);
        visited += end - start + bitmap_words(end - index);
        index = end;
    }
    t.heap->work.swept_words += visited;
    t.heap->work.copied_words += (size_t)(to - t.dense_end);
    return to;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason;
    compressor *c = heap->state;
    tables *t = &c->tables;
    gc_value *root;
    gc_phase(heap, "mark");
    GC_EACH_ROOT(heap, root)
        if (gc_is_ref(*root))
            mark(c, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = is_marked, .trace = mark}, c);

    gc_phase(heap, "compact");
    size_t top = (size_t)(heap->cursor - t->base), dense = bit_find(heap, t->marks, 0, top, false);
    size_t first_live = bit_find(heap, t->marks, dense, top, true);
    gc_word *end = t->base + dense;
    t->dense_end = end;
    if (first_live < top) {
        compute_offsets(*t, top);
        fix_roots(*t);
        end = compact(*t, top);
    }
    gc_fill_words(heap, t->marks, 0, bitmap_words(top));
    heap->work.swept_words += bitmap_words(first_live) + bitmap_words(top);
    gc_open_window(heap, end, heap->window_end);
    resize(t, words);
    return GC_PAUSE_FULL;
}

static gc_usage usage(gc_heap *heap) {
    size_t space = (size_t)(heap->window_end - heap->arena);
    return (gc_usage){.space = space,
                      .free = gc_window_words(heap),
                      .tables = heap->grows ? 2 * bitmap_words(space) : heap->arena_words - space};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    visit(context, heap->arena, (size_t)(heap->cursor - heap->arena), GC_EXTENT_USED);
    visit(context, heap->cursor, gc_window_words(heap), GC_EXTENT_FREE);
    gc_word *marks = ((compressor *)heap->state)->tables.marks;
    visit(context, marks, (size_t)(heap->arena + heap->arena_words - marks), GC_EXTENT_TABLE);
}

GC_COLLECTOR(compressor) = {
    .name = "compressor",
    .summary = "Mark, then sliding compaction in one pass, from a bitmap and an offset table",
    .citation = "Kermany and Petrank, PLDI 2006",
    .promises = GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_GROWS | GC_SHARED,
    .state_size = sizeof(compressor),
    .init = init,
    .destroy = destroy,
    .collect = collect,
    .usage = usage,
    .extents = extents,
};
