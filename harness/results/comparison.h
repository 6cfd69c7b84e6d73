/* A comparison is one workload in one heap on one machine, and has a row for each collector. Times
 * are only ever compared within a comparison. */
#pragma once

#include "harness/results/groups.h"
#include "harness/results/pauses.h"
#include "harness/results/reference.h"
#include "harness/results/sizes.h"

/* A member that is 0 or NULL is taken from the records, as the command that measured gave it. */
typedef struct {
    const char *baseline;
    int64_t max_pause_ns;
    double slowdown;
    int64_t max_latency_ns;
    const char *command_line; /* that asks for the report */
} report_options;

typedef enum {
    STANDING_BEHIND,    /* or unranked, or with too few runs to tell */
    STANDING_UNCERTAIN, /* it looks much slower than the best, but the runs cannot show it */
    STANDING_LEADS      /* it is the best, or too close to call */
} standing;

/* Of one that is not itself the best, given its time over the best's. */
standing standing_of(estimate over_best);

typedef enum {
    FITS, /* as all do where there is no verdict */
    DOES_NOT_FIT,
    NOT_TESTED
} fit;

/* A row's estimates by one clock, the wall's or the processor's. Every table, plot and sentence
 * takes its times from these, and each ratio is that of two rows' times. */
typedef struct {
    double ns;
    estimate to_pivot, ratio; /* the second is to the reference */
    estimate lbo;
    double program_ns; /* the least that any row took outside its collector, or NAN */
} clock_estimates;

typedef struct comparison comparison;
typedef struct heap_sweep heap_sweep;

typedef struct {
    const comparison *in;
    const char *collector, *label;
    int64_t position;          /* in the command that first ran it */
    repeats ok;                /* fastest first. Starved runs count only if all were */
    repeats as_run;            /* the same, in the order in which they were run */
    const run_record *typical; /* the median one, or NULL if none was ok */
    const run_record *failure; /* the gravest of the others, or NULL */
    size_t failures;
    eligibility as_reference;

    clock_estimates wall, cpu;
    estimate time;    /* wall.ns, with the interval of the row's own runs */
    double over_best; /* its time over the fastest's, or NAN unless it is ranked */
    standing place;   /* against the fastest */
    steady_pauses pauses;
    pause_curves curves;  /* of the typical run, once read_pauses has found them */
    repeats served;       /* those of `ok` whose latencies were worked out for one slowdown */
    double latency_scale; /* from that to the comparison's */

    const trial_record *pause_trial, *latency_trial, *margin_trial; /* or NULL */
    size_t runs_over_limit; /* with some pause longer than the verdict allows */
    fit fits;
    const char *why_not; /* NULL if it fits */
} row;

typedef LIST(row *) row_list;

struct comparison {
    const heap_sweep *sweep;
    const run_record *sample; /* any run, for the settings */
    asked_size size;
    const char *heap_name; /* "4 MiB (3x)" */
    const char *heading;   /* the same in brief: "3x" or "4 MiB" */
    const char *title;
    row_list rows;
    const row *baseline;  /* NULL if it was not run here */
    const row *reference; /* the baseline or a stand-in; NULL if no row has a time */
    const row *pivot;     /* the one with the most runs, to which each time is tied */
    const row *fastest;   /* of those that are ranked, or NULL */
    double request_rate;  /* arrivals a second, or NAN if the workload marks no requests */
    int64_t pause_limit_ns, latency_limit_ns; /* 0 for none */
    bool has_verdict;                         /* on those, or on the memory */
    double slowdown;
};

typedef LIST(comparison *) comparison_list;

/* Takes runs in the order in which they were asked for. It leaves `sweep`, `title`, the estimates
 * and the verdict unset. */
comparison *comparison_new(const record_list *runs, bool is_swept, const report_options *options);
void comparison_free(comparison *c);

const row *find_row(const comparison *c, const char *collector);
bool has_stand_in(const comparison *c);
bool baseline_dropped_out(const comparison *c); /* it has a time, and yet a stand-in */

/* Sets the estimates of one workload's rows, in all its heaps. Times are those of the moments at
 * which `home` was run. */
void estimate_times(const comparison_list *heaps, const comparison *home);

/* What a time over the program's own is beyond 1. */
estimate overhead_of(estimate factor);

/* The figure to show. Parts of the time are shares of the row's, and latency is the target's. */
estimate row_median(const row *r, measure what);

/* Of MEASURE_TIME or MEASURE_CPU_TIME, within a comparison. */
estimate row_ratio(const row *r, const row *to, measure what);
const clock_estimates *row_clock(const row *r, measure what);
const run_record *row_run(const row *r); /* its typical run, or else one that failed */

/* Its time with the interval of its ratio, unless no other row has a time. */
estimate paired_time(const row *r);

typedef bool row_test(const row *r);
bool row_has_time(const row *r);      /* some run does */
bool row_finished(const row *r);      /* every time */
bool row_is_ranked(const row *r);     /* both of those. These three take NULL too */
bool row_was_starved(const row *r);   /* every time */
bool row_is_unmeasured(const row *r); /* that, or its replay was unfair */
bool row_has_minority_pages(const row *r);
bool row_never_collected(const row *r);
bool row_leads(const row *r);
bool row_is_overloaded(const row *r); /* requests arrive faster than it serves them */

size_t count_rows(const row_list *rows, row_test *passes);

/* The fastest that has a time and passes the test, or NULL. */
const row *fastest_row(const comparison *c, row_test *passes);

/* Both must be ranked. */
standing standing_against(const row *r, const row *best);

/* The verdict under --max-pause, --max-latency or --memory. This sets the row's members from its
 * trials on. `trials` has a record_list for each run's id that has any. */
void judge_row(row *r, GHashTable *trials);
bool row_fits(const row *r);
bool row_is_untested(const row *r);

/* Whether its heap and what lies outside it come to more than --memory. */
bool run_exceeds_memory(const run_record *run);
bool row_exceeds_memory(const row *r); /* in any run */
bool row_finished_within_memory(const row *r);

/* What the verdict goes by, on the target, and with what the trials found. */
double longest_pause(const row *r);
double longest_latency(const row *r);
const char *source_of_pause(const row *r); /* these two are "" if it is the timed runs' own */
const char *source_of_latency(const row *r);
double memory_outside(const row *r); /* the collector's and the runtime's */

/* Latencies that were worked out for another slowdown only bound these, if requests would queue. */
bool has_exact_latency(const row *r);

const char *explain_failure(const comparison *c, const run_record *run);

/* The cyclic garbage that the run held when it ended, or 0. */
double leaked_by(const run_record *run);
