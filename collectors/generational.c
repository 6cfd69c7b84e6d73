/* A copying nursery over a mark-region old space.
 *
 * The nursery (spaces/nursery.h) is the first lines of the space. The lines after it are the last
 * to be promoted into, so that it can grow (spaces/nursery_size.h). While the heap is too full for
 * a nursery, its lines serve as old space, and every collection is major.
 *
 * Old slots that refer to the nursery are found in a remembered set, or by their cards (cards.h).
 * Each program thread adds to a buffer of its own, and a collection begins by joining them.
 */
#include "collectors/spaces/mark_region/cards.h"
#include "collectors/spaces/mark_region/defragment.h"
#include "collectors/spaces/mark_region/survey.h"
#include "collectors/spaces/nursery_size.h"

#include <stdatomic.h>

static const char idea[] =
    "Most objects die young, so the program allocates in a small nursery, which is collected "
    "often. A minor collection copies the nursery's survivors to the old space, and its cost "
    "depends only on them. It never traces the old space: a barrier on the program's stores "
    "records each old slot that is given a young reference, and those slots serve as extra roots, "
    "even in objects that have died. When the old space runs short, a major collection marks the "
    "whole heap in place, and frees each line that has no mark, as Immix does.";

#define MEGABYTE_LINES (((size_t)1 << 20) / DEFAULT_LINE_BYTES)

enum {
    NURSERY,
    BARRIER
};

enum {
    SLOTS,
    CARDS
};

static const gc_option options[] = {
    {.name = "nursery",
     .summary = "size of the nursery, capped at half the heap; auto starts at up to 2M, and grows "
                "to as much as 16M while that lets more objects die",
     .kind = GC_OPTION_SIZE,
     .fallback = GC_AUTO,
     .min = DEFAULT_LINE_BYTES,
     .max = (int64_t)1 << 40,
     .unit = "bytes"},
    {.name = "barrier",
     .summary = "remember each old slot that is given a young reference, or mark a card at every "
                "old store",
     .kind = GC_OPTION_CHOICE,
     .choices = "slots|cards",
     .added_later = true},
    {0}};

enum {
    REMEMBERED_SLOTS,
    DIRTY_CARDS
};

static const gc_counter counters[] = {
    {"remembered_slots", "with barrier=slots, those that minor collections began from"},
    {"dirty_cards", "with barrier=cards, those that minor collections scanned"},
    {0}};

typedef struct generational {
    nursery young; /* its `old` serves large and pinned objects too */
    mark_region space;
    card_table cards;
    size_t largest_nursery_lines; /* the least is the space's `nursery_lines` */
    double lopsided_bytes;
    bool has_cards;
    atomic_bool forgot; /* the remembered set overflowed, so no minor collection is safe */
    bool old_refused;   /* a large or pinned object found no room */
    bool no_room;       /* a survivor found none */
} generational;

static gc_word *take_old_words(generational *g, size_t words) {
    mark_region *space = &g->space;
    return allocate_in_holes(space, &g->young.old, words,
                             (appetite){block_lines(space), space->headroom});
}

/* A survivor that finds no room is marked, and stays where it is. */
static gc_word *find_room(nursery *young, gc_word *survivor, size_t words) {
    generational *g = (generational *)young;
    gc_word *copy = g->no_room ? NULL : take_old_words(g, words);
    if (copy)
        return copy;
    GC_NOTE(young->heap,
            "The old space has no room for {object}. It is marked and stays, and a major "
            "collection will follow.",
            survivor);
    g->no_room = true;
    young->old = (bump){NULL, NULL};
    return bit_claim(young->heap, g->space.marks, mr_word_index(&g->space, survivor)) ? survivor
                                                                                      : NULL;
}

static bool stayed_behind(const nursery *young, const gc_word *object) {
    const generational *g = (const generational *)young;
    return g->no_room && bit_test(young->heap, g->space.marks, mr_word_index(&g->space, object));
}

static bool is_large(const generational *g, size_t words) {
    return words > (g->space.nursery_lines << g->space.line_shift) / 2;
}

/* The inline filter has found the value within the nursery's bounds. */
static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object;
    generational *g = heap->state;
    /* A slot that already holds a young reference is remembered already. */
    if (is_young(g->space.base, g->young.bytes, gc_read(heap, slot)) || !gc_is_ref(value))
        return;
    gc_stack *slots = heap->thread_state;
    if ((size_t)(slots->top - slots->base) > heap->arena_words / 16)
        atomic_store_explicit(&g->forgot, true, memory_order_relaxed);
    else
        gc_stack_push(heap, slots, (uintptr_t)slot);
}

static void start_nursery(generational *g, size_t lines) {
    mark_region *space = &g->space;
    gc_word *end = line_start(space, lines);
    g->young.bytes = (lines << space->line_shift) * GC_WORD_BYTES;
    /* The stack goes back to the first thread, so that a program with no other has just one. */
    gc_stack *buffer = space->heap->thread_state, spare = *buffer;
    *buffer =
        (gc_stack){g->young.remembered.base, g->young.remembered.base, g->young.remembered.end};
    g->young.remembered = spare;
    g->young.survivors = (survivors){0};
    g->forgot = g->old_refused = g->no_room = false;
    gc_open_window(space->heap, space->base, end);
    if (g->has_cards)
        cards_set_barrier(&g->cards);
    else
        gc_set_filtered_barrier(space->heap, end,
                                lines ? (size_t)(space->marks - end) * GC_WORD_BYTES : 0,
                                space->base, g->young.bytes);
}

/* For a nursery that has `lines` now. Beyond its least, it leaves room to promote all of it. */
static size_t most_nursery_lines(const generational *g, size_t lines) {
    return larger(smaller(g->largest_nursery_lines, (available_lines(&g->space) + lines) / 2),
                  g->space.nursery_lines);
}

/* Takes or gives back the lines after an empty nursery, and gives its new size. It yields to a
 * filling old space, unless so little is live that a major collection is the cheaper way out. */
static size_t resize_nursery(generational *g, size_t lines, size_t wanted) {
    mark_region *space = &g->space;
    bool little_is_live = space->marks_stand && 2 * lines_for(space, space->marked_words) < lines;
    size_t most = larger(most_nursery_lines(g, lines), little_is_live ? lines : 0);
    wanted = smaller(larger(wanted, space->nursery_lines), most);
    if (wanted > lines)
        wanted = hole_end(space, lines, wanted - lines);
    bits_set(space->heap, space->used, lines, wanted);
    bits_clear(space->heap, space->used, wanted, lines);
    space->free_lines += lines - wanted;
    if (wanted < lines)
        space->no_hole_of = SIZE_MAX;
    return wanted;
}

/* Gives the next nursery's lines, or 0 unless the old space could take as much again. */
static size_t collect_minor(generational *g, gc_reason reason) {
    gc_heap *heap = g->space.heap;
    gc_phase(heap, "minor");
    heap->counters[REMEMBERED_SLOTS] +=
        (size_t)(g->young.remembered.top - g->young.remembered.base);
    if (g->has_cards)
        heap->counters[DIRTY_CARDS] += cards_scan(&g->cards);
    nursery_collect(&g->young);
    GC_NOTE(heap, "No slot is left to visit, so the minor collection is done. What it did not "
                  "reach in the nursery is garbage, and was never looked at.");
    if (g->no_room)
        return 0;
    size_t wanted = reason == GC_REFUSED ? nursery_bytes_after_minor(&g->young, &g->lopsided_bytes)
                                         : g->young.bytes;
    size_t lines =
        resize_nursery(g, g->young.bytes / DEFAULT_LINE_BYTES,
                       larger(wanted, nursery_bytes_for_threads(heap)) / DEFAULT_LINE_BYTES);
    size_t room = (available_lines(&g->space) << g->space.line_shift) + bump_words(g->young.old);
    return room >= g->young.survivors.words ? lines : 0;
}

/* After a sweep. Takes the first `lines` if that leaves room to promote, and for `words`. */
static bool take_nursery(generational *g, size_t lines, size_t words) {
    mark_region *space = &g->space;
    size_t large = is_large(g, words) || g->old_refused ? lines_for(space, words) : 0;
    if (lines == 0 || available_lines(space) < lines + larger(lines / 4, large))
        return false;
    if (hole_end(space, 0, lines) < lines) {
        clear_candidates(space);
        for (size_t block = 0; block * block_lines(space) < lines; block++)
            mr_nominate(space, block);
        mr_trace_and_sweep(space, true);
    }
    GC_NOTE(space->heap, "Take the first {count} lines again as the nursery, if they are free.",
            lines);
    return (!large || find_hole_from(space, lines, large) < space->lines) &&
           take_lines(space, 0, lines, (appetite){lines, space->headroom + large}).end;
}

/* After a sweep. Gives the nursery's lines, or 0 if there is no room for one. */
static size_t reclaim_nursery(generational *g, size_t words) {
    mark_region *space = &g->space;
    size_t least = space->nursery_lines, most = most_nursery_lines(g, 0);
    size_t wanted = nursery_would_pay(&g->young, most * DEFAULT_LINE_BYTES, space->marked_words)
                        ? most
                        : smaller(most, g->young.bytes / DEFAULT_LINE_BYTES);
    if (wanted <= least || !take_nursery(g, wanted, words))
        wanted = take_nursery(g, least, words) ? least : 0;
    if (wanted)
        space->rover = space->overflow_rover = most;
    return wanted;
}

GC_INLINE void note_spaces(gc_heap *heap, const generational *g) {
    GC_NOTE_SPACE(heap, "Nursery", g->space.base, g->young.bytes / GC_WORD_BYTES);
    GC_NOTE_SPACE(heap, "Old space", (char *)g->space.base + g->young.bytes,
                  g->space.words - g->young.bytes / GC_WORD_BYTES);
    mr_note_tables(&g->space);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    generational *g = heap->state;
    GC_NOTE_IDEA(heap, idea);
    note_spaces(heap, g);
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        gc_stack_move(heap, &g->young.remembered, thread->thread_state);
    bool is_major = reason == GC_FULL || reason == GC_MAJOR;
    size_t lines = g->young.bytes && !g->forgot ? collect_minor(g, reason) : 0;
    if (lines && !is_major && !g->old_refused) {
        start_nursery(g, lines);
        return GC_PAUSE_PARTIAL;
    }
    GC_NOTE_POINTER(heap, "free", NULL);
    GC_NOTE(
        heap,
        is_major
            ? "A full collection was asked for, so now a major collection traces the whole heap."
            : "A minor collection cannot make enough room, so a major collection traces the whole "
              "heap.");
    g->young.old = (bump){NULL, NULL};
    mr_collect(&g->space, words, g->no_room || (!g->young.bytes && reason == GC_REFUSED));
    lines = reclaim_nursery(g, words);
    if (!lines && words)
        mr_make_room(&g->space, words);
    if (lines && g->has_cards)
        cards_rebuild(&g->cards);
    start_nursery(g, lines);
    return GC_PAUSE_FULL;
}

static gc_word *allocate_old(gc_heap *heap, size_t words, const gc_word *header) {
    generational *g = heap->state;
    gc_word *address = g->young.old.cursor;
    if (words <= bump_words(g->young.old))
        g->young.old.cursor += words;
    else
        address = take_old_words(g, words);
    g->old_refused = !address;
    if (address && g->has_cards)
        nursery_map_slots(heap, g->young.slot_map, mr_word_index(&g->space, address),
                          gc_layout_of(*header));
    return address;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    generational *g = heap->state;
    if (!g->young.bytes)
        return allocate_in_window(&g->space, heap, words, window_lines(&g->space, heap));
    return is_large(g, words) ? allocate_old(heap, words, header) : NULL;
}

/* In the nursery's lines, it would keep the nursery from coming back. So those are a last resort.
 */
static gc_word *allocate_pinned(gc_heap *heap, size_t words, gc_word *header) {
    generational *g = heap->state;
    mark_region *space = &g->space;
    if (!g->young.bytes && words > bump_words(g->young.old)) {
        size_t lines = lines_for(space, words);
        bump hole = take_lines(space, find_hole_from(space, g->space.nursery_lines, lines), lines,
                               (appetite){block_lines(space), space->headroom});
        if (hole.end)
            mr_replace_hole(space, &g->young.old, hole);
    }
    return allocate_old(heap, words, header);
}

/* An eighth of the heap, between 1M and 2M. In a small heap more would bring on major collections.
 */
static size_t default_nursery_lines(size_t lines) {
    return smaller(larger(MEGABYTE_LINES, smaller(lines / 8, 2 * MEGABYTE_LINES)), lines / 4);
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    generational *g = heap->state;
    mark_region *space = &g->space;
    g->young = (nursery){heap, heap->arena, .find_room = find_room, .stayed_behind = stayed_behind};
    g->has_cards = heap->args.values[BARRIER] == CARDS;
    size_t words = heap->arena_words;
    words -= g->has_cards ? smaller(cards_table_words(words), words) : 0;
    mr_init(space, heap, heap->arena, words, default_block_bytes(heap), DEFAULT_LINE_BYTES);
    if (g->has_cards)
        g->cards = cards_init(space, &g->young, heap->arena + words);
    space->headroom = space->lines / HEADROOM_SHARE;
    int64_t bytes = heap->args.values[NURSERY];
    g->space.nursery_lines = bytes == GC_AUTO
                                 ? default_nursery_lines(space->lines)
                                 : smaller((size_t)bytes / DEFAULT_LINE_BYTES, space->lines / 2);
    if (heap->grows && bytes == GC_AUTO)
        g->space.nursery_lines = smaller(g->space.nursery_lines, MEGABYTE_LINES);
    g->largest_nursery_lines = bytes == GC_AUTO && !heap->grows
                                   ? LARGEST_NURSERY_BYTES / DEFAULT_LINE_BYTES
                                   : space->nursery_lines;
    mr_resize(space, 0);
    start_nursery(g, reclaim_nursery(g, 0));
    return true;
}

static void destroy(gc_heap *heap) {
    generational *g = heap->state;
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        gc_stack_free(heap, thread->thread_state);
    gc_stack_free(heap, &g->young.remembered);
    mr_destroy(&g->space);
}

static gc_usage usage(gc_heap *heap) {
    const generational *g = heap->state;
    gc_usage usage = mr_usage(&g->space, heap);
    usage.free += bump_words(g->young.old);
    usage.tables += mr_tables_in_use(&g->space, heap->arena_words - g->space.extent);
    return usage;
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    const generational *g = heap->state;
    mr_extents(&g->space, g->young.old, visit, context);
    visit(context, heap->arena + g->space.extent, heap->arena_words - g->space.extent,
          GC_EXTENT_TABLE);
}

GC_COLLECTOR(generational) = {
    .name = "generational",
    .summary = "A copying nursery over a mark-region old space",
    .citation = "Ungar, SDE 1, 1984; Blackburn and McKinley, PLDI 2008",
    .options = options,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_PINS | GC_GROWS | GC_SHARED,
    .state_size = sizeof(generational),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .allocate_pinned = allocate_pinned,
    .collect = collect,
    .barrier = barrier,
    .usage = usage,
    .extents = extents,
    .counters = counters,
    .thread_state_size = sizeof(gc_stack),
};
