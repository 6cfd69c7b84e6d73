/* One timed run, from its plan to its record. */
#pragma once

#include "harness/run/job.h"
#include "harness/store/pauses.h"

/* Cuts off a collector that nobody named, and that is far slower than the best of those that it is
 * compared with. {0} until one has finished. */
typedef struct {
    int64_t best_ns; /* of a whole process */
    const char *best;
} slow_run_cutoff;

int64_t cutoff_limit_ns(const slow_run_cutoff *cutoff);

/* A new record: `planned`, or else that of planned_run, with the measurements. If the plan cuts
 * off, the cutoff may lower the run's time limit. `planned` and `pauses` may be NULL. NULL as
 * run_probe is false. */
run_record *timed_run(const run_plan *plan, const run_record *planned, slow_run_cutoff *cutoff,
                      pause_list *pauses, problem *why);

/* Gives a planned run its round, the part of that round, and its id. */
void number_run(run_record *run, int64_t round, int64_t part);

/* Before the record that names them is saved. */
bool save_pauses(run_record *run, const pause_list *pauses, const char *folder, problem *why);

/* The cores of a shared machine change speed independently, so two runs can be compared closely
 * only if they had the same one. This keeps the process, and those that it starts, to that many of
 * those that it can use. The first is the same on every call, and is returned; ABSENT if the system
 * refuses. */
int64_t keep_to_cores(size_t count);

/* Gives back all that it was allowed. */
void release_cores(void);
