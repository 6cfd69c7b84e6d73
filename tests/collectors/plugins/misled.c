/* A built-in collector, which SOURCE names, with one of the heap's calls swapped for a wrong one.
 */
#include "gclab/collector.h"
#include "gclab/plugin.h"

#if defined MOVES_PINNED
#undef GC_PINNED_BIT
#define GC_PINNED_BIT ((gc_word)8 << GC_COLLECTOR_SHIFT)
#elif defined KEEPS_PAGES
#define gc_release_words(heap, start, words) ((void)(start), (void)(words))
#elif defined NEVER_SHRINKS
#define gc_planned_space(heap, live, least)                                                        \
    gc_planned_space(heap, live, gc_allocated_words(heap) + (least))
#elif defined RANGES_ARE_ROOTS
static gc_root_cursor too_many(gc_heap *heap) {
    return gc_cycle_roots(heap);
}
#define gc_strong_roots too_many
#elif defined RANGES_CAN_HIDE
static gc_root_cursor too_few(gc_heap *heap) {
    return gc_strong_roots(heap);
}
#define gc_cycle_roots too_few
#elif defined SHALLOW_TRACE
static void run_hooks_shallowly(gc_heap *heap, gc_weak_ops ops, void *context);
#define gc_run_weak_hooks(heap, ...) run_hooks_shallowly(heap, *__VA_ARGS__)
#endif

#include SOURCE // NOLINT(bugprone-suspicious-include)

#ifdef SHALLOW_TRACE
#undef gc_run_weak_hooks
static void shade_only(void *space, gc_value *slot) {
    forward_root(space, slot);
}

static void run_hooks_shallowly(gc_heap *heap, gc_weak_ops ops, void *context) {
    ops.trace = shade_only;
    gc_run_weak_hooks(heap, &ops, context);
}
#endif

#define EXPORT(name) GC_EXPORT_COLLECTOR(name)
EXPORT(RECORD);
