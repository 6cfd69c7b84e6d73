/* Moving one object. */
#ifndef COLLECTORS_TRACING_COPY_H
#define COLLECTORS_TRACING_COPY_H

#include "gclab/collector.h"

/* Copies the first `words` of an object whose first word is already loaded. */
GC_INLINE void copy_front(gc_heap *heap, gc_word *copy, const gc_word *old, gc_word first,
                          size_t words) {
    GC_INVARIANT(!gc_is_forward(first));
    if (words == 0)
        return;
    gc_write(heap, copy, first);
    gc_copy_words(heap, copy + 1, old + 1, words - 1);
}

/* Advances *slot to the next that holds a reference, and gives that in *ref. False at `end`. */
GC_INLINE bool skip_to_reference(gc_heap *heap, gc_value **slot, const gc_value *end,
                                 gc_value *ref) {
    for (gc_value *at = *slot; at != end; at++) {
        if (gc_is_ref(*ref = gc_read(heap, at))) {
            *slot = at;
            return true;
        }
        GC_NOTE(heap, "{word} holds no reference, so there is nothing to do.", at);
    }
    return false;
}

GC_INLINE void leave_forwarding(gc_heap *heap, gc_word *old, const gc_word *copy) {
    gc_write(heap, old, gc_tagged(copy, GC_TAG_FORWARD));
    GC_NOTE_LINK(heap, "forwarding", old, copy);
}

/* Gives the slot its object's new address, if the object has left one. */
GC_INLINE void follow_forwarding(gc_heap *heap, gc_value *slot) {
    gc_word first = gc_read(heap, gc_address(*slot));
    GC_NOTE(heap, "A weak reference to {object} follows its forwarding address, if it has one.",
            *slot);
    if (gc_is_forward(first))
        *slot = gc_moved(*slot, gc_address(first));
}

#endif
