#include "harness/results/paired_time.h"

static bool is_timed(const entry *e) {
    return e && e->typical && !traced_nothing(e->typical);
}

static size_t count_timed(const contest *k) {
    size_t count = 0;
    for (size_t i = 0; i < k->entries.count; i++)
        count += is_timed(&k->entries.items[i]);
    return count;
}

estimate paired_time(const contest *k, const entry *e, const contest *anchor) {
    if (!is_timed(e))
        return estimate_unknown();
    const entry *reference = k->reference,
                *origin = anchor->reference ? anchor->reference : reference;
    double level = origin->time.value * entry_ratio(reference, origin).value;
    if (count_timed(k) > 1)
        return scaled(entry_ratio(e, reference), level);
    return e == origin ? e->time : scaled(entry_ratio(e, origin), origin->time.value);
}
