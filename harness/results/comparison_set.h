/* All that a list of runs comes to: its comparisons, their means, and what a gate makes of them. */
#pragma once

#include "harness/results/comparison.h"

/* One workload under the same conditions on one machine, in each of its heaps. */
struct heap_sweep {
    const run_record *sample;
    size_t machine; /* from 1 */
    const char *title;
    comparison_list comparisons; /* smallest heap first */
    row_list rows;               /* of all of them */
    const comparison
        *focus; /* the tightest heap, uncramped if possible, at which the most collectors finish */
};

typedef struct {
    const row *named;     /* a row of this collector */
    bool is_set_aside;    /* its failures cost the others no workload */
    bool has_mean;        /* it finished every workload that is counted */
    const char *why_none; /* or else, as in "out-of-memory on splay"; NULL if no one is to blame */
    size_t idle;          /* counted workloads on which it never collected */
    estimate ratio, cpu_ratio; /* to the suite's reference */
    estimate lbo, cpu_lbo;
} collector_mean;

/* Comparisons of several workloads that were given their heap in the same way, such as 3x, with the
 * geometric means of their ratios. */
typedef struct {
    uint64_t family;   /* a family's suites differ only in the heap */
    const char *title; /* as in ", heap 3x" */
    comparison_list comparisons;
    GHashTable *by_workload; /* the same, by their sweeps' titles */
    comparison_list counted; /* the same workloads in a whole family, or none */
    const char *left_out;    /* the others, in words, or NULL */
    const row *baseline;
    const row *reference; /* the baseline or, if that has no mean, a stand-in */
    LIST(collector_mean) means;
    size_t lacking; /* those of them that have no mean */
} suite;

typedef LIST(suite) suite_list;

/* It points into the records, which must outlive it. */
typedef struct {
    LIST(heap_sweep *) sweeps;
    comparison_list comparisons; /* every sweep's, in order */
    row_list rows;               /* every comparison's */
    suite_list suites;
    LIST(const machine_record *) machines; /* one for each host */
    const char *baseline, *command_line;   /* as the options give them, or NULL */
} comparison_set;

/* Takes records of any types. It names the runs' variants, and drops their rate if they marked no
 * requests. `options` may be NULL. */
comparison_set compare_runs(const record_list *records, const report_options *options);
void comparison_set_free(comparison_set *set);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(comparison_set, comparison_set_free)

/* False if no run finished, as only one that does tells of its requests. */
bool marked_no_requests(const record_list *records);

typedef struct {
    size_t missing; /* rows whose typical run has no file of pauses */
    size_t damaged; /* runs whose file is cut short or spoiled */
    problem first_damage;
} unread_pauses;

/* Gives each row its curves, if its pauses can be read. */
unread_pauses read_pauses(comparison_set *set);

/* One row of each collector that is in any of them. */
row_list collectors_in(const comparison_list *comparisons);

/* Equal for runs that differ at most in workload, heap, collector and machine. */
uint64_t conditions_key(const run_record *run);

/* Equal if the heaps were asked for alike: as the same multiple, or else the same size. */
uint64_t heap_request_key(const comparison *c);
const char *heap_request_name(const comparison *c); /* "heap 3x" */

suite_list find_suites(const comparison_set *set);
void suite_free(suite *u);
const collector_mean *find_mean(const suite *u, const char *label); /* or NULL */
const collector_mean *suite_best(const suite *u); /* the least; some workload must be counted */
bool suite_counts(const suite *u, const comparison *c);

/* The mean of its time over that of the reference in `anchor`, another size of the family. Unlike
 * the ratios within a heap, these can be compared from size to size. */
estimate mean_over_anchor(const suite *u, const collector_mean *of, const suite *anchor);

/* For --fail-above. Set `margin`, 0.02 for 2%, and leave the rest zero. */
typedef struct {
    double margin;
    size_t passed;
    string_list worse, unjudged; /* a sentence for each */
} gate;

/* A collector is worse if it did not finish where the baseline did. In time, it is also worse if
 * its ratio's whole interval is above the margin, and unjudged if part of it is. In cycles, it is
 * worse if its ratio is above the margin. A table with
 * only a baseline is unjudged, unless several folders gave that same build. */
void gate_times(gate *self, const comparison_set *set);
void gate_cycles(gate *self, const record_list *records, const char *baseline);
void gate_free(gate *self);
