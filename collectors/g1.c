/* Garbage-First (Detlefs, Flood, Heller and Printezis, ISMM 2004), in its generational form.
 *
 * The heap is made of regions, and a pause evacuates as many as its goal leaves time for: all the
 * young ones, and then the old ones that give most memory for their cost. Every old slot that
 * refers into such a region is on a dirty card, or in that region's remembered set.
 *
 *   Young             Evacuates eden and the survivors.
 *   Concurrent Start  A young pause that also takes a snapshot, which other threads then mark.
 *   Remark            Ends the marking. Old regions with garbage become candidates, and other
 *                     threads build their remembered sets.
 *   Cleanup           Frees the regions with nothing live, and ranks the candidates.
 *   Mixed             A young pause that takes the best candidates too, until few are left.
 *   Full              Compacts the whole heap, when all that has not freed enough.
 *
 * Departures from HotSpot, beyond those in docs/collectors/regions.md:
 * - A card is 64 bits of a map of the slots that cross regions, so there is no table of offsets.
 * - The barrier dirties a card only for a reference into a young region, or into one that has a
 *   remembered set.
 * - Concurrent Start shades what the survivors refer to, in place of a scan of root regions.
 * - To keep the goal, eden may be one region, and a mixed pause may take just one old region.
 *
 * The traced build does not report accesses to the table of regions.
 */
#include "collectors/spaces/regions/compaction.h"
#include "collectors/spaces/regions/evacuation.h"
#include "collectors/spaces/regions/pause_model.h"

#include <stdlib.h>

/* These are HotSpot's defaults. */
#define MOST_YOUNG_PERCENT 60
#define SURVIVOR_RATIO 8
#define RESERVE_PERCENT 10
#define FIRST_THRESHOLD_PERCENT 45 /* of the heap in old regions, at which marking starts */
#define MOST_LIVE_PERCENT 85       /* of a candidate */
#define HEAP_WASTE_PERCENT 5       /* garbage that is not worth more mixed pauses */

/* A humongous object that more cards refer to is left to marking. */
#define MOST_HUMONGOUS_CARDS 32
#define MOST_PIECE_CARDS 16

enum {
    PAUSE,
    REGION,
    THREADS
};

static const gc_option options[] = {{.name = "pause",
                                     .summary = "the goal for the length of a pause",
                                     .kind = GC_OPTION_TIME,
                                     .fallback = 1000000,
                                     .min = 1000,
                                     .max = 1000000000000,
                                     .unit = "time",
                                     .adjustable = true},
                                    REGION_SIZE_OPTION("region"),
                                    BACKGROUND_THREADS_OPTION,
                                    {0}};

enum {
    YOUNG_PAUSES,
    MIXED_PAUSES,
    MARKING_CYCLES,
    FULL_COMPACTIONS,
    EVACUATION_FAILURES,
    HUMONGOUS_OBJECTS,
    EAGERLY_RECLAIMED,
    SCANNED_CARDS
};

static const gc_counter counters[] = {
    {"young_collections", "pauses that evacuated only young regions"},
    {"mixed_collections", "pauses that evacuated old regions too"},
    {"marking_cycles", "concurrent markings that reached their cleanup"},
    {"full_compactions", "collections of the whole heap in one pause, forced or as a last resort"},
    {"evacuation_failures", "pauses in which some object found no room, and stayed"},
    {"humongous_objects", "objects of over half a region, which got regions of their own"},
    {"eagerly_reclaimed", "those that an evacuation pause freed"},
    {"scanned_cards", "dirty cards, and those of remembered sets"},
    {0}};

typedef enum phase {
    YOUNG_ONLY,
    MARKING,
    REBUILDING,
    MIXED
} phase;

typedef struct program_thread {
    gc_worker worker; /* for the snapshot barrier */
    gc_stack dirty;
} program_thread;

typedef struct candidate {
    size_t region, live_words;
    double efficiency;
} candidate;

typedef struct g1 {
    region_space space;
    phase phase;
    bool is_evacuating;
    evacuation copying;
    gc_stack cards;     /* to be scanned in this pause */
    gc_stack set_aside; /* the concurrent phase's work, during an evacuation */

    candidate *candidates; /* the best last */
    size_t candidate_count, candidate_capacity;

    pause_model model;
    size_t survivor_words;
    /* The rest are in regions. */
    size_t eden_target, taken; /* since the last evacuation, for any kind of object */
    size_t unrestrained_young; /* what the pause goal alone would allow */
    size_t old_then;           /* when the last marking began, or ended */
    estimate marking_growth;   /* of the old regions, during a marking */
    bool has_marked, marking_is_due;
} g1;

static size_t percent_of_heap(const g1 *g, size_t percent) {
    return g->space.memory.limit * percent / 100;
}

/* The barriers' slow paths. */

static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    (void)object;
    remember_slot(&((g1 *)heap->state)->copying.remembered,
                  &((program_thread *)heap->thread_state)->dirty, slot, value);
}

/* With no other thread to take a full buffer, the program marks from it. Otherwise a loop that
 * stores and never allocates would fill it without limit. */
static void revive(gc_heap *heap, gc_value value) {
    region_space *s = &((g1 *)heap->state)->space;
    gc_worker *own = &((program_thread *)heap->thread_state)->worker;
    shade_in_barrier(heap, &s->memory, value);
    if (GC_UNLIKELY(own->stack.top - own->stack.base >= BUFFER_WORDS)) {
        gc_work_begin(heap, "mark");
        s->team.job(heap, own);
        gc_work_end(heap);
    }
}

/* Remembered sets are rebuilt in pieces of this many cards. */
static size_t piece_cards(const regions *r) {
    return smaller(MOST_PIECE_CARDS, region_words(r) / WORD_BITS);
}

static void job(gc_heap *heap, gc_worker *worker) {
    g1 *g = heap->state;
    const regions *r = &g->space.memory;
    if (g->is_evacuating) {
        evacuation_job(&g->copying, worker);
    } else if (g->phase == MARKING) {
        marking_job(r, worker, g->space.team.job_words, NULL);
    } else {
        size_t cards = piece_cards(r);
        for (uint64_t until = worker->work.swept_words + g->space.team.job_words / 4;
             worker->work.swept_words < until && !gc_stack_is_empty(&worker->stack);)
            for (size_t first = pop_from_range(heap, worker) * cards, i = 0; i < cards; i++)
                rebuild_card(&g->copying.remembered, first + i, &worker->work);
    }
}

/* The policy. */

static double predict_old_ns(const g1 *g, const candidate *c) {
    return predict_ns(&g->model, (double)cards_into(&g->copying.remembered, c->region),
                      (double)c->live_words);
}

static double spendable_ns(const g1 *g) {
    return time_to_spend(&g->model, g->space.memory.heap->args.values[PAUSE]);
}

/* Eden is as large as the pause goal allows, and as leaves room for its survivors and a reserve.
 * Between mixed pauses it gets a quarter of that time. */
static void plan_eden(g1 *g) {
    regions *r = &g->space.memory;
    pause_model *m = &g->model;
    expect_pause(m, g->phase == MIXED);
    double size = (double)region_words(r);
    double tenured = predict_survival(m, SURVIVOR_AGE) * (double)g->survivor_words;
    double time = spendable_ns(g) - predict_ns(m, 0, tenured);
    double cards_ns = predict_ns(m, predict(m->cards) * size, 0), copy_ns = predict_ns(m, 0, size);
    size_t timely = (size_t)eden_within(m, time, cards_ns, copy_ns);
    g->unrestrained_young = timely = smaller(timely, percent_of_heap(g, MOST_YOUNG_PERCENT));
    if (g->phase == MIXED)
        timely = smaller(timely, (size_t)eden_within(m, time / 4, cards_ns, copy_ns));
    size_t free = regions_free(r);
    size_t spare = free - smaller(percent_of_heap(g, RESERVE_PERCENT), free / 2);
    size_t fitting = (size_t)eden_within(m, (double)spare - tenured / size, 1, 1);
    g->eden_target = larger(smaller(timely, fitting), 1);
    g->taken = 0;
}

static size_t old_regions(const regions *r) {
    size_t young = 0;
    for (size_t region = 0; region < r->end; region++)
        young += is_young_region(r->records + region);
    return r->in_use - young;
}

/* Marking should end while there is still room for a young generation, and for the reserve. */
static bool should_mark(const g1 *g, size_t words) {
    const regions *r = &g->space.memory;
    size_t old = old_regions(r) + (is_large_object(r, words) ? regions_for(r, words) : 0);
    size_t room = percent_of_heap(g, 100 - FIRST_THRESHOLD_PERCENT);
    if (g->has_marked)
        room = percent_of_heap(g, RESERVE_PERCENT) + (size_t)predict(g->marking_growth) +
               smaller(g->unrestrained_young, r->limit / 3);
    return old > g->old_then && old + room >= r->limit;
}

static int by_efficiency(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->efficiency != b->efficiency)
        return a->efficiency > b->efficiency ? 1 : -1;
    return a->region < b->region ? 1 : -1;
}

static size_t garbage_words(const g1 *g) {
    size_t garbage = 0;
    for (size_t i = 0; i < g->candidate_count; i++)
        garbage += region_words(&g->space.memory) - g->candidates[i].live_words;
    return garbage;
}

/* Mixed pauses end when what is left to gain is little, which spares the dearest regions. */
static void prune_candidates(g1 *g) {
    const regions *r = &g->space.memory;
    size_t percent = g->space.team.is_stressed ? 0 : HEAP_WASTE_PERCENT;
    if (garbage_words(g) > percent_of_heap(g, percent) << r->shift)
        return;
    while (g->candidate_count > 0)
        stop_tracking(&g->copying.remembered, g->candidates[--g->candidate_count].region);
    g->phase = YOUNG_ONLY;
    g->old_then = old_regions(r);
}

/* The collection set. */

/* Regions are taken lowest first, so the highest of eden are the newest. A humongous object with no
 * slots may die in any pause. */
static void choose_young(g1 *g, pause_sample *sample) {
    regions *r = &g->space.memory;
    const remembered_sets *sets = &g->copying.remembered;
    for (size_t region = r->end, newer = 0; region-- > 0;) {
        region_record *record = r->records + region;
        if (is_young_region(record)) {
            record->fate = FATE_EVACUATED;
            record->age = record->kind == REGION_EDEN ? eden_age(newer++) : SURVIVOR_AGE;
            sample->held[record->age] += record->words;
            sample->eden_words += record->kind == REGION_EDEN ? record->words : 0;
        } else if (record->kind == REGION_LARGE &&
                   cards_into(sets, region) > MOST_HUMONGOUS_CARDS) {
            stop_tracking(sets, region);
        } else if (record->kind == REGION_LARGE && record->is_tracked) {
            record->fate = FATE_DOUBTED;
            merge_set(sets, &g->cards, region);
        }
    }
}

/* Garbage first, while there is time and room, but always one. */
static void choose_old(g1 *g, const pause_sample *young) {
    regions *r = &g->space.memory;
    double surviving = 0;
    for (size_t age = SURVIVOR_AGE; age < AGES; age++)
        surviving += predict_survival(&g->model, age) * (double)young->held[age];
    double time = spendable_ns(g) - predict_ns(&g->model, (double)young->dirty_cards, surviving);
    double room = (double)(regions_free(r) << r->shift) - surviving - (double)region_words(r);
    for (bool is_first = true; g->candidate_count > 0; is_first = false) {
        const candidate *best = g->candidates + g->candidate_count - 1;
        time -= predict_old_ns(g, best);
        room -= (double)best->live_words;
        if (!is_first && (time < 0 || room < 0 || g->space.team.is_stressed))
            break;
        r->records[best->region].fate = FATE_EVACUATED;
        merge_set(&g->copying.remembered, &g->cards, best->region);
        g->candidate_count--;
    }
}

static size_t card_count(const g1 *g) {
    return (size_t)(g->cards.top - g->cards.base);
}

static void gather_dirty_cards(gc_heap *heap) {
    g1 *g = heap->state;
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        gc_stack_move(heap, &g->cards, &((program_thread *)thread->thread_state)->dirty);
    EACH_EVACUATOR(&g->copying, own)
        gc_stack_move(heap, &g->cards, &own->dirty);
}

/* The pauses. */

/* Evacuates the young regions, and in the mixed phase some old ones. The pause began at `began`. */
static void evacuate_collection_set(gc_heap *heap, uint64_t began) {
    g1 *g = heap->state;
    evacuation *e = &g->copying;
    const regions *r = &g->space.memory;
    heap->counters[g->phase == MIXED ? MIXED_PAUSES : YOUNG_PAUSES]++;
    gc_phase(heap, "cards");
    uint64_t start = gc_clock_ns(heap);
    gather_dirty_cards(heap);
    pause_sample sample = {.dirty_cards = card_count(g)};
    choose_young(g, &sample);
    if (g->phase == MIXED)
        choose_old(g, &sample);
    heap->counters[SCANNED_CARDS] += sample.cards = card_count(g);
    scan_cards(e, &g->cards);
    sample.card_ns = gc_clock_ns(heap) - start;

    gc_phase(heap, "evacuate");
    uint64_t copied = heap->work.copied_words;
    e->survivors = new_destination(REGION_SURVIVOR, g->eden_target / SURVIVOR_RATIO + 1);
    g->is_evacuating = true;
    evacuate_roots(e);
    start = gc_clock_ns(heap);
    evacuate_reachable(e);
    sample.copy_ns = gc_clock_ns(heap) - start;
    sample.words = heap->work.copied_words - copied;
    evacuation_result result = end_evacuation(e, g->phase == MIXED, sample.survived);
    g->is_evacuating = false;

    heap->counters[EVACUATION_FAILURES] += result.failed_regions > 0;
    heap->counters[EAGERLY_RECLAIMED] += result.dead_large_objects;
    g->survivor_words = 0;
    for (size_t region = 0; region < r->end; region++)
        g->survivor_words += is_young_region(r->records + region) ? r->records[region].words : 0;
    sample.whole_ns = gc_clock_ns(heap) - began;
    learn_pause(&g->model, sample);
}

/* The survivors are newer than the snapshot, so what they refer to is shaded as they are copied. */
static void concurrent_start(gc_heap *heap, uint64_t began) {
    g1 *g = heap->state;
    begin_marking(&g->space);
    g->copying.shades = true;
    evacuate_collection_set(heap, began);
    g->copying.shades = false;
    EACH_EVACUATOR(&g->copying, own)
        gc_stack_move(heap, &g->space.team.program->stack, &own->shaded);
    shade_roots(&g->space, gc_cycle_roots(heap));
    gc_set_snapshot_barrier(heap, true);
    g->old_then = old_regions(&g->space.memory);
    g->phase = MARKING;
    g->marking_is_due = false;
    work_later(&g->space.team);
}

static bool is_concurrent(const g1 *g) {
    return g->phase == MARKING || g->phase == REBUILDING;
}

/* The markers stand still meanwhile. Nothing that they will read moves, since that is all old. */
static void collect_young(gc_heap *heap, bool must_mark, size_t words) {
    g1 *g = heap->state;
    gc_stack *work = &g->space.team.program->stack;
    uint64_t began = gc_clock_ns(heap);
    close_window(&g->space, heap);
    if (is_concurrent(g)) {
        gc_recall_work(heap);
        gc_stack_move(heap, &g->set_aside, work);
        evacuate_collection_set(heap, began);
        gc_stack_move(heap, work, &g->set_aside);
        resume_work(&g->space.team);
    } else if (g->phase == MIXED) {
        evacuate_collection_set(heap, began);
        prune_candidates(g);
    } else if (must_mark || should_mark(g, words)) {
        concurrent_start(heap, began);
    } else {
        evacuate_collection_set(heap, began);
    }
    plan_eden(g);
}

static bool is_dead(const region_record *record) {
    return (record->kind == REGION_SMALL || record->kind == REGION_LARGE) &&
           live_words_of(record) == 0;
}

static void remark(gc_heap *heap) {
    g1 *g = heap->state;
    regions *r = &g->space.memory;
    gc_set_snapshot_barrier(heap, false);
    g->candidates =
        gc_outside_resize(heap, g->candidates, g->candidate_capacity * sizeof(candidate),
                          r->in_use * sizeof(candidate));
    g->candidate_capacity = r->in_use;
    for (size_t region = 0; region < r->end; region++) {
        region_record *record = r->records + region;
        size_t live = live_words_of(record);
        if (record->kind != REGION_SMALL || live == 0 ||
            live * 100 > region_words(r) * MOST_LIVE_PERCENT)
            continue;
        record->is_tracked = true;
        g->candidates[g->candidate_count++] = (candidate){region, live, 0};
        if (g->copying.old.region == region)
            g->copying.old.region = NO_REGION;
    }
    g->phase = REBUILDING;
    push_range(heap, g->space.team.program, 0, (r->end << r->shift) / WORD_BITS / piece_cards(r));
    work_later(&g->space.team);
}

/* Only now that no remembered slot belongs to a dead object can memory be used again. */
static void cleanup(gc_heap *heap, size_t words) {
    g1 *g = heap->state;
    regions *r = &g->space.memory;
    size_t old = old_regions(r);
    estimate_learn(&g->marking_growth, (double)(old - smaller(old, g->old_then)));
    g->has_marked = true;
    for (size_t region = 0; region < r->end; region++) {
        if (is_dead(r->records + region))
            free_old(&g->copying, region);
        else if (r->records[region].kind == REGION_LARGE)
            clear_marks(r, region, &heap->work);
    }
    pinned_sweep(&g->space.pinned);
    for (candidate *c = g->candidates; c < g->candidates + g->candidate_count; c++)
        c->efficiency = (double)(region_words(r) - c->live_words) / predict_old_ns(g, c);
    if (g->candidate_count > 1)
        qsort(g->candidates, g->candidate_count, sizeof(candidate), by_efficiency);
    size_t young_words = (r->in_use - old_regions(r)) << r->shift;
    regions_resize(r, g->space.live_words, young_words + garbage_words(g), words);
    g->phase = MIXED;
    prune_candidates(g);
    size_t taken = g->taken;
    plan_eden(g);
    g->taken = taken;
    heap->counters[MARKING_CYCLES]++;
}

static gc_pause_kind step(gc_heap *heap, size_t words) {
    g1 *g = heap->state;
    gc_phase(heap, g->phase == MARKING ? "mark" : "cleanup");
    if (g->phase == MARKING && try_to_end_marking(&g->space, false)) {
        remark(heap);
    } else if (g->phase == REBUILDING && work_a_step(&g->space.team, false)) {
        cleanup(heap, words);
        return GC_PAUSE_CYCLE;
    }
    return GC_PAUSE_STEP;
}

/* Drops any marking, and all that is remembered. Compaction remembers the slots afresh. */
static void collect_fully(gc_heap *heap, size_t words) {
    g1 *g = heap->state;
    regions *r = &g->space.memory;
    gc_stack *work = &g->space.team.program->stack;
    close_window(&g->space, heap);
    gc_recall_work(heap);
    take_buffers(&g->space.team);
    work->top = work->base;
    gc_set_snapshot_barrier(heap, false);
    gc_pause_after(heap, SIZE_MAX);
    gather_dirty_cards(heap);
    while (!gc_stack_is_empty(&g->cards))
        gc_write(heap, g->copying.remembered.dirty + gc_stack_pop(&g->cards) / WORD_BITS, 0);
    for (size_t region = 0; region < r->end; region++) {
        forget_region(&g->copying.remembered, region);
        if (is_concurrent(g))
            clear_marks(r, region, &heap->work);
    }
    g->phase = MARKING;
    mark_and_compact(&g->space, crossings_of(r), words);
    g->phase = YOUNG_ONLY;
    g->copying.old.region = NO_REGION;
    g->candidate_count = g->survivor_words = 0;
    g->old_then = r->in_use;
    plan_eden(g);
    heap->counters[FULL_COMPACTIONS]++;
}

/* Under stress, one marking follows another, and a mixed pause takes one old region. */
static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    g1 *g = heap->state;
    if (reason == GC_FULL) {
        collect_fully(heap, words);
        return GC_PAUSE_FULL;
    }
    if (reason == GC_REQUESTED || reason == GC_PACED)
        return step(heap, words);
    g->space.team.is_stressed = reason == GC_STRESSED;
    g->marking_is_due |= reason == GC_MAJOR && !is_concurrent(g);
    collect_young(heap, reason == GC_STRESSED || g->marking_is_due, words);
    return reason == GC_MAJOR ? GC_PAUSE_STEP : GC_PAUSE_PARTIAL;
}

/* Humongous and pinned objects are old from the start, but they use up eden's allowance too, so
 * that pauses still come to free them. */
static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    g1 *g = heap->state;
    regions *r = &g->space.memory;
    if (g->taken > 0 && g->taken + regions_for(r, words) > g->eden_target)
        return NULL;
    gc_word *address = allocate_in_regions(&g->space, heap, words, *header, REGION_EDEN);
    if (!address)
        return NULL;
    g->taken += regions_for(r, words);
    if (is_large_object(r, words)) {
        heap->counters[HUMONGOUS_OBJECTS]++;
        record_of(r, (uintptr_t)address)->is_tracked = gc_header_first_slot(*header) == words;
    }
    return address;
}

static bool init(gc_heap *heap, gc_error *error) {
    g1 *g = heap->state;
    const regions *r = &g->space.memory;
    size_t region_bytes = region_bytes_for(heap, heap->args.values[REGION]);
    space_init(&g->space, heap, region_bytes, 2, remembered_table_words(region_bytes));
    if (!background_init(&g->space.team, r, heap->args.values[THREADS], job, error))
        return false;
    evacuation_init(&g->copying, &g->space);
    gc_set_region_barrier(heap, r->base, r->count * region_bytes, region_bytes);
    g->model = first_pause_model();
    plan_eden(g);
    return true;
}

static void destroy(gc_heap *heap) {
    g1 *g = heap->state;
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        gc_stack_free(heap, &((program_thread *)thread->thread_state)->dirty);
    gc_stack_free(heap, &g->cards);
    gc_stack_free(heap, &g->set_aside);
    gc_outside_resize(heap, g->candidates, g->candidate_capacity * sizeof(candidate), 0);
    evacuation_destroy(&g->copying);
    space_destroy(&g->space);
}

GC_COLLECTOR(g1) = {
    .name = "g1",
    .summary = "Garbage-First: regions evacuated within a pause goal, and concurrent marking",
    .citation = "Detlefs, Flood, Heller and Printezis, ISMM 2004",
    .options = options,
    .needs = GC_NEEDS_CORES | GC_NEEDS_CLOCK,
    .promises = REGION_SPACE_PROMISES,
    .state_size = sizeof(g1),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .allocate_pinned = space_allocate_pinned,
    .collect = collect,
    .barrier = barrier,
    .revive = revive,
    .usage = space_usage,
    .extents = space_extents,
    .counters = counters,
    .thread_state_size = sizeof(program_thread),
};
