/* Stop-the-world mark-region, marked by several threads that steal each other's work (Endo, Taura
 * and Yonezawa, SC 1997).
 *
 * It is `immix` but for the marking (spaces/mark_region/shared_trace.h). Each object is claimed by
 * just one thread, so the marks, and all that follows from them, are the same in every run. A trace
 * that evacuates is left to the program's thread.
 */
#include "collectors/spaces/mark_region/defragment.h"
#include "collectors/spaces/mark_region/shared_trace.h"
#include "collectors/spaces/mark_region/survey.h"

/* The program marks this much alone, which takes about as long as waking a thread. Under stress it
 * takes no head start, so that small heaps test the threads too. */
#define HEAD_START_WORDS 16384

static const gc_option options[] = {
    {.name = "threads",
     .summary = "marking threads, counting the program's; auto is one for each usable core",
     .fallback = GC_AUTO,
     .min = 1,
     .max = GC_MAX_THREADS,
     .unit = "threads"},
    {0}};

enum {
    HELPED_WORDS
};

static const gc_counter counters[] = {
    {"helped_words", "words marked by threads other than the program's"}, {0}};

typedef struct parallel {
    mark_region space;
    gc_worker *workers;
} parallel;

static void mark_job(gc_heap *heap, gc_worker *worker) {
    const parallel *p = heap->state;
    size_t words = mr_scan_shared(&p->space, worker, JOB_WORDS);
    if (worker != p->workers)
        worker->counters[HELPED_WORDS] += words;
}

static void mark_together(parallel *p, size_t head_start) {
    mark_region *space = &p->space;
    mr_tracing alone = {.space = space};
    gc_phase(space->heap, "mark");
    mr_clear_marks(space, 0, bitmap_words(space->words));
    mr_shade_roots(&alone);
    mr_scan_grey(&alone, head_start);
    gc_stack empty = p->workers->stack;
    p->workers->stack = space->grey;
    space->grey = empty;
    mr_finish_shared(space, space->heap->work.traced_words);
    mr_run_hooks(&alone, false);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    parallel *p = heap->state;
    if (mr_plan_evacuation(&p->space, words, reason == GC_REFUSED)) {
        mr_trace_and_sweep(&p->space, true);
    } else {
        mark_together(p, reason == GC_STRESSED ? 0 : HEAD_START_WORDS);
        mr_sweep(&p->space);
    }
    mr_resize(&p->space, words);
    if (words)
        mr_make_room(&p->space, words);
    return GC_PAUSE_FULL;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    return allocate_in_window(heap->state, heap, words, window_lines(heap->state, heap));
}

static bool init(gc_heap *heap, gc_error *error) {
    parallel *p = heap->state;
    mr_init(&p->space, heap, heap->arena, heap->arena_words, default_block_bytes(heap),
            DEFAULT_LINE_BYTES);
    p->space.headroom = p->space.lines / HEADROOM_SHARE;
    mr_resize(&p->space, 0);
    p->workers = gc_create_team(heap, heap->args.values[0], mark_job, error);
    return p->workers != NULL;
}

GC_COLLECTOR(parallel) = {
    .name = "parallel",
    .summary = "Mark-region, marked in each pause by threads that steal work",
    .citation = "Endo, Taura and Yonezawa, SC 1997; Blackburn and McKinley, PLDI 2008",
    .options = options,
    .needs = GC_NEEDS_CORES,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_PINS | GC_GROWS | GC_SHARED,
    .state_size = sizeof(parallel),
    .init = init,
    .destroy = mr_heap_destroy,
    .allocate = allocate,
    .collect = collect,
    .usage = mr_heap_usage,
    .extents = mr_heap_extents,
    .counters = counters,
};
