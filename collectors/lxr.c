/* LXR: reference counting on Immix's lines, with a snapshot trace for what counts cannot free, and
 * some copying (Zhao, Blackburn and McKinley, PLDI 2022).
 *
 * The barrier logs the first store to each old slot since the last pause, with the value that it
 * overwrites. A pause increments what those slots and the roots now refer to, which promotes the
 * young objects that it reaches. The other young die uncounted. The old values and the last pause's
 * roots are decremented afterwards, on a background thread, which also runs the trace.
 *
 * So once those decrements are made, a count that has not stuck is at least the number of slots and
 * roots that referred to its object at the last pause. The parts are in spaces/counted_lines/.
 *
 * A pause comes when the heap is full, or `survivors` bytes are expected to survive. A trace starts
 * when the old objects exceed the predicted live size by `wastage`, when the heap is nearly full,
 * or after 32 pauses.
 *
 * It was compared with barrier.rs, gc_work/rc.rs and global.rs in src/plan/lxr of
 * wenyuzhao/mmtk-core. Departures, beyond those in docs/collectors/runtimes.md:
 * - An object that a weak entry, an ephemeron or a finalizer holds has its count stuck, where LXR
 *   adds an increment. Either way, only a trace frees it.
 * - Old objects with stuck counts are not evacuated. The young are not copied if over half are
 *   expected to survive.
 * - The last pause's roots are decremented before the increments, so that fewer counts stick.
 * - A pause also comes when a thread's log reaches a sixteenth of the heap. LXR has an optional
 *   limit on the number of increments.
 * - The lines that decrements free are swept by the program, once it has used all the others.
 * - Each pause reads a word for each 8K of the heap. Those that start and end a trace also read a
 *   bit for each word.
 */
#include "collectors/spaces/counted_lines/decrements.h"
#include "collectors/spaces/counted_lines/evacuation.h"
#include "collectors/spaces/counted_lines/sweep.h"
#include "collectors/spaces/mark_region/survey.h"
#include "collectors/tracing/helper_thread.h"

#include <stdatomic.h>

/* Each is some microseconds of work. */
#define JOB_DECREMENTS ((size_t)1024)
#define JOB_TRACED_WORDS ((size_t)2048)
/* What a pause traces itself, in the hope of ending the trace. */
#define OWN_SHARE_WORDS ((size_t)4096)
/* A thread whose log takes this share of the heap asks for a pause. */
#define LOG_SHARE 16
/* A trace starts after so many pauses, even if the old objects have not grown. */
#define MOST_PAUSES_UNTRACED 32
#define MOST_STRESSED_PAUSES_UNTRACED 3
/* The heap is crowded if the program filled it again with under this share of the space. */
#define CROWDED_SHARE 16
/* Where more of the young are expected to survive, their blocks are dense enough as they are. */
#define MOST_SURVIVAL_COPIED 0.5

enum {
    SURVIVORS,
    WASTAGE
};

static const gc_option options[] = {
    {.name = "survivors",
     .summary = "pause early when so much of the young is expected to survive",
     .kind = GC_OPTION_SIZE,
     .fallback = 8 << 20,
     .min = 1 << 10,
     .max = (int64_t)1 << 40,
     .unit = "bytes"},
    {.name = "wastage",
     .summary = "start a trace when this share of the space is expected to be dead but counted",
     .kind = GC_OPTION_FRACTION,
     .fallback = GC_WHOLE / 20,
     .min = 0,
     .max = GC_WHOLE},
    {0}};

enum {
    UNCOUNTED_WORDS = COUNTED_LINES_COUNTERS,
    SNAPSHOT_TRACES,
    LATE_DECREMENTS
};

static const gc_counter counters[] = {
    {"increments", "references counted, from roots, logged slots and promoted objects"},
    {"decrements", "references taken off a count"},
    {"stuck_counts", "counts that reached three, or whose object is weakly held"},
    {"freed_by_counts", "old objects whose counts fell to zero"},
    {"freed_by_traces", "old objects that a snapshot trace found dead"},
    {"uncounted_words", "words of young objects that died without an increment"},
    {"snapshot_traces", "snapshot traces that ran to their end"},
    {"late_decrements", "decrements that the program made, since the background thread had not"},
    {0}};

/* Each of the program's threads has its own. */
typedef struct mutator {
    gc_stack log;  /* a slot, and then the value that it had */
    gc_stack grey; /* what it has revived during a trace */
    gc_work work;
} mutator;

typedef struct lxr {
    counted_lines lines;
    gc_worker *program;
    gc_stack rooted; /* what the roots held at the last pause */
    bool is_tracing;
    bool is_swept; /* of the objects that this epoch's decrements free */

    /* What starts a pause or a trace. */
    double survival, live_words; /* predicted */
    uint64_t allocated_before;   /* this epoch */
    size_t promoted_words;       /* since the snapshot */
    size_t pauses_untraced;
    size_t room_after_full; /* words */
    bool was_crowded;

    /* While the background thread is awake, the rest is its own. */
    atomic_bool is_recalled;
    gc_stack decrements;
    bool decrements_shade; /* those that the snapshot's own pause found came before it */
    cl_snapshot snapshot;
} lxr;

/* The field-logging barrier. The value is read first, since whoever loses the race for the bit goes
 * straight on to store. */
static void log_slot(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object, (void)value;
    const counted_lines *c = heap->state;
    gc_stack *log = &((mutator *)heap->thread_state)->log;
    size_t index = mr_word_index(&c->space, slot);
    gc_word bit = (gc_word)1 << index % WORD_BITS;
    gc_value before = gc_read_shared(heap, slot);
    if (!(bits_fetch_and(heap, c->unlogged + index / WORD_BITS, ~bit) & bit))
        return;
    gc_stack_push(heap, log, (uintptr_t)slot);
    gc_stack_push(heap, log, before);
    if ((size_t)(log->top - log->base) > heap->arena_words / LOG_SHARE)
        gc_request_pause(heap);
}

static void revive(gc_heap *heap, gc_value value) {
    mutator *self = heap->thread_state;
    cl_shade(heap->state, &self->grey, &self->work, value);
}

/* Work between pauses. */

static void decrement_some(lxr *x, gc_work *work, uint64_t *counts, size_t budget) {
    if (gc_stack_is_empty(&x->decrements))
        return;
    cl_decrement_some(&x->lines, &x->decrements, x->decrements_shade ? &x->snapshot : NULL, work,
                      counts, budget);
    if (gc_stack_is_empty(&x->decrements))
        cl_forget_dead(&x->snapshot, work);
}

static bool has_lazy_work(const lxr *x) {
    return !gc_stack_is_empty(&x->decrements) || !gc_stack_is_empty(&x->snapshot.grey);
}

/* Decrements come first, since they free memory, and since the trace must not meet the dead. */
static void do_lazy_work(lxr *x, gc_work *work, uint64_t *counts) {
    if (gc_stack_is_empty(&x->decrements))
        cl_trace_some(&x->snapshot, work, JOB_TRACED_WORDS);
    else
        decrement_some(x, work, counts, JOB_DECREMENTS);
}

static void work_in_background(gc_heap *heap, gc_worker *worker) {
    lxr *x = heap->state;
    if (x->is_recalled || !has_lazy_work(x))
        helper_rest(worker);
    else
        do_lazy_work(x, &worker->work, worker->counters);
}

/* Returns when the background thread is at rest. */
static void recall(gc_heap *heap) {
    lxr *x = heap->state;
    x->is_recalled = true;
    gc_finish_work(heap);
    x->is_recalled = false;
}

static void delegate(gc_heap *heap) {
    lxr *x = heap->state;
    if (HAS_HELPER_THREAD && has_lazy_work(x))
        helper_wake(heap, x->program);
    while (!HAS_HELPER_THREAD && has_lazy_work(x)) {
        gc_phase(heap, gc_stack_is_empty(&x->decrements) ? "mark" : "decrement");
        do_lazy_work(x, &heap->work, heap->counters);
    }
}

static void finish_decrements(gc_heap *heap) {
    uint64_t before = heap->counters[DECREMENTS];
    decrement_some(heap->state, &heap->work, heap->counters, SIZE_MAX);
    heap->counters[LATE_DECREMENTS] += heap->counters[DECREMENTS] - before;
}

/* The lines that decrements free are swept only once the program has used all the others. */
static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    lxr *x = heap->state;
    mark_region *space = &x->lines.space;
    gc_word *address = allocate_in_window(space, heap, words, window_lines(space, heap));
    if (address || x->is_swept)
        return address;
    gc_work_begin(heap, "decrement");
    recall(heap);
    finish_decrements(heap);
    cl_sweep_lazily(&x->lines, x->is_tracing);
    x->is_swept = true;
    delegate(heap);
    gc_work_end(heap);
    return allocate_in_window(space, heap, words, window_lines(space, heap));
}

/* The weak hooks. Decrements are made while the program may read a weak entry, so they must never
 * free its object. Whatever a hook keeps therefore has its count stuck. */

typedef struct rc_pause {
    lxr *x;
    cl_promotion promotion;
    bool ends_trace;
} rc_pause;

static bool is_alive(void *context, gc_value value) {
    const rc_pause *p = context;
    return cl_survives(&p->x->lines, &value) &&
           (!p->ends_trace || cl_is_traced(&p->x->lines, value));
}

static void keep_slot(void *context, gc_value *slot) {
    const counted_lines *c = &((rc_pause *)context)->x->lines;
    cl_survives(c, slot);
    c->space.heap->counters[STUCK_COUNTS] += cl_stick(c, *slot);
}

static void shade_slot(void *context, gc_value *slot) {
    lxr *x = ((rc_pause *)context)->x;
    cl_shade(&x->lines, &x->snapshot.grey, &x->lines.space.heap->work, *slot);
}

static void trace_slot(void *context, gc_value *slot) {
    rc_pause *p = context;
    cl_add_increment(&p->promotion, slot);
    cl_make_increments(&p->promotion);
    keep_slot(p, slot);
    if (p->ends_trace) {
        shade_slot(p, slot);
        cl_trace_some(&p->x->snapshot, &p->x->lines.space.heap->work, SIZE_MAX);
    }
}

/* A pause. */

static void take_logs(gc_heap *heap, rc_pause *p) {
    lxr *x = p->x;
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread)) {
        gc_stack *log = &((mutator *)thread->thread_state)->log;
        for (; !gc_stack_is_empty(log); heap->work.traced_words++) {
            gc_value before = gc_stack_pop(log);
            gc_value *slot = gc_address(gc_stack_pop(log));
            if (gc_is_ref(before))
                gc_stack_push(heap, &x->decrements, before);
            bit_claim(heap, x->lines.unlogged, mr_word_index(&x->lines.space, slot));
            cl_add_increment(&p->promotion, slot);
        }
    }
}

/* The last pause's roots come off first, or an object that stays in a root would soon stick. */
static void uncount_roots(gc_heap *heap, const lxr *x) {
    for (const gc_value *was = x->rooted.base; was != x->rooted.top; was++) {
        size_t index = cl_index(x->lines.space.base, *was);
        unsigned count = count_at(heap, x->lines.counts, index);
        if (count != STUCK)
            change_count(heap, x->lines.counts, index, count, count - 1);
    }
}

/* Of those, one that no increment has restored gets its last decrement lazily, like any other. */
static void defer_dead_roots(gc_heap *heap, lxr *x, size_t count) {
    gc_stack *rooted = &x->rooted;
    for (size_t i = 0; i < count; i++) {
        size_t index = cl_index(x->lines.space.base, rooted->base[i]);
        if (count_at(heap, x->lines.counts, index) > 0) {
            heap->counters[DECREMENTS]++;
        } else {
            change_count(heap, x->lines.counts, index, 0, 1);
            gc_stack_push(heap, &x->decrements, rooted->base[i]);
        }
    }
    if (count > 0) {
        rooted->top -= count;
        memmove(rooted->base, rooted->base + count,
                (size_t)(rooted->top - rooted->base) * GC_WORD_BYTES);
    }
}

static void increment(gc_heap *heap, rc_pause *p) {
    lxr *x = p->x;
    size_t old_roots = (size_t)(x->rooted.top - x->rooted.base);
    gc_value *root;
    gc_phase(heap, "increment");
    uncount_roots(heap, x);
    take_logs(heap, p);
    GC_EACH_ROOT(heap, root)
        cl_add_increment(&p->promotion, root);
    cl_make_increments(&p->promotion);
    GC_EACH_ROOT(heap, root)
        if (gc_is_ref(*root))
            gc_stack_push(heap, &x->rooted, *root);
    defer_dead_roots(heap, x, old_roots);
}

static void take_revived(gc_heap *heap, lxr *x) {
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread)) {
        mutator *each = thread->thread_state;
        gc_stack_move(heap, &x->snapshot.grey, &each->grey);
        heap->work.traced_objects += each->work.traced_objects;
        heap->work.traced_words += each->work.traced_words;
        each->work = (gc_work){0};
    }
}

/* True if the trace is over, which it can be only once this pause's decrements are shaded too. */
static bool continue_trace(gc_heap *heap, lxr *x, size_t budget) {
    cl_snapshot *s = &x->snapshot;
    rc_pause ending = {x, .ends_trace = true};
    gc_phase(heap, "mark");
    if (!cl_trace_some(s, &heap->work, budget))
        return false;
    for (const gc_value *lost = x->decrements.base; lost != x->decrements.top; lost++)
        cl_shade(&x->lines, &s->grey, &heap->work, *lost);
    if (!cl_trace_some(s, &heap->work, budget))
        return false;
    gc_shade_ephemerons(heap, &(gc_weak_ops){.is_alive = is_alive, .trace = shade_slot}, &ending);
    return cl_trace_some(s, &heap->work, budget);
}

static void set_tracing(gc_heap *heap, bool is_tracing) {
    lxr *x = heap->state;
    heap->revives = x->is_tracing = is_tracing;
    x->decrements_shade = x->snapshot.has_evacuation_set = false;
    x->pauses_untraced = x->promoted_words = 0;
}

static void start_trace(gc_heap *heap, lxr *x) {
    gc_phase(heap, "mark");
    set_tracing(heap, true);
    cl_choose_evacuation_set(&x->snapshot);
    cl_take_snapshot(&x->snapshot);
}

static void evacuate_old(gc_heap *heap, lxr *x) {
    cl_evacuate_old(&x->snapshot);
    gc_value *slot;
    GC_EACH_ROOT(heap, slot)
        cl_follow_move(&x->lines, slot);
    for (slot = x->rooted.base; slot != x->rooted.top; slot++)
        cl_follow_move(&x->lines, slot);
    for (slot = x->decrements.base; slot != x->decrements.top; slot++)
        cl_follow_move(&x->lines, slot);
    cl_sweep(&x->lines, false);
}

/* A prediction rises quickly and falls slowly. */
static void predict(double *prediction, double seen) {
    *prediction += (seen - *prediction) * (seen > *prediction ? 0.75 : 0.25);
}

static void end_trace(gc_heap *heap, lxr *x, size_t words) {
    mark_region *space = &x->lines.space;
    cl_free_untraced(&x->snapshot);
    cl_sweep(&x->lines, false);
    if (x->snapshot.has_evacuation_set)
        evacuate_old(heap, x);
    heap->counters[SNAPSHOT_TRACES]++;
    predict(&x->live_words, (double)space->marked_words);
    space->black_words = smaller(x->promoted_words, space->marked_words);
    mr_resize(space, words);
    cl_note_old_lines(&x->lines);
    set_tracing(heap, false);
}

static size_t space_words(const lxr *x) {
    return mr_lines_in_service(&x->lines.space) << x->lines.space.line_shift;
}

/* `old_words` is what the last decrements have left. */
static bool trace_is_due(const gc_heap *heap, gc_reason reason, size_t old_words) {
    const lxr *x = heap->state;
    double wastage = (double)heap->args.values[WASTAGE] / GC_WHOLE * (double)space_words(x);
    return reason == GC_MAJOR || (double)old_words - x->live_words > wastage ||
           x->pauses_untraced >=
               (reason == GC_STRESSED ? MOST_STRESSED_PAUSES_UNTRACED : MOST_PAUSES_UNTRACED);
}

/* Gives the words that it promoted. A crowded heap cannot wait for a trace to run its course. */
static size_t count_references(gc_heap *heap, rc_pause *p, bool is_crowded) {
    lxr *x = p->x;
    cl_snapshot *s = &x->snapshot;
    p->promotion = cl_begin_promotion(&x->lines, x->survival < MOST_SURVIVAL_COPIED,
                                      s->has_evacuation_set ? &s->remembered : NULL);
    increment(heap, p);
    if (x->is_tracing) {
        size_t share = smaller(OWN_SHARE_WORDS, heap->arena_words / 64 + 1);
        heap->work.outrun_cycles += is_crowded && !gc_stack_is_empty(&s->grey);
        p->ends_trace = continue_trace(heap, x, is_crowded ? SIZE_MAX : share);
        x->decrements_shade = true;
    }
    gc_run_weak_hooks(heap, &(gc_weak_ops){is_alive, keep_slot, trace_slot, !p->ends_trace}, p);
    return p->promotion.promoted_words;
}

static gc_pause_kind collect_by_counts(gc_heap *heap, gc_reason reason, size_t words,
                                       size_t allocated, bool is_crowded) {
    lxr *x = heap->state;
    rc_pause pause = {.x = x};
    gc_phase(heap, "decrement");
    finish_decrements(heap);
    size_t old_words = x->lines.space.marked_words - x->lines.freed_words;

    size_t promoted = count_references(heap, &pause, is_crowded);
    x->promoted_words += promoted;
    heap->counters[UNCOUNTED_WORDS] += allocated - promoted;
    if (allocated > 0)
        predict(&x->survival, (double)promoted / (double)allocated);
    if (pause.ends_trace) {
        end_trace(heap, x, words);
        return GC_PAUSE_CYCLE;
    }
    cl_sweep(&x->lines, x->is_tracing);
    x->pauses_untraced++;
    if (!x->is_tracing && (is_crowded || trace_is_due(heap, reason, old_words)))
        start_trace(heap, x);
    return reason == GC_MAJOR ? GC_PAUSE_STEP : GC_PAUSE_PARTIAL;
}

static void empty(gc_stack *stack) {
    stack->top = stack->base;
}

/* The last resort: Immix's own collection, after which every count is made afresh. */
static void collect_by_tracing(gc_heap *heap, size_t words, bool is_refused) {
    lxr *x = heap->state;
    counted_lines *c = &x->lines;
    set_tracing(heap, false);
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        empty(&((mutator *)thread->thread_state)->log);
    empty(&x->rooted);
    empty(&x->snapshot.grey);
    empty(&x->snapshot.remembered);
    cl_clear_counts(c);
    cl_forget_deaths(c);

    c->space.weakly_held = &x->decrements; /* for which there is no more use */
    mr_collect(&c->space, words, is_refused);
    gc_phase(heap, "increment");
    cl_note_old_lines(c);
    cl_recount(c);
    while (!gc_stack_is_empty(&x->decrements))
        cl_stick(c, gc_stack_pop(&x->decrements));
    gc_value *root;
    GC_EACH_ROOT(heap, root) {
        if (gc_is_ref(*root)) {
            raise_count(heap, c->counts, cl_index(c->space.base, *root));
            gc_stack_push(heap, &x->rooted, *root);
        }
    }
    x->live_words = (double)c->space.marked_words;
    x->room_after_full = available_lines(&c->space) << c->space.line_shift;
}

/* The survival trigger, which bounds the increments of the next pause. */
static void plan_epoch(gc_heap *heap) {
    const lxr *x = heap->state;
    double survivors = (double)heap->args.values[SURVIVORS] / (double)GC_WORD_BYTES;
    bool fills_first = survivors >= x->survival * (double)heap->arena_words;
    gc_pause_after(heap, fills_first ? SIZE_MAX : (size_t)(survivors / x->survival));
}

/* A heap that is crowded gets a trace, and if it is still crowded after that, the last resort. */
static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    lxr *x = heap->state;
    size_t allocated = gc_allocated_words(heap) - x->allocated_before;
    bool is_crowded = reason == GC_REFUSED &&
                      allocated < smaller(space_words(x) / CROWDED_SHARE, x->room_after_full / 2);
    recall(heap);
    take_revived(heap, x);
    gc_pause_kind kind = GC_PAUSE_FULL;
    if (reason == GC_FULL || (is_crowded && x->was_crowded && !x->is_tracing))
        collect_by_tracing(heap, words, is_crowded);
    else
        kind = collect_by_counts(heap, reason, words, allocated, is_crowded);
    x->was_crowded = is_crowded && kind != GC_PAUSE_FULL;
    x->allocated_before += allocated;
    x->is_swept = gc_stack_is_empty(&x->decrements);
    plan_epoch(heap);
    delegate(heap);
    return kind;
}

static bool init(gc_heap *heap, gc_error *error) {
    lxr *x = heap->state;
    cl_init(&x->lines, heap);
    mr_resize(&x->lines.space, 0);
    cl_note_old_lines(&x->lines);
    x->snapshot.lines = &x->lines;
    x->is_swept = true;
    x->survival = 1;
    x->room_after_full = heap->arena_words;
    plan_epoch(heap);
    x->program = helper_create(heap, work_in_background, error);
    if (x->program)
        gc_keep_team_quiet(heap);
    return x->program != NULL;
}

static void destroy(gc_heap *heap) {
    lxr *x = heap->state;
    mr_heap_destroy(heap);
    gc_stack_free(heap, &x->rooted);
    gc_stack_free(heap, &x->decrements);
    gc_stack_free(heap, &x->snapshot.grey);
    gc_stack_free(heap, &x->snapshot.remembered);
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread)) {
        gc_stack_free(heap, &((mutator *)thread->thread_state)->log);
        gc_stack_free(heap, &((mutator *)thread->thread_state)->grey);
    }
}

GC_COLLECTOR(lxr) = {
    .name = "lxr",
    .summary = "Coalescing reference counts on Immix lines, with a concurrent trace for cycles",
    .citation = "Zhao, Blackburn and McKinley, PLDI 2022",
    .options = options,
    .needs = GC_NEEDS_CORES,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_PINS | GC_GROWS | GC_SHARED,
    .state_size = sizeof(lxr),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = log_slot,
    .revive = revive,
    .usage = mr_heap_usage_with_tables,
    .extents = mr_heap_extents_with_tables,
    .counters = counters,
    .thread_state_size = sizeof(mutator),
};
