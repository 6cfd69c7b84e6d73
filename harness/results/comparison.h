/* Runs, grouped into contests and judged. */
#pragma once

#include "harness/results/contest.h"

/* One workload under the same conditions on one machine, in each of its heaps. */
typedef struct {
    const run_record *sample;
    uint64_t key;
    size_t machine; /* from 1 */
    const char *title;
    LIST(contest) contests; /* smallest heap first */
} heap_sweep;

/* It points into the runs, which must outlive it. */
typedef struct {
    LIST(heap_sweep) sweeps;
    LIST(const machine_record *) machines; /* one for each host */
    contest_list contests;                 /* every sweep's, in order */
    const char *baseline;                  /* borrowed from the options; NULL if they name none */
} comparison;

/* Gives the runs of different builds different names, as variants.h says, and drops their
 * rate if they marked no requests. `options` may be NULL. */
comparison compare_runs(const record_list *records, const report_options *options);
void comparison_free(comparison *c);

/* False if no run finished, as only one that does tells of its requests. */
bool marked_no_requests(const record_list *records);

typedef struct {
    size_t missing; /* entries whose typical run has no file of pauses */
    size_t damaged; /* runs whose file is cut short or spoiled */
    problem first_damage;
} unread_pauses;

/* An entry whose pauses cannot be read goes without a timeline and utilisation. */
void comparison_read_pauses(comparison *c, unread_pauses *unread);

/* Its heap in brief: "3x" or "4 MiB". */
const char *heap_heading(const contest *k);

/* Equal for runs that differ at most in workload, heap, collector and machine. */
uint64_t conditions_key(const run_record *run);

/* A part of the comparison's own list, which is not to be freed. */
contest_list sweep_contests(const comparison *c, const heap_sweep *of);

/* One entry of each collector that was run in any of the heaps. The list is to be freed. */
entry_list sweep_collectors(const heap_sweep *of);

/* The heap that shows most: the tightest at which the most collectors finish. */
const contest *sweep_focus(const heap_sweep *of);

/* The smallest heap in which some collector fits the pause limit, or else the largest. */
const contest *tightest_fit(const heap_sweep *of);

/* The ok runs whose processor time falls well short of their wall time, and all the ok runs. */
size_t count_disturbed_runs(const comparison *c, size_t *runs);
