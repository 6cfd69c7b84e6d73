#include "harness/results/profile_reading.h"

#include "harness/results/measures.h"
#include "harness/results/profile.h"

enum {
    USUAL_NURSERY_BYTES = 1 << 20,
    LARGE_OBJECT_BYTES = 8 << 10,
    DEEP_HEAP_LEVELS = 1000,
    NARROW_LEVEL_OBJECTS = 8
};

static const double FEW = 0.1, MANY = 0.25, MOST = 0.5;

static void read_survival(GString *to, const profile_record *profile) {
    uint64_t nursery = USUAL_NURSERY_BYTES;
    while (nursery && isnan(at_nursery(profile, profile->survival, nursery)))
        nursery /= 2;
    if (!nursery) {
        g_string_append(to, "It allocates too little to fill a nursery.");
        return;
    }
    double survival = at_nursery(profile, profile->survival, nursery);
    g_string_append_printf(to, "%s of its bytes survive a nursery of %s, so %s.",
                           quantity(UNIT_SHARE, survival), human_size((double)nursery),
                           survival < FEW ? "generations have little to trace"
                           : survival < MOST
                               ? "minor collections trace a good part of what it allocates"
                               : "a nursery mostly adds work");
    double remembered = at_nursery(profile, profile->old_to_young_stores, nursery) /
                        known(profile->allocated_objects);
    if (remembered >= FEW)
        g_string_append_printf(
            to, " A barrier must remember %s old-to-young stores for each object allocated.",
            quantity(UNIT_NUMBER, remembered));
}

const char *profile_reading(const profile_record *profile) {
    g_autoptr(GString) reading = g_string_new(NULL);
    if (profile->tracing_only)
        g_string_append(reading,
                        "This is a heap at one instant, so only its sizes and shape mean "
                        "anything. As --ballast, it lies under a workload that makes garbage.");
    else
        read_survival(reading, profile);
    double large = share_larger_than(profile, LARGE_OBJECT_BYTES);
    if (large >= MANY)
        g_string_append_printf(
            reading,
            " %s of its bytes are in objects over %s, which are costly to move and need "
            "large gaps if they stay.",
            quantity(UNIT_SHARE, large), human_size(LARGE_OBJECT_BYTES));
    const shape_summary *shape = &profile->shape;
    if (shape->depth >= DEEP_HEAP_LEVELS && shape->objects / shape->depth < NARROW_LEVEL_OBJECTS)
        g_string_append_printf(
            reading,
            " Its heap is narrow and %s objects deep, which leaves parallel marking little "
            "to share.",
            human_count(shape->depth));
    return g_intern_string(reading->str);
}
