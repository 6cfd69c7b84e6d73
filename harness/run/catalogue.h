/* The collectors and workloads that this process knows: its own, then those of plug-ins. */
#pragma once

#include "harness/runner/request.h"

/* Loads the bundled plug-in, if it is installed, and then each of these: FILE, or LABEL=FILE, whose
 * collector and workload are then named NAME@LABEL. */
bool load_plugins(const string_list *paths, problem *why);

/* Gives a plug-in that is a C file the path and the hash of its build, which is kept in the user's
 * cache. */
bool compile_plugin(plugin_file *file, uint64_t *hash, problem *why);

/* The path of an app's entry in the user's cache. The first use fetches all the apps. */
const char *fetch_app(const gc_workload *app, const gc_args *args, problem *why);

/* NULL past the last. A collector has no options chosen yet. */
const chosen_collector *known_collector_at(size_t index);
const gc_workload *known_workload_at(size_t index);

/* The file that a known collector or workload came from, or {0} if it is built in. */
plugin_file plugin_of(const void *exported);

/* As gc_workload_args, but a plug-in's `resolve` runs in a child, which it may safely crash. */
bool read_workload_args(const gc_workload *program, const char *spec, gc_args *args, problem *why);

/* From what the user wrote to the workloads and collectors that it names, sweeps expanded. */

enum {
    MAX_SWEEP = 4096
};

typedef LIST(chosen_collector) collector_list;
typedef LIST(chosen_workload) workload_list;

/* Each appends to its list, and leaves out repeats.
 * The spec -NAME takes a collector away. With no other kind, all but `none` are chosen first, or if
 * several were loaded under labels, only those. */
bool choose_collectors(const string_list *specs, collector_list *chosen, problem *why);
bool choose_workloads(const string_list *specs, workload_list *chosen, problem *why);
bool add_collectors(const char *spec, collector_list *chosen, problem *why);
bool add_workloads(const char *spec, workload_list *chosen, problem *why);

/* As check_unchanged, for its file and all that it imports. */
bool check_workload_unchanged(const chosen_workload *workload, problem *why);

/* All that have a name: the known workloads, then the bundled programs. NULL past the last. */
const gc_workload *named_workload_at(size_t index);

/* A name wins over a file that has the same one, but a file wins over another spelling. */
bool is_workload_name(const char *spec);

/* As many as its option `threads` says; all that there are, if that is `auto` or it has only
 * GC_NEEDS_CORES; and otherwise one. */
size_t cores_needed(const chosen_collector *collector);
size_t cores_for(const run_plan *plan); /* those, or its workload's threads */

/* False if it has several, with a message that ends in `reason`. */
bool check_one_thread(const chosen_workload *workload, const char *reason, problem *why);

/* False if the specs only leave collectors out, as no specs at all do. */
bool names_a_collector(const string_list *specs);

/* By its name, with any options after it. */
const chosen_collector *find_collector(const char *spec, problem *why);

/* Appends tree:arity=2 and tree:arity=4 for tree:arity=2/4. The last option varies fastest. */
bool expand_sweep(const char *spec, string_list *specs, problem *why);

/* Names as people type them: in any letter case, and with '-', '_' or nothing between words. */

/* Whether a spec's name is this one, or another word for it, such as boehm for bdwgc. NAME
 * resembles every NAME@LABEL. */
bool spec_resembles(const char *spec, const char *name);

/* The spec with that name, and with its options and choices spelled as they are declared.
 */
const char *respell(const char *spec, const char *name, const gc_option *options);
