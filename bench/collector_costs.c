/* The collectors' costs in memory, as data grow, and against the machine's own limits. */
#include <math.h>

#include "bench/sections.h"
#include "gclab/gclab.h"
#include "gclab/workload.h"

static const char *const tuned[] = {"immix", "generational", "cheney", "incremental"};

static double least_heap(measure what, const char *workload, const char *collector) {
    return measure_once(what, "gclab minheap %s -c %s --budget 10m --json", workload, collector);
}

void bench_space(void) {
    double first_fit = least_heap(MEASURE_MIN_HEAP, "fragment", "mark-sweep");
    double peak = measure_once(MEASURE_PEAK_LIVE, "gclab run gcbench --heap 8x --json");
    for (size_t i = 0; i < 2; i++) {
        at_most(1.3, exactly(least_heap(MEASURE_SAFE_HEAP, "gcbench", tuned[i]) / peak),
                "`%s`: least heap for `gcbench` over its peak live size", tuned[i]);
        at_most(1, exactly(least_heap(MEASURE_SAFE_HEAP, "fragment", tuned[i]) / first_fit),
                "`%s`: least heap for `fragment` over `mark-sweep`'s", tuned[i]);
    }
}

static double mutator_instructions(const char *workload, const char *collector) {
    return measure_once(MEASURE_MUTATOR_INSTRUCTIONS, "gclab cache %s -c %s --heap 64K --json",
                        workload, collector);
}

void bench_paths(void) {
    static const char plain[] = "queens:n=8", storing[] = "queens:n=8:mutate=on";
    static const struct {
        const char *workload, *collector, *baseline;
        double limit;
    } rows[] = {{plain, "jonkers", "morris", 1.25},
                {plain, "segregated", "morris", 2},
                {plain, "immix", "morris", INFINITY},
                {plain, "baker", "morris", INFINITY},
                {plain, "mark-sweep", "morris", INFINITY},
                {storing, "sticky", "cheney", 1.15},
                {storing, "generational:barrier=cards", "cheney", 1.15},
                {storing, "generational", "cheney", INFINITY}};
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        estimate ratio = exactly(mutator_instructions(rows[i].workload, rows[i].collector) /
                                 mutator_instructions(rows[i].workload, rows[i].baseline));
        const char *row = format_string("`%s` on `%s`: mutator instructions over `%s`'s",
                                        rows[i].collector, rows[i].workload, rows[i].baseline);
        if (isfinite(rows[i].limit))
            at_most(rows[i].limit, ratio, "%s", row);
        else
            for_reference(ratio, "%s", row);
    }
}

#define ALONE MEASURE_COUNT /* as a unit: none */

/* The second entrant's `what` for each of its `unit`, over the first's. Ends the race. */
static estimate growth(race *r, size_t rounds, measure what, measure unit) {
    race_run(r, rounds);
    double units =
        unit != ALONE ? race_median(r, 0, unit).value / race_median(r, 1, unit).value : 1;
    estimate ratio = scaled(race_ratio(r, 1, what, 0, what), units);
    race_free(r);
    return ratio;
}

static void bench_steps(void) {
    static const char *const stepping[] = {"baker", "incremental"};
    race r = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(stepping); i++) {
        /* Half of baker's heap is its reserve. */
        for (size_t cells = 100000; cells <= 1000000; cells *= 10)
            race_enter(&r, ITS_RECORD,
                       "gclab run list:length=%zu:rounds=20 -c %s --heap %dx --json", cells,
                       stepping[i], i == 0 ? 6 : 3);
        at_most(2, growth(&r, 1, MEASURE_PAUSE_WORDS, ALONE),
                "`%s`: growth in `max_pause_words` for a list ten times longer", stepping[i]);
    }
    for (size_t slots = 50000; slots <= 500000; slots *= 10) {
        const char *path = format_string("array-%zu.trace", slots);
        write_array_trace(path, slots, 4 * slots);
        race_enter(&r, ITS_RECORD, "gclab run %s -c incremental --heap 3x --json", path);
    }
    at_most(2, growth(&r, 1, MEASURE_PAUSE_WORDS, ALONE), "The same for an array ten times longer");
}

/* A snapshot is loaded untimed, so all its time is that of full collections. */
static void bench_linearity(const char *shape, const char *small, const char *large) {
    estimate worst = exactly(0);
    const char *name = "";
    for (const gc_collector *const *collector = gc_all_collectors; *collector; collector++) {
        const char *spec = (*collector)->name;
        if (!(*collector)->collect || g_str_equal(spec, "refcount")) /* which does not trace */
            continue;
        race r = {0};
        race_enter(&r, ITS_RECORD, "gclab run %s -c %s --heap 16M --json", small, spec);
        race_enter(&r, ITS_RECORD, "gclab run %s -c %s --heap 160M --json", large, spec);
        estimate ratio = growth(&r, STATS_MIN_RUNS, MEASURE_GC_TIME, MEASURE_LIVE_OBJECTS);
        if (!isnan(worst.value) && !(ratio.value <= worst.value)) {
            worst = ratio;
            name = spec;
        }
    }
    at_most(2, worst,
            "Full collection of %s ten times larger: worst growth in time per object, `%s`", shape,
            name);
}

/* A list and its copy are live together, at 16 bytes a cell each, in three times their size. */
static estimate growth_to_list(const char *collector, size_t cells, measure what, measure unit) {
    race r = {0};
    const size_t lengths[] = {cells / 10, cells};
    for (size_t i = 0; i < G_N_ELEMENTS(lengths); i++)
        race_enter(&r, ITS_RECORD, "gclab run list:length=%zu:rounds=8 -c %s --heap %zu --json",
                   lengths[i], collector, 96 * lengths[i]);
    return growth(&r, 3, what, unit);
}

void bench_scaling(void) {
    bench_steps();
    for (size_t i = 0; i < G_N_ELEMENTS(tuned); i++)
        at_most(2, growth_to_list(tuned[i], 34000000, MEASURE_TIME, MEASURE_ALLOCATED_OBJECTS),
                "`%s`: time per object with 1,038 MiB live over that with a tenth", tuned[i]);
    write_graph_snapshot("chain-1.json", 100000, false);
    write_graph_snapshot("chain-10.json", 1000000, false);
    bench_linearity("a chain", "chain-1.json", "chain-10.json");
    write_graph_snapshot("wide-1.json", 100000, true);
    write_graph_snapshot("wide-10.json", 1000000, true);
    bench_linearity("a wide object", "wide-1.json", "wide-10.json");
}

/* Every tree outlives a nursery that fits the cache. */
void bench_survivors(void) {
    race r = race_of_compare("tree:depth=16:rounds=24 -c immix,generational --heap 6x --runs 48");
    at_most(1.25, race_ratio(&r, 1, MEASURE_TIME, 0, MEASURE_TIME),
            "`generational` over `immix` on `tree:depth=16:rounds=24` at 6x");
    race_free(&r);
}

void bench_dispatch(void) {
    for (size_t i = 0; i < 3; i++) {
        race r = {0};
        race_enter(&r, ITS_RECORD, "only-%s/gclab run gcbench -c %s --heap 40M --json", tuned[i],
                   tuned[i]);
        race_enter(&r, ITS_RECORD, "gclab run gcbench -c %s --heap 40M --json", tuned[i]);
        at_most(1.05, growth(&r, 31, MEASURE_TIME, ALONE),
                "`%s` on `gcbench`: time over a build with only that collector", tuned[i]);
    }
}

void bench_copying(void) {
    const char *const names[] = {"memcpy",      "cheney",       "simple-stack",  "link",
                                 "reservation", "hierarchical", "recursive-copy"};
    race r = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        race_enter(&r, PER_GIGABYTE,
                   "gclab-microbench --benchmark_format=json --benchmark_min_time=0.05 "
                   "--benchmark_filter=^collect/%s/arity:2/depth:22/",
                   names[i]);
    race_run(&r, 7);
    for_reference(per_second(race_median(&r, 0, MEASURE_TIME), 1), "memcpy of 64 MiB, GB a second");
    estimate best = exactly(0);
    const char *best_name = "";
    for (size_t i = 1; i < G_N_ELEMENTS(names); i++) {
        estimate ratio = race_ratio(&r, 0, MEASURE_TIME, i, MEASURE_TIME);
        in_detail(ratio, "`%s` on a 64 MiB tree, over memcpy", names[i]);
        if (ratio.value > best.value) {
            best = ratio;
            best_name = names[i];
        }
    }
    at_least(0.5, best, "The fastest copier on a 64 MiB tree, over memcpy: `%s`", best_name);
    race_free(&r);
}

void bench_thesis(void) {
    race r = {0};
    for (const gc_workload *const *workload = gc_workloads; *workload; workload++)
        if ((*workload)->group && g_str_equal((*workload)->group, "thesis"))
            race_enter(&r, ITS_RECORD, "gclab run %s -c cheney --heap 10M --json",
                       (*workload)->name);
    race_run(&r, 5);
    double total = 0, pauses = 0, table = 0;
    for (size_t i = 0; i < r.count; i++) {
        total += race_median(&r, i, MEASURE_TIME).value;
        pauses += race_median(&r, i, MEASURE_GC_TIME).value;
        table += race_median(&r, i, MEASURE_STRING_TABLE_TIME).value;
    }
    at_most(3, exactly(total / 1e9), "The ten programs under `cheney` in 10 MiB, seconds");
    at_most(0.1, exactly(table / pauses), "The string table's share of their pauses");
    race_free(&r);
}
