/* The collectors that follow production ones: whether they keep their promises, and how they
 * compare with the originals. */
#include "bench/sections.h"
#include "bench/yardsticks.h"
#include "harness/store/pauses.h"

enum {
    ROUNDS = 21,
    TIGHT_MULTIPLE = 3,
    ROOMY_MULTIPLE = 12, /* in which zgc does not stall */
    CORES = 2,
    HEAP_BYTES = 40 << 20,
    GOAL_NS = 1000000
};

/* A run's record counts the end of a marking cycle as a full collection, so this reads its pauses.
 */
static void bench_pause_goal(void) {
    size_t pauses = 0, within = 0, full = 0;
    bool finished = true;
    for (size_t round = 0; round < ROUNDS && finished; round++) {
        race r = {0};
        race_enter(&r, ITS_RECORD,
                   "gclab run server -c g1:pause=1ms --heap 3x --pauses pauses.csv --json");
        race_run(&r, 1);
        finished = race_finished(&r, 0);
        race_free(&r);
        g_autofree pause_list list = {0};
        problem why;
        if (finished && !pauses_read("pauses.csv", &list, &why))
            exit(fail_with(&why));
        EACH(row, list) {
            pauses++;
            within += row->length_ns <= GOAL_NS;
            full += g_str_equal(row->kind, "full");
        }
    }
    at_least(99, finished ? exactly(100.0 * (double)within / (double)pauses) : estimate_unknown(),
             "`g1:pause=1ms` on `server` at 3x: pauses within the goal, %%");
    at_most(0, finished ? exactly((double)full) : estimate_unknown(),
            "Its full collections, in %d runs", ROUNDS);
}

static double stalls_in(const race *r) {
    double stalls = 0;
    EACH(each, *r)
        EACH_IN(run, each->runs)
            stalls += json_get_real(run->counters, "allocation_stalls");
    return stalls;
}

/* The work grows with the heap, so that each run has several cycles to take the longest pause of.
 * An allocation stall counts as a pause, and lasts for the rest of a cycle. */
static void bench_pause_growth(int multiple) {
    race r = {0};
    for (int nodes = 2000; nodes <= 20000; nodes *= 10) {
        int steps = 10 * nodes * multiple / TIGHT_MULTIPLE;
        const char *splay = format_string("splay:nodes=%d:n=%d", nodes, steps);
        double peak = measure_once(MEASURE_PEAK_LIVE, "gclab run %s --heap 8x --json", splay);
        race_enter(&r, ITS_RECORD, "gclab run %s -c zgc --heap %.0f --json", splay,
                   multiple * peak);
    }
    race_run_on(&r, ROUNDS, CORES);
    in_detail(scaled(race_median(&r, 0, MEASURE_PAUSE_MAX), 1e-3),
              "`zgc` on `splay` at %dx: longest pause with 2,000 nodes, us", multiple);
    at_most(2, race_ratio(&r, 1, MEASURE_PAUSE_MAX, 0, MEASURE_PAUSE_MAX),
            "`zgc` on `splay` at %dx: growth in the longest pause for ten times the live data",
            multiple);
    for_reference(exactly(stalls_in(&r)), "Its allocation stalls at %dx, in all %d runs", multiple,
                  2 * ROUNDS);
    race_free(&r);
}

/* Both depend on how their threads are scheduled, so another search may end a little elsewhere. */
static void bench_least_heap(void) {
    static const char search[] = "gclab minheap fragment --budget 10m --json -c";
    double least = measure_once(MEASURE_MIN_HEAP, "%s zgc", search);
    at_most(0.7, exactly(least / measure_once(MEASURE_MIN_HEAP, "%s concurrent", search)),
            "`zgc` on `fragment`: least heap over `concurrent`'s");
}

/* Ours against one other on GCBench, in 40 MiB. */
static void duel(const char *ours, const char *theirs, const char *command, double target) {
    race r = {0};
    race_enter(&r, ITS_RECORD, "gclab run gcbench -c %s --heap %d --json", ours, HEAP_BYTES);
    race_enter(&r, ITS_RECORD, "%s", command);
    race_run_on(&r, ROUNDS, CORES);
    at_most(target, race_ratio(&r, 0, MEASURE_TIME, 1, MEASURE_TIME),
            "GCBench in 40 MiB: `%s` over %s", ours, theirs);
    for_reference(scaled(race_median(&r, 1, MEASURE_TIME), 1e-6), "%s, ms", theirs);
    race_free(&r);
}

static void bench_originals(void) {
    duel("lxr", "`immix`", format_string("gclab run gcbench -c immix --heap %d --json", HEAP_BYTES),
         1.15);
    if (has_yardstick("GCBench.class", "HotSpot")) {
        duel("g1", "HotSpot's G1", hotspot_command("G1", HEAP_BYTES, "GCBench"), 0.9);
        duel("zgc", "HotSpot's ZGC", hotspot_command("Z", HEAP_BYTES, "GCBench"), 0.7);
    } else {
        not_measured("`g1` and `zgc` over HotSpot's");
    }
    if (has_yardstick("gcbench-go", "Go"))
        duel("go", "Go", format_string("yardsticks/gcbench-go -heap %d", HEAP_BYTES), 0.3);
    else
        not_measured("`go` over Go");
}

void bench_production(void) {
    bench_pause_goal();
    bench_pause_growth(TIGHT_MULTIPLE);
    bench_pause_growth(ROOMY_MULTIPLE);
    bench_least_heap();
    bench_originals();
}
