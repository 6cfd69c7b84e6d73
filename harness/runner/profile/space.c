/* The profiler's heap. */
#include "harness/runner/profile/parts.h"

#include <sys/mman.h>

enum {
    HUGE_PAGE_BYTES = 2 << 20
};

void dated_space_free(dated_space *space) {
    free(space->base);
    free(space->births);
    free(space->marks);
}

/* In huge pages, as a heap's arena is, since it is read in no order. */
static void *large_table(size_t words) {
    char *table = must_alloc(words, sizeof(uint64_t));
    size_t bytes = words * sizeof(uint64_t), lead = -(uintptr_t)table % HUGE_PAGE_BYTES;
    if (bytes >= lead + HUGE_PAGE_BYTES)
        madvise(table + lead, (bytes - lead) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
    return table;
}

/* Pages that are never touched cost nothing, so it grows in large steps. */
void dated_space_reserve(dated_space *space, size_t words) {
    if (words <= space->capacity)
        return;
    dated_space_free(space);
    space->capacity = words + words / 2;
    space->base = large_table(space->capacity);
    space->births = large_table(space->capacity);
    space->marks = must_alloc(space->capacity / 64 + 1, sizeof *space->marks);
}

static inline void forward(copier *self, gc_value *slot) {
    gc_word *old = gc_address(*slot);
    if (gc_is_forward(*old)) {
        self->shape.shared += mark_object(self->from, old);
    } else {
        gc_layout layout = gc_layout_of(*old);
        size_t words = layout.words;
        self->to->births[self->tail - self->to->base] = birth_of(self->from, old);
        memcpy(self->tail, old, words * sizeof *old);
        *old = gc_tagged(self->tail, GC_TAG_FORWARD);
        /* Its turn to be scanned is a level away. */
        if (layout.first_slot < words && gc_is_ref(self->tail[layout.first_slot]))
            prefetch_object(self->from, gc_address(self->tail[layout.first_slot]));
        self->tail += words;
        add_object(&self->shape.live, words);
    }
    *slot = gc_moved(*slot, gc_address(*old));
}

static gc_word *scan_object(copier *self, gc_word *object) {
    gc_layout layout = gc_layout_of(*object);
    uint64_t references = 0;
    for (gc_value *slot = object + layout.first_slot; slot < object + layout.words; slot++) {
        if (gc_is_ref(*slot)) {
            references++;
            forward(self, slot);
        }
    }
    self->shape.references += references;
    self->shape.leaves += references == 0;
    return object + layout.words;
}

/* A root that is registered twice has been updated the second time. */
static void forward_root(copier *self, gc_value *root) {
    if (gc_is_ref(*root) && *root - (uintptr_t)self->to->base >= self->to->capacity * GC_WORD_BYTES)
        forward(self, root);
}

/* Gives the number of levels. */
static uint64_t scan_levels(copier *self, gc_word *next) {
    uint64_t depth = 0;
    for (; next < self->tail; depth++) {
        uint64_t width = 0;
        for (const gc_word *level_end = self->tail; next < level_end; width++)
            next = scan_object(self, next);
        self->shape.width = MAX(self->shape.width, width);
    }
    self->to->first_new = self->tail;
    return depth;
}

copier copy_live_objects(gc_heap *heap, dated_space *from, dated_space *to) {
    copier self = {from, to, to->base, {.time = time_at(from, heap->cursor)}};
    gc_root_cursor roots = gc_strong_roots(heap);
    roots.hook = gc_mark_roots(heap).hooks;
    for (gc_value *root; (root = gc_next_root(&roots));)
        forward_root(&self, root);
    self.shape.roots = self.shape.live.objects;
    self.shape.depth = scan_levels(&self, to->base);
    to->first_new_time = self.shape.time;
    return self;
}

void copy_from_slot(copier *self, gc_value *slot) {
    gc_word *next = self->tail;
    forward_root(self, slot);
    scan_levels(self, next);
}
