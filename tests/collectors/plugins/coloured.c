/* A small collector behind the coloured load barrier. A pause marks, and changes the good colour.
 * A second thread then moves the live objects to the other half, racing with the program's loads.
 * Forwarding is in a table, and slots are healed by loads, or else by the next marking. */
#include "collectors/tracing/bitmap.h"
#include "gclab/plugin.h"

#define CLAIMED ((gc_word)1)
#define MOVES_A_JOB 16

enum {
    NO_FAULT,
    UNHEALED_MARKING
};
enum {
    MOVED_BY_LOADS
};

static const gc_option options[] = {
    {"fault", "what it gets wrong", GC_OPTION_CHOICE, .choices = "none|unhealed-marking"}, {0}};

static const gc_counter counters[] = {{"moved_by_loads", "objects that the program moved"}, {0}};

typedef struct coloured {
    size_t half;
    gc_word *from, *to;  /* in colour 0 */
    gc_word *forwarding; /* for each word of `from`: 0, CLAIMED, or where its object went */
    gc_word *marks;      /* for `to` */
    size_t from_words, live_words, moved_words;
    unsigned good;
    gc_worker *program;
    gc_stack grey;
} coloured;

static size_t offset_in(const gc_heap *heap, const gc_word *half, gc_value ref) {
    return (size_t)(gc_address(gc_with_colour(heap, ref, 0)) - half);
}

static gc_word *forwarding_of(const gc_heap *heap, gc_value ref) {
    const coloured *c = heap->state;
    return c->forwarding + offset_in(heap, c->from, ref);
}

static gc_value good(const gc_heap *heap, gc_value ref, const gc_word *address) {
    return gc_with_colour(heap, gc_moved(ref, address), ((const coloured *)heap->state)->good);
}

/* Whoever claims the entry copies the object, and the other waits. */
static gc_value relocate(gc_heap *heap, gc_value ref, uint64_t *moves) {
    coloured *c = heap->state;
    gc_word *entry = forwarding_of(heap, ref), seen = 0;
    if (gc_replace_shared(heap, entry, &seen, CLAIMED)) {
        const gc_word *old = c->from + offset_in(heap, c->from, ref);
        size_t words = gc_layout_of(*old).words;
        gc_word *copy = gc_address(
            good(heap, 0, c->to + __atomic_fetch_add(&c->moved_words, words, __ATOMIC_RELAXED)));
        gc_copy_words(heap, copy, old, words);
        __atomic_store_n(entry, (uintptr_t)copy, __ATOMIC_RELEASE);
        ++*moves;
    }
    while ((seen = gc_read_shared(heap, entry)) == CLAIMED)
        continue;
    return gc_moved(ref, gc_address(seen));
}

static gc_value load(gc_heap *heap, gc_value ref) {
    return relocate(heap, ref, &heap->counters[MOVED_BY_LOADS]);
}

static gc_value peek(const gc_heap *heap, gc_value ref) {
    const coloured *c = heap->state;
    if (offset_in(heap, c->from, ref) >= c->half)
        return good(heap, ref, gc_address(ref));
    gc_word seen = __atomic_load_n(forwarding_of(heap, ref), __ATOMIC_ACQUIRE);
    return good(heap, ref, gc_address(seen > CLAIMED ? seen : ref));
}

static void relocate_some(gc_heap *heap, gc_worker *worker) {
    uint64_t moves = 0;
    for (int i = 0; i < MOVES_A_JOB && !gc_stack_is_empty(&worker->stack); i++)
        relocate(heap, gc_stack_pop(&worker->stack), &moves);
}

static void heal(void *context, gc_value *slot) {
    *slot = gc_peek(context, *slot);
}

static void shade(gc_heap *heap, gc_value *slot, bool heals) {
    coloured *c = heap->state;
    gc_value value = gc_peek(heap, *slot);
    if (heals)
        *slot = value;
    if (gc_is_ref(value) && bit_claim(heap, c->marks, offset_in(heap, c->to, value)))
        gc_stack_push(heap, &c->grey, value);
}

static void mark(void *context, gc_value *slot) {
    gc_heap *heap = context;
    coloured *c = heap->state;
    for (shade(heap, slot, true); !gc_stack_is_empty(&c->grey);) {
        gc_value object = gc_stack_pop(&c->grey);
        gc_stack_push(heap, &c->program->stack, object);
        c->live_words += gc_size_words(object);
        for (size_t i = 0; i < gc_slot_count(object); i++)
            shade(heap, gc_slots(object) + i, heap->args.values[0] != UNHEALED_MARKING);
    }
}

static bool is_marked(void *context, gc_value ref) {
    gc_heap *heap = context;
    const coloured *c = heap->state;
    return bit_test(heap, c->marks, offset_in(heap, c->to, gc_peek(heap, ref)));
}

static void open_window(gc_heap *heap, const coloured *c) {
    gc_word *to = gc_address(good(heap, 0, c->to));
    gc_set_good_colour(heap, c->good);
    gc_open_window(heap, to + c->live_words, to + c->half);
}

static size_t used_words(const gc_heap *heap) {
    return ((const coloured *)heap->state)->half - gc_window_words(heap);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)words;
    coloured *c = heap->state;
    gc_finish_work(heap);
    if (reason == GC_REQUESTED) /* the other thread has finished */
        return GC_PAUSE_STEP;
    size_t used = used_words(heap);
    c->live_words = c->moved_words = 0;
    gc_fill_words(heap, c->marks, 0, bitmap_words(used));
    gc_value *root;
    GC_EACH_ROOT(heap, root)
        mark(heap, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){is_marked, heal, mark, false}, heap);
    heap->work.traced_words += c->live_words;

    gc_fill_words(heap, c->forwarding, 0, c->from_words);
    gc_word *emptied = c->from;
    c->from = c->to;
    c->to = emptied;
    c->from_words = used;
    c->good = (c->good + 1) % GC_COLOURS;
    open_window(heap, c);
    uint64_t moves = 0;
    GC_EACH_OUTSIDE_SLOT(heap, root)
        if (gc_load_is_due(heap, *root))
            *root = relocate(heap, *root, &moves);
    if (reason != GC_FULL && gc_delegate_work(heap))
        return GC_PAUSE_CYCLE;
    gc_finish_work(heap);
    return GC_PAUSE_FULL;
}

static bool init(gc_heap *heap, gc_error *error) {
    coloured *c = heap->state;
    c->half = heap->arena_words * WORD_BITS / (3 * WORD_BITS + 1);
    while (3 * c->half + bitmap_words(c->half) > heap->arena_words)
        c->half--;
    c->to = heap->arena;
    c->from = c->to + c->half;
    c->forwarding = c->from + c->half;
    c->marks = c->forwarding + c->half;
    open_window(heap, c);
    return (c->program = gc_create_team(heap, 2, relocate_some, error)) != NULL;
}

static void destroy(gc_heap *heap) {
    gc_stack_free(heap, &((coloured *)heap->state)->grey);
}

static gc_usage usage(gc_heap *heap) {
    size_t half = ((const coloured *)heap->state)->half;
    return (gc_usage){.space = half,
                      .free = gc_window_words(heap),
                      .reserve = half,
                      .tables = heap->arena_words - 2 * half};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    const coloured *c = heap->state;
    bool is_moving = __atomic_load_n(&c->moved_words, __ATOMIC_RELAXED) < c->live_words;
    visit(context, c->to, used_words(heap), GC_EXTENT_USED);
    visit(context, c->to + used_words(heap), gc_window_words(heap), GC_EXTENT_FREE);
    visit(context, c->from, c->from_words, is_moving ? GC_EXTENT_USED : GC_EXTENT_RESERVE);
}

GC_COLLECTOR(coloured) = {
    .name = "coloured",
    .summary = "Relocation on a second thread, behind a coloured load barrier",
    .options = options,
    .needs = GC_NEEDS_LOAD_BARRIER | GC_NEEDS_COLOURS | GC_NEEDS_CORES,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS,
    .state_size = sizeof(coloured),
    .init = init,
    .destroy = destroy,
    .collect = collect,
    .usage = usage,
    .extents = extents,
    .load = load,
    .peek = peek,
    .counters = counters,
};
GC_EXPORT_COLLECTOR(coloured);
