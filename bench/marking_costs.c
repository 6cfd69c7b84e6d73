/* The markers: how long they wait for memory, and what threads gain. */
#include "bench/sections.h"

enum {
    ROUNDS = 21
};

/* The entrant's GC time for each object traced, over the baseline's. */
static estimate time_an_object(const race *r, size_t who, size_t baseline) {
    return scaled(race_ratio(r, who, MEASURE_GC_TIME, baseline, MEASURE_GC_TIME),
                  race_median(r, baseline, MEASURE_TRACED_OBJECTS).value /
                      race_median(r, who, MEASURE_TRACED_OBJECTS).value);
}

static void bench_marker(const char *workload, const char *shown, double target) {
    static const char *const others[] = {"incremental", "segregated"};
    race r = race_of_compare("%s -c bdwgc,immix,%s,%s --heap 3x --runs %d", workload, others[0],
                             others[1], ROUNDS);
    for_reference(scaled(race_median(&r, 1, MEASURE_GC_TIME),
                         1 / race_median(&r, 1, MEASURE_TRACED_OBJECTS).value),
                  "`immix` on %s: ns per object", shown);
    at_most(target, time_an_object(&r, 1, 0), "The same over `bdwgc`'s");
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        in_detail(time_an_object(&r, 2 + i, 0), "`%s` over `bdwgc`", others[i]);
    race_free(&r);
}

void bench_marking(void) {
    write_scattered_snapshot("scattered.heapsnapshot", 300000);
    bench_marker("scattered.heapsnapshot --collections 4", "300,000 randomly linked objects", 0.25);
    bench_marker("splay", "`splay` at 3x", 0.6);
}

void bench_threads(void) {
    enum {
        IMMIX,
        TWO_THREADS,
        ONE_THREAD,
        CONCURRENT
    };
    race r = race_of_compare(
        "splay -c immix,parallel:threads=2,parallel:threads=1,concurrent --heap 3x --runs %d",
        2 * ROUNDS);
    at_most(0.6, race_ratio(&r, TWO_THREADS, MEASURE_GC_TIME, IMMIX, MEASURE_GC_TIME),
            "`parallel` with two threads: pauses over `immix`'s");
    at_most(1.2, race_ratio(&r, ONE_THREAD, MEASURE_GC_TIME, IMMIX, MEASURE_GC_TIME),
            "The same with one thread");
    at_most(0.02, race_ratio(&r, CONCURRENT, MEASURE_PAUSE_MAX, IMMIX, MEASURE_PAUSE_MAX),
            "`concurrent`: longest pause over `immix`'s");
    at_most(0.9, race_ratio(&r, CONCURRENT, MEASURE_TIME, IMMIX, MEASURE_TIME),
            "Its wall time over `immix`'s");
    for_reference(race_ratio(&r, CONCURRENT, MEASURE_CPU_TIME, IMMIX, MEASURE_CPU_TIME),
                  "Its processor time");
    race_free(&r);

    write_java_dump("threads.hprof", 400000);
    r = race_of_compare("threads.hprof -c immix,parallel:threads=2 --heap 3x --runs %d", ROUNDS);
    at_most(0.6, race_ratio(&r, TWO_THREADS, MEASURE_GC_TIME, IMMIX, MEASURE_GC_TIME),
            "`parallel` on a dump of 400,000 map entries: pauses over `immix`'s");
    race_free(&r);
}

void bench_latency(void) {
    static const char *const ours[] = {"concurrent", "incremental", "generational", "immix"};
    race r = race_of_compare("server -c bdwgc,%s,%s,%s,%s --heap 3x --runs %d", ours[0], ours[1],
                             ours[2], ours[3], ROUNDS);
    for_reference(scaled(race_median(&r, 0, MEASURE_LATENCY_P999), 1e-6),
                  "`bdwgc` on `server` at 3x: 99.9th percentile latency, ms");
    estimate best = estimate_unknown();
    for (size_t i = 0; i < G_N_ELEMENTS(ours); i++) {
        estimate ratio = race_ratio(&r, 1 + i, MEASURE_LATENCY_P999, 0, MEASURE_LATENCY_P999);
        for_reference(ratio, "`%s` over that", ours[i]);
        best = i == 0 || ratio.value < best.value ? ratio : best;
    }
    at_most(0.05, best, "The best of them");
    race_free(&r);
}
