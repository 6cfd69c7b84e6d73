/* The tuned collectors against bdwgc: used directly on GCBench, and behind our interface on more.
 */
#include <math.h>

#include "bench/sections.h"
#include "gclab/workload.h"

#define MIB 1048576.0

static const struct {
    const char *name;
    double target;
} tuned[] = {{"generational", 0.3}, {"cheney", 0.45}, {"immix", 0.3}, {"incremental", 0.4}};

enum {
    GENERATIONAL = 0,
    INCREMENTAL = 3,
    HEAP_BYTES = 40 << 20
};

void bench_gcbench(void) {
    race r = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(tuned); i++)
        race_enter(&r, ITS_RECORD, "gclab run gcbench -c %s --heap %d --json", tuned[i].name,
                   HEAP_BYTES);
    size_t native = race_enter(&r, ITS_RECORD, "bench/gcbench-bdwgc %d", HEAP_BYTES);
    size_t by_hand = race_enter(&r, ITS_RECORD, "bench/gcbench-malloc %d", HEAP_BYTES);
    size_t plugged =
        race_enter(&r, ITS_RECORD, "gclab run gcbench -c bdwgc --heap %d --json", HEAP_BYTES);
    size_t none = race_enter(&r, ITS_RECORD, "gclab run gcbench -c none --heap 480M --json");
    race_run(&r, 21);

    for_reference(scaled(race_median(&r, native, MEASURE_TIME), 1e-6), "bdwgc used directly, ms");
    for_reference(scaled(race_median(&r, native, MEASURE_PAUSE_MAX), 1e-6),
                  "Its longest pause, ms");
    double excess = -INFINITY;
    estimate best = estimate_unknown();
    for (size_t i = 0; i < G_N_ELEMENTS(tuned); i++) {
        estimate ratio = race_ratio(&r, i, MEASURE_TIME, native, MEASURE_TIME);
        at_most(tuned[i].target, ratio, "`%s`: time over bdwgc's", tuned[i].name);
        best = i == 0 || ratio.value < best.value ? ratio : best;
        excess = fmax(excess, race_median(&r, i, MEASURE_RSS).value - HEAP_BYTES -
                                  race_median(&r, i, MEASURE_OUTSIDE).value);
    }
    at_most(0.25, best, "The best of them");
    for_reference(race_ratio(&r, none, MEASURE_TIME, native, MEASURE_TIME), "`none`, in 480 MiB");
    for_reference(race_ratio(&r, by_hand, MEASURE_TIME, native, MEASURE_TIME), "malloc and free");
    for_reference(race_ratio(&r, plugged, MEASURE_TIME, native, MEASURE_TIME),
                  "The `bdwgc` plug-in");
    for_reference(race_ratio(&r, GENERATIONAL, MEASURE_PAUSE_MAX, native, MEASURE_PAUSE_MAX),
                  "`generational`: longest pause over bdwgc's longest");
    at_most(0.05, race_ratio(&r, INCREMENTAL, MEASURE_PAUSE_MAX, native, MEASURE_PAUSE_MAX),
            "`incremental`: longest pause over bdwgc's longest");
    at_most(4, exactly(excess / MIB), "Peak RSS beyond the heap and `outside`, MiB, worst of four");
    race_free(&r);
}

/* Gives the entrant with one program thread. The next has two, and so twice the work and heap. */
static size_t enter_one_and_two(race *r, const char *collector) {
    for (int threads = 1; threads <= 2; threads++)
        race_enter(r, ITS_RECORD, "gclab run gcbench:threads=%d -c %s --heap %d --json", threads,
                   collector, threads * HEAP_BYTES);
    return r->count - 2;
}

static estimate two_over_one(const race *r, size_t one) {
    return race_ratio(r, one + 1, MEASURE_TIME, one, MEASURE_TIME);
}

void bench_mutators(void) {
    static const char *const others[] = {"cheney", "compressor",   "segregated",
                                         "immix",  "generational", "concurrent"};
    race r = {0};
    size_t parallel = enter_one_and_two(&r, "parallel");
    size_t native = race_enter(&r, ITS_RECORD, "bench/gcbench-bdwgc %d", HEAP_BYTES);
    race_enter(&r, ITS_RECORD, "bench/gcbench-bdwgc %d 2", 2 * HEAP_BYTES);
    size_t first_other = r.count;
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        enter_one_and_two(&r, others[i]);
    race_run_on(&r, 21, 2);

    at_most(1.3, two_over_one(&r, parallel), "`parallel`: time with two program threads over one");
    at_most(0.5, race_ratio(&r, parallel + 1, MEASURE_TIME, native + 1, MEASURE_TIME),
            "Its time with two over bdwgc's with two");
    for_reference(two_over_one(&r, native), "bdwgc: two over one");
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        in_detail(two_over_one(&r, first_other + 2 * i), "`%s`: two over one", others[i]);
    race_free(&r);
}

static bool is_in_suite(const gc_workload *workload) {
    return (workload->group && g_str_equal(workload->group, "thesis")) ||
           g_str_equal(workload->name, "splay") || g_str_equal(workload->name, "queens") ||
           g_str_equal(workload->name, "gcbench");
}

/* The best is chosen on runs of its own, so that picking the least does not flatter the ratio. */
static const char *fastest_of_ours(const char *workload, double heap_bytes) {
    race r = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(tuned); i++)
        race_enter(&r, ITS_RECORD, "gclab run %s -c %s --heap %.0f --json", workload, tuned[i].name,
                   heap_bytes);
    race_run(&r, 3);
    size_t best = 0;
    for (size_t i = 1; i < G_N_ELEMENTS(tuned); i++)
        if (!race_finished(&r, best) ||
            race_median(&r, i, MEASURE_TIME).value < race_median(&r, best, MEASURE_TIME).value)
            best = i;
    race_free(&r);
    return tuned[best].name;
}

static estimate best_over_bdwgc(const char *workload, double heap_bytes, const char *multiples) {
    const char *best = fastest_of_ours(workload, heap_bytes);
    race r = {0};
    race_enter(&r, ITS_RECORD, "gclab run %s -c %s --heap %.0f --json", workload, best, heap_bytes);
    race_enter(&r, ITS_RECORD, "gclab run %s -c bdwgc --heap %.0f --json", workload, heap_bytes);
    race_run(&r, STATS_MIN_RUNS);
    estimate ratio = race_ratio(&r, 0, MEASURE_TIME, 1, MEASURE_TIME);
    in_detail(ratio, "`%s` at %s, %.1f MiB: `%s`%s", workload, multiples, heap_bytes / MIB, best,
              race_finished(&r, 1) ? "" : " finishes, but `bdwgc`");
    race_free(&r);
    return ratio;
}

void bench_suite(void) {
    LIST(estimate) ratios = {0};
    double worst = 0;
    const char *worst_name = "";
    for (const gc_workload *const *workload = gc_workloads; *workload; workload++) {
        if (!is_in_suite(*workload))
            continue;
        const char *name = (*workload)->name;
        double peak = measure_once(MEASURE_PEAK_LIVE, "gclab run %s --heap 8x --json", name);
        bool one_size = 4 * peak <= MIB;
        estimate both[2];
        both[0] = best_over_bdwgc(name, fmax(2 * peak, MIB), one_size ? "2x and 4x" : "2x");
        both[1] = one_size ? both[0] : best_over_bdwgc(name, 4 * peak, "4x");
        for (size_t i = 0; i < 2; i++) {
            if (isnan(both[i].value))
                continue;
            LIST_PUSH(ratios, both[i]);
            if (both[i].value > worst) {
                worst = both[i].value;
                worst_name = name;
            }
        }
    }
    /* No interval: a ratio that stands for both sizes is not independent of itself. */
    at_most(0.5, exactly(stats_geometric_mean(ratios.items, ratios.count).value),
            "Geometric mean of the %zu cases that both finish", ratios.count);
    at_most(1.15, exactly(worst), "The worst of them, `%s`", worst_name);
    free(ratios.items);
}
