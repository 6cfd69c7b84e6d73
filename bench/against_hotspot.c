/* The tuned collectors against HotSpot's, on the same programs in Java (bench/hotspot/). */
#include <math.h>

#include "bench/sections.h"
#include "bench/yardsticks.h"

#define MIB 1048576.0

enum {
    HEAT_ROUNDS = 3,
    ROUNDS = 11,
    CORES = 2,
    MAP_ENTRIES = 400000
};

static const char *const ours[] = {
    "immix", "sticky", "generational", "incremental", "parallel", "concurrent", "g1", "zgc", "lxr"};
static const char *const theirs[] = {"Serial", "Parallel", "G1", "Z", "Shenandoah"};

/* Entrants that follow each other in a race. */
typedef struct {
    const char *const *names;
    size_t count, first;
} team;

#define TEAM(names) ((team){names, G_N_ELEMENTS(names), 0})

static size_t best_of(const race *r, team t, measure what) {
    size_t best = 0;
    double least = INFINITY;
    for (size_t i = 0; i < t.count; i++) {
        estimate each = race_median(r, t.first + i, what);
        (isnan(each.value) ? for_reference : in_detail)(scaled(each, 1e-6), "`%s`, ms", t.names[i]);
        if (each.value < least) {
            least = each.value;
            best = i;
        }
    }
    return best;
}

/* The heats choose each side's best, and the figure comes from runs of its own. */
static void judge(const race *heats, team we, team they, measure what, double target,
                  const char *row) {
    size_t our = best_of(heats, we, what), their = best_of(heats, they, what);
    race final = {0};
    race_enter(&final, ITS_RECORD, "%s", heats->items[we.first + our].command);
    race_enter(&final, ITS_RECORD, "%s", heats->items[they.first + their].command);
    race_run_on(&final, ROUNDS, CORES);
    at_most(target, race_ratio(&final, 0, what, 1, what), "%s: `%s` over HotSpot's %s", row,
            we.names[our], they.names[their]);
    for_reference(scaled(race_median(&final, 1, what), 1e-6), "HotSpot's, ms");
    race_free(&final);
}

/* A program that computes something else is no yardstick. */
static void check_results(const race *r) {
    int64_t result = ABSENT;
    EACH(each, *r) {
        const run_record *run = each->runs.items[0];
        if (run->outcome == OUTCOME_OK && result != ABSENT && run->result != result)
            exit(fail(STATUS_FAILED, "%s gives another result", each->command));
        result = run->outcome == OUTCOME_OK ? run->result : result;
    }
}

/* With no `heap_bytes`, each has three times its own live data, since their objects differ in size.
 * HotSpot's is what that collector reports in use after a full collection. */
static race run_both(const char *workload, const char *program, double heap_bytes, team we,
                     team *they) {
    race r = {0};
    double our_heap = heap_bytes > 0 ? heap_bytes
                                     : 3 * measure_once(MEASURE_PEAK_LIVE,
                                                        "gclab run %s --heap 3x --json", workload);
    for (size_t i = 0; i < we.count; i++)
        race_enter(&r, ITS_RECORD, "gclab run %s -c %s --heap %.0f --rate 20000 --json", workload,
                   we.names[i], our_heap);
    they->first = r.count;
    for (size_t i = 0; i < they->count; i++) {
        const char *roomy = hotspot_command(they->names[i], 128 * MIB, program);
        double heap =
            heap_bytes > 0 ? heap_bytes : 3 * measure_once(MEASURE_LIVE_BYTES, "%s", roomy);
        race_enter(&r, ITS_RECORD, "%s", hotspot_command(they->names[i], heap, program));
    }
    race_run_on(&r, HEAT_ROUNDS, CORES);
    check_results(&r);
    return r;
}

static void bench_gcbench_in(double mib, team we, team they, double target) {
    race r = run_both("gcbench", "GCBench", mib * MIB, we, &they);
    judge(&r, we, they, MEASURE_TIME, target, format_string("GCBench in %.0f MiB", mib));
    race_free(&r);
}

static void bench_programs(void) {
    static const char *const generational[] = {"generational"}, *const serial[] = {"Serial"};
    team we = TEAM(ours), they = TEAM(theirs);
    bench_gcbench_in(40, we, they, 0.55);
    bench_gcbench_in(120, TEAM(generational), TEAM(serial), 0.9);

    race r = run_both("splay", "Splay", 0, we, &they);
    judge(&r, we, they, MEASURE_TIME, 0.5, "`splay` at 3x");
    race_free(&r);

    r = run_both("server", "Server", 0, we, &they);
    judge(&r, we, they, MEASURE_TIME, 0.5, "`server` at 3x");
    judge(&r, we, they, MEASURE_LATENCY_P999, 0.25, "Its 99.9th percentile latency");
    race_free(&r);
}

/* ZGC and Shenandoah are left out, since they answer System.gc() with a concurrent cycle. */
static void bench_compaction(void) {
    static const char *const compressor[] = {"compressor"};
    static const char *const compacting[] = {"Serial", "Parallel", "G1"};
    team they = {compacting, G_N_ELEMENTS(compacting), 1};
    const char *program = format_string("MapHeap %d", MAP_ENTRIES);
    seconds_for(1, "%s", hotspot_command("G1", 128 * MIB, format_string("%s map.hprof", program)));
    race r = {0};
    race_enter(&r, ITS_RECORD, "gclab run map.hprof -c compressor --heap 128M --json");
    for (size_t i = 0; i < they.count; i++)
        race_enter(&r, ITS_RECORD, "%s", hotspot_command(they.names[i], 128 * MIB, program));
    race_run_on(&r, HEAT_ROUNDS, CORES);
    judge(&r, TEAM(compressor), they, MEASURE_TIME, 0.4,
          "Ten full collections of 400,000 map entries");
    race_free(&r);
}

void bench_hotspot(void) {
    if (!has_yardstick("Yardstick.class", "HotSpot")) {
        not_measured("All rows");
        return;
    }
    bench_programs();
    bench_compaction();
}
