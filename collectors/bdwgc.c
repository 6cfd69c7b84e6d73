/* The Boehm-Demers-Weiser collector, as an outside yardstick. It is a plug-in because it brings a
 * library and global state, and libgclab has neither.
 *
 * It runs at its best: no interior pointers, and so no padding; tags registered as displacements;
 * free lists taken a block at a time, and popped inline; pointer-free objects unscanned; only our
 * roots; a heap that is all there and touched from the start, and is collected only when full.
 * Within objects it is still conservative. Its block headers and mark stack lie beyond its heap,
 * and count as outside.
 *
 * In a heap of 64K or less, it uses fewer size classes and does not allocate inline. The verifier
 * cannot poison its memory, and a process can have only one such heap at a time.
 */
#include "gclab/collector.h"
#include "gclab/plugin.h"
#include "heap/extremes.h"

#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <stdlib.h>
#include <sys/mman.h>

extern char **environ; // NOLINT(readability-redundant-declaration): only _GNU_SOURCE declares it

#define BLOCK_BYTES ((size_t)4096)
#define GRANULE_WORDS 2
#define LISTED_GRANULES 64
#define TINY_HEAP_WORDS (16 * BLOCK_BYTES / GC_WORD_BYTES)

typedef struct bdwgc {
    gc_word *cells[2][GC_MAX_CELL_WORDS + 1]; /* by kind, pointer-free or normal, and words */
    void *free_lists[2][LISTED_GRANULES + 1]; /* for the rest, by kind and granules */
    void *plugs;                              /* blocks that fill what its heap has over ours */
    size_t plug_count;
    size_t space_words, used_words, slack_words, outside_bytes;
} bdwgc;

/* Its callbacks take no context. */
static gc_heap *the_heap;

static void push_roots(void) {
    gc_value *root;
    if (the_heap)
        GC_EACH_ROOT(the_heap, root)
            if (gc_is_ref(*root))
                GC_push_all_eager(root, root + 1);
}

static bool is_marked(void *context, gc_value value) {
    (void)context;
    return GC_is_marked(gc_address(value));
}

static void on_event(GC_EventType event) {
    if (the_heap && event == GC_EVENT_MARK_END)
        gc_run_weak_hooks(the_heap, &(gc_weak_ops){.is_alive = is_marked}, NULL);
}

/* It obeys dozens of variables, which would change a run unseen. So it is shown only ours. */
static void in_own_environment(void (*function)(void)) {
    static char keep_pages[] = "GC_UNMAP_THRESHOLD=0", one_marker[] = "GC_MARKERS=1";
    static char *ours[] = {keep_pages, one_marker, NULL};
    char **users = environ;
    environ = ours;
    function();
    environ = users;
}

static void start_library(void) {
    GC_set_all_interior_pointers(0);
    GC_set_no_dls(1);
    GC_set_dont_precollect(1);
    in_own_environment(GC_init);
    GC_clear_roots();
    GC_set_push_other_roots(push_roots);
    GC_set_on_collection_event(on_event);
    GC_set_warn_proc(GC_ignore_warn_proc);
    for (size_t tag = GC_TAG_OBJECT; tag <= GC_TAG_PAIR; tag++)
        GC_register_displacement(tag);
    GC_disable();
}

static void collect_now(void) {
    GC_enable();
    in_own_environment(GC_gcollect);
    GC_disable();
}

/* The same terms as every other collector's arena: huge pages, touched before the clock starts. */
static void touch_free_blocks(void) {
    void *taken = NULL;
    for (size_t bytes = GC_get_free_bytes(); bytes >= BLOCK_BYTES;) {
        char *run = GC_malloc_atomic_ignore_off_page(bytes);
        if (!run) {
            bytes = bytes / 8 * 7 / BLOCK_BYTES * BLOCK_BYTES;
            continue;
        }
        madvise(run, bytes, MADV_HUGEPAGE);
        memset(run, 0, bytes);
        *(void **)run = taken;
        taken = run;
    }
    for (void *next; taken; taken = next) {
        next = *(void **)taken;
        GC_free(taken);
    }
}

static void meter_tables(gc_heap *heap) {
    bdwgc *state = heap->state;
    size_t bytes = GC_get_obtained_from_os_bytes() - GC_get_heap_size();
    /* The heap halves this for a 32-bit target, where a granule's mark byte would stay a byte. */
    if (gc_heap_word_bytes(heap) < GC_WORD_BYTES)
        bytes += smaller(bytes, GC_get_heap_size() / GC_GRANULE_BYTES);
    gc_outside_note(heap, state->outside_bytes, bytes);
    state->outside_bytes = bytes;
}

static bool init(gc_heap *heap, gc_error *error) {
    if (the_heap)
        return gc_refuse(error, "bdwgc allows one heap at a time in a process");
    if (GC_is_init_called())
        collect_now();
    else
        start_library();
    bdwgc *state = heap->state;
    size_t bytes = heap->arena_words * GC_WORD_BYTES / BLOCK_BYTES * BLOCK_BYTES;
    GC_set_max_heap_size(0);
    if (bytes > GC_get_heap_size() && !GC_expand_hp(bytes - GC_get_heap_size()))
        return gc_refuse(error, "bdwgc cannot map a heap of %zu bytes", bytes);
    GC_set_max_heap_size(GC_get_heap_size());
    touch_free_blocks();
    /* Its heap grows in large steps and never shrinks, so any excess is filled. */
    for (void **plug;
         GC_get_free_bytes() > bytes && (plug = GC_malloc_atomic_uncollectable(BLOCK_BYTES));) {
        *plug = state->plugs;
        state->plugs = plug;
        state->plug_count++;
    }
    state->space_words = bytes / GC_WORD_BYTES;
    if (state->space_words > TINY_HEAP_WORDS)
        gc_set_size_classes(heap, state->cells[true], state->cells[false]);
    meter_tables(heap);
    the_heap = heap;
    return true;
}

static void destroy(gc_heap *heap) {
    bdwgc *state = heap->state;
    for (void *plug = state->plugs, *next; plug; plug = next) {
        next = *(void **)plug;
        GC_free(plug);
    }
    the_heap = NULL;
}

/* Counts `cells` for objects of `words` as used, or with -1 as `sign`, takes them back. */
static void count_cells(gc_heap *heap, size_t words, size_t cells, int sign) {
    ((bdwgc *)heap->state)->used_words += (size_t)sign * cells * (words + words % GRANULE_WORDS);
    heap->work.padding_words += (size_t)sign * cells * (words % GRANULE_WORDS);
}

static size_t class_words(size_t size_class) {
    return size_class == GC_PAIR_CLASS ? GC_PAIR_WORDS : size_class;
}

/* This is where the library sweeps. */
static void refill(gc_heap *heap, size_t bytes, bool has_slots, void **list) {
    gc_work_begin(heap, "sweep");
    GC_generic_malloc_many(bytes, has_slots ? GC_I_NORMAL : GC_I_PTRFREE, list);
    gc_work_end(heap);
}

/* The mutator will pop the rest of a list unseen, so all of it is counted now. */
static gc_word *take_cell(gc_heap *heap, size_t size_class, bool has_slots) {
    gc_word **list = &((bdwgc *)heap->state)->cells[has_slots][size_class];
    if (!*list) {
        size_t words = class_words(size_class), before = GC_get_bytes_since_gc();
        size_t bytes = (words + 1) / GRANULE_WORDS * GC_GRANULE_BYTES;
        refill(heap, bytes, has_slots, (void **)list);
        count_cells(heap, words, (GC_get_bytes_since_gc() - before) / bytes, 1);
    }
    gc_word *cell = *list;
    if (cell)
        *list = GC_NEXT(cell);
    return cell;
}

static void drop_free_lists(gc_heap *heap) {
    bdwgc *state = heap->state;
    for (size_t kind = 0; kind < 2; kind++)
        for (size_t size_class = 0; size_class <= GC_MAX_CELL_WORDS; size_class++)
            for (gc_word **list = &state->cells[kind][size_class]; *list; *list = GC_NEXT(*list))
                count_cells(heap, class_words(size_class), 1, -1);
    memset(state->free_lists, 0, sizeof state->free_lists);
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    bdwgc *state = heap->state;
    size_t granules = (words + 1) / GRANULE_WORDS;
    bool has_slots = !gc_is_header(*header) || gc_header_first_slot(*header) < words;
    if (state->space_words > TINY_HEAP_WORDS && words <= GC_MAX_CELL_WORDS)
        return take_cell(heap, gc_is_header(*header) ? words : GC_PAIR_CLASS, has_slots);
    /* A block holds cells of one size and kind, and a tiny heap has too few to go round. */
    if (GC_UNLIKELY(state->space_words <= TINY_HEAP_WORDS) && granules <= LISTED_GRANULES) {
        while (granules & (granules - 1))
            granules++;
        has_slots = true;
    }
    gc_word *address;
    if (GC_LIKELY(granules <= LISTED_GRANULES)) {
        void **list = &state->free_lists[has_slots][granules];
        if (GC_UNLIKELY(!*list))
            refill(heap, granules * GC_GRANULE_BYTES, has_slots, list);
        address = *list;
        if (GC_UNLIKELY(!address))
            return NULL;
        *list = GC_NEXT(address);
    } else {
        address = has_slots ? GC_malloc_ignore_off_page(words * GC_WORD_BYTES)
                            : GC_malloc_atomic_ignore_off_page(words * GC_WORD_BYTES);
        if (!address)
            return NULL;
    }
    state->used_words += granules * GRANULE_WORDS;
    heap->work.padding_words += granules * GRANULE_WORDS - words;
    return address;
}

typedef struct survivors {
    size_t objects, bytes;
    size_t slack; /* the ends of their blocks, too short for another cell */
    uintptr_t block;
} survivors;

/* They come a block at a time. */
static void count_survivor(void *object, size_t bytes, void *context) {
    survivors *live = context;
    live->objects++;
    live->bytes += bytes;
    if (live->block != (uintptr_t)object / BLOCK_BYTES)
        live->slack += (bytes + BLOCK_BYTES - 1) / BLOCK_BYTES * BLOCK_BYTES % bytes;
    live->block = (uintptr_t)object / BLOCK_BYTES;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    bdwgc *state = heap->state;
    drop_free_lists(heap);
    collect_now();

    /* It keeps no count of its own work, so ours is made off the clock. */
    gc_untimed_begin(heap);
    survivors live = {0};
    GC_enumerate_reachable_objects_inner(count_survivor, &live);
    state->used_words = (live.bytes - state->plug_count * BLOCK_BYTES) / GC_WORD_BYTES;
    state->slack_words = live.slack / GC_WORD_BYTES;
    heap->work.traced_objects += live.objects - state->plug_count;
    heap->work.traced_words += state->used_words;
    meter_tables(heap);
    gc_untimed_end(heap);
    return GC_PAUSE_FULL;
}

static gc_usage usage(gc_heap *heap) {
    const bdwgc *state = heap->state;
    size_t space = state->space_words, taken = state->used_words + state->slack_words;
    return (gc_usage){.space = space,
                      .free = taken < space ? space - taken : 0,
                      .fragmentation = state->slack_words};
}

GC_COLLECTOR(bdwgc) = {
    .name = "bdwgc",
    .summary = "The Boehm collector, conservative mark-sweep, as an outside yardstick",
    .citation = "Boehm and Weiser, Software: Practice and Experience 18(9), 1988",
    .needs = GC_NEEDS_NO_ARENA,
    .promises = GC_NEVER_MOVES | GC_KEEPS_ORDER | GC_CONSERVATIVE,
    .state_size = sizeof(bdwgc),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .usage = usage,
};

GC_EXPORT_COLLECTOR(bdwgc);
