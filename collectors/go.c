/* Go's collector: concurrent marking of spans of size classes, behind the hybrid barrier (Go
 * proposal 17503), with a pacer and mark assists (proposal 44167). Nothing moves.
 *
 * A cycle has two pauses. The first shades the roots and turns the barrier on, and the second ends
 * the marking. In between, a background thread marks (spaces/size_classes/span_marking.h), and a
 * program that allocates faster than that must assist it (tracing/pacer.h). Afterwards the spans
 * are swept as the program needs them.
 *
 * New objects are black, and the barrier shades both the reference that a store overwrites and the
 * one that it writes. So every white object that is reachable is also reachable from a grey one, by
 * way of white ones, and no root need be scanned twice.
 *
 * The queue of spans was compared with mgcmark_greenteagc.go. Departures, beyond those in
 * docs/collectors/runtimes.md:
 * - The pacer goes by the worst of the last four cycles, where the proposal has a PI controller. It
 *   compares words allocated with words scanned in the background, and ignores the roots.
 * - Objects with no slots have no spans of their own, and large objects are queued by span too.
 * - The marked and scanned bits are in side tables. Green Tea keeps them in the span.
 * - The barrier need not shade the new reference, but does, as in the proposal's unconditional
 *   form. It has no buffer. If it leaves much to mark, a cycle takes more than two pauses.
 * - Program threads share one debt, and assist while holding the heap's lock.
 * - Only allocation sweeps, so the fragmentation at the end of a cycle is that of the one before. A
 *   heap that grows sorts its spans in the last pause.
 */
#include "collectors/spaces/size_classes/growth.h"
#include "collectors/spaces/size_classes/lazy_sort.h"
#include "collectors/spaces/size_classes/span_marking.h"
#include "collectors/tracing/helper_thread.h"
#include "collectors/tracing/pacer.h"

/* Some microseconds of marking. */
#define SLICE_WORDS ((size_t)4096)
/* An assist does at least this much, which spreads its cost over the next few allocations. */
#define OVER_ASSIST_WORDS ((size_t)8192)
/* What the program marks in a pause, rather than wake the marker for it. */
#define OWN_SHARE_WORDS ((size_t)512)
/* Spans that are sorted with each refill of a free list. */
#define SORT_BATCH ((size_t)128)
/* The goal falls short of a full heap by this share of what was free after the last cycle. */
#define HEADROOM_SHARE 16

enum {
    BY_SPAN,
    BY_OBJECT
};

static const gc_option options[] = {
    {.name = "mark",
     .summary = "queue spans and scan their objects together (Green Tea), or stack objects",
     .kind = GC_OPTION_CHOICE,
     .choices = "spans|objects"},
    {0}};

enum {
    PACED_CYCLES,
    MARK_ASSISTS,
    ASSIST_WORDS,
    MARKER_WORDS,
    BARRIER_SHADES,
    SPANS_SCANNED,
    LONE_SPANS
};

static const gc_counter counters[] = {
    {"paced_cycles", "cycles that the pacer started"},
    {"mark_assists", "times that an allocation had to mark, or to wait for the marker"},
    {"assist_words", "words scanned by the program, in those assists and in pauses"},
    {"marker_words", "words scanned on the background thread"},
    {"barrier_shades", "white objects that the barrier shaded"},
    {"spans_scanned", "spans taken from the queue"},
    {"lone_spans", "those among them that had gathered only one object"},
    {0}};

/* Each of the program's threads keeps what its barrier shades, and its counts. */
typedef struct mutator {
    gc_worker counts;
    grey_set grey;
} mutator;

typedef struct go {
    span_marks bits;
    gc_worker *program;
    bool is_marking;

    size_classes space;
    sc_sorting sorting;
    uint64_t freed_words;
    pacer pacer;
    uint64_t allocated_at_start; /* of this cycle */
    size_t unaided_words;        /* that the marker has scanned in it */
    size_t unusable_words;       /* free, but in the wrong cells when a request last failed */

    grey_pool pool;
    atomic_size_t raw_words; /* that are marked, besides those that the pool counts as scanned */
    grey_set markers_grey;
} go;

static size_t held_words(const go *g, const gc_heap *heap) {
    return gc_allocated_words(heap) - g->freed_words;
}

static gc_usage usage(gc_heap *heap) {
    const go *g = heap->state;
    return sc_sorting_usage(&g->space, &g->sorting, held_words(g, heap));
}

/* For a step of marking in a pause. A small heap still takes several. */
static size_t own_share(const gc_heap *heap) {
    return smaller(OWN_SHARE_WORDS, heap->arena_words / 32 + 1);
}

/* Marking. */

GC_INLINE void shade(gc_heap *heap, gc_value value) {
    const span_marks *bits = &((go *)heap->state)->bits;
    mutator *self = heap->thread_state;
    if (spans_shade(bits, &self->grey, value, bits->scans != NULL))
        self->counts.counters[BARRIER_SHADES]++;
}

static void hybrid_barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object;
    shade(heap, gc_read_shared(heap, slot));
    shade(heap, value);
}

static void revive(gc_heap *heap, gc_value value) {
    shade(heap, value);
}

static void set_marking(gc_heap *heap, bool is_marking) {
    go *g = heap->state;
    gc_set_barrier(heap, NULL, is_marking ? SIZE_MAX : 0);
    heap->revives = g->is_marking = is_marking;
    for (size_t i = 0; i < SC_CLASSES; i++)
        spans_colour_list(&g->bits, g->space.lists[i], is_marking);
}

static pool_state mark_slice(go *g, grey_set *grey, gc_worker *counts, size_t budget, bool waits) {
    pool_state state = pool_borrow(g->bits.heap, &g->pool, grey, waits);
    if (state != POOL_LENT)
        return state;
    span_tally done = spans_scan(&g->bits, grey, smaller(budget, SLICE_WORDS));
    g->raw_words += done.raw_words;
    pool_give_back(g->bits.heap, &g->pool, grey, done.scanned_words);
    counts->counters[grey == &g->markers_grey ? MARKER_WORDS : ASSIST_WORDS] += done.scanned_words;
    counts->work.traced_objects += done.objects;
    counts->work.traced_words += done.scanned_words + done.raw_words;
    counts->counters[SPANS_SCANNED] += done.spans;
    counts->counters[LONE_SPANS] += done.lone_spans;
    return state;
}

/* When the marker rests, the heap asks for the pause that ends the marking. */
static void mark_in_background(gc_heap *heap, gc_worker *worker) {
    go *g = heap->state;
    uint64_t before = worker->counters[MARKER_WORDS];
    if (mark_slice(g, &g->markers_grey, worker, SLICE_WORDS, true) == POOL_DRY)
        helper_rest(worker);
    g->unaided_words += worker->counters[MARKER_WORDS] - before;
}

/* On a program's thread, until `target` words of the cycle are scanned. True if nothing is grey. */
static bool mark_until(gc_heap *heap, size_t target, bool waits) {
    go *g = heap->state;
    mutator *self = heap->thread_state;
    pool_state state;
    do {
        size_t budget = target - smaller(g->pool.scanned_words, target);
        state = mark_slice(g, &self->grey, &self->counts, budget, waits);
    } while ((state == POOL_LENT || (state == POOL_BORROWED && waits)) &&
             g->pool.scanned_words < target);
    gc_gather_counts(heap, &self->counts);
    return state == POOL_DRY || pool_is_dry(&g->pool);
}

/* Sweeping. The bits of a sorted span are cleared for the next cycle. */

static void sort_spans(go *g, size_t count) {
    size_classes *space = &g->space;
    size_t from = space->blocks - space->unsorted;
    if (space->unsorted == 0)
        return;
    sc_sort_some(space, &g->sorting, count);
    spans_clear(&g->bits, from, space->blocks - space->unsorted);
}

/* A free list of a class, or else room for one large object. NULL if there is none. */
static gc_word *sweep_for(gc_heap *heap, size_t words) {
    go *g = heap->state;
    size_classes *space = &g->space;
    gc_word *found = NULL;
    gc_work_begin(heap, "sweep");
    for (size_t batch = SORT_BATCH; !found && (batch == SORT_BATCH || space->unsorted);
         batch *= 2) {
        sort_spans(g, batch);
        found = sc_is_large(space, words) ? sc_allocate_large(space, words)
                                          : sc_sweep_some(space, sc_class_of(space, words));
    }
    if (found && g->is_marking) {
        if (sc_is_large(space, words))
            gc_write(heap, found, 0); /* as a list of one */
        spans_colour_list(&g->bits, found, true);
    }
    gc_work_end(heap);
    return found;
}

/* Pacing. */

typedef struct heap_room {
    size_t now, after_cycle; /* words that may be allocated before the goal */
} heap_room;

/* The goal is the whole space, as with GOGC=off and a memory limit. */
static heap_room room_to_goal(gc_heap *heap) {
    const go *g = heap->state;
    size_t free = usage(heap).free, after = free + held_words(g, heap) - g->sorting.live_words;
    size_t margin = after / HEADROOM_SHARE + smaller(g->unusable_words, after - after / 8);
    return (heap_room){free - smaller(free, margin), after - margin};
}

static void plan_trigger(gc_heap *heap) {
    const go *g = heap->state;
    heap_room room = room_to_goal(heap);
    size_t runway = pacer_runway(&g->pacer, room.after_cycle);
    gc_pause_after(heap, g->is_marking ? SIZE_MAX : room.now - smaller(room.now, runway));
}

/* Before `words` more are allocated. All that the marker has scanned counts as credit. */
static void assist(gc_heap *heap, size_t words) {
    go *g = heap->state;
    size_t scanned = g->pool.scanned_words, room = room_to_goal(heap).now;
    size_t owed = pacer_revise(&g->pacer, gc_allocated_words(heap) + words, scanned,
                               room - smaller(room, words));
    if (owed <= scanned) {
        pool_add(heap, &g->pool, &((mutator *)heap->thread_state)->grey);
        return;
    }
    gc_work_begin(heap, "assist");
    size_t least = smaller(OVER_ASSIST_WORDS, heap->arena_words / 64);
    if (mark_until(heap, larger(owed, scanned + least), true))
        gc_request_pause(heap);
    heap->counters[MARK_ASSISTS]++;
    gc_work_end(heap);
}

/* The pacer has its say whenever the program needs more spans. */
static gc_word *take_spans(gc_heap *heap, size_t words) {
    const go *g = heap->state;
    if (g->is_marking)
        assist(heap, words);
    else
        plan_trigger(heap);
    return sweep_for(heap, words);
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    size_classes *space = &((go *)heap->state)->space;
    if (sc_is_large(space, words))
        return take_spans(heap, words);
    size_t size_class = sc_class_of(space, words);
    gc_word **list = sc_list_for(space, size_class, *header);
    if (!*list)
        *list = take_spans(heap, words);
    return sc_pop_cell(space, heap, list, size_class, words);
}

/* The pauses. The first three are for gc_weak_ops, with the heap as context. */

static bool is_marked(void *heap, gc_value ref) {
    return spans_is_marked(&((go *)((gc_heap *)heap)->state)->bits, ref);
}

static void shade_slot(void *heap, gc_value *slot) {
    const span_marks *bits = &((go *)((gc_heap *)heap)->state)->bits;
    mutator *self = ((gc_heap *)heap)->thread_state;
    spans_shade(bits, &self->grey, *slot, bits->scans != NULL);
}

static void trace_slot(void *heap, gc_value *slot) {
    if (is_marked(heap, *slot))
        return;
    shade_slot(heap, slot);
    mark_until(heap, SIZE_MAX, true);
}

/* Sweep termination, which is seldom left anything to do, and then the roots. */
static void start_cycle(gc_heap *heap, gc_root_cursor roots) {
    go *g = heap->state;
    gc_phase(heap, "sweep");
    sort_spans(g, SIZE_MAX);
    gc_phase(heap, "mark");
    g->allocated_at_start = gc_allocated_words(heap);
    g->pool.scanned_words = g->raw_words = g->unaided_words = 0;
    pacer_start_cycle(&g->pacer, g->allocated_at_start, held_words(g, heap));
    set_marking(heap, true);
    for (gc_value *root; (root = gc_next_root(&roots));)
        shade_slot(heap, root);
}

static void leave_to_marker(gc_heap *heap) {
    go *g = heap->state;
    pool_add(heap, &g->pool, &((mutator *)heap->thread_state)->grey);
    if (HAS_HELPER_THREAD) {
        helper_wake(heap, g->program);
    } else {
        mark_until(heap, SIZE_MAX, true);
        gc_request_pause(heap);
    }
}

/* True if the program's own share was enough. */
static bool mark_briefly(gc_heap *heap) {
    const go *g = heap->state;
    gc_weak_ops shading = {.is_alive = is_marked, .trace = shade_slot};
    size_t target = g->pool.scanned_words + own_share(heap);
    if (mark_until(heap, target, false) &&
        (!gc_shade_ephemerons(heap, &shading, heap) || mark_until(heap, target, false)))
        return true;
    leave_to_marker(heap);
    return false;
}

/* The marker helps, unless it is over before a thread could wake. */
static void mark_to_the_end(gc_heap *heap) {
    const go *g = heap->state;
    if (mark_until(heap, g->pool.scanned_words + 4 * SLICE_WORDS, true))
        return;
    leave_to_marker(heap);
    mark_until(heap, SIZE_MAX, true);
}

static void resize(go *g, size_t live, size_t words) {
    sc_resize(&g->space, live, words);
    sc_release_spare_bits(&g->space, g->bits.marks);
    if (g->bits.scans)
        sc_release_spare_bits(&g->space, g->bits.scans);
}

/* Mark termination. This cycle's marks become those that the sweep goes by. */
static void end_cycle(gc_heap *heap, size_t words, bool is_alone) {
    go *g = heap->state;
    gc_finish_work(heap);
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = is_marked, .trace = trace_slot}, heap);
    set_marking(heap, false);
    size_t black = gc_allocated_words(heap) - g->allocated_at_start;
    size_t scanned = g->pool.scanned_words, live = scanned + g->raw_words;
    if (is_alone)
        g->pacer.last_scan = scanned;
    else
        pacer_end_cycle(&g->pacer, black, scanned, g->unaided_words);

    gc_phase(heap, "sweep");
    gc_word *marks = g->bits.marks;
    g->bits.marks = g->space.marks;
    g->space.marks = marks;
    g->freed_words = g->allocated_at_start - live;
    sc_begin_sorting(&g->space, &g->sorting, live + black);
    if (is_alone || heap->grows)
        sort_spans(g, SIZE_MAX);
    if (heap->grows)
        resize(g, larger(live, black > 0), words);
}

/* A cycle that is under way would leave floating garbage, so its marks are thrown away. */
static void collect_alone(gc_heap *heap, size_t words) {
    go *g = heap->state;
    if (g->is_marking) {
        mark_to_the_end(heap);
        gc_finish_work(heap);
        spans_clear(&g->bits, 0, g->space.blocks);
    }
    start_cycle(heap, gc_strong_roots(heap));
    mark_to_the_end(heap);
    end_cycle(heap, words, true);
}

static gc_pause_kind advance(gc_heap *heap, gc_reason reason, size_t words) {
    go *g = heap->state;
    if (reason == GC_FULL || (reason == GC_REFUSED && !g->is_marking)) {
        collect_alone(heap, words);
        return GC_PAUSE_FULL;
    }
    if (!g->is_marking) {
        heap->counters[PACED_CYCLES] += reason == GC_PACED;
        start_cycle(heap, gc_cycle_roots(heap));
        leave_to_marker(heap);
        return GC_PAUSE_STEP;
    }
    if (reason == GC_REFUSED)
        mark_to_the_end(heap);
    else if (!mark_briefly(heap))
        return GC_PAUSE_STEP;
    end_cycle(heap, words, false);
    return GC_PAUSE_CYCLE;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    go *g = heap->state;
    gc_phase(heap, "mark");
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread)) {
        mutator *each = thread->thread_state;
        pool_add(heap, &g->pool, &each->grey);
        gc_gather_counts(heap, &each->counts);
    }
    if (reason == GC_REFUSED) {
        heap->work.outrun_cycles++;
        g->unusable_words = usage(heap).free;
    }
    gc_pause_kind kind = advance(heap, reason, words);
    if (kind == GC_PAUSE_CYCLE && reason != GC_REFUSED)
        g->unusable_words -= g->unusable_words / 8;
    plan_trigger(heap);
    return kind;
}

static bool init(gc_heap *heap, gc_error *error) {
    go *g = heap->state;
    g->bits = spans_init(&g->space, heap, heap->args.values[0] == BY_SPAN);
    sc_resize(&g->space, 0, 0);
    gc_set_size_classes(heap, g->space.lists, g->space.lists);
    pool_init(&g->pool);
    g->program = helper_create(heap, mark_in_background, error);
    return g->program != NULL;
}

static void destroy(gc_heap *heap) {
    go *g = heap->state;
    pool_destroy(heap, &g->pool);
    grey_free(heap, &g->markers_grey);
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        grey_free(heap, &((mutator *)thread->thread_state)->grey);
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    sc_extents(&((go *)heap->state)->space, visit, context);
}

GC_COLLECTOR(go) = {
    .name = "go",
    .summary = "Concurrent marking by spans, with the hybrid barrier, a pacer and mark assists",
    .citation = "Go's runtime; Go proposals 17503 and 44167",
    .options = options,
    .needs = GC_NEEDS_CORES,
    .promises = GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS |
                GC_GROWS | GC_SHARED,
    .state_size = sizeof(go),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = hybrid_barrier,
    .revive = revive,
    .usage = usage,
    .extents = extents,
    .counters = counters,
    .thread_state_size = sizeof(mutator),
};
