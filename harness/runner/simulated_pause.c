#include "harness/runner/execute.h"
/* In a file of its own, so that no compiler specialises it under another name. */

__attribute__((noinline)) gc_pause_kind gclab_simulated_pause(const gc_collector *collector,
                                                              gc_heap *heap, gc_reason reason,
                                                              size_t words) {
    volatile gc_pause_kind kind = collector->collect(heap, reason, words); /* not a tail call */
    return kind;
}
