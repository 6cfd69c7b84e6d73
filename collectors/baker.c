/* Incremental copying behind a load barrier (Baker, CACM 21(4), 1978).
 *
 *   to-space:  | scanned | copied | free | new objects |
 *                        S        B      T
 *
 * The paper flips when B meets T, and fails if to-space fills before the scan ends. Here the flip
 * comes sooner, and room is kept for all of from-space, so that a load can always copy.
 *
 * New objects come from the top in blocks, each filled upward. An array is copied whole: Baker
 * copies one in steps, but then every access to its words must choose between two copies.
 */
#include "collectors/spaces/semispace.h"
#include "collectors/tracing/recent_shape.h"
#include "heap/extremes.h"

static const char idea[] =
    "This is Cheney's copying, done a little at a time while the program runs. A flip copies only "
    "what the roots refer to. The copies from `S` up to `B` still refer to from-space, and `S` "
    "moves through them in short pauses until it meets `B`. Meanwhile the program never sees "
    "from-space, because a barrier on its loads copies an object before a reference to it is read. "
    "New objects come from `T`, at the other end of to-space. They need no scan, since all that "
    "the program can store in them is in to-space. Small data needs an option such as step=8 to "
    "take several pauses.";

/* The step under stress: short, so that the program meets a cycle at every stage. */
#define STRESSED_STEP 16
/* A load that copies an object this long is announced, as the stall that it is. */
#define LONG_COPY_WORDS 4096
/* A window with this much left is kept, and an object too long for it is placed alone. */
#define WORTH_KEEPING 16

static const gc_option options[] = {{.name = "step",
                                     .summary = "words scanned and copied in one pause",
                                     .fallback = 4096,
                                     .min = 1,
                                     .max = (int64_t)1 << 40,
                                     .unit = "words",
                                     .adjustable = true},
                                    {0}};

enum {
    BARRIER_HITS,
    BARRIER_COPIED_WORDS
};

static const gc_counter counters[] = {
    {"barrier_hits", "loads that found a reference to from-space"},
    {"barrier_copied_words", "words that those loads copied, between pauses"},
    {0}};

typedef struct baker {
    semispace space;          /* its tail is B */
    gc_word *scan, *scan_end; /* S, and the end of the object that it is in */
    gc_word *top;             /* T */
    size_t waste;             /* the ends of windows, above T */
    bool in_cycle;
    gc_word *from_tail, *from_top; /* B and T as they were at the flip */
    size_t from_words;             /* of objects in from-space; 0 between cycles */
    size_t allowance;              /* words to hand out before the next step */
    size_t largest;                /* of the requests since the last cycle */
} baker;

GC_INLINE gc_word *copy(semispace *space, gc_word *old, gc_word first, size_t words) {
    gc_word *copy = semispace_claim(space, words);
    GC_NOTE_MOVE(space->heap, old, copy, words);
    GC_NOTE_POINTER(space->heap, "B", space->tail);
    copy_front(space->heap, copy, old, first, words);
    leave_forwarding(space->heap, old, copy);
    return copy;
}

/* The paper's `move`, for a reference to from-space and its object's first word. */
GC_INLINE gc_value move(semispace *space, gc_value ref, gc_word first) {
    gc_word *old = gc_address(ref);
    GC_NOTE(space->heap,
            gc_is_forward(first)
                ? "{object} has a forwarding address, so it has been copied "
                  "already. Refer to that copy."
                : "{object} has not been copied. Copy it to `B` as it stands, advance `B`, leave a "
                  "forwarding address, and refer to the copy.",
            old);
    if (gc_is_forward(first))
        return gc_moved(ref, gc_address(first));
    return gc_moved(ref, gc_is_header(first) ? copy(space, old, first, gc_header_words(first))
                                             : copy(space, old, first, GC_PAIR_WORDS));
}

/* The program may have loaded the slot already, or stored into it. */
GC_INLINE void scan_slot(semispace *space, gc_value *slot, gc_value value) {
    if (GC_IS_TRACED && in_half(space, space->to, (uintptr_t)slot)) {
        GC_NOTE_POINTER(space->heap, "S", slot);
        if (!refers_to_from_space(space, value))
            GC_NOTE(space->heap, "{word} does not refer to from-space, so there is nothing to do.",
                    slot);
    }
    if (GC_IS_TRACED && refers_to_from_space(space, value))
        GC_NOTE(space->heap, "{word} refers to {object}, in from-space.", slot, value);
    if (refers_to_from_space(space, value))
        gc_write(space->heap, slot, move(space, value, gc_read(space->heap, gc_address(value))));
}

/* Takes back the space after copying with it. */
GC_INLINE void count_copies(baker *b, semispace space) {
    GC_INVARIANT(space.tail <= b->top && (size_t)(space.tail - space.to) <= b->from_words);
    space.heap->work.traced_objects += space.objects;
    space.heap->work.copied_words += (size_t)(space.tail - b->space.tail);
    b->space.tail = space.tail;
}

static gc_value load(gc_heap *heap, gc_value ref) {
    baker *b = heap->state;
    semispace space = b->space;
    GC_INVARIANT(b->in_cycle && refers_to_from_space(&space, ref));
    GC_NOTE_POINTER(heap, "T", b->top);
    GC_NOTE(heap,
            "The program loads a reference to {object}, in from-space. The barrier steps in, so "
            "that it gets one to to-space instead.",
            ref);
    gc_word first = gc_read(heap, gc_address(ref));
    bool is_long = gc_is_header(first) && gc_header_words(first) >= LONG_COPY_WORDS;
    if (GC_UNLIKELY(is_long))
        gc_work_begin(heap, "barrier");
    ref = move(&space, ref, first);
    heap->counters[BARRIER_HITS]++;
    heap->counters[BARRIER_COPIED_WORDS] += (size_t)(space.tail - b->space.tail);
    count_copies(b, space);
    if (GC_UNLIKELY(is_long))
        gc_work_end(heap);
    return ref;
}

/* Grows by a word for each that is scanned or copied. */
GC_INLINE uintptr_t progress(const gc_word *scan, const semispace *space) {
    return (uintptr_t)scan + (uintptr_t)space->tail;
}

/* Advances S until it meets B, or `budget` words are done. It can stop within an object. */
static void scan(baker *b, size_t budget) {
    semispace space = b->space;
    gc_heap *heap = space.heap;
    gc_word *next = b->scan, *end = b->scan_end;
    uintptr_t stop = progress(next, &space) + budget * GC_WORD_BYTES;
    recent_shape shape = {0};
    while (next < space.tail && progress(next, &space) < stop) {
        if (next == end) {
            gc_word first = gc_read(heap, next);
            if (!gc_is_header(first)) {
                scan_slot(&space, next, first);
                scan_slot(&space, next + 1, gc_read(heap, next + 1));
                end = next += GC_PAIR_WORDS;
                continue;
            }
            gc_layout layout = layout_from(&shape, first);
            end = next + layout.words;
            next += layout.first_slot;
        }
        for (; next < end && progress(next, &space) < stop; next++)
            scan_slot(&space, next, gc_read(heap, next));
    }
    heap->work.traced_words += (size_t)(next - b->scan);
    GC_NOTE_POINTER(heap, "S", next);
    GC_NOTE(
        heap,
        next < space.tail
            ? "This pause has done its share of the work, so `S` waits here, and the program goes "
              "on."
            : "`S` has met `B`, so nothing refers to from-space any more, and all of it is free.");
    b->scan = next;
    b->scan_end = end;
    count_copies(b, space);
}

static gc_word *to_end(const baker *b) {
    return b->space.to + b->space.words;
}

static void begin_to_space(baker *b) {
    b->scan = b->scan_end = b->space.tail = b->space.to;
    b->top = to_end(b);
    b->waste = 0;
    gc_open_window(b->space.heap, NULL, NULL);
}

GC_INLINE void note_spaces(const baker *b) {
    GC_NOTE_SPACE(b->space.heap, "From-space", b->space.from, b->space.words);
    GC_NOTE_SPACE(b->space.heap, "To-space", b->space.to, b->space.words);
    GC_NOTE_POINTER(b->space.heap, "S", b->scan);
    GC_NOTE_POINTER(b->space.heap, "B", b->space.tail);
    GC_NOTE_POINTER(b->space.heap, "T", b->top);
}

/* `is_alone` if the program will not run until the cycle ends. */
static void flip(baker *b, bool is_alone) {
    gc_heap *heap = b->space.heap;
    gc_phase(heap, "flip");
    b->from_tail = b->space.tail;
    b->from_top = b->top;
    b->from_words =
        b->space.words - (size_t)(b->top - b->space.tail) - gc_window_words(heap) - b->waste;
    gc_word *empty = b->space.from;
    b->space.from = b->space.to;
    b->space.to = empty;
    begin_to_space(b);
    b->in_cycle = true;
    gc_set_load_barrier(heap, b->space.from, b->space.words * GC_WORD_BYTES);
    note_spaces(b);
    GC_NOTE(heap, "Flip. The half that the program has filled becomes from-space, and the load "
                  "barrier is set on it. `S` and `B` start at the foot of to-space, and `T` at its "
                  "top. Copy only what the roots refer to.");

    semispace space = b->space;
    gc_root_cursor roots = is_alone ? gc_strong_roots(heap) : gc_cycle_roots(heap);
    for (gc_value *root; (root = gc_next_root(&roots));)
        scan_slot(&space, root, *root);
    count_copies(b, space);
}

static size_t whole_cycle(const baker *b) {
    return 2 * b->space.words + 1;
}

/* These two are for gc_weak_ops, whose context is the state, and so the space. */

static void shade(void *context, gc_value *slot) {
    baker *b = context;
    semispace space = b->space;
    scan_slot(&space, slot, *slot);
    count_copies(b, space);
}

static void trace(void *context, gc_value *slot) {
    shade(context, slot);
    scan(context, whole_cycle(context));
}

/* Does `budget` words of a cycle, and begins one if need be. */
static void step(baker *b, size_t budget) {
    gc_heap *heap = b->space.heap;
    bool finishes = budget >= whole_cycle(b);
    if (!b->in_cycle)
        flip(b, finishes);
    else if (GC_IS_TRACED)
        note_spaces(b);
    gc_phase(heap, "scan");
    GC_NOTE(heap,
            finishes
                ? "Move `S` through the copies. This collection must free all that it can now, so "
                  "it goes on to the end in one pause."
                : "Move `S` through the copies, for about {count} words of work in this pause.",
            budget);
    scan(b, budget);
    if (b->scan < b->space.tail ||
        (!finishes &&
         gc_shade_ephemerons(
             heap, &(gc_weak_ops){.is_alive = semispace_is_forwarded, .trace = shade}, b)))
        return;
    gc_run_weak_hooks(heap, &(gc_weak_ops){semispace_is_forwarded, semispace_update, trace, false},
                      b);
    gc_set_load_barrier(heap, NULL, 0);
    b->in_cycle = false;
    b->from_words = 0;
}

static void finish_cycle(baker *b) {
    step(b, whole_cycle(b));
    GC_INVARIANT(!b->in_cycle);
}

/* The most that may yet be copied. */
static size_t owed(const baker *b) {
    return b->in_cycle ? b->from_words - (size_t)(b->space.tail - b->space.to) : 0;
}

static size_t room(const baker *b) {
    GC_INVARIANT(b->space.tail + owed(b) <= b->top);
    return (size_t)(b->top - b->space.tail) - owed(b);
}

/* The flip comes when a quarter of the room is left. Within a cycle, the room is shared out among
 * the steps that would remain if everything proved live: that sets the paper's k. */
static void plan_step(baker *b) {
    size_t spare = room(b) - smaller(room(b) / 2, b->largest);
    if (b->in_cycle) {
        size_t work_left = 2 * owed(b) + (size_t)(b->space.tail - b->scan);
        b->allowance = spare / (work_left / (size_t)b->space.heap->args.values[0] + 2);
    } else {
        b->allowance = spare - room(b) / 4;
        b->largest = 0;
    }
    gc_pause_after(b->space.heap, b->allowance + gc_window_words(b->space.heap));
}

/* Windows are taken downward from T, and each is filled upward. */
static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    baker *b = heap->state;
    b->largest = larger(b->largest, words);
    if (words > room(b))
        return NULL;
    bool keeps_window = gc_window_words(heap) >= WORTH_KEEPING || words >= b->allowance;
    size_t taken = keeps_window ? words : b->allowance;
    b->allowance -= smaller(taken, b->allowance);
    b->top -= taken;
    if (!keeps_window) {
        b->waste += gc_window_words(heap);
        gc_open_window(heap, b->top + words, b->top + taken);
    }
    gc_pause_after(heap, words + b->allowance + gc_window_words(heap));
    return b->top;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    baker *b = heap->state;
    GC_NOTE_IDEA(heap, idea);
    bool outrun = words && (reason == GC_FULL || reason == GC_REFUSED);
    b->largest = larger(b->largest, words);
    bool from_scratch = reason == GC_FULL || (outrun && !b->in_cycle);
    /* A full collection straight after an outrun cycle is the same stall, and counts once. */
    heap->work.outrun_cycles += outrun && (reason == GC_REFUSED || b->in_cycle);
    size_t budget = (size_t)heap->args.values[0];
    if (!outrun && !from_scratch)
        step(b, reason == GC_STRESSED ? smaller(budget, STRESSED_STEP) : budget);
    else if (b->in_cycle)
        finish_cycle(b);
    if (from_scratch)
        finish_cycle(b);
    plan_step(b);
    return from_scratch ? GC_PAUSE_FULL : b->in_cycle ? GC_PAUSE_STEP : GC_PAUSE_CYCLE;
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    baker *b = heap->state;
    semispace_place(&b->space, heap, heap->arena, half_of(heap->arena_words));
    begin_to_space(b);
    plan_step(b);
    return true;
}

static gc_usage usage(gc_heap *heap) {
    const baker *b = heap->state;
    return (gc_usage){.space = b->space.words,
                      .free = room(b) + gc_window_words(heap),
                      .fragmentation = b->waste,
                      .reserve = b->space.words};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    const baker *b = heap->state;
    const semispace *space = &b->space;
    gc_word *window = heap->cursor ? heap->cursor : b->top;
    gc_word *window_end = window + gc_window_words(heap);
    visit(context, space->to, (size_t)(space->tail - space->to), GC_EXTENT_USED);
    visit(context, space->tail, owed(b), GC_EXTENT_RESERVE);
    visit(context, space->tail + owed(b), room(b), GC_EXTENT_FREE);
    visit(context, b->top, (size_t)(window - b->top), GC_EXTENT_USED);
    visit(context, window, gc_window_words(heap), GC_EXTENT_FREE);
    visit(context, window_end, (size_t)(to_end(b) - window_end), GC_EXTENT_USED);

    gc_word *from_end = space->from + space->words;
    gc_word *gap = b->in_cycle ? b->from_tail : space->from;
    gc_word *gap_end = b->in_cycle ? b->from_top : from_end;
    visit(context, space->from, (size_t)(gap - space->from), GC_EXTENT_USED);
    visit(context, gap, (size_t)(gap_end - gap), GC_EXTENT_RESERVE);
    visit(context, gap_end, (size_t)(from_end - gap_end), GC_EXTENT_USED);
}

GC_COLLECTOR(baker) = {
    .name = "baker",
    .summary = "Incremental copying in bounded steps, behind a load barrier",
    .citation = "Baker, CACM 21(4), 1978",
    .options = options,
    .needs = GC_NEEDS_LOAD_BARRIER,
    .promises = SEMISPACE_PROMISES | GC_NOTHING_OUTSIDE,
    .state_size = sizeof(baker),
    .init = init,
    .allocate = allocate,
    .collect = collect,
    .usage = usage,
    .extents = extents,
    .load = load,
    .counters = counters,
};
