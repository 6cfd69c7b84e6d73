/* What the readers, the simulator, the harness and the report cost, by the wall clock. */
#include "bench/sections.h"

static void bench_readers(void) {
    race r = {0};
    size_t lines = write_array_trace("small.trace", 10000, 90000);
    size_t more_lines = write_array_trace("large.trace", 100000, 900000);
    size_t bytes = write_node_snapshot("node.heapsnapshot", 400000);
    size_t small = race_enter(&r, WALL_CLOCK, "gclab run small.trace --heap 4M --json");
    size_t large = race_enter(&r, WALL_CLOCK, "gclab run large.trace --heap 40M --json");
    size_t snapshot =
        race_enter(&r, WALL_CLOCK, "gclab run node.heapsnapshot -c none --heap 256M --json");
    race_run(&r, 7);
    at_least(3, per_second(race_median(&r, large, MEASURE_TIME), (double)more_lines / 1e6),
             "Replay, million lines a second");
    at_most(12, race_ratio(&r, large, MEASURE_TIME, small, MEASURE_TIME),
            "Its time at %.0f times the lines", (double)more_lines / (double)lines);
    at_least(80, per_second(race_median(&r, snapshot, MEASURE_TIME), (double)bytes / 1e6),
             "Loading a %.0f MB snapshot from Node, MB a second", (double)bytes / 1e6);
    race_free(&r);
}

/* The whole command: reading the file, building the heap, and checking it against the graph. */
void bench_dumps(void) {
    race r = {0};
    double small_bytes = (double)write_java_dump("small.hprof", 100000);
    double bytes = (double)write_java_dump("large.hprof", 1500000);
    size_t small = race_enter(&r, WALL_CLOCK, "gclab run small.hprof -c none --heap 32M --json");
    size_t large = race_enter(&r, WALL_CLOCK, "gclab run large.hprof -c none --heap 256M --json");
    race_run(&r, 7);
    at_least(100, per_second(race_median(&r, large, MEASURE_TIME), bytes / 1e6),
             "Loading a %.0f MB dump from a JVM, MB a second", bytes / 1e6);
    for_reference(per_second(race_median(&r, small, MEASURE_TIME), small_bytes / 1e6),
                  "The same for %.0f MB", small_bytes / 1e6);
    race_free(&r);
}

static void bench_faults(void) {
    race r = {0};
    const char *rest = "-c cheney,link,reservation --frames 2048";
    size_t paper = race_enter(&r, WALL_CLOCK, "gclab faults tree:arity=2:depth=20 %s", rest);
    size_t small = race_enter(&r, WALL_CLOCK, "gclab faults tree:arity=10:depth=6 %s", rest);
    size_t large = race_enter(&r, WALL_CLOCK, "gclab faults tree:arity=10:depth=7 %s", rest);
    race_run(&r, 3);
    at_most(3, scaled(race_median(&r, paper, MEASURE_TIME), 1e-9),
            "`faults` on ICOT's tree, seconds");
    at_most(15, race_ratio(&r, large, MEASURE_TIME, small, MEASURE_TIME),
            "`faults`: growth in time for a tree ten times larger");
    race_free(&r);
}

void bench_tools(void) {
    bench_readers();
    bench_faults();
    at_most(10, scaled(seconds_for(21, "gclab run list:length=10:rounds=1 --heap 64K --json"), 1e3),
            "A whole `gclab run` of almost nothing in 64K, ms");
    seconds_for(
        1, "gclab compare list:length=100/200/300/400/500:rounds=40 -c cheney,link,immix,morris "
           "--heap 64K,96K,128K,160K,192K --runs 100 --out many");
    at_most(10, seconds_for(3, "gclab report many"), "A report over 10,000 runs, seconds");
    seconds_for(1, "gclab run list:length=10:rounds=100000 --heap 64K --stress 1 --out long");
    at_most(10, seconds_for(3, "gclab report long"), "A report over a million pauses, seconds");
    at_most(60, seconds_for(1, "gclab reproduce --quick --out quick"),
            "`reproduce --quick`, seconds");
}
