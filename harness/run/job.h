/* A job is a key and a function that measures. run_job looks it up, measures it if it is missing,
 * saves it, survives its loss and shows progress, for every probe and for the papers.
 *
 * A command has one list of records: those read from its --out folder, and those that it has made.
 * They last as long as the process.
 */
#pragma once

#include "harness/run/child.h"
#include "harness/run/events.h"
#include "harness/store/pauses.h"

/* Claims the folder, unless that is NULL, and reads its records of one type if it has not yet.
 * Refuses runs and searches that came from another build of gclab or of a plug-in. */
bool open_results(const char *folder, const record_type *type, problem *why);

/* Those of a job, oldest first. The list grows as more are kept. A run's key is run_job_key. */
const record_list *records_of_job(const record_type *type, uint64_t key);

size_t count_records(const record_type *type);

/* Takes a new record over, and saves it. One that cannot be saved is no job's. */
bool keep_record(any_record *record, problem *why);

/* Takes runs out of the folder, so that they are made again. */
bool discard_runs(const record_list *runs, problem *why);

typedef struct job job;

struct job {
    const record_type *type;
    run_plan plan;
    uint64_t key; /* 0 for one step of a longer job, which has seen what it still lacks */
    bool (*measure)(job *self, problem *why); /* sets `record`, if there is one to keep */
    void (*review)(job *self);                /* optional: sees the record, whether saved or new */
    void *context;

    any_record *record;
    bool was_saved, was_lost;
};

/* Makes the job the next step of the task that was last begun. A run that the machine or gclab
 * itself cost is no result: nothing of it is saved, and the other jobs go on. */
bool run_job(job *self, problem *why);

typedef LIST(job) job_list;

/* Runs them as one task, whose steps are of that unit. Unless `answers` is NULL, their records are
 * the command's answers, and are appended to it. */
bool run_jobs(const char *unit, job_list *jobs, record_list *answers, problem *why);

/* False, with `lost_a_run`, if any job has been lost. So the command fails, and is run again. */
bool check_losses(problem *why);

/* A new record with the plan's settings and this machine, and no measurement yet. */
void *planned_record(const record_type *type, const run_plan *plan);
run_record *planned_run(const run_plan *plan);

/* The key of an untimed job on the plan, by these builds. */
uint64_t job_key(const run_plan *plan, uint64_t question);

/* Gives the record the run's ending, and its findings as fields. */
void fill_record(any_record *record, const execution *ran);

/* A job's whole `measure`, where one run of a probe gives the record. */
bool measure_by_probe(job *self, const char *probe, json_t *question, problem *why);

/* One timed run, from its plan to its record. */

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
