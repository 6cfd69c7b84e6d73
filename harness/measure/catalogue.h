/* From what the user wrote to the workloads and collectors that it names, sweeps expanded. */
#pragma once

#include "harness/measure/plugins.h"

enum {
    MAX_SWEEP = 4096
};

typedef struct {
    const gc_collector *plain;
    const gc_collector *traced; /* NULL for a plug-in built without it */
    bool loaded;                /* it came from --load */
    gc_args args;
    char *spec;       /* with every option spelled out */
    bool implied;     /* it was not asked for by name */
    const char *grow; /* one of the rules of --grow, borrowed, or NULL for a fixed heap */
} chosen_collector;

typedef struct {
    const gc_workload *program;
    gc_args args;
    char *spec;       /* with every option spelled out, or the path, in valid UTF-8 */
    char *name;       /* the bare name, or the file's */
    char *path;       /* NULL unless it is a file */
    char *input_hash; /* of that file or of a bundled program's source, or "" */
} chosen_workload;

typedef LIST(chosen_collector) collector_list;
typedef LIST(chosen_workload) workload_list;

/* Each appends to its list, which needs freeing whatever the result, and leaves out repeats.
 * The spec -NAME takes a collector away. With no other kind, all but `none` are chosen first, or if
 * several were loaded under labels, only those. */
bool choose_collectors(const string_list *specs, collector_list *chosen, problem *why);
bool choose_workloads(const string_list *specs, workload_list *chosen, problem *why);
bool add_collectors(const char *spec, collector_list *chosen, problem *why);
bool add_workloads(const char *spec, workload_list *chosen, problem *why);

/* All that have a name: the known workloads, then the bundled programs. NULL past the last. */
const gc_workload *named_workload_at(size_t index);

/* A name wins over a file that has the same one, but a file wins over another spelling. */
bool is_workload_name(const char *spec);

/* As many as its option `threads` says; all that there are, if that is `auto` or it has only
 * GC_NEEDS_CORES; and otherwise one. */
size_t cores_needed(const chosen_collector *collector);
size_t threads_of(const chosen_workload *workload);
/* False if it has several, with a message that ends in `reason`. */
bool check_one_thread(const chosen_workload *workload, const char *reason, problem *why);

/* False if the specs only leave collectors out, as no specs at all do. */
bool names_a_collector(const string_list *specs);

/* By its name, with any options after it. */
const known_collector *find_collector(const char *spec, problem *why);

void collector_list_free(collector_list *chosen);
void workload_list_free(workload_list *chosen);

/* Appends tree:arity=2 and tree:arity=4 for tree:arity=2/4. The last option varies fastest. */
bool expand_sweep(const char *spec, string_list *specs, problem *why);
