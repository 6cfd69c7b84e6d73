/* One full collection's work is linear in the data, for every collector. */
#include "tests/collectors/support.h"

TestSuite(cost, .fini = close_heap);

typedef enum {
    FIRST_SLOT,
    LAST_SLOT,
    WIDE
} shape;

static double words_per_object(const char *spec, shape data, size_t objects) {
    open_heap(spec, objects * 256);
    drop_pairs(1);
    if (data == WIDE) {
        roots[0] = gc_alloc(heap, 0, 0, objects);
        for (size_t i = 0; i < objects; i++) {
            gc_value pair = gc_cons(heap, GC_NIL, GC_NIL);
            gc_set(heap, roots[0], i, pair);
        }
    } else {
        grow_list(roots, objects, data);
    }
    gc_work before = stats().work;
    gc_collect(heap);
    gc_work after = stats().work;
    if (gc_heap_collector(heap)->promises & GC_LEAVES_NO_GARBAGE)
        cr_assert_geq(after.traced_objects - before.traced_objects, objects, "%s", spec);
    return (double)(after.traced_words + after.copied_words + after.swept_words -
                    before.traced_words - before.copied_words - before.swept_words) /
           (double)objects;
}

Test(cost, work_per_object_does_not_grow_with_the_data) {
    for (const gc_collector *const *each = gc_collectors; *each; each++)
        for (shape data = FIRST_SLOT; data <= WIDE; data++)
            cr_assert_leq(words_per_object((*each)->name, data, 4000),
                          1.1 * words_per_object((*each)->name, data, 400), "%s, shape %d",
                          (*each)->name, data);
}
