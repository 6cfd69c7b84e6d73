/* The collectors and workloads that this process knows: its own, then those of plug-ins. */
#pragma once

#include "harness/runner/request.h"

/* Loads the bundled plug-in, if it is installed, and then each of these: FILE, or LABEL=FILE, whose
 * collector and workload are then named NAME@LABEL. */
bool load_plugins(const string_list *paths, problem *why);

/* NULL past the last. A collector has no options chosen yet. */
const chosen_collector *known_collector_at(size_t index);
const gc_workload *known_workload_at(size_t index);

/* The file that a known collector or workload came from, or {0} if it is built in. */
plugin_file plugin_of(const void *exported);

/* As gc_workload_args, but a plug-in's `resolve` runs in a child, which it may safely crash. */
bool read_workload_args(const gc_workload *program, const char *spec, gc_args *args, problem *why);
