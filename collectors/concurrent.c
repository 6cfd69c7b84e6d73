/* Snapshot marking on a thread of its own, while the program runs (Yuasa, JSS 11(3), 1990).
 *
 * The cycle is `incremental`'s (spaces/mark_region/cycle.h), and the program's thread still clears
 * and sweeps in short steps. It shades the roots, and leaves them to the marker. When the marker
 * has finished, it asks for a pause, in which it is given what the barrier has shaded meanwhile.
 * Marking ends in the first such pause in which the program can finish that by itself.
 *
 * The marker never reads a new object, since its line is marked before the program can store a
 * reference to it. If the free lines run out first, the program stops and marks too.
 */
#include "collectors/spaces/mark_region/cycle.h"
#include "collectors/spaces/mark_region/shared_trace.h"
#include "collectors/spaces/mark_region/survey.h"

#include <stdatomic.h>

/* What the program marks in one pause, rather than wake the marker for it. */
#define OWN_SHARE_WORDS 512

enum {
    MARKER_WORDS
};

static const gc_counter counters[] = {{"marker_words", "words marked on the marker's thread"}, {0}};

typedef struct concurrent {
    mr_cycle cycle;
    gc_worker *program;
    uint64_t traced_before; /* heap->work.traced_words, at the snapshot */
    size_t free_at_snapshot;
    size_t runway; /* the free lines with which a cycle starts */
    atomic_bool is_abandoning;
} concurrent;

static void mark_job(gc_heap *heap, gc_worker *worker) {
    concurrent *c = heap->state;
    if (c->is_abandoning)
        worker->stack.top = worker->stack.base;
    size_t words = mr_scan_shared(&c->cycle.space, worker, JOB_WORDS);
    if (worker != c->program)
        worker->counters[MARKER_WORDS] += words;
}

GC_INLINE void shade_for(const concurrent *c, gc_worker *worker, gc_value value) {
    mr_marking m = mr_begin_shared(&c->cycle.space, worker);
    mr_shade(&m, value);
    mr_end_shared(worker, &m);
}

static void shade(gc_heap *heap, gc_value value) {
    const concurrent *c = heap->state;
    shade_for(c, c->program, value);
}

/* Between pauses, each program thread keeps what its barrier shades. */
static void revive(gc_heap *heap, gc_value value) {
    shade_for(heap->state, heap->thread_state, value);
}

static void take_buffers(gc_heap *heap) {
    const concurrent *c = heap->state;
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread)) {
        gc_worker *buffer = thread->thread_state;
        gc_stack_move(heap, &c->program->stack, &buffer->stack);
        gc_gather_counts(heap, buffer);
    }
}

static void begin_marking(mr_cycle *cycle) {
    concurrent *c = (concurrent *)cycle;
    c->traced_before = cycle->space.heap->work.traced_words;
    c->free_at_snapshot = cycle->space.free_lines;
    cycle->space.shared = true;
}

/* The program marks its own share, and leaves the rest to the marker. The traced build has none. */
static bool mark_some(mr_cycle *cycle, size_t budget) {
    concurrent *c = (concurrent *)cycle;
    gc_heap *heap = cycle->space.heap;
    if (budget != WHOLE_PHASE) {
        mr_scan_shared(&cycle->space, c->program,
                       smaller(OWN_SHARE_WORDS, default_step_words(heap)));
        gc_gather_counts(heap, c->program);
        if (gc_stack_is_empty(&c->program->stack) ? gc_team_is_busy(heap) : gc_delegate_work(heap))
            return false;
    }
    gc_finish_work(heap);
    return true;
}

/* The next cycle starts with twice the lines that the program took during this one's marking. The
 * marker's speed varies, so the runway shrinks only slowly. */
static void learn_runway(concurrent *c) {
    size_t taken = c->free_at_snapshot - c->cycle.space.free_lines;
    size_t least = c->cycle.is_outrun ? 2 * c->runway : c->runway - c->runway / 8;
    c->runway = smaller(larger(2 * taken, least), mr_lines_in_service(&c->cycle.space));
}

static void end_marking(mr_cycle *cycle, bool is_abandoned) {
    concurrent *c = (concurrent *)cycle;
    gc_phase(cycle->space.heap, "mark");
    c->is_abandoning = is_abandoned;
    mr_finish_shared(&cycle->space, c->traced_before);
    c->is_abandoning = cycle->space.shared = false;
    if (!is_abandoned)
        learn_runway(c);
}

/* Steps come a block apart, or closer in a small heap. During marking the marker asks for them. */
static size_t plan(mr_cycle *cycle) {
    const mark_region *space = &cycle->space;
    size_t steps = bitmap_words(space->words) / default_step_words(space->heap) + 1;
    if (cycle->phase == CYCLE_IDLE)
        return ((concurrent *)cycle)->runway + 2 * steps * block_lines(space) +
               cycle->largest_lines;
    if (cycle->phase == CYCLE_MARKING)
        return 0;
    return cycle_pace(cycle, larger(space->free_lines / block_lines(space), 4 * steps));
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    take_buffers(heap);
    return cycle_collect(heap, reason, words, default_step_words(heap));
}

static bool init(gc_heap *heap, gc_error *error) {
    static const cycle_marker marker = {begin_marking, shade, mark_some, end_marking, plan};
    concurrent *c = heap->state;
    cycle_init(heap, &marker);
    c->runway = c->cycle.space.lines / 3;
    cycle_plan(&c->cycle);
    c->program = gc_create_team(heap, 2, mark_job, error);
    return c->program != NULL;
}

static void destroy(gc_heap *heap) {
    mr_heap_destroy(heap);
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        gc_stack_free(heap, &((gc_worker *)thread->thread_state)->stack);
}

GC_COLLECTOR(concurrent) = {
    .name = "concurrent",
    .summary = "Snapshot marking on a thread of its own, while the program runs",
    .citation = "Yuasa, Journal of Systems and Software 11(3), 1990",
    .needs = GC_NEEDS_CORES,
    .promises = CYCLE_PROMISES | GC_SHARED,
    .state_size = sizeof(concurrent),
    .init = init,
    .destroy = destroy,
    .allocate = cycle_allocate,
    .collect = collect,
    .revive = revive,
    .usage = mr_heap_usage,
    .extents = mr_heap_extents,
    .counters = counters,
    .thread_state_size = sizeof(gc_worker),
};
