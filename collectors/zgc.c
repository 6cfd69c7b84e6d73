/* ZGC, with one generation: marking and relocation beside the program, behind a load barrier that
 * heals the slots it reads (Liden and Karlsson, JEP 333).
 *
 * A reference carries a colour, and the program holds only references of the good one. Each pause
 * that changes the good colour heals the roots, and nothing else, so it is as short in any heap.
 *
 *   Mark Start      The good colour becomes the marked colour that the last cycle did not use.
 *   (mark)          The markers and the barrier remap each bad reference, shade it, and heal it.
 *   Mark End        Every live slot now has that colour, so the old forwarding tables are dead.
 *   (select)        Empty pages are freed, and sparse ones get forwarding tables.
 *   Relocate Start  The good colour becomes `remapped`.
 *   (relocate)      The collector's threads and the barrier race to move objects. A page is used
 *                   again as soon as it is empty. The next marking remaps what nobody has loaded.
 *
 * Unlike ZGC, it ends the cycle with a fourth short pause. The next starts with twice the free
 * pages that the program used during this one.
 */
#include "collectors/spaces/regions/compaction.h"
#include "collectors/spaces/regions/relocation.h"

/* A page is relocated if at least one part in so many is not live. */
#define GARBAGE_SHARE 4
#define GARBAGE_SHARE_IN_A_STALL 16
/* A cycle starts with this many times the pages that the program took during the last. */
#define SPIKE_TOLERANCE 2
/* The barrier copies this many words in some hundred nanoseconds. */
#define QUICK_WORDS 256

enum {
    PAGE,
    THREADS
};

static const gc_option options[] = {REGION_SIZE_OPTION("page"), BACKGROUND_THREADS_OPTION, {0}};

enum {
    CYCLES,
    ALLOCATION_STALLS,
    EMPTY_PAGES,
    RELOCATED_PAGES,
    PAGES_IN_PLACE,
    MOVED_BY_PROGRAM,
    HEALED_LOADS,
    FULL_COMPACTIONS
};

static const gc_counter counters[] = {
    {"cycles", "cycles of concurrent marking and relocation"},
    {"allocation_stalls", "times that the program found no free page, and waited for one"},
    {"empty_pages", "pages freed with nothing to move"},
    {"relocated_pages", "pages whose live objects were moved"},
    {"pages_in_place", "those that were compacted in place, for want of a free page"},
    {"moved_by_program", "objects that the load barrier moved"},
    {"healed_loads", "loads that took the barrier's slow path"},
    {"full_compactions", "collections in one pause, forced or as a last resort"},
    {0}};

enum {
    REMAPPED,
    MARKED_0,
    MARKED_1
};

typedef enum phase {
    IDLE,
    MARKING,
    SELECTING,
    RELOCATING
} phase;

typedef struct program_thread {
    gc_worker worker;
    bump buffer;
} program_thread;

/* A worker's buffer, on cache lines of its own. */
typedef union spaced_buffer {
    bump buffer;
    char apart[128];
} spaced_buffer;

typedef struct zgc {
    region_space space;
    phase phase;
    unsigned marked;           /* the colour of the last marking */
    atomic_bool program_waits; /* until the marking ends, and so changes no slot */
    size_t garbage_share;
    spaced_buffer *buffers;
    relocation moving;

    /* The director's, in pages. */
    size_t runway; /* a cycle starts when so few are free, */
    size_t rest;   /* and the program has taken this many since the last */
    size_t taken;  /* since this cycle began, or the last ended */
    bool is_due;
    bool has_stalled;      /* in this cycle */
    bool is_leaving_stall; /* so relocation must not take the room before the program has */
} zgc;

/* Colours. */

GC_INLINE gc_value good_reference(const regions *r, gc_value ref, size_t index) {
    return gc_moved(ref, r->base + index);
}

/* Only a reference from before the last relocation can be stale. */
GC_INLINE gc_value remap(const gc_heap *heap, gc_value ref) {
    const zgc *z = heap->state;
    const regions *r = &z->space.memory;
    size_t index = word_index(r, ref);
    bool is_remapped = gc_with_colour(heap, ref, REMAPPED) == ref;
    return good_reference(r, ref, is_remapped ? index : remapped(&z->moving, index));
}

static void flip(gc_heap *heap, unsigned colour) {
    regions *r = &((zgc *)heap->state)->space.memory;
    r->base = gc_address(gc_with_colour(heap, (uintptr_t)r->base, colour));
    if (heap->cursor)
        gc_open_window(heap, r->base + word_index(r, (uintptr_t)heap->cursor),
                       r->base + word_index(r, (uintptr_t)heap->window_end));
    gc_set_good_colour(heap, colour);
}

/* The load barrier's slow path. */

static void count_pages(gc_worker *worker, const relocator *own) {
    worker->counters[RELOCATED_PAGES] += own->regions;
    worker->counters[PAGES_IN_PLACE] += own->regions_in_place;
}

static gc_value load(gc_heap *heap, gc_value ref) {
    zgc *z = heap->state;
    const regions *r = &z->space.memory;
    program_thread *self = heap->thread_state;
    self->worker.counters[HEALED_LOADS]++;
    if (z->phase != RELOCATING) {
        ref = remap(heap, ref);
        if (z->phase == MARKING)
            shade_in_barrier(heap, r, ref);
        return ref;
    }
    relocator own = {&self->worker.work, .buffer = &self->buffer};
    size_t to = try_to_relocate(&z->moving, &own, word_index(r, ref), QUICK_WORDS);
    if (GC_UNLIKELY(to == NOT_FORWARDED)) {
        relocator slowly = own;
        gc_work_begin(heap, "relocate");
        to = relocate(&z->moving, &slowly, word_index(r, ref));
        gc_work_end(heap);
        count_pages(&self->worker, &slowly);
        own.objects = slowly.objects;
    }
    self->worker.counters[MOVED_BY_PROGRAM] += own.objects;
    return good_reference(r, ref, to);
}

/* An object that is yet to move is safe to read only while the collector's threads are held. */
static gc_value peek(const gc_heap *heap, gc_value ref) {
    zgc *z = heap->state;
    const regions *r = &z->space.memory;
    if (z->phase != RELOCATING || gc_team_is_held(heap))
        return remap(heap, ref);
    program_thread *self = heap->thread_state;
    relocator own = {&self->worker.work, .buffer = &self->buffer};
    ref = good_reference(r, ref, relocate(&z->moving, &own, word_index(r, ref)));
    count_pages(&self->worker, &own);
    return ref;
}

/* The concurrent phases. */

/* A good reference has been shaded already. If the program stores first, its value wins. */
GC_INLINE gc_value heal(gc_heap *heap, gc_value *slot, gc_value ref) {
    if (!gc_load_is_due(heap, ref))
        return GC_NIL;
    gc_value good = remap(heap, ref);
    if (!atomic_load_explicit(&((zgc *)heap->state)->program_waits, memory_order_acquire))
        __atomic_compare_exchange_n(slot, &ref, good, false, __ATOMIC_RELEASE, __ATOMIC_RELAXED);
    else if (__atomic_load_n(slot, __ATOMIC_RELAXED) == ref) /* it ran on after `ref` was read */
        gc_write_shared(heap, slot, good);
    return good;
}

/* Pages that were taken since Mark Start have no snapshot, and are left alone. */
static void select_page(gc_heap *heap, gc_worker *worker, size_t page) {
    zgc *z = heap->state;
    regions *r = &z->space.memory;
    const region_record *record = r->records + page;
    forwarding_free(heap, z->moving.tables + page);
    if (record->snapshot_words == 0)
        return;
    if (record->marked_words == 0) {
        worker->counters[EMPTY_PAGES] += regions_for(r, record->words);
        gc_poison(heap, region_start(r, page), record->words);
        regions_give_back(r, page);
    } else if (record->kind == REGION_SMALL &&
               record->marked_words <= region_words(r) - region_words(r) / z->garbage_share) {
        z->moving.tables[page] = forwarding_create(heap, record->marked_objects);
    } else {
        clear_marks(r, page, &worker->work);
    }
}

static relocator relocator_of(const zgc *z, gc_worker *worker) {
    return (relocator){&worker->work, .buffer = &z->buffers[worker - z->space.team.program].buffer};
}

static void job(gc_heap *heap, gc_worker *worker) {
    zgc *z = heap->state;
    if (z->phase == MARKING) {
        marking_job(&z->space.memory, worker, z->space.team.job_words, heal);
    } else if (z->phase == SELECTING) {
        for (int pages = 0; pages < 8 && !gc_stack_is_empty(&worker->stack); pages++)
            select_page(heap, worker, pop_from_range(heap, worker));
    } else {
        relocator own = relocator_of(z, worker);
        while (own.regions == 0 && !gc_stack_is_empty(&worker->stack))
            relocate_region(&z->moving, &own, pop_from_range(heap, worker));
        count_pages(worker, &own);
    }
}

/* The pauses. */

static void flip_to_mark(gc_heap *heap) {
    zgc *z = heap->state;
    close_window(&z->space, heap);
    flip(heap, z->marked = z->marked == MARKED_0 ? MARKED_1 : MARKED_0);
    gc_pause_after(heap, SIZE_MAX);
    z->phase = MARKING;
}

static void mark_start(gc_heap *heap) {
    zgc *z = heap->state;
    flip_to_mark(heap);
    begin_marking(&z->space);
    shade_roots(&z->space, gc_cycle_roots(heap));
    z->taken = 0;
}

static void mark_end(gc_heap *heap) {
    zgc *z = heap->state;
    pinned_sweep(&z->space.pinned);
    z->garbage_share = z->space.team.is_stressed         ? SIZE_MAX
                       : z->has_stalled && z->taken == 0 ? GARBAGE_SHARE_IN_A_STALL
                                                         : GARBAGE_SHARE;
    z->phase = SELECTING;
    push_range(heap, z->space.team.program, 0, z->space.memory.end);
}

/* Now that the empty pages are free, and before the program can fill them again. */
static void resize(zgc *z, size_t words) {
    regions *r = &z->space.memory;
    size_t passing = z->taken << r->shift;
    for (size_t page = 0; page < r->end; page++)
        passing += z->moving.tables[page] ? region_words(r) - r->records[page].marked_words : 0;
    regions_resize(r, z->space.live_words, passing, words);
}

static void relocate_start(gc_heap *heap, size_t words) {
    zgc *z = heap->state;
    if (heap->grows)
        resize(z, words);
    const regions *r = &z->space.memory;
    gc_worker *program = z->space.team.program;
    relocator own = relocator_of(z, program);
    flip(heap, REMAPPED);
    z->phase = RELOCATING;
    gc_value *root;
    GC_EACH_CYCLE_ROOT(heap, root)
        if (gc_load_is_due(heap, *root))
            *root = good_reference(r, *root, relocate(&z->moving, &own, word_index(r, *root)));
    count_pages(program, &own);
    push_range(heap, program, 0, r->end);
}

/* A cycle that starts at once after the last would find little more to free. */
static void plan_rest(zgc *z) {
    z->phase = IDLE;
    z->rest = regions_free(&z->space.memory) / 16;
    z->taken = 0;
    z->has_stalled = z->is_due = false;
}

static void drop_buffer(zgc *z, bump *buffer) {
    retire_buffer(&z->space.memory, &z->moving.to, *buffer);
    *buffer = (bump){NULL, NULL};
}

/* The threads' speed varies, so the runway shrinks only slowly. */
static void end_cycle(gc_heap *heap) {
    zgc *z = heap->state;
    regions *r = &z->space.memory;
    take_buffers(&z->space.team);
    for (size_t i = 0; i < gc_team_size(heap); i++)
        drop_buffer(z, &z->buffers[i].buffer);
    for (gc_heap *thread = heap; thread; thread = gc_next_thread(thread))
        drop_buffer(z, &((program_thread *)thread->thread_state)->buffer);
    z->moving.to.region = NO_REGION;
    size_t least = z->has_stalled ? 2 * z->runway + 1 : z->runway - z->runway / 8;
    z->runway = smaller(larger(SPIKE_TOLERANCE * z->taken, least), r->limit);
    heap->counters[CYCLES]++;
    plan_rest(z);
}

/* Moves on to the next phase, if this one's work is done or the program `waits` for that. */
static bool advance(gc_heap *heap, bool waits, size_t words) {
    static const char *const names[] = {"mark", "mark", "select", "relocate"};
    zgc *z = heap->state;
    gc_phase(heap, names[z->phase]);
    if (z->phase == IDLE)
        mark_start(heap);
    else if (z->phase == MARKING ? !try_to_end_marking(&z->space, waits)
                                 : !work_a_step(&z->space.team, waits))
        return false;
    else if (z->phase == MARKING)
        mark_end(heap);
    else if (z->phase == SELECTING)
        relocate_start(heap, words);
    else
        end_cycle(heap);
    return true;
}

static void finish_phase(gc_heap *heap, size_t words) {
    zgc *z = heap->state;
    z->program_waits = true;
    advance(heap, true, words);
    z->program_waits = gc_team_size(heap) == 1;
}

/* True as soon as there is room, if some pages are then still to be relocated. */
static bool relocate_until_room(gc_heap *heap, size_t words) {
    zgc *z = heap->state;
    gc_phase(heap, "relocate");
    gc_recall_work(heap);
    while (!regions_have_room(&z->space.memory, words))
        if (work_alone(&z->space.team, 1))
            return false;
    return !gc_stack_is_empty(&z->space.team.program->stack);
}

/* The program helps with the cycle until there is room. If one that was under way frees too little,
 * a whole new one follows. True if a cycle has ended. */
static bool stall(gc_heap *heap, size_t words) {
    zgc *z = heap->state;
    bool is_fresh = false, has_ended = false;
    heap->counters[ALLOCATION_STALLS]++;
    heap->work.outrun_cycles += !z->has_stalled;
    do {
        is_fresh |= z->phase == IDLE;
        z->has_stalled = true;
        if (z->phase == RELOCATING && relocate_until_room(heap, words))
            break;
        finish_phase(heap, words);
        has_ended |= z->phase == IDLE;
    } while (!regions_have_room(&z->space.memory, words) && !(is_fresh && z->phase == IDLE));
    z->is_leaving_stall = z->phase != IDLE;
    return has_ended;
}

static void free_forwarding_tables(gc_heap *heap) {
    const zgc *z = heap->state;
    for (size_t page = 0; page < z->space.memory.end; page++)
        forwarding_free(heap, z->moving.tables + page);
}

/* Its marking heals every live slot, so it leaves no forwarding table and no bad colour. */
static void collect_fully(gc_heap *heap, size_t words) {
    zgc *z = heap->state;
    while (z->phase != IDLE)
        finish_phase(heap, words);
    flip_to_mark(heap);
    z->program_waits = true;
    mark_and_compact(&z->space, NULL, words);
    z->program_waits = gc_team_size(heap) == 1;
    free_forwarding_tables(heap);
    heap->counters[FULL_COMPACTIONS]++;
    plan_rest(z);
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    zgc *z = heap->state;
    z->space.team.is_stressed = reason == GC_STRESSED;
    z->is_leaving_stall = false;
    if (reason == GC_FULL) {
        collect_fully(heap, words);
        return GC_PAUSE_FULL;
    }
    if (reason == GC_REFUSED)
        return stall(heap, words) ? GC_PAUSE_CYCLE : GC_PAUSE_STEP;
    if (advance(heap, false, words) && z->phase != IDLE)
        work_later(&z->space.team);
    return z->phase == IDLE ? GC_PAUSE_CYCLE : GC_PAUSE_STEP;
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    zgc *z = heap->state;
    regions *r = &z->space.memory;
    gc_word *address = allocate_in_regions(&z->space, heap, words, *header, REGION_SMALL);
    if (!address)
        return NULL;
    z->taken += regions_for(r, words);
    if (z->is_leaving_stall)
        work_later(&z->space.team);
    z->is_leaving_stall = false;
    if (z->phase == IDLE && z->taken > z->rest && regions_free(r) <= z->runway) {
        /* Mark Start would waste the rest of the window, so that is filled first if it can be. */
        gc_pause_after(heap, words + (z->is_due ? 0 : gc_window_words(heap)));
        z->is_due = true;
    }
    return address;
}

static bool init(gc_heap *heap, gc_error *error) {
    zgc *z = heap->state;
    regions *r = &z->space.memory;
    space_init(&z->space, heap, region_bytes_for(heap, heap->args.values[PAGE]), 1, 1);
    z->moving =
        (relocation){r, (forwarding **)r->own_tables, new_destination(REGION_SMALL, SIZE_MAX)};
    z->runway = r->limit / 2;
    if (!background_init(&z->space.team, r, heap->args.values[THREADS], job, error))
        return false;
    z->program_waits = gc_team_size(heap) == 1;
    size_t bytes = gc_team_size(heap) * sizeof *z->buffers;
    z->buffers = memset(gc_outside_resize(heap, NULL, 0, bytes), 0, bytes);
    return true;
}

static void destroy(gc_heap *heap) {
    zgc *z = heap->state;
    free_forwarding_tables(heap);
    gc_outside_resize(heap, z->buffers, gc_team_size(heap) * sizeof *z->buffers, 0);
    space_destroy(&z->space);
}

GC_COLLECTOR(zgc) = {
    .name = "zgc",
    .summary = "Concurrent marking and relocation, behind a self-healing load barrier",
    .citation = "Liden and Karlsson, JEP 333, 2018",
    .options = options,
    .needs = GC_NEEDS_LOAD_BARRIER | GC_NEEDS_COLOURS | GC_NEEDS_CORES,
    .promises = REGION_SPACE_PROMISES,
    .state_size = sizeof(zgc),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .allocate_pinned = space_allocate_pinned,
    .collect = collect,
    .load = load,
    .peek = peek,
    .usage = space_usage,
    .extents = space_extents,
    .counters = counters,
    .thread_state_size = sizeof(program_thread),
};
