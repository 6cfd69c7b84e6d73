/* A heap of regions: the program's window, its large and pinned objects, and the beginning and end
 * of a marking. A collector's state begins with this. */
#ifndef COLLECTORS_SPACES_REGIONS_SPACE_H
#define COLLECTORS_SPACES_REGIONS_SPACE_H

#include "collectors/spaces/regions/pinned_objects.h"

#define REGION_SPACE_PROMISES                                                                      \
    (GC_LEAVES_NO_GARBAGE | GC_TRACES_FOR_HOOKS | GC_PINS | GC_GROWS | GC_SHARED)

#define REGION_SIZE_OPTION(option)                                                                 \
    {                                                                                              \
        .name = (option),                                                                          \
        .summary = "the unit in which memory is reclaimed; auto is about 1/128 of the heap, at "   \
                   "most 256K below a heap of 1G, and at most 64K in a heap that grows",           \
        .kind = GC_OPTION_SIZE, .fallback = GC_AUTO, .min = SMALLEST_REGION_BYTES,                 \
        .max = LARGEST_REGION_BYTES, .unit = "bytes", .power_of_two = true                         \
    }

typedef struct region_space {
    background team;
    regions memory;
    pinned_objects pinned;
    size_t window_region; /* it counts as full until the window is closed. Or NO_REGION */
    size_t live_words;    /* as the last marking found, in a heap that grows */
} region_space;

static inline void space_init(region_space *s, gc_heap *heap, size_t region_bytes, size_t maps,
                              size_t own_words) {
    regions_init(&s->memory, heap, region_bytes, maps, own_words);
    regions_resize(&s->memory, 0, 0, 0);
    s->pinned.memory = &s->memory;
    s->window_region = NO_REGION;
}

static inline void space_destroy(region_space *s) {
    background_destroy(&s->team);
    pinned_destroy(&s->pinned);
    pthread_mutex_destroy(&s->memory.lock);
}

static inline void close_window(region_space *s, gc_heap *heap) {
    regions *r = &s->memory;
    if (s->window_region == NO_REGION)
        return;
    regions_lock(r);
    region_set_words(r, s->window_region, region_words(r) - gc_window_words(heap));
    regions_unlock(r);
    s->window_region = NO_REGION;
    gc_open_window(heap, NULL, NULL);
}

/* In fresh regions: a run, a pinned region, or a new window in one of `kind`. Or NULL. */
static inline gc_word *allocate_in_regions(region_space *s, gc_heap *heap, size_t words,
                                           gc_word header, uint8_t kind) {
    regions *r = &s->memory;
    if (is_large_object(r, words))
        return large_allocate(r, words);
    if (gc_is_header(header) && (header & GC_PINNED_BIT))
        return pinned_add_region(&s->pinned) ? pinned_allocate(&s->pinned, heap, words) : NULL;
    size_t region = regions_take(r, region_words(r), kind);
    if (region == NO_REGION)
        return NULL;
    close_window(s, heap);
    s->window_region = region;
    gc_open_window(heap, region_start(r, region) + words, region_start(r, region + 1));
    return region_start(r, region);
}

/* Marking. Behind colours, a slot outside the heap is healed as it is shaded. */

static inline void heal_outside(void *space, gc_value *slot) {
    *slot = gc_peek(((region_space *)space)->memory.heap, *slot);
}

static inline void shade_outside(void *space, gc_value *slot) {
    region_space *s = space;
    heal_outside(s, slot);
    if (gc_is_ref(*slot))
        gc_stack_push(s->memory.heap, &s->team.program->stack, *slot);
}

static inline void trace_outside(void *space, gc_value *slot) {
    shade_outside(space, slot);
    work_alone(&((region_space *)space)->team, ALL_JOBS);
}

static inline bool is_marked_or_new(void *space, gc_value ref) {
    const regions *r = &((region_space *)space)->memory;
    return is_live_at(r, word_index(r, gc_peek(r->heap, ref)));
}

static inline void begin_marking(region_space *s) {
    take_snapshot(&s->memory);
    s->pinned.is_black = true;
}

static inline void shade_roots(region_space *s, gc_root_cursor roots) {
    for (gc_value *root; (root = gc_next_root(&roots));)
        shade_outside(s, root);
}

/* `update` is as in gc_weak_ops. */
static inline void end_marking(region_space *s, void (*update)(void *space, gc_value *slot)) {
    const regions *r = &s->memory;
    gc_run_weak_hooks(r->heap, &(gc_weak_ops){is_marked_or_new, update, trace_outside, false}, s);
    s->live_words = 0;
    for (size_t region = 0; r->heap->grows && region < r->end; region++)
        s->live_words += r->records[region].marked_words;
}

/* Marking ends in the first pause that can finish what the barriers have shaded, or in one in which
 * the program `waits`. Otherwise it goes on beside the program. */
static inline bool try_to_end_marking(region_space *s, bool waits) {
    gc_weak_ops shading = {.is_alive = is_marked_or_new, .trace = shade_outside};
    take_buffers(&s->team);
    do {
        if (!work_a_step(&s->team, waits))
            return false;
    } while (!waits && gc_shade_ephemerons(s->memory.heap, &shading, s));
    end_marking(s, heal_outside);
    return true;
}

/* For the collector's record. */

static inline gc_word *space_allocate_pinned(gc_heap *heap, size_t words, gc_word *header) {
    region_space *s = heap->state;
    gc_word *address =
        is_large_object(&s->memory, words) ? NULL : pinned_allocate(&s->pinned, heap, words);
    return address ? address : gc_heap_collector(heap)->allocate(heap, words, header);
}

static inline gc_usage space_usage(gc_heap *heap) {
    region_space *s = heap->state;
    regions *r = &s->memory;
    regions_lock(r);
    size_t tables = heap->arena_words - (r->count << r->shift);
    gc_usage usage = {.space = r->limit << r->shift,
                      .free = ((r->limit - r->in_use) << r->shift) + gc_window_words(heap),
                      .fragmentation =
                          (r->in_use << r->shift) - r->used_words + s->pinned.hole_words,
                      .tables = tables_in_use(tables, r->limit, r->count)};
    regions_unlock(r);
    return usage;
}

static inline void space_extents(gc_heap *heap, gc_extent_visitor *visit, void *context) {
    const region_space *s = heap->state;
    const regions *r = &s->memory;
    for (size_t region = 0, count; region < r->end; region += count) {
        const region_record *record = r->records + region;
        gc_word *start = heap->arena + (region << r->shift);
        bool is_window = region == s->window_region;
        size_t used = record->words - (is_window ? gc_window_words(heap) : 0);
        count = larger(regions_for(r, record->words), 1);
        if (record->kind == REGION_PINNED)
            pinned_extents(start, used, visit, context);
        else
            visit(context, start, used, GC_EXTENT_USED);
        visit(context, start + used, (count << r->shift) - used,
              is_window || record->kind == REGION_FREE ? GC_EXTENT_FREE : GC_EXTENT_WASTE);
    }
    size_t end = r->end << r->shift, all = r->count << r->shift;
    visit(context, heap->arena + end, larger(r->limit << r->shift, end) - end, GC_EXTENT_FREE);
    size_t records = (size_t)((gc_word *)r->records - heap->arena); /* they follow the maps */
    visit(context, heap->arena + all, records - all, GC_EXTENT_TABLE);
    visit(context, heap->arena + records, heap->arena_words - records, GC_EXTENT_TABLE);
}

#endif
