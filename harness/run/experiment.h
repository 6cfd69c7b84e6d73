/* An experiment: the workloads, collectors and heaps that a command names, laid out in rows. */
#pragma once

#include "harness/results/statistics.h"
#include "harness/run/catalogue.h"
#include "harness/run/job.h"

enum {
    MAX_RUNS = 200000,
    LEAST_ROUNDS = LAYOUTS,  /* without --runs, and budget allowing */
    ROUNDS_BEFORE_BUDGET = 6 /* the fewest that give an interval */
};

/* A size as the user gave it. One of the first two is not 0, or neither for the default. */
typedef struct {
    uint64_t bytes;
    double multiple; /* of the workload's peak live bytes */
    bool is_xmin;    /* or of the least in which the baseline finishes it */
} heap_request;

typedef LIST(heap_request) heap_list;
typedef LIST(uint64_t) number_list;
typedef struct command command;

/* What a command line asks for. A path or name that was not given is NULL, and a number 0 unless it
 * has a default. cli/flags.def explains each. */
typedef struct {
    const command *command; /* NULL if none was named */
    string_list arguments;  /* workloads, folders or claims */
    uint64_t given;         /* a FLAG_BIT for each flag on the line */
    string_list job_flags;  /* those that --emit-jobs passes on, as words for a shell */
    bool help, version, json, quick, steps, in_process;
    bool is_gated, counts_collections; /* --fail-above and --collections were given */
    const char *out, *pauses, *output, *emit_jobs;

    string_list collectors, plugins, growth_rules;
    heap_list heaps;    /* from --heap or --memory */
    bool limits_memory; /* they are from the second */
    bool has_xmin;      /* one of them is such a multiple */
    bool has_timeout;   /* --timeout was given */
    run_conditions conditions;

    uint64_t runs; /* 0 to add rounds until `precision` or `budget_ns` */
    const char *trial;
    uint64_t seed, heap_map;
    double precision; /* 0 if none is asked */
    int64_t budget_ns, max_pause_ns, max_latency_ns;
    const char *baseline;
    double fail_above;

    uint64_t page_words, at;
    number_list frames;
    const char *machine, *d1, *ll;
} settings;

typedef struct {
    uint64_t bytes;
    double multiple;         /* NAN unless the size is a multiple of the peak */
    int64_t peak_live_bytes; /* with the ballast; ABSENT unless it was needed */

    /* These are 0 unless it is a multiple of the least. */
    xmin_summary xmin;
    const minheap_record *least;
} heap_size;

/* One workload in one heap under one collector. */
typedef struct {
    run_plan plan;
    heap_size size;
    repeats runs; /* once it has been timed */

    /* For the forecast: its whole processes in this command, and the certain ones that are left. */
    double spent_ns;
    size_t processes, rounds_left;
} planned_row;

typedef struct {
    const settings *chosen;
    run_conditions conditions; /* the settings', with the ballast read */
    workload_list workloads;
    collector_list collectors;
    size_t baseline;           /* its index among those, or SIZE_MAX if none was named */
    const char *baseline_name; /* as records have it, or "" */
    bool is_timed;             /* in rounds */
    record_list least_heaps;   /* for each workload, once find_least_heaps has found them */

    /* By workload, then heap, then collector. So each comparison is as many rows as there are
     * collectors. */
    LIST(planned_row) rows;
    record_list answers; /* the records that the command is to show */
} experiment;

/* Looks up the names. `collectors` stands in for -c where that is not given: NULL for the usual
 * ones, and "" for none. The experiment needs freeing whatever the result. */
bool experiment_choose(experiment *self, const settings *chosen, const char *collectors,
                       problem *why);

void experiment_free(experiment *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(experiment, experiment_free)

bool check_one_workload(const experiment *self, problem *why);

/* For a command in which --collections changes nothing, even for a snapshot or a dump. */
void warn_of_collections(const experiment *self, const char *reason);

/* The heap of that number, or the default one if none was asked for. */
heap_request experiment_heap(const experiment *self, size_t index);

/* The index of the collector whose least heap is 1xmin. */
size_t experiment_baseline(const experiment *self);

/* With no heap yet. */
run_plan experiment_plan(const experiment *self, size_t workload, size_t collector);

/* Fills `rows`. Sizing the heaps may take untimed runs, and xmin needs `least_heaps`. False as for
 * run_probe. */
bool lay_out_rows(experiment *self, problem *why);

/* With {0} as the request, finds and tells a size in which all these collectors finish the plan's
 * workload, but for one that leaks or wastes so much that the others would never collect. The
 * ceiling of heaps that grow is then the largest that gclab picks. */
bool size_heap(const experiment *self, heap_request request, const run_plan *plan,
               const collector_list *collectors, heap_size *size, problem *why);

/* What the runs in that size start with. */
slow_run_cutoff first_cutoff(const heap_size *size);

/* The memory in which a run like this one is sure to fit. */
uint64_t memory_for(const run_record *run, uint64_t heap_bytes);

/* Gives the plan the largest heap in which it finishes within the memory, with all that lies
 * outside the heap. If there is none, it gets the heap that best shows why. */
bool size_within_memory(run_plan *plan, uint64_t memory, slow_run_cutoff *cutoff, problem *why);

/* Timing comparisons in rounds. A shared machine changes speed from one moment to the next, so a
 * ratio is taken between runs that were close in time. The order is fresh each round, so that no
 * run always follows the same one. */

enum {
    RIVALS_IN_A_PART = 4
};

typedef struct {
    size_t who;
    int64_t part; /* of the round, from 1. Records call it `heat` */
} turn;

typedef LIST(turn) turn_list;

typedef struct {
    bool in_parts; /* the reference runs again for every few rivals */
    bool as_given; /* no shuffle */
    uint64_t seed;
} round_style;

/* The first entrant is the reference, with which the rest are compared. Among more than a part's
 * rivals it runs in the middle. */
turn_list plan_round(const size_t *entrants, size_t count, round_style style);

/* How well a ratio is known, and from how many rounds. */
typedef struct {
    size_t rounds;
    estimate known;
    double noise; /* the width that is not due to the layouts, once that can be told */
} ratio_precision;

/* Of the time relative to `reference`, or with NULL, of the time itself. */
ratio_precision precision_of(const repeats *runs, const repeats *reference);

/* Whether the rounds of that ratio may stop. */
bool is_precise(ratio_precision known, double precision);

/* forecast.c: how long the runs will take, before and while they are made. */

/* The rounds that no budget or precision saves. */
size_t certain_rounds(const settings *chosen);

/* Of all the rounds and trials that a workload is still to have, from its time in a roomy heap. */
double forecast_workload(const experiment *design, size_t workload, double roomy_ns);

/* `task_ns` and `later_ns`, from each row's `spent_ns` and `rounds_left`. 0 until one has run. */
measuring_event forecast_rounds(experiment *const *designs, size_t count);

/* The record that each of a row's runs starts from. */
run_record *planned_run_of_row(const experiment *design, size_t index);

/* Times experiments that have been laid out, a round of each at a time, by the first one's
 * settings. Takes up the runs that the folder holds. Each gets its rows' `runs` and its `answers`,
 * even if this is false, as after Ctrl-C or a failed write. */
bool run_rounds(experiment *const *designs, size_t count, int64_t start_ns, problem *why);
