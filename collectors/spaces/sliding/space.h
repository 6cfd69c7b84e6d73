/* Marking, then sliding compaction by threading, as CESP does it (3.1): all but the two passes.
 */
#ifndef COLLECTORS_SPACES_SLIDING_SPACE_H
#define COLLECTORS_SPACES_SLIDING_SPACE_H

#include "collectors/spaces/sliding/gc_table.h"
#include "collectors/tracing/mark.h"

#define THREADING_IDEA                                                                             \
    "To thread a reference is to reverse it: the object's first word heads a chain through the "   \
    "slots that refer to it, and what that word held waits in the last of them. Once the "         \
    "object's new address is known, one walk of the chain puts everything right, so no "           \
    "forwarding address is ever stored."

#define SLIDING_PROMISES (GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS)

/* Define this as 1, before including, for a collector that declares GC_NEEDS_PAIR_HEADER. */
#ifndef PAIR_HEADER_WORDS
#define PAIR_HEADER_WORDS 0
#endif

typedef struct sliding {
    gc_heap *heap;
    gc_word *base, *end; /* of the space and its table */
    gc_word *table;      /* and the end of the space */
    gc_word *floor; /* what lies below is outside this collection, and refers to nothing above */
    gc_stack stack;
} sliding;

/* What is left to do after marking. A pass takes it by value, to keep it in registers. */
typedef struct compaction {
    gc_heap *heap;
    gc_word *arena, *table;
    size_t start, top; /* only the words between these can move: CESP's unmarked_data, top_of */
} compaction;

/* Takes `words` zeroed words from `base`, and the mutator's window. */
static inline void sliding_place(sliding *space, gc_heap *heap, gc_word *base, size_t words) {
    *space = (sliding){.heap = heap, .base = base, .end = base + words};
    space->table = base + words_beside_table(words);
    gc_open_window(heap, base, space->table);
}

GC_INLINE bool sliding_has_mark(const sliding *space, gc_value ref) {
    GC_INVARIANT(gc_address(ref) >= space->base && gc_address(ref) < space->heap->cursor);
    return gc_address(ref) < space->floor ||
           has_bit(space->heap, space->table, M_BIT, (size_t)(gc_address(ref) - space->base));
}

static inline bool sliding_is_alive(void *space, gc_value ref) {
    bool survives = sliding_has_mark(space, ref);
    GC_NOTE(((sliding *)space)->heap,
            "{object} is held weakly, so it survives only if it is marked.", ref);
    return survives;
}

GC_INLINE bool sliding_mark_words(gc_heap *heap, void *marks, gc_value ref) {
    const sliding *space = marks;
    if (sliding_has_mark(space, ref)) {
        GC_NOTE(heap,
                gc_address(ref) < space->floor
                    ? "{object} lies below the part that is being collected, and refers to nothing "
                      "in it. So marking stops here."
                    : "{object} is marked already, so it is not traced twice.",
                ref);
        return false;
    }
    GC_NOTE(heap,
            "{object} is not marked yet. In the GC table, set the m-bit of each of its words, and "
            "the b-bit of any that is raw data.",
            ref);
    gc_word *table = space->table;
    size_t index = (size_t)(gc_address(ref) - space->base);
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

static inline void sliding_mark(void *context, gc_value *root) {
    sliding *space = context, in_registers = *space;
    mark_reachable(space->heap, &space->stack, *root, sliding_mark_words, &in_registers);
}

GC_INLINE size_t words_before(gc_value ref) {
    return PAIR_HEADER_WORDS && gc_is_pair(ref);
}

/* A link is a slot's address with the tag of the reference that it held. Roots have no f-bit, so
 * the bit that all those tags share is taken to say whether the slot now holds a link itself. */
#define CHAIN_GOES_ON ((gc_word)GC_TAG_OBJECT)

GC_INLINE void thread_ref(const compaction *c, gc_value *slot, gc_value ref) {
    gc_word *head = gc_address(ref) - words_before(ref);
    size_t index = (size_t)(head - c->arena);
    gc_word *flips = bits_of(c->table, F_BIT, index), flipped = gc_read(c->heap, flips);
    gc_word link = gc_moved(ref, slot);
    GC_INVARIANT(index >= c->start && index < c->top);
    GC_INVARIANT(*bits_of(c->table, M_BIT, index) & bit_for(index));
    GC_NOTE(c->heap,
            "Thread {word}, since the new address of {object} is not known yet. It takes what "
            "{word} holds, and that word points back at it, with its f-bit set to say so.",
            slot, ref, head);
    gc_write(c->heap, slot, gc_read(c->heap, head));
    gc_write(c->heap, head, flipped & bit_for(index) ? link : link & ~CHAIN_GOES_ON);
    gc_write(c->heap, flips, flipped | bit_for(index));
    GC_NOTE_LINK(c->heap, "thread", head, slot);
    if (flipped & bit_for(index))
        GC_NOTE_LINK(c->heap, "thread", slot, *slot);
    else
        GC_NOTE_ROLE(c->heap, "displaced", slot);
}

/* Points the chain from a flipped word at `to`. Restores the word, but not its f-bit. */
GC_INLINE gc_word unthread_refs(const compaction *c, gc_word *head, const gc_word *to) {
    gc_word word = gc_read(c->heap, head), link;
    GC_NOTE(c->heap,
            "{word} heads a chain of the slots that refer to {object}, and it will move to "
            "{address}. Unthread: give each slot that address, and put the displaced word back.",
            head, head, to);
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
    GC_NOTE(c->heap, "The roots will need new addresses too. Flag each that refers to something "
                     "that moves, so that it is threaded just once.");
    GC_EACH_OUTSIDE_SLOT(c->heap, root)
        if (can_move(c, *root))
            *root |= flag;
    GC_EACH_OUTSIDE_SLOT(c->heap, root)
        if (gc_is_ref(*root) && (*root & flag))
            thread_ref(c, root, *root & ~flag);
}

/* The dense prefix stays put, so its references to the rest are as roots are. */
static inline void thread_prefix(compaction c, size_t index) {
    size_t visited = 0;
    while (index < c.start) {
        size_t end = (index | (GROUP - 1)) + 1;
        end = end < c.start ? end : c.start;
        gc_word raw = gc_read(c.heap, bits_of(c.table, B_BIT, index));
        if (raw == ALL_BITS)
            index = end;
        visited += 1 + end - index;
        for (; index < end; index++) {
            if (raw & bit_for(index))
                continue;
            gc_value value = gc_read(c.heap, c.arena + index);
            GC_NOTE(c.heap,
                    can_move(&c, value)
                        ? "[3.2.2] {word} stays put, but refers to something that moves, so it is "
                          "treated as a root."
                        : "[3.2.2] {word} stays put, and refers to nothing that moves.",
                    c.arena + index);
            if (can_move(&c, value))
                thread_ref(&c, c.arena + index, value);
        }
    }
    c.heap->work.swept_words += visited;
}

static inline void clear_table(const compaction *c, size_t from, size_t end) {
    if (from == end)
        return;
    GC_NOTE(c->heap,
            "The bits of the {count} words from {address} have served, so clear them for the next "
            "collection.",
            end - from, c->arena + from);
    put_bits(c->heap, c->table, M_BIT, from, end - from, false);
    put_bits(c->heap, c->table, B_BIT, from, end - from, false);
    c->heap->work.swept_words += 2 * ((end - 1) / GROUP - from / GROUP + 1);
}

/* Slides the marked words down to c.start, and gives the index at which they then end. */
typedef size_t compactor(compaction c);

/* After a full collection, what is held beyond the objects' own words is the pairs' headers. */
GC_INLINE void sliding_note_padding(const sliding *space, size_t held, uint64_t own) {
    if (PAIR_HEADER_WORDS && space->floor == space->base)
        gc_note_padding(space->heap, held - own);
}

GC_INLINE void sliding_note_table(const sliding *space) {
    GC_NOTE_SPACE(space->heap, "GC table", space->table, space->end - space->table);
    GC_NOTE_BITMAP(space->heap, "m-bits", space->table + M_BIT, BITS_A_WORD, space->base,
                   space->table - space->base, 1);
    GC_NOTE_BITMAP(space->heap, "b-bits", space->table + B_BIT, BITS_A_WORD, space->base,
                   space->table - space->base, 1);
    GC_NOTE_BITMAP(space->heap, "f-bits", space->table + F_BIT, BITS_A_WORD, space->base,
                   space->table - space->base, 1);
}

/* Collects from `floor` up to the cursor, and opens a window on all that is then free. */
GC_INLINE void sliding_collect(sliding *space, gc_word *floor, bool young_only, bool dense_prefix,
                               compactor *compact) {
    gc_heap *heap = space->heap;
    gc_value *root;
    space->floor = floor;
    uint64_t traced = heap->work.traced_words;
    sliding_note_table(space);
    gc_phase(heap, "mark");
    GC_EACH_ROOT(heap, root)
        if (gc_is_ref(*root))
            sliding_mark(space, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){sliding_is_alive, NULL, sliding_mark, young_only},
                      space);

    gc_phase(heap, "compact");
    size_t bottom = (size_t)(floor - space->base), top = (size_t)(heap->cursor - space->base);
    size_t start = dense_prefix ? next_word(heap, space->table, bottom, top, false) : bottom;
    compaction c = {heap, space->base, space->table, start, top};
    size_t end = start, first_live = next_word(heap, c.table, start, top, true);
    heap->work.swept_words += first_live / GROUP - bottom / GROUP;
    GC_NOTE(heap,
            first_live >= top ? "No live word lies above a dead one, so nothing need move."
            : start > bottom
                ? "[3.2.2] The words below {address} are all live: this dense prefix stays put. "
                  "The other live words will slide down to it, keeping their order."
                : "Marking is done. The live words will slide down to {address}, keeping their "
                  "order, and each reference to them must be updated.",
            c.arena + start);
    if (first_live < top) {
        thread_roots(&c);
        thread_prefix(c, bottom);
        clear_table(&c, bottom, start);
        end = compact(c);
        heap->work.copied_words += end - start;
        bottom = start;
    }
    clear_table(&c, bottom, top);
    GC_INVARIANT(end <= top);
    sliding_note_padding(space, end, heap->work.traced_words - traced);
    GC_NOTE_POINTER(heap, "scan", NULL);
    GC_NOTE_POINTER(heap, "to", NULL);
    GC_NOTE_POINTER(heap, "free", space->base + end);
    GC_NOTE(heap, "The live words lie together, so all from `free` upward is one piece, in which "
                  "the program allocates.");
    gc_open_window(heap, space->base + end, space->table);
}

static inline gc_usage sliding_usage(const sliding *space) {
    return (gc_usage){.space = (size_t)(space->table - space->base),
                      .free = (size_t)(space->table - space->heap->cursor),
                      .tables = (size_t)(space->end - space->table)};
}

static inline void sliding_extents(const sliding *space, gc_extent_visitor *visit, void *context) {
    gc_usage usage = sliding_usage(space);
    visit(context, space->base, usage.space - usage.free, GC_EXTENT_USED);
    visit(context, space->heap->cursor, usage.free, GC_EXTENT_FREE);
    visit(context, space->table, usage.tables, GC_EXTENT_TABLE);
}

/* The rest is for the record of a collector whose state begins with the space, which fills the
 * arena. */

#define DENSE_PREFIX_FIELDS                                                                        \
    .name = "dense-prefix",                                                                        \
    .summary = "leave the live words below the first dead one out of the compaction",              \
    .kind = GC_OPTION_CHOICE, .choices = "on|off"

/* The one option of a collector that always takes the whole space. */
#define DENSE_PREFIX_OPTION                                                                        \
    { DENSE_PREFIX_FIELDS }

GC_INLINE gc_pause_kind sliding_heap_collect(gc_heap *heap, compactor *compact) {
    sliding_collect(heap->state, heap->arena, false, heap->args.values[0] == 0, compact);
    return GC_PAUSE_FULL;
}

static inline bool sliding_heap_init(gc_heap *heap, gc_error *error) {
    (void)error;
    sliding_place(heap->state, heap, heap->arena, heap->arena_words);
    return true;
}

static inline void sliding_heap_destroy(gc_heap *heap) {
    gc_stack_free(heap, &((sliding *)heap->state)->stack);
}

static inline gc_usage sliding_heap_usage(gc_heap *heap) {
    return sliding_usage(heap->state);
}

static inline void sliding_heap_extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    sliding_extents(heap->state, visit, context);
}

#endif
