/* Mark-compact by Morris's threading, as in the Common ESP system (Tanaka, Sanechika and Tanaka).
 *
 * The passes are in spaces/sliding/morris_passes.h, which `region` shares.
 *
 * Departures:
 * - There is one space. Common ESP collects a global stack and a heap area separately.
 * - A reference points to the start of an object, never into it.
 * - Roots have no entry in the table. So the paper's f-bit, which marks a reversed pointer, is kept
 *   in the previous link of the threaded chain.
 * - Early reset (3.2.1) is left to a weak hook, as in the prolog workload.
 */
#include "collectors/spaces/sliding/morris_passes.h"

static const char idea[] =
    "Mark what is live in a side table, and then slide it down over the garbage, keeping its "
    "order. The hard part is to update the references with no spare word. " THREADING_IDEA
    " One pass down the heap does this for the references that point down. One pass up does it for "
    "those that point up, and moves the words.";

static const gc_option options[] = {DENSE_PREFIX_OPTION, {0}};

static gc_pause_kind collect(gc_heap *heap, gc_reason reason, size_t words) {
    (void)reason, (void)words;
    GC_NOTE_IDEA(heap, idea);
    return sliding_heap_collect(heap, morris_compact);
}

GC_COLLECTOR(morris) = {
    .name = "morris",
    .summary = "Mark, then sliding compaction by threading, in one pass down and one up",
    .citation = "Morris, CACM 21(8), 1978; Tanaka, Sanechika and Tanaka, Common ESP, 5J-5",
    .options = options,
    .promises = SLIDING_PROMISES,
    .state_size = sizeof(sliding),
    .init = sliding_heap_init,
    .destroy = sliding_heap_destroy,
    .collect = collect,
    .usage = sliding_heap_usage,
    .extents = sliding_heap_extents,
};
