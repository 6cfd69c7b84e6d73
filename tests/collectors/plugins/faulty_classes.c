/* `segregated`, with objects that have no slots popped from the list one size too small. */
#undef GC_CHECK_INVARIANTS /* the suite is to find it, and not the collector's own assertions */

#include "collectors/segregated.c" // NOLINT(bugprone-suspicious-include)
#include "gclab/plugin.h"

static bool init_off_by_one(gc_heap *heap, gc_error *error) {
    init(heap, error);
    char *lists = (char *)heap->cells;
    gc_set_size_classes(heap, heap->cells, (gc_word **)(lists - sizeof(gc_word *)));
    return true;
}

GC_COLLECTOR(faulty_classes) = {
    .name = "faulty-classes",
    .summary = "Size classes that give some objects too short a cell",
    .state_size = sizeof(segregated),
    .init = init_off_by_one,
    .destroy = destroy,
    .allocate = allocate,
    .collect = collect,
    .usage = usage,
    .extents = extents,
};
GC_EXPORT_COLLECTOR(faulty_classes);
