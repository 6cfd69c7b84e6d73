/* Each section prints the rows of one table. They run in a temporary folder. */
#pragma once

#include "bench/race.h"
#include "bench/targets.h"

/* against_bdwgc.c */
void bench_gcbench(void);
void bench_mutators(void);
void bench_suite(void);

/* against_hotspot.c */
void bench_hotspot(void);

/* collector_costs.c */
void bench_space(void);
void bench_paths(void);
void bench_scaling(void);
void bench_survivors(void);
void bench_dispatch(void);
void bench_copying(void);
void bench_thesis(void);

/* growth_costs.c */
void bench_growth(void);

/* feature_costs.c */
void bench_features(void);

/* marking_costs.c */
void bench_marking(void);
void bench_threads(void);
void bench_latency(void);

/* production.c */
void bench_production(void);

/* repeatability.c */
void bench_repeats(void);
void bench_defaults(void);

/* disturbances.c */
void bench_layouts(void);
void bench_busy(void);

/* tool_costs.c */
void bench_tools(void);
void bench_dumps(void);

/* profile_costs.c */
void bench_profiles(void);

/* inputs.c: one live array of `slots` objects, then short-lived objects. Gives the lines. */
size_t write_array_trace(const char *path, size_t slots, size_t garbage);
/* A snapshot of one chain, or of one object that refers to all the others. */
void write_graph_snapshot(const char *path, size_t nodes, bool wide);
/* Has Node write a snapshot of its own heap. Gives the bytes. */
size_t write_node_snapshot(const char *path, size_t objects);
/* The same, of objects that each refer to three chosen at random. */
void write_scattered_snapshot(const char *path, size_t objects);
/* The same from a JVM that holds a map of so many entries. */
size_t write_java_dump(const char *path, size_t entries);
