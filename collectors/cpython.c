/* CPython's collector: reference counts, with cycles found by trial deletion in three generations
 * (its InternalDocs/garbage_collector.md).
 *
 * Counts free most objects (spaces/counted_blocks.h). The cycle finder never looks at a root. From
 * each count in a generation it subtracts the references that the generation itself holds. Whatever
 * is left over comes from outside, so that object and all that it reaches stay, and the rest go.
 *
 * New blocks go first on the one list and keep their order, so the younger generations are always
 * its front. Only containers, which are objects with slots, are examined.
 *
 * Departures, beyond those in docs/collectors/runtimes.md:
 * - Thresholds are tested only in a pause. Thousands of weak entries, or of slots that only
 *   ephemerons hold, put pauses further apart, as roots do.
 * - Finalizers are queued for the program, and their objects stay until it drops them. CPython
 *   clears the weak references, and then runs the finalizers within the collection.
 * - A full heap starts a full collection, even with threshold=0.
 * - What only an ephemeron holds is released and counted again in every pause.
 */
#include "collectors/spaces/counted_blocks.h"
#include "heap/extremes.h"

#define GENERATIONS 3
#define OLDEST (GENERATIONS - 1)
#define NO_GENERATION (-1)
#define YOUNG_THRESHOLD 700
#define OLDER_THRESHOLD 10

/* In a header. While an object is COLLECTING, its block's back link is its `gc_refs`. */
#define GENERATION_BITS ((gc_word)3 << GC_COLLECTOR_SHIFT)
#define COLLECTING ((gc_word)4 << GC_COLLECTOR_SHIFT)

/* Pauses are so far apart that an allocation pays for at most this many roots, weak entries and
 * slots of resurrected objects. */
#define VISITS_AN_ALLOCATION 4

static const gc_option options[] = {
    {.name = "threshold",
     .summary = "containers allocated, less those freed, that start the cycle finder; 0 is never",
     .fallback = YOUNG_THRESHOLD,
     .min = 0,
     .max = INT32_MAX,
     .unit = "objects"},
    {0}};

enum {
    COLLECTIONS, /* one for each generation */
    FREED_BY_COUNTS = GENERATIONS,
    FREED_BY_FINDER,
    EXAMINED
};

static const gc_counter counters[] = {
    {"gen0_collections", "collections of the youngest generation alone"},
    {"gen1_collections", "collections of the two younger generations"},
    {"gen2_collections", "collections of all three generations"},
    {"freed_by_counts", "objects freed because their counts were zero"},
    {"freed_by_finder", "objects in cycles that the finder freed, with all that only they held"},
    {"examined_objects", "containers that the cycle finder examined"},
    {0}};

typedef struct cpython {
    counted_blocks space;
    /* Containers allocated less those freed, and then collections of the generation before. */
    size_t counts[GENERATIONS];
    size_t long_lived_total;   /* containers that survived the last full collection */
    size_t long_lived_pending; /* and those that have joined them since */
    size_t batch;              /* allocations from the last pause to the next */
    size_t visits;             /* to roots, and for the weak hooks, in this pause */
} cpython;

GC_INLINE bool is_container(gc_word header) {
    return gc_header_first_slot(header) < gc_header_words(header);
}

GC_INLINE int generation_of(const block *at) {
    return (int)((at->object[0] & GENERATION_BITS) >> GC_COLLECTOR_SHIFT);
}

GC_INLINE void set_generation(block *at, int generation) {
    at->object[0] = (at->object[0] & ~GENERATION_BITS) | (gc_word)generation << GC_COLLECTOR_SHIFT;
}

GC_INLINE bool is_collecting(const block *at) {
    return (at->object[0] & COLLECTING) != 0;
}

typedef void visitor(void *context, block *referent);

GC_INLINE void traverse(gc_heap *heap, const block *container, visitor *visit, void *context) {
    gc_layout layout = gc_layout_of(container->object[0]);
    for (size_t i = layout.first_slot; i < layout.words; i++)
        if (gc_is_ref(container->object[i]))
            visit(context, block_of(container->object[i]));
    count_traced(heap, container, layout);
}

/* Step 1: copies each count. Gives the first block of an older generation. */
static block *update_refs(gc_heap *heap, block *at, int generation) {
    for (; at && generation_of(at) <= generation; at = at->next, heap->work.swept_words++) {
        if (!is_container(at->object[0]))
            continue;
        at->object[0] |= COLLECTING;
        at->gc_refs = *count_of(at) / ONE;
        heap->counters[EXAMINED]++;
    }
    return at;
}

GC_INLINE void visit_decref(void *context, block *referent) {
    (void)context;
    if (is_collecting(referent))
        referent->gc_refs--;
}

/* Step 2: leaves in each copy only the references from outside. */
static void subtract_refs(gc_heap *heap, const block *at, const block *older) {
    for (; at != older; at = at->next)
        if (is_collecting(at))
            traverse(heap, at, visit_decref, NULL);
}

/* A reachable object has no more use for its `gc_refs`, so that word links it to those that wait to
 * be traversed, and the finder needs no memory of its own. */
GC_INLINE void visit_reachable(void *context, block *referent) {
    block **waiting = context;
    if (!is_collecting(referent))
        return;
    referent->object[0] &= ~COLLECTING;
    referent->previous = *waiting;
    *waiting = referent;
}

/* Step 3: only the unreachable are left COLLECTING. */
static void find_reachable(gc_heap *heap, block *at, const block *older) {
    for (; at != older; at = at->next, heap->work.swept_words++) {
        block *waiting = NULL;
        if (is_collecting(at) && at->gc_refs > 0)
            visit_reachable(&waiting, at);
        while (waiting) {
            const block *reached = waiting;
            waiting = reached->previous;
            traverse(heap, reached, visit_reachable, &waiting);
        }
    }
}

/* Step 4: takes the unreachable off the list, and gives them. The others move up a generation, and
 * have their back links again. */
static block *move_unreachable(gc_heap *heap, block *older, int generation) {
    cpython *py = heap->state;
    block *unreachable = NULL, *last = NULL, **link = &py->space.blocks.first;
    size_t survivors = 0;
    for (block *at; (at = *link) != older; heap->work.swept_words++) {
        if (is_collecting(at)) {
            *link = at->next;
            at->next = unreachable;
            unreachable = at;
            at->object[0] &= ~COLLECTING;
            *count_of(at) |= LISTED; /* or it would be found dead a second time */
        } else {
            set_generation(at, generation < OLDEST ? generation + 1 : OLDEST);
            survivors += is_container(at->object[0]);
            at->previous = last;
            last = at;
            link = &at->next;
        }
    }
    if (older)
        older->previous = last;
    if (generation == OLDEST) {
        py->long_lived_total = survivors;
        py->long_lived_pending = 0;
    } else if (generation == OLDEST - 1) {
        py->long_lived_pending += survivors;
    }
    return unreachable;
}

/* Step 5: breaks the cycles as `tp_clear` does, so that the counts fall to zero. The slots stay as
 * they are, since a finalizer may yet want them. */
static block *delete_garbage(gc_heap *heap, block *unreachable) {
    for (const block *at = unreachable; at; at = at->next)
        release_slots(heap, at);
    block *dead = find_dead(heap, unreachable);
    for (block *at = unreachable; at; at = at->next) {
        GC_INVARIANT(*count_of(at) == LISTED);
        *count_of(at) = 0;
    }
    return dead;
}

/* Collects a generation and the younger ones. Gives the dead, as find_dead does. */
static block *find_cycles(gc_heap *heap, int generation) {
    cpython *py = heap->state;
    gc_phase(heap, "cycles");
    heap->counters[COLLECTIONS + generation]++;
    for (int i = 0; i <= generation; i++)
        py->counts[i] = 0;
    if (generation < OLDEST)
        py->counts[generation + 1]++;

    block *young = py->space.blocks.first, *older = update_refs(heap, young, generation);
    subtract_refs(heap, young, older);
    find_reachable(heap, young, older);
    return delete_garbage(heap, move_unreachable(heap, older, generation));
}

/* For gc_weak_ops, with the heap as context. */

static bool is_alive(void *heap, gc_value value) {
    ((cpython *)((gc_heap *)heap)->state)->visits++;
    return is_counted(NULL, value);
}

/* The table of zeros is empty by now, so it serves as the stack. */
GC_INLINE void visit_resurrected(void *heap, block *referent) {
    cpython *py = ((gc_heap *)heap)->state;
    py->visits++;
    if (*count_of(referent) == 0) {
        gc_word header = referent->object[0];
        py->visits += gc_header_words(header) - gc_header_first_slot(header);
        gc_stack_push(heap, &py->space.zeros, (uintptr_t)referent);
    }
    *count_of(referent) += ONE;
}

/* The slot counts as a root. A dead object takes back the references that it released. */
static void resurrect(void *heap, gc_value *slot) {
    counted_blocks *space = ((gc_heap *)heap)->state;
    visit_resurrected(heap, block_of(*slot));
    gc_stack_push(heap, &space->rooted, *slot);
    while (!gc_stack_is_empty(&space->zeros))
        traverse(heap, (block *)gc_stack_pop(&space->zeros), visit_resurrected, heap);
}

/* Those that were resurrected are young again. Gives the number freed. */
static size_t free_dead(gc_heap *heap, block *dead) {
    block_list *blocks = &((counted_blocks *)heap->state)->blocks;
    size_t held = blocks->count, pairs = 0;
    for (block *next; dead; dead = next) {
        next = dead->next;
        if (*count_of(dead) == 0) {
            pairs += gc_header_type(dead->object[0]) == GC_TYPE_PAIR;
            block_free(heap, blocks, dead);
        } else {
            set_generation(dead, 0);
            relink_block(blocks, dead);
        }
    }
    gc_note_freed_padding(heap, pairs);
    return held - blocks->count;
}

static void discount_containers(cpython *py, const block *dead) {
    for (; dead && py->counts[0] > 0; dead = dead->next)
        py->counts[0] -= is_container(dead->object[0]);
}

/* The oldest whose count is over its threshold. A full collection also waits until a quarter of the
 * old objects are new, or building a large structure would take quadratic time. */
static int due_generation(const gc_heap *heap, bool is_stressed) {
    const cpython *py = heap->state;
    size_t threshold = (size_t)heap->args.values[0];
    if (threshold == 0 || (py->counts[0] <= threshold && !is_stressed))
        return NO_GENERATION;
    if (py->counts[OLDEST] > OLDER_THRESHOLD && py->long_lived_pending >= py->long_lived_total / 4)
        return OLDEST;
    return py->counts[1] > OLDER_THRESHOLD ? 1 : 0;
}

/* Just enough that the youngest generation can pass its threshold. */
static size_t next_batch(const gc_heap *heap) {
    size_t threshold = (size_t)heap->args.values[0];
    return larger(threshold ? smaller(threshold, YOUNG_THRESHOLD) : YOUNG_THRESHOLD,
                  ((const cpython *)heap->state)->visits / VISITS_AN_ALLOCATION) +
           1;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)words;
    cpython *py = heap->state;
    counted_blocks *space = &py->space;
    /* The heap has filled again at once, so counting alone wins back too little of it. */
    bool is_clogged = reason == GC_REFUSED && py->batch - space->until_pause < py->batch / 16;

    gc_phase(heap, "count");
    py->visits = count_roots(heap);
    block *uncounted = find_dead(heap, NULL);
    discount_containers(py, uncounted);

    bool is_full = reason == GC_FULL || reason == GC_MAJOR || is_clogged;
    int generation = is_full ? OLDEST : due_generation(heap, reason == GC_STRESSED);
    block *cyclic = generation == NO_GENERATION ? NULL : find_cycles(heap, generation);
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = is_alive, .trace = resurrect}, heap);

    gc_phase(heap, "free");
    heap->counters[FREED_BY_COUNTS] += free_dead(heap, uncounted);
    heap->counters[FREED_BY_FINDER] += free_dead(heap, cyclic);
    release_roots(heap);
    space->until_pause = py->batch = next_batch(heap);
    return generation == OLDEST ? GC_PAUSE_FULL : GC_PAUSE_PARTIAL;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    gc_word *address = allocate_counted(heap, words);
    ((cpython *)heap->state)->counts[0] += address && is_container(*header);
    return address;
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    cpython *py = heap->state;
    py->batch = next_batch(heap);
    counted_init(heap, py->batch);
    return true;
}

GC_COLLECTOR(cpython) = {
    .name = "cpython",
    .summary = "Reference counts, with cycles found by trial deletion in three generations",
    .citation = "CPython, InternalDocs/garbage_collector.md",
    .options = options,
    .needs = BLOCK_NEEDS,
    .promises = BLOCK_PROMISES | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS,
    .state_size = sizeof(cpython),
    .init = init,
    .destroy = counted_destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = count_store,
    .usage = blocks_heap_usage,
    .extents = blocks_heap_extents,
    .counters = counters,
};
