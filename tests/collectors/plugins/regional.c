/* A small collector made of the shared parts: a nursery over regions, with large objects,
 * remembered sets and a pause goal. Each pause empties the nursery, and then as many old regions as
 * the goal leaves time for. Half of the old regions are kept to copy into, so evacuation never
 * fails. */
#include "collectors/spaces/nursery.h"
#include "collectors/spaces/regions/large_objects.h"
#include "collectors/spaces/regions/remembered_sets.h"
#include "gclab/plugin.h"

#define REGION_BYTES 2048
#define SMALL_WORDS (REGION_BYTES / GC_WORD_BYTES / 8) /* so a region wastes at most an eighth */

enum {
    PAUSE,
    NURSERY,
    FAULT
};
enum {
    NO_FAULT,
    FORGETS_COPIES
};
enum {
    YOUNG = REGION_KINDS,
    OLD
};
enum {
    EVACUATED_REGIONS
};

static const gc_option options[] = {
    {"pause", "the goal", GC_OPTION_TIME, 20000, 1, 1000000000, .unit = "time"},
    {"nursery", "of the heap", GC_OPTION_FRACTION, GC_WHOLE / 10, 1, GC_WHOLE / 2, .unit = "share"},
    {"fault", "what it gets wrong", GC_OPTION_CHOICE, .choices = "none|forgets-copies"},
    {0}};

static const gc_counter counters[] = {{"evacuated_regions", "in mixed collections"}, {0}};

typedef struct regional {
    nursery young;
    regions memory;
    large_objects large;
    remembered_sets remembered;
    gc_stack grey;
    size_t young_regions, old_words, rover;
    size_t budget; /* regions to evacuate in a pause */
    bool is_full;
} regional;

/* Of the small objects that could all be copied, beside so many regions of large ones. */
static size_t most_small_words(const regional *c, size_t large_regions) {
    size_t half =
        (c->memory.count - smaller(c->memory.count, c->young_regions + large_regions)) / 2;
    return half > 3 ? (half - 3) * 7 * SMALL_WORDS : 0;
}

static size_t young_words(const regional *c) {
    return (size_t)(c->young.heap->cursor - c->young.base);
}

static size_t young_limit(const regional *c) {
    size_t most = most_small_words(c, c->large.region_count);
    return smaller(c->young.bytes / GC_WORD_BYTES, most - smaller(most, c->old_words));
}

static gc_word *allocate(gc_heap *heap, size_t words, gc_word *header) {
    (void)header;
    regional *c = heap->state;
    gc_word *address = heap->cursor;
    if (words > SMALL_WORDS) {
        size_t large_regions = c->large.region_count + regions_for(&c->memory, words);
        gc_open_window(heap, address, address);
        return most_small_words(c, large_regions) > c->old_words + young_words(c)
                   ? large_allocate(&c->large, words)
                   : NULL;
    }
    size_t left = young_limit(c) - smaller(young_limit(c), young_words(c));
    if (words > left)
        return NULL;
    gc_open_window(heap, address + words, address + smaller(left, SMALL_WORDS));
    return address;
}

static void barrier(gc_heap *heap, gc_value object, gc_value *slot, gc_value value) {
    regional *c = heap->state;
    if (!is_young(c->young.base, c->young.bytes, object))
        remember_slot(&c->remembered, slot, value);
}

static void close_old_region(regional *c) {
    if (c->young.old.end) {
        size_t region = region_of(&c->memory, (uintptr_t)(c->young.old.end - 1));
        size_t words = (size_t)(c->young.old.cursor - region_start(&c->memory, region));
        c->old_words += words - c->memory.records[region].words;
        c->memory.records[region].words = (uint32_t)words;
    }
}

/* Where each run of copies begins is left on the grey stack. */
static gc_word *find_room(nursery *young, gc_word *survivor, size_t words) {
    (void)survivor;
    regional *c = (regional *)young;
    close_old_region(c);
    gc_word *start = region_start(&c->memory, regions_take(&c->memory, 1, OLD));
    young->old = (bump){start + words, start + region_words(&c->memory)};
    if (young->bytes)
        gc_stack_push(young->heap, &c->grey, (uintptr_t)start);
    return start;
}

static bool is_condemned(const regional *c, gc_value value) {
    const region_record *record = c->memory.records + region_of(&c->memory, value);
    return record->kind == OLD && record->is_marked;
}

static void forward(regional *c, gc_value *slot) {
    gc_heap *heap = c->young.heap;
    gc_value value = *slot;
    if (gc_is_ref(value) && c->is_full && large_holds(&c->large, value) &&
        large_mark(&c->large, value))
        gc_stack_push(heap, &c->grey, value);
    if (!gc_is_ref(value) || !is_condemned(c, value))
        return;
    gc_word *old = gc_address(value);
    if (!gc_is_forward(*old)) {
        size_t words = gc_layout_of(*old).words;
        gc_word *copy = words <= bump_words(c->young.old) ? (c->young.old.cursor += words) - words
                                                          : find_room(&c->young, old, words);
        gc_copy_words(heap, copy, old, words);
        *old = gc_tagged(copy, GC_TAG_FORWARD);
        heap->work.copied_words += words;
        gc_stack_push(heap, &c->grey, gc_moved(value, copy));
    }
    *slot = gc_moved(value, gc_address(*old));
}

/* Gives the object's size. */
static size_t scan(regional *c, gc_word *object, bool remembers) {
    gc_layout layout = gc_layout_of(*object);
    for (gc_value *slot = object + layout.first_slot; slot < object + layout.words; slot++) {
        forward(c, slot);
        if (remembers)
            remember_slot(&c->remembered, slot, *slot);
    }
    c->young.heap->work.traced_words += layout.words;
    return layout.words;
}

static void trace(void *context, gc_value *slot) {
    regional *c = context;
    bool remembers = c->young.heap->args.values[FAULT] != FORGETS_COPIES;
    for (forward(c, slot); !gc_stack_is_empty(&c->grey);)
        scan(c, gc_address(gc_stack_pop(&c->grey)), remembers);
}

static bool is_alive(void *context, gc_value value) {
    const regional *c = context;
    if (large_holds(&c->large, value))
        return !c->is_full || large_record(&c->large, value)->is_marked;
    return !is_condemned(c, value) || gc_is_forward(*gc_address(value));
}

/* Those that referred into the region now refer to wherever its objects went. */
static void follow_remembered(regional *c, size_t region) {
    gc_stack *set = c->remembered.sets + region;
    while (!gc_stack_is_empty(set)) {
        gc_value *slot = gc_address(gc_stack_pop(set));
        if (is_condemned(c, (uintptr_t)slot))
            continue;
        trace(c, slot);
        remember_slot(&c->remembered, slot, *slot);
    }
}

static void collect_young(regional *c) {
    gc_heap *heap = c->young.heap;
    for (size_t region = 0; region < c->young_regions; region++)
        for (const gc_word *slot = c->remembered.sets[region].base;
             slot < c->remembered.sets[region].top; slot++)
            gc_stack_push(heap, &c->young.remembered, *slot);
    if (bump_words(c->young.old))
        gc_stack_push(heap, &c->grey, (uintptr_t)c->young.old.cursor);
    nursery_collect(&c->young);
    close_old_region(c);
    while (!gc_stack_is_empty(&c->grey)) {
        gc_word *object = gc_address(gc_stack_pop(&c->grey));
        size_t region = region_of(&c->memory, (uintptr_t)object);
        while (object < region_start(&c->memory, region) + c->memory.records[region].words)
            object += scan(c, object, true);
    }
    for (size_t region = 0; region < c->young_regions; region++)
        follow_remembered(c, region);
    gc_open_window(heap, c->young.base, c->young.base);
}

static void evacuate(regional *c, size_t count) {
    regions *r = &c->memory;
    size_t young_bytes = c->young.bytes;
    c->young.bytes = 0;
    for (size_t tries = r->count; tries > 0 && count > 0; tries--) {
        region_record *record = r->records + (c->rover = (c->rover + 1) % r->count);
        count -= record->is_marked = record->kind == OLD;
        if (record->is_marked && c->young.old.end == region_start(r, c->rover + 1))
            c->young.old = (bump){NULL, NULL};
    }
    for (size_t region = 0; c->is_full && region < r->count; region++)
        remembered_clear(&c->remembered, region);
    for (size_t region = 0; !c->is_full && region < r->count; region++)
        if (is_condemned(c, (uintptr_t)region_start(r, region)))
            follow_remembered(c, region);
    gc_value *root;
    GC_EACH_ROOT(r->heap, root)
        trace(c, root);
    gc_run_weak_hooks(r->heap, &(gc_weak_ops){is_alive, trace, trace, false}, c);
    close_old_region(c);
    for (size_t region = 0; region < r->count; region++) {
        if (is_condemned(c, (uintptr_t)region_start(r, region))) {
            r->heap->counters[EVACUATED_REGIONS] += !c->is_full;
            c->old_words -= r->records[region].words;
            regions_give_back(r, region);
        }
    }
    if (c->is_full)
        large_sweep(&c->large);
    remembered_forget_free(&c->remembered);
    c->young.bytes = young_bytes;
}

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)words;
    regional *c = heap->state;
    bool was_long = gc_last_pause_ns(heap) > (uint64_t)heap->args.values[PAUSE];
    c->budget = was_long ? c->budget / 2 : smaller(c->budget + 1, c->memory.free_count / 4);
    c->is_full = false;
    collect_young(c);
    c->is_full = reason == GC_FULL || c->memory.free_count < c->memory.count / 2;
    if (c->is_full || c->budget)
        evacuate(c, c->is_full ? SIZE_MAX : c->budget);
    return c->is_full ? GC_PAUSE_FULL : GC_PAUSE_PARTIAL;
}

static bool init(gc_heap *heap, gc_error *error) {
    (void)error;
    regional *c = heap->state;
    regions *r = &c->memory;
    regions_init(r, heap, heap->arena, heap->arena_words, REGION_BYTES);
    c->large.memory = r;
    c->remembered = remembered_init(r);
    c->young_regions =
        smaller(r->count * (size_t)heap->args.values[NURSERY] / GC_WHOLE + 1, r->count);
    if (r->count)
        regions_take(r, c->young_regions, YOUNG);
    c->young = (nursery){heap, r->base, c->young_regions * REGION_BYTES, .find_room = find_room};
    gc_set_region_barrier(heap, r->base, r->count * REGION_BYTES, REGION_BYTES);
    gc_open_window(heap, r->base, r->base);
    return true;
}

static void destroy(gc_heap *heap) {
    regional *c = heap->state;
    remembered_destroy(&c->remembered);
    gc_stack_free(heap, &c->young.remembered);
    gc_stack_free(heap, &c->grey);
}

static gc_usage usage(gc_heap *heap) {
    const regional *c = heap->state;
    size_t small =
        larger(most_small_words(c, c->large.region_count), c->old_words + young_words(c));
    size_t tables = regions_table_words(&c->memory);
    return (gc_usage){.space = small + c->large.words,
                      .free = small - c->old_words - young_words(c),
                      .reserve = heap->arena_words - tables - small - c->large.words,
                      .tables = tables};
}

static void extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    regional *c = heap->state;
    if (c->memory.count)
        c->memory.records[0].words = (uint32_t)young_words(c);
    regions_extents(&c->memory, visit, context);
}

GC_COLLECTOR(regional) = {
    .name = "regional",
    .summary = "A nursery over regions, with a pause goal",
    .options = options,
    .needs = GC_NEEDS_CLOCK,
    .promises = GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS,
    .state_size = sizeof(regional),
    .init = init,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .barrier = barrier,
    .usage = usage,
    .extents = extents,
    .counters = counters,
};
GC_EXPORT_COLLECTOR(regional);
