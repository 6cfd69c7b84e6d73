/* Mark-sweep over a first-fit chunk list, as in the eJS virtual machine (Akazawa's thesis, 3.2).
 *
 * A gap of under MINIMUM_CHUNK words stays off the list, as fragmentation. Departures:
 * - A chunk of exactly the requested size may be used. The thesis requires a larger one.
 * - A remainder too small for the list gets its own header, and is not recorded in the object's.
 * - Marking uses an explicit stack, and marks an object when it is pushed.
 * - A collection starts when no chunk fits, and not at a limit on free space.
 */
#include "collectors/tracing/mark.h"
#include "heap/extremes.h"

static const char idea[] =
    "Marking follows references from the roots, and sets a bit in the header of each object that "
    "it reaches. Every word of the heap belongs to an object or a gap, and each of those begins "
    "with a header that gives its size, so the sweep can then walk them all. It joins unmarked "
    "neighbours into one gap. A gap of four words or more is a chunk, on a free list in order of "
    "address, and allocation takes the first chunk that fits. A smaller gap is lost until a "
    "neighbour dies. Nothing moves.";

#define MINIMUM_CHUNK 4
#define NEXT 1 /* the word of a chunk that holds the next one's address */

/* A heap that grows shrinks by retiring gaps of some pages: they are left off the list until the
 * next sweep, and their memory goes back to the system. */
#define RETIRED_BIT (MARK_BIT << 1)
#define SMALLEST_RETIRED_WORDS 2048

/* The thesis's collector does not grow, so its code size is compared with a build that cannot. */
#ifndef CAN_GROW
#define CAN_GROW true
#endif

enum {
    CHUNKS_PASSED
};

static const gc_counter counters[] = {
    {"chunks_passed", "free chunks that a first-fit search found too small"}, {0}};

typedef struct mark_sweep {
    gc_word chunks; /* the first chunk's address, or 0 */
    size_t words;   /* of the arena, that objects and gaps cover */
    size_t free_words, lost_words, retired_words;
    gc_stack stack;
} mark_sweep;

static gc_word gap_header(size_t words) {
    return gc_header(GC_TYPE_FREE, 0, words - 1);
}

/* Lays headers over a gap, and lists it after `link`. Gives the list's new last link. */
static gc_word *free_gap(gc_heap *heap, gc_word *link, gc_word *gap, const gc_word *end) {
    mark_sweep *state = heap->state;
    for (size_t words; gap < end; gap += words) {
        words =
            (size_t)(end - gap) < GC_MAX_OBJECT_WORDS ? (size_t)(end - gap) : GC_MAX_OBJECT_WORDS;
        GC_NOTE(heap,
                words < MINIMUM_CHUNK
                    ? "The {count} words from {address} are too few for the free list. Give them a "
                      "header, so that the next sweep can step over them."
                    : "Join the {count} words from {address} into one chunk: give it a header, and "
                      "put it at the end of the free list.",
                words, gap);
        gc_write(heap, gap, gap_header(words));
        if (words < MINIMUM_CHUNK) {
            state->lost_words += words;
            continue;
        }
        state->free_words += words;
        gc_write(heap, link, (uintptr_t)gap);
        GC_NOTE_LINK(heap, "next chunk", link, gap);
        GC_NOTE_POINTER(heap, "free list", state->chunks);
        link = gap + NEXT;
    }
    return link;
}

static size_t chunk_words(gc_heap *heap, const gc_word *chunk) {
    return gc_header_words(gc_read(heap, chunk));
}

/* Moves the end up to `words`, or further if no chunk would hold `request`. */
static void extend(gc_heap *heap, size_t words, size_t request) {
    mark_sweep *state = heap->state;
    gc_word *link = &state->chunks, *gap = heap->arena + state->words;
    bool fits = request == 0;
    for (gc_word *chunk; (chunk = gc_address(gc_read(heap, link))); link = chunk + NEXT) {
        fits |= chunk_words(heap, chunk) >= request;
        if (chunk + chunk_words(heap, chunk) == gap) {
            state->free_words -= (size_t)(gap - chunk);
            gap = chunk;
            break;
        }
    }
    size_t needed = fits ? 0 : (size_t)(gap - heap->arena) + larger(request, MINIMUM_CHUNK);
    state->words = smaller(larger(state->words, larger(words, needed)), heap->arena_words);
    gc_write(heap, free_gap(heap, link, gap, heap->arena + state->words), 0);
}

/* Leaves the first `kept` free words on the list, and room for `request`. */
static void retire(gc_heap *heap, size_t kept, size_t request) {
    mark_sweep *state = heap->state;
    gc_word *link = &state->chunks;
    for (gc_word *chunk, next = state->chunks; (chunk = gc_address(next));) {
        size_t size = chunk_words(heap, chunk), part = smaller(size, kept);
        next = gc_read(heap, chunk + NEXT);
        if (request && size >= request) {
            part = larger(part, larger(request, smaller(size, MINIMUM_CHUNK)));
            request = 0;
        }
        part = size - part < SMALLEST_RETIRED_WORDS ? size : part;
        kept -= smaller(kept, part);
        state->free_words -= size;
        link = free_gap(heap, link, chunk, chunk + part);
        if (part == size)
            continue;
        gc_release_words(heap, chunk + part + 1, size - part - 1);
        if (chunk + size == heap->arena + state->words) {
            state->words -= size - part;
        } else {
            gc_write(heap, chunk + part, gap_header(size - part) | RETIRED_BIT);
            state->retired_words += size - part;
        }
    }
    gc_write(heap, link, 0);
}

/* After a sweep, or at first, with `request` waiting. */
static void resize(gc_heap *heap, size_t live, size_t request) {
    mark_sweep *state = heap->state;
    GC_NOTE(heap, "The heap may grow or shrink, so fit the free list to its new size.");
    size_t held = state->words - state->free_words;
    size_t planned = gc_planned_space(heap, live, held + request);
    extend(heap, planned, request);
    retire(heap, planned - held, request);
    gc_release_words(heap, heap->arena + state->words, heap->arena_words - state->words);
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    mark_sweep *state = heap->state;
    if (CAN_GROW && heap->grows)
        resize(heap, 0, 0);
    else
        free_gap(heap, &state->chunks, heap->arena,
                 heap->arena + (state->words = heap->arena_words));
    return true;
}

static void destroy(gc_heap *heap) {
    gc_stack_free(heap, &((mark_sweep *)heap->state)->stack);
}

/* Listing 3.2, except that a chunk of exactly the size asked for will do. */
static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    mark_sweep *state = heap->state;
    gc_word *link = &state->chunks;
    for (gc_word *chunk; (chunk = gc_address(gc_read(heap, link))); link = chunk + NEXT) {
        size_t size = chunk_words(heap, chunk);
        GC_INVARIANT(gc_header_type(*chunk) == GC_TYPE_FREE && size >= MINIMUM_CHUNK);
        if (size < words) {
            heap->work.swept_words += 2; /* its header and its link */
            heap->counters[CHUNKS_PASSED]++;
            continue;
        }
        size_t rest = size - words;
        if (rest >= MINIMUM_CHUNK) {
            gc_write(heap, chunk, gap_header(rest));
            state->free_words -= words;
            return chunk + rest;
        }
        gc_write(heap, link, gc_read(heap, chunk + NEXT));
        state->free_words -= size;
        free_gap(heap, link, chunk + words, chunk + size); /* too short to be listed */
        return chunk;
    }
    return NULL;
}

/* Listing 3.3. */
static void trace(void *context, gc_value *root) {
    gc_heap *heap = context;
    mark_reachable(heap, &((mark_sweep *)heap->state)->stack, *root, mark_in_header, NULL);
}

/* Runs of live objects alternate with runs of garbage and gaps. */
static void sweep(gc_heap *heap) {
    mark_sweep *state = heap->state;
    gc_word *at = heap->arena, *end = at + state->words, *link = &state->chunks, header;
    state->free_words = state->lost_words = state->retired_words = 0;
    size_t visited = 0;
    GC_NOTE_POINTER(heap, "sweep", at);
    GC_NOTE(heap, "[Listing 3.4] Whatever is not marked now is garbage. Sweep from the first word, "
                  "stepping by the size in each header, and build the free list afresh.");
    while (at < end) {
        for (; at < end && ((header = gc_read(heap, at)) & MARK_BIT); visited++) {
            GC_NOTE_POINTER(heap, "sweep", at);
            GC_NOTE(heap,
                    "{object} is marked, so it stays. Clear the mark for the next collection.", at);
            gc_write(heap, at, header & ~MARK_BIT);
            at += gc_header_words(header);
        }
        gc_word *gap = at;
        for (; at < end && !((header = gc_read(heap, at)) & MARK_BIT); visited++) {
            GC_NOTE_POINTER(heap, "sweep", at);
            GC_NOTE(
                heap,
                gc_header_type(header) == GC_TYPE_FREE
                    ? "The {count} words here were free already. They join the gap from {address}."
                    : "The {count} words here are not marked, so they are garbage. They join the "
                      "gap from {address}.",
                gc_header_words(header), gap);
            at += gc_header_words(header);
        }
        link = free_gap(heap, link, gap, at);
    }
    GC_INVARIANT(at == end);
    GC_NOTE_POINTER(heap, "sweep", NULL);
    GC_NOTE(heap, "The sweep has reached the end of the heap, so end the free list.");
    gc_write(heap, link, 0);
    GC_NOTE_LINK(heap, "next chunk", link, NULL);
    heap->work.swept_words += visited;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason;
    const mark_sweep *state = heap->state;
    uint64_t traced = heap->work.traced_words;
    gc_value *root;
    GC_NOTE_IDEA(heap, idea);
    gc_phase(heap, "mark");
    GC_EACH_ROOT(heap, root)
        trace(heap, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = header_is_marked, .trace = trace}, heap);
    gc_phase(heap, "sweep");
    sweep(heap);
    size_t held = state->words - state->free_words - state->lost_words;
    gc_note_padding(heap, held - (heap->work.traced_words - traced));
    if (CAN_GROW && heap->grows)
        resize(heap, heap->work.traced_words - traced, words);
    return GC_PAUSE_FULL;
}

static gc_usage usage(gc_heap *heap) {
    const mark_sweep *state = heap->state;
    return (gc_usage){.space = state->words - state->retired_words,
                      .free = state->free_words,
                      .fragmentation = state->lost_words};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    for (gc_word *at = heap->arena; at < heap->arena + ((mark_sweep *)heap->state)->words;) {
        size_t words = gc_header_words(*at);
        if (!gc_is_header(*at) || words == 0)
            return; /* overwritten: the verifier will name whatever lay beyond */
        if (gc_header_type(*at) != GC_TYPE_FREE) {
            visit(context, at, words, GC_EXTENT_USED);
        } else if (CAN_GROW && (*at & RETIRED_BIT)) {
            visit(context, at, 1, GC_EXTENT_TABLE);
        } else if (words < MINIMUM_CHUNK) {
            visit(context, at, 1, GC_EXTENT_TABLE);
            visit(context, at + 1, words - 1, GC_EXTENT_WASTE);
        } else {
            visit(context, at, 2, GC_EXTENT_TABLE);
            visit(context, at + 2, words - 2, GC_EXTENT_FREE);
        }
        at += words;
    }
}

GC_COLLECTOR(mark_sweep) = {
    .name = "mark-sweep",
    .summary = "Mark-sweep over a first-fit list of free chunks",
    .citation = "Akazawa, master's thesis, University of Electro-Communications, 2017, 3.2",
    .needs = GC_NEEDS_PAIR_HEADER,
    .promises = GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS |
                GC_GROWS,
    .state_size = sizeof(mark_sweep),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .usage = usage,
    .extents = extents,
    .counters = counters,
};
