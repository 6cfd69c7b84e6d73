/* A copying nursery over a mark-region old space.
 *
 * The nursery is the first lines of the space. A minor collection promotes all its survivors into
 * the old holes, starting from the roots and from the old slots that the barrier remembered. An
 * object that finds no room stays where it is, and a major collection of the whole space follows.
 * While the heap is too full for a nursery, its lines serve as old space, and every collection is
 * major.
 */
#include "collectors/mark_region/defragment.h"
#include "collectors/mark_region/survey.h"
#include "collectors/parts/copy.h"

#define DEFAULT_NURSERY_BYTES ((size_t)1 << 20)

static const gc_option options[] = {
    {.name = "nursery",
     .summary = "at most half the heap; auto is 1M, or a quarter of a heap under 4M",
     .kind = GC_OPTION_SIZE,
     .fallback = GC_AUTO,
     .min = DEFAULT_LINE_BYTES,
     .max = (int64_t)1 << 40,
     .unit = "bytes"},
    {0}};

typedef struct generational {
    region_space space;
    size_t nursery_lines;
    size_t nursery_bytes; /* 0 while there is no nursery */
    bump old;             /* for promoted and large objects */
    gc_stack remembered;
    bool forgot;      /* the remembered set overflowed, so no minor collection is safe */
    bool old_refused; /* a large object found no room */
    bool no_room;     /* a survivor found none */
} generational;

/* What a minor collection keeps in registers. */
typedef struct minor {
    gc_heap *heap;
    gc_word *nursery;
    size_t nursery_bytes;
    bump old;
    gc_stack slots; /* the addresses of those that may still refer to the nursery */
    recent_shape shape;
    size_t objects, words;
} minor;

GC_INLINE bool is_young(const gc_word *nursery, size_t bytes, gc_value value) {
    return gc_is_ref(value) && value - (uintptr_t)nursery < bytes;
}

static bool is_large(const generational *g, size_t words) {
    return words > (g->nursery_lines << g->space.line_shift) / 2;
}

static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object;
    generational *g = heap->state;
    /* A slot that already holds a young reference is remembered already. */
    if (!is_young(g->space.base, g->nursery_bytes, value) ||
        is_young(g->space.base, g->nursery_bytes, gc_read(heap, slot)))
        return;
    if ((size_t)(g->remembered.top - g->remembered.base) > heap->arena_words / 16)
        g->forgot = true;
    else
        gc_stack_push(heap, &g->remembered, (uintptr_t)slot);
}

static gc_word *allocate_old(generational *g, size_t words) {
    region_space *space = &g->space;
    return allocate_in_holes(space, &g->old, words,
                             (appetite){block_lines(space), space->headroom});
}

/* Where a survivor goes when the hole at hand is full. NULL for one that stayed behind before. */
static __attribute__((noinline)) gc_word *find_room(generational *g, gc_word *old, size_t words) {
    region_space *space = &g->space;
    gc_word *copy = g->no_room ? NULL : allocate_old(g, words);
    if (copy)
        return copy;
    g->no_room = true;
    g->old = (bump){NULL, NULL};
    return bit_claim(space->heap, space->marks, word_index(space, old)) ? old : NULL;
}

GC_INLINE void copy_slot(minor *m, gc_value *slot, gc_value value) {
    gc_write(m->heap, slot, value);
    if (is_young(m->nursery, m->nursery_bytes, value)) {
        __builtin_prefetch(gc_address(value), 1);
        gc_stack_push(m->heap, &m->slots, (uintptr_t)slot);
    }
}

/* An object that stays behind is copied onto itself, and leaves no forwarding address. */
GC_INLINE void copy(minor *m, gc_value *slot, gc_value value, gc_word first, gc_layout layout) {
    gc_word *old = gc_address(value), *copy = m->old.cursor;
    if (GC_LIKELY(layout.words <= bump_words(m->old))) {
        m->old.cursor += layout.words;
    } else {
        generational *g = m->heap->state;
        g->old = m->old;
        copy = find_room(g, old, layout.words);
        m->old = g->old;
        if (!copy)
            return;
    }
    gc_write(m->heap, slot, gc_moved(value, copy));
    leave_forwarding(m->heap, old, copy);
    m->objects++;
    m->words += layout.words;
    for (size_t i = layout.words - 1; i > 0 && i >= layout.first_slot; i--)
        copy_slot(m, copy + i, gc_read(m->heap, old + i));
    if (layout.first_slot == 0)
        copy_slot(m, copy, first);
    else
        copy_front(m->heap, copy, old, first, layout.first_slot);
}

GC_INLINE void promote(minor *m, gc_value *slot) {
    gc_value value = gc_read(m->heap, slot);
    if (!is_young(m->nursery, m->nursery_bytes, value))
        return;
    gc_word first = gc_read(m->heap, gc_address(value));
    if (gc_is_header(first))
        copy(m, slot, value, first, layout_from(&m->shape, first));
    else if (gc_is_forward(first))
        gc_write(m->heap, slot, gc_moved(value, gc_address(first)));
    else
        copy(m, slot, value, first, (gc_layout){GC_PAIR_WORDS, 0});
}

/* Promotes all that the remembered slots reach, using the set as its stack. */
static void promote_remembered(generational *g) {
    minor m = {.heap = g->space.heap,
               .nursery = g->space.base,
               .nursery_bytes = g->nursery_bytes,
               .old = g->old,
               .slots = g->remembered};
    while (!gc_stack_is_empty(&m.slots))
        promote(&m, (gc_value *)gc_stack_pop(&m.slots));
    g->old = m.old;
    g->remembered = m.slots;
    m.heap->work.traced_objects += m.objects;
    m.heap->work.traced_words += m.words;
    m.heap->work.copied_words += m.words;
}

static void promote_root(void *context, gc_value *root) {
    generational *g = context;
    if (!is_young(g->space.base, g->nursery_bytes, *root))
        return;
    gc_stack_push(g->space.heap, &g->remembered, (uintptr_t)root);
    promote_remembered(g);
}

static bool survived(void *context, gc_value value) {
    const generational *g = context;
    const region_space *space = &g->space;
    return !is_young(space->base, g->nursery_bytes, value) ||
           gc_is_forward(gc_read(space->heap, gc_address(value))) ||
           (g->no_room &&
            bit_test(space->heap, space->marks, word_index(space, gc_address(value))));
}

static void follow_promotion(void *context, gc_value *slot) {
    const generational *g = context;
    if (!is_young(g->space.base, g->nursery_bytes, *slot))
        return;
    gc_word first = gc_read(g->space.heap, gc_address(*slot));
    if (gc_is_forward(first))
        *slot = gc_moved(*slot, gc_address(first));
}

/* True if the nursery is empty, and the old space could take as much again. */
static bool collect_minor(generational *g) {
    gc_heap *heap = g->space.heap;
    uint64_t copied = heap->work.copied_words;
    gc_phase(heap, "minor");
    heap->work.traced_words += (size_t)(g->remembered.top - g->remembered.base);
    promote_remembered(g);
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        promote_root(g, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){survived, follow_promotion, promote_root, true}, g);
    size_t room = (available_lines(&g->space) << g->space.line_shift) + bump_words(g->old);
    return !g->no_room && room >= heap->work.copied_words - copied;
}

static void start_nursery(generational *g, size_t lines) {
    region_space *space = &g->space;
    gc_word *end = line_start(space, lines);
    g->nursery_bytes = (lines << space->line_shift) * GC_WORD_BYTES;
    g->remembered.top = g->remembered.base;
    g->forgot = g->old_refused = g->no_room = false;
    gc_open_window(space->heap, space->base, end);
    gc_set_barrier(space->heap, end, lines ? (size_t)(space->marks - end) * GC_WORD_BYTES : 0);
}

/* After a sweep. Takes the nursery's lines if that leaves room to promote, and for `words`. */
static bool reclaim_nursery(generational *g, size_t words) {
    region_space *space = &g->space;
    size_t lines = g->nursery_lines, large = is_large(g, words) ? lines_for(space, words) : 0;
    if (lines == 0 || available_lines(space) < lines + larger(lines / 4, large))
        return false;
    if (hole_end(space, 0, lines) < lines) {
        clear_candidates(space);
        for (size_t block = 0; block * block_lines(space) < lines; block++)
            nominate(space, block);
        trace_and_sweep(space, true);
    }
    return (!large || find_hole_from(space, lines, large) < space->lines) &&
           take_lines(space, 0, lines, (appetite){lines, space->headroom + large}).end;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    generational *g = heap->state;
    if (g->nursery_bytes && !g->forgot && collect_minor(g) && reason != GC_FULL &&
        !g->old_refused) {
        start_nursery(g, g->nursery_lines);
        return GC_PAUSE_PARTIAL;
    }
    g->old = (bump){NULL, NULL};
    collect_space(&g->space, words, g->no_room || (!g->nursery_bytes && reason == GC_REFUSED));
    bool has_nursery = reclaim_nursery(g, words);
    if (!has_nursery && words)
        make_room(&g->space, words);
    start_nursery(g, has_nursery ? g->nursery_lines : 0);
    return GC_PAUSE_FULL;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    generational *g = heap->state;
    if (!g->nursery_bytes)
        return allocate_in_window(&g->space, words, block_lines(&g->space));
    if (!is_large(g, words))
        return NULL;
    gc_word *address = g->old.cursor;
    if (words <= bump_words(g->old))
        g->old.cursor += words;
    else
        address = allocate_old(g, words);
    g->old_refused = !address;
    return address;
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    generational *g = heap->state;
    region_space *space = &g->space;
    region_init(heap, default_block_bytes(heap), DEFAULT_LINE_BYTES);
    space->headroom = space->lines / HEADROOM_SHARE;
    int64_t bytes = heap->args.values[0];
    g->nursery_lines = bytes == GC_AUTO
                           ? smaller(DEFAULT_NURSERY_BYTES / DEFAULT_LINE_BYTES, space->lines / 4)
                           : smaller((size_t)bytes / DEFAULT_LINE_BYTES, space->lines / 2);
    start_nursery(g, reclaim_nursery(g, 0) ? g->nursery_lines : 0);
    return true;
}

static void destroy(gc_heap *heap) {
    gc_stack_free(heap, &((generational *)heap->state)->remembered);
    region_destroy(heap);
}

static gc_usage usage(gc_heap *heap) {
    gc_usage usage = region_usage(heap);
    usage.free += bump_words(((generational *)heap->state)->old);
    return usage;
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    show_region(heap, ((generational *)heap->state)->old, visit, context);
}

GC_COLLECTOR(generational) = {
    .name = "generational",
    .summary = "A copying nursery over a mark-region old space",
    .citation = "Ungar, SDE 1, 1984; Blackburn and McKinley, PLDI 2008",
    .options = options,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS,
    .state_size = sizeof(generational),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = barrier,
    .usage = usage,
    .extents = extents,
};
