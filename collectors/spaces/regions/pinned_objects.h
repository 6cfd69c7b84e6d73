/* Small pinned objects have regions of their own, which are swept and never evacuated.
 *
 * Such a region is filled by objects and holes. A hole has a header of GC_TYPE_FREE.
 */
#ifndef COLLECTORS_SPACES_REGIONS_PINNED_OBJECTS_H
#define COLLECTORS_SPACES_REGIONS_PINNED_OBJECTS_H

#include "collectors/spaces/regions/marking.h"

typedef struct pinned_objects {
    regions *memory;
    gc_stack holes; /* their indexes */
    /* A binary tree from node 1. Node `leaves` + i has the length of hole i, and each node above
     * has the greater of its children's. */
    uint32_t *longest;
    size_t leaves, hole_words, region_count;
    bool is_black; /* from a snapshot until its sweep, since a hole is older than the snapshot */
} pinned_objects;

static inline bool is_hole(gc_word header) {
    return gc_header_type(header) == GC_TYPE_FREE;
}

static inline void note_hole_length(pinned_objects *p, size_t hole, size_t words) {
    for (size_t node = p->leaves + hole; node > 0 && p->longest[node] != words; node /= 2) {
        p->longest[node] = (uint32_t)words;
        words = larger(words, p->longest[node ^ 1]);
    }
}

static inline void resize_hole_tree(pinned_objects *p, size_t leaves) {
    gc_heap *heap = p->memory->heap;
    uint32_t *old = p->longest;
    size_t old_leaves = p->leaves, bytes = 2 * leaves * sizeof *old;
    p->longest = leaves ? memset(gc_outside_resize(heap, NULL, 0, bytes), 0, bytes) : NULL;
    p->leaves = leaves;
    for (size_t hole = 0; hole < smaller(old_leaves, leaves); hole++)
        note_hole_length(p, hole, old[old_leaves + hole]);
    gc_outside_resize(heap, old, 2 * old_leaves * sizeof *old, 0);
}

static inline void set_hole(pinned_objects *p, size_t hole, size_t index, size_t words) {
    const regions *r = p->memory;
    if (words > 0)
        gc_write(r->heap, r->base + index, gc_header(GC_TYPE_FREE, words - 1, 0));
    p->holes.base[hole] = index;
    note_hole_length(p, hole, words);
}

static inline void add_hole(pinned_objects *p, size_t index, size_t words) {
    if (words == 0)
        return;
    size_t hole = (size_t)(p->holes.top - p->holes.base);
    if (hole == p->leaves)
        resize_hole_tree(p, larger(2 * hole, 1));
    gc_stack_push(p->memory->heap, &p->holes, index);
    set_hole(p, hole, index, words);
    p->hole_words += words;
}

/* First fit, in as many steps as the tree is deep. NULL if no hole is long enough. */
static inline gc_word *pinned_allocate(pinned_objects *p, gc_heap *heap, size_t words) {
    const regions *r = p->memory;
    if (p->leaves == 0 || p->longest[1] < words)
        return NULL;
    size_t node = 1;
    for (; node < p->leaves; heap->work.swept_words++)
        node = 2 * node + (p->longest[2 * node] < words);
    size_t index = p->holes.base[node - p->leaves];
    set_hole(p, node - p->leaves, index + words, p->longest[node] - words);
    p->hole_words -= words;
    if (p->is_black) {
        bits_add_range(heap, marks_of(r), index, index + words, true);
        __atomic_thread_fence(__ATOMIC_RELEASE); /* before any reference to it is stored */
    }
    return r->base + index;
}

static inline void pinned_destroy(pinned_objects *p) {
    gc_stack_free(p->memory->heap, &p->holes);
    resize_hole_tree(p, 0);
}

static inline bool pinned_add_region(pinned_objects *p) {
    regions *r = p->memory;
    size_t region = regions_take(r, region_words(r), REGION_PINNED);
    if (region == NO_REGION)
        return false;
    p->region_count++;
    add_hole(p, region << r->shift, region_words(r));
    return true;
}

/* After marking, in a pause. It clears these regions' marks, and gives back the empty ones. */
static inline void pinned_sweep(pinned_objects *p) {
    regions *r = p->memory;
    p->holes.top = p->holes.base;
    resize_hole_tree(p, 0);
    p->hole_words = 0;
    p->is_black = false;
    for (size_t region = 0, left = p->region_count; left > 0; region++) {
        if (r->records[region].kind != REGION_PINNED)
            continue;
        left--;
        size_t start = region << r->shift, end = start + region_words(r), hole = start;
        for (size_t at = start, next; at < end; at = next) {
            gc_word header = gc_read(r->heap, r->base + at);
            next = at + gc_header_words(header);
            r->heap->work.swept_words++;
            if (!is_hole(header) && is_live_at(r, at)) {
                add_hole(p, hole, at - hole);
                hole = next;
            }
        }
        clear_marks(r, region, &r->heap->work);
        r->records[region].snapshot_words = 0;
        p->region_count -= hole == start;
        if (hole == start)
            regions_give_back(r, region);
        else
            add_hole(p, hole, end - hole);
    }
}

static inline void pinned_extents(gc_word *start, size_t words, gc_extent_visitor *visit,
                                  void *context) {
    for (gc_word *at = start; at < start + words; at += gc_header_words(*at)) {
        visit(context, at, 1, is_hole(*at) ? GC_EXTENT_TABLE : GC_EXTENT_USED);
        visit(context, at + 1, gc_header_words(*at) - 1,
              is_hole(*at) ? GC_EXTENT_WASTE : GC_EXTENT_USED);
    }
}

#endif
