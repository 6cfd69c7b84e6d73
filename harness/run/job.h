/* A job is a key and a function that measures. run_job looks it up, measures it if it is missing,
 * saves it, survives its loss and shows progress, for every probe and for the papers.
 *
 * A command has one list of records: those read from its --out folder, and those that it has made.
 * They last as long as the process.
 */
#pragma once

#include "harness/run/child.h"
#include "harness/run/cores.h"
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

/* Cuts off a run that is far slower than the best of those that it is compared with. {0} until one
 * has finished. */
typedef struct {
    int64_t best_ns; /* of a whole process */
    const char *best;
    int multiple;       /* of that, if not the usual one */
    const char *remedy; /* likewise */
} slow_run_cutoff;

int64_t cutoff_limit_ns(const slow_run_cutoff *cutoff);

/* A new record: `planned`, or else that of planned_run, with the measurements. If the plan cuts
 * off, the cutoff may lower the run's time limit. `planned` and `pauses` may be NULL. NULL as
 * run_probe is false. */
run_record *timed_run(const run_plan *plan, const run_record *planned, slow_run_cutoff *cutoff,
                      pause_list *pauses, problem *why);

/* The same for a run whose times matter, on the planned cores and in the planned layout. One that
 * was starved of those cores is made again, up to that many times in all, and then has no times. */
run_record *fair_run(const run_plan *plan, run_record *planned, int attempts,
                     slow_run_cutoff *cutoff, pause_list *pauses, problem *why);

/* The same for a run that tells whether a heap is enough. Where that depends on timing, one run may
 * be lucky, so more follow in heaps that are a little smaller. This gives the last. */
run_record *run_with_margin(run_plan plan, slow_run_cutoff *cutoff, problem *why);

enum {
    ATTEMPTS_AT_A_RUN = 3,
    RUNS_IN_A_TRIAL = 3,
    SAFETY_PERCENT = 5
};

/* Asks the runner's `time` or `trial` probe, and takes the question over. This fills in the planned
 * run, and leaves the findings in `ran`. */
bool time_by_probe(const char *probe, const run_plan *plan, json_t *question, run_record *run,
                   execution *ran, problem *why);

/* Whether its threads waited for their cores while other processes had them. */
bool was_starved(const run_record *run, const execution *ran);

/* Whether its pauses and its need for memory can differ from run to run. */
bool depends_on_timing(const run_plan *plan);

/* Gives a planned run its round, the part of that round, its layout and its id. */
void number_run(run_record *run, int64_t round, int64_t part);

/* Before the record that names them is saved. */
bool save_pauses(run_record *run, const pause_list *pauses, const char *folder, problem *why);
