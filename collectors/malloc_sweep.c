/* Mark-sweep over malloc, as in version 0.2 of the crowbar language, whose functions are cited.
 *
 * Marking is crowbar's recursion, frame for frame on an explicit stack, or the pointer reversal
 * that it proposes instead (Schorr and Waite 1967).
 *
 * Departures:
 * - The threshold counts the bytes that the program asked for, without the list links.
 * - Every object is one block. In crowbar, an array or a string is two.
 * - The sweep clears the marks, so there is no separate clearing pass.
 * - The list is singly linked. The word of crowbar's back link holds a prefetch hint and the state
 *   of pointer reversal.
 * - It also collects when the heap is full. crowbar's heap has no limit.
 */
#include "collectors/spaces/blocks.h"
#include "collectors/tracing/recent_shape.h"

static const char idea[] =
    "Each object is a block from malloc, and all are on one list, newest first. A collection "
    "begins once they have grown by a threshold since the last, however much room is left. Marking "
    "follows references from the roots, depth first, and sets a bit in each header. It finds its "
    "way back by a stack or, with the option mark=reversal, by turning round the references that "
    "it has followed. The sweep then walks the list, and frees each block that is not marked. "
    "Nothing moves, and the words are numbered here as if the blocks lay in a row.";

#define LOOKAHEAD 16

enum {
    THRESHOLD,
    MARK
};

enum {
    STACK,
    REVERSAL
};

static const gc_option options[] = {
    {.name = "threshold",
     .summary = "growth between collections, unless the heap is full sooner",
     .kind = GC_OPTION_SIZE,
     .fallback = 256 << 10,
     .max = (int64_t)1 << 40,
     .unit = "bytes"},
    {.name = "mark",
     .summary = "mark with an explicit stack, or by pointer reversal",
     .kind = GC_OPTION_CHOICE,
     .choices = "stack|reversal"},
    {0}};

typedef struct malloc_sweep {
    block_list blocks;
    size_t growth; /* current_heap_size, less what it was after the last collection */
    gc_stack stack;
} malloc_sweep;

static bool init(gc_heap *heap, gc_error *error) {
    (void)heap, (void)error;
    return true;
}

static void destroy(gc_heap *heap) {
    malloc_sweep *state = heap->state;
    blocks_free_all(&state->blocks);
    gc_stack_free(heap, &state->stack);
}

/* check_gc comes first. Growth is in the bytes that the program asked for. */
static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    malloc_sweep *state = heap->state;
    if (state->growth > (size_t)heap->args.values[THRESHOLD])
        return NULL;
    block *fresh = block_allocate(heap, &state->blocks, words);
    if (!fresh)
        return NULL;
    state->growth += (words - (gc_header_type(*header) == GC_TYPE_PAIR)) * GC_WORD_BYTES;
    return fresh->object;
}

/* An object's slots that marking has yet to follow. */
typedef struct frame {
    gc_value *next, *end;
} frame;

/* What marking keeps in registers. */
typedef struct marking {
    gc_heap *heap;
    recent_shape shape;
    size_t objects, words;
} marking;

GC_INLINE frame slots_of(marking *m, gc_value ref) {
    gc_word *header = header_of(ref);
    gc_layout layout = layout_from(&m->shape, *header);
    return (frame){header + layout.first_slot, header + layout.words};
}

GC_INLINE bool newly_marked(marking *m, gc_value value) {
    if (!gc_is_ref(value) || !mark_header(m->heap, value))
        return false;
    m->objects++;
    m->words += gc_header_words(*header_of(value)) - gc_is_pair(value);
    return true;
}

/* Moves on to the first slot whose object was not yet marked. False if there is none. */
GC_INLINE bool find_unmarked(marking *m, frame *slots) {
    for (; slots->next != slots->end; slots->next++) {
        gc_value value = gc_read(m->heap, slots->next);
        GC_NOTE(m->heap,
                gc_is_ref(value) ? "{word} refers to {object}, so that is live too."
                                 : "{word} holds no reference, so there is nothing to do.",
                slots->next, value);
        if (newly_marked(m, value)) {
            __builtin_prefetch(gc_address(slots->end[-1])); /* wanted on the way back */
            return true;
        }
    }
    return false;
}

GC_INLINE void mark_with_stack(marking *m, gc_stack *stack, gc_value object) {
    for (frame slots = slots_of(m, object);;) {
        if (find_unmarked(m, &slots)) {
            gc_stack_push(m->heap, stack, (uintptr_t)slots.next);
            *stack->top++ = (uintptr_t)slots.end; /* a stack's capacity is even */
            GC_NOTE(m->heap,
                    "[gc_mark] Go down into {object}. Push the slots that are left of its parent.",
                    *slots.next);
            GC_NOTE_STACK(m->heap, "stack", *stack, 2);
            slots = slots_of(m, *slots.next);
        } else if (!gc_stack_is_empty(stack)) {
            slots.end = (gc_value *)gc_stack_pop(stack);
            slots.next = (gc_value *)gc_stack_pop(stack) + 1;
            GC_NOTE(m->heap,
                    "That object's slots are done, so pop the stack, and return to {object}.",
                    slots.end - 1);
            GC_NOTE_STACK(m->heap, "stack", *stack, 2);
        } else {
            return;
        }
    }
}

/* The slot that was followed holds the object's parent, and its block says which slot that is. */
GC_INLINE void mark_by_reversal(marking *m, gc_value object) {
    gc_value parent = GC_NIL;
    for (frame slots = slots_of(m, object);;) {
        if (find_unmarked(m, &slots)) {
            gc_value child = *slots.next;
            block_of(object)->borrowed = (uint32_t)(slots.end - slots.next);
            GC_NOTE(m->heap,
                    "Go down into {object}. With no stack, {word} is reversed: for now it holds "
                    "the way back up from {object}.",
                    child, slots.next, object);
            gc_write(m->heap, slots.next, parent);
            GC_NOTE_LINK(m->heap, "reversed", slots.next, parent);
            parent = object;
            object = child;
            slots = slots_of(m, object);
        } else if (parent != GC_NIL) {
            gc_value child = object;
            object = parent;
            slots.end = slots_of(m, object).end;
            slots.next = slots.end - block_of(object)->borrowed;
            parent = gc_read(m->heap, slots.next);
            GC_NOTE(m->heap,
                    "The slots of {object} are done, so return to {object}. Take the way further "
                    "back from {word}, and restore it.",
                    child, object, slots.next);
            gc_write(m->heap, slots.next++, child);
        } else {
            return;
        }
    }
}

static void trace(void *context, gc_value *root) {
    gc_heap *heap = context;
    malloc_sweep *state = heap->state;
    marking m = {.heap = heap};
    if (GC_IS_TRACED && gc_is_ref(*root))
        GC_NOTE(
            heap,
            "[gc_mark_objects] {word} refers to {object}, so that is live. Marking begins there.",
            root, *root);
    if (!newly_marked(&m, *root))
        return;
    gc_stack stack = state->stack;
    if (heap->args.values[MARK] == REVERSAL)
        mark_by_reversal(&m, *root);
    else
        mark_with_stack(&m, &stack, *root);
    state->stack = stack;
    heap->work.traced_objects += m.objects;
    heap->work.traced_words += m.words;
}

/* The last few survivors that the sweep has passed. */
typedef struct trail {
    block *blocks[LOOKAHEAD];
    size_t count;
} trail;

/* Walking the list would miss the cache at every block. So each sweep tells a survivor where a
 * later one is, and the next sweep fetches that one early. */
GC_INLINE void look_ahead(void *context, block *survivor) {
    trail *passed = context;
    uintptr_t ahead = (uintptr_t)survivor + (uintptr_t)survivor->words_ahead * GC_WORD_BYTES;
    __builtin_prefetch((const void *)ahead);
    __builtin_prefetch((const void *)(ahead + offsetof(block, object)));
    block **earlier = passed->blocks + passed->count++ % LOOKAHEAD;
    if (*earlier)
        (*earlier)->words_ahead =
            (int32_t)(((uintptr_t)survivor - (uintptr_t)*earlier) / GC_WORD_BYTES);
    *earlier = survivor;
}

/* crb_garbage_collect */
static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    malloc_sweep *state = heap->state;
    uint64_t traced = heap->work.traced_words;
    gc_value *root;
    GC_NOTE_IDEA(heap, idea);
    gc_phase(heap, "mark");
    GC_EACH_ROOT(heap, root)
        trace(heap, root);
    gc_run_weak_hooks(heap, &(gc_weak_ops){.is_alive = header_is_marked, .trace = trace}, heap);
    gc_phase(heap, "sweep");
    GC_NOTE(heap, "[gc_sweep_objects] Whatever is not marked now is garbage. Walk the list of all "
                  "objects, from the newest.");
    blocks_sweep(heap, &state->blocks, look_ahead, &(trail){0});
    gc_note_padding(heap, state->blocks.object_words - (heap->work.traced_words - traced));
    state->growth = 0;
    return GC_PAUSE_FULL;
}

#define PROMISES (BLOCK_PROMISES | GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS)

static unsigned promises_with(const gc_args *args) {
    return PROMISES | (args->values[MARK] == REVERSAL ? GC_NOTHING_OUTSIDE : 0U);
}

GC_COLLECTOR(malloc_sweep) = {
    .name = "malloc-sweep",
    .summary = "Mark-sweep over a list of malloc'd objects, after every so much growth",
    .citation = "crowbar 0.2, the chapter on arrays and the garbage collector",
    .options = options,
    .needs = BLOCK_NEEDS,
    .promises = PROMISES,
    .state_size = sizeof(malloc_sweep),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .usage = blocks_heap_usage,
    .extents = blocks_heap_extents,
    .promises_with = promises_with,
};
