/* Reference counting over malloc, which crowbar gave up in 0.2 because it cannot free a cycle.
 *
 * Roots have no barrier, so their share of each count is deferred (spaces/counted_blocks.h). A
 * pause comes after each batch of allocations, and frees whatever neither a slot nor a root holds.
 *
 * Its traced_objects include the dead objects whose slots were released.
 */
#include "collectors/spaces/counted_blocks.h"

#define LEAST_BATCH 4096
#define SHARE 8

static const gc_option options[] = {{.name = "backup",
                                     .summary = "trace the heap for cycles when it is full",
                                     .kind = GC_OPTION_CHOICE,
                                     .choices = "off|on"},
                                    {0}};

typedef struct refcount {
    counted_blocks space;
    bool crowded; /* the last pause left little room */
} refcount;

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    counted_init(heap, LEAST_BATCH);
    return true;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    return allocate_counted(heap, words);
}

static void reconcile(gc_heap *heap) {
    block_list *blocks = &((counted_blocks *)heap->state)->blocks;
    gc_phase(heap, "count");
    count_roots(heap);
    size_t held = blocks->object_words;
    uint64_t traced = heap->work.traced_words;
    block *dead = find_dead(heap, NULL);
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = is_counted}, NULL);
    gc_phase(heap, "free");
    for (block *next; dead; dead = next) {
        next = dead->next;
        block_free(heap, blocks, dead);
    }
    gc_note_freed_padding(heap, held - blocks->object_words - (heap->work.traced_words - traced));
    release_roots(heap);
}

typedef struct relisting {
    gc_heap *heap;
    block *last;
} relisting;

GC_INLINE void relist(void *context, block *survivor) {
    relisting *so_far = context;
    survivor->previous = so_far->last;
    so_far->last = survivor;
    list_if_zero(so_far->heap, survivor);
}

/* Counts each live object's references afresh, which leaves out those from the dead. */
GC_INLINE bool mark_and_count(gc_heap *heap, void *unused, gc_value ref) {
    (void)unused;
    bool first = mark_header(heap, ref);
    gc_word *count = count_of(block_of(ref));
    *count = first ? ONE : *count + ONE;
    return first;
}

static void trace_for_cycles(gc_heap *heap) {
    counted_blocks *space = heap->state;
    gc_stack *stack = &space->rooted; /* which is free meanwhile */
    gc_value *root;
    uint64_t traced = heap->work.traced_words;
    gc_phase(heap, "mark");
    GC_EACH_ROOT(heap, root) {
        mark_reachable(heap, stack, *root, mark_and_count, NULL);
        if (gc_is_ref(*root))
            *count_of(block_of(*root)) -= ONE;
    }
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = header_is_marked}, heap);
    gc_phase(heap, "sweep");
    space->zeros.top = space->zeros.base;
    blocks_sweep(heap, &space->blocks, relist, &(relisting){heap, NULL});
    gc_note_padding(heap, space->blocks.object_words - (heap->work.traced_words - traced));
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    refcount *state = heap->state;
    counted_blocks *space = &state->space;
    bool has_backup = heap->args.values[0] != 0;
    /* Counting alone would win back less and less of a heap that cycles are filling. */
    bool clogged =
        reason == GC_REFUSED && state->crowded && !block_fits(heap, &space->blocks, words);
    bool traces = has_backup && (reason == GC_FULL || clogged);
    if (traces)
        trace_for_cycles(heap);
    else
        reconcile(heap);
    state->crowded = !block_fits(heap, &space->blocks, heap->arena_words / SHARE);
    /* The batch grows with the heap, since the roots and the weak tables do. */
    space->until_pause = LEAST_BATCH + space->blocks.count / SHARE;
    return traces || !has_backup ? GC_PAUSE_FULL : GC_PAUSE_PARTIAL;
}

static unsigned promises_with(const gc_args *args) {
    return BLOCK_PROMISES | (args->values[0] ? GC_LEAVES_NO_GARBAGE : GC_LEAKS_CYCLES);
}

GC_COLLECTOR(refcount) = {
    .name = "refcount",
    .summary = "Deferred reference counting over malloc; it leaks cycles unless backed up",
    .citation = "crowbar 0.1; Deutsch and Bobrow, CACM 19(9), 1976",
    .options = options,
    .needs = BLOCK_NEEDS,
    .promises = BLOCK_PROMISES | GC_LEAKS_CYCLES,
    .state_size = sizeof(refcount),
    .init = init,
    .destroy = counted_destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = count_store,
    .usage = blocks_heap_usage,
    .extents = blocks_heap_extents,
    .promises_with = promises_with,
};
