#include "harness/results/breakdown.h"

/* A record is anyone's text, and each name is searched for in every run. */
enum {
    MOST_NAMES = 32
};

static const json_t *members_of(const run_record *run, breakdown_kind kind) {
    return kind == COUNTERS           ? run->counters
           : kind == PHASES_IN_PAUSES ? run->phase_ns
                                      : run->between_pauses_ns;
}

static double median_named(const repeats *runs, breakdown_kind kind, const char *name) {
    double *values = must_alloc(runs->count, sizeof *values);
    for (size_t r = 0; r < runs->count; r++) {
        const run_record *run = runs->items[r];
        values[r] = fmax(0, json_get_real(members_of(run, kind), name));
        if (kind != COUNTERS)
            values[r] /= (double)MAX(run->total_ns, 1);
    }
    stats_sort(values, runs->count);
    double median = stats_median(values, runs->count).value;
    free(values);
    return median;
}

static bool has_name(const breakdown *parts, const char *name) {
    for (size_t i = 0; i < parts->count; i++)
        if (g_str_equal(parts->items[i].name, name))
            return true;
    return false;
}

breakdown breakdown_of(const repeats *runs, breakdown_kind kind) {
    breakdown parts = {0};
    for (size_t r = 0; r < runs->count; r++) {
        const json_t *members = members_of(runs->items[r], kind);
        EACH_MEMBER(name, value, members) {
            if (parts.count < MOST_NAMES && !has_name(&parts, name))
                LIST_PUSH(parts, (named_value){name, median_named(runs, kind, name)});
        }
    }
    return parts;
}
