/* A contest is one workload in one heap on one machine, and has an entry for each collector.
 * Times are only ever compared within a contest. */
#pragma once

#include "harness/results/steady_pauses.h"
#include "harness/results/utilisation.h"

/* A member that is 0 or NULL is taken from the records, as the command that measured gave it. */
typedef struct {
    const char *baseline;
    int64_t max_pause_ns;
    double slowdown;
} report_options;

typedef struct {
    double window_ns, minimum, bounded;
} utilisation;

/* Noise can hide any difference, so only a collector within this factor shares the lead. */
#define CLOSE_FACTOR 1.25

typedef enum {
    STANDING_BEHIND,   /* or unranked, or with too few runs to tell */
    STANDING_IN_DOUBT, /* it looks much slower than the best, but the runs cannot show it */
    STANDING_LEADS     /* it is the best, or too close to call */
} standing;

/* Of one that is not itself the best, given its time over the best's. */
standing standing_of(estimate over_best);

typedef struct {
    const char *collector;
    const char *label;
    int64_t position;          /* in the command that first ran it */
    repeats ok;                /* fastest first */
    repeats as_run;            /* the same, in the order in which they were run */
    const run_record *typical; /* the median one, or NULL if none was ok */
    const run_record *failure; /* the gravest of the others, or NULL */
    size_t failures;

    estimate time, ratio; /* to the baseline */
    bool paired;          /* with the baseline */
    estimate to_reference;
    double over_best; /* its time over the fastest's, or NAN unless it is ranked */
    standing place;   /* against the fastest */
    bool has_steady_pauses;
    steady_pauses pauses;
    double lbo;
    size_t runs_over_limit; /* with some pause longer than the verdict allows */
    const char *why_not;    /* NULL if it fits, or there is no verdict */

    /* Of the typical run, once comparison_read_pauses has found them. */
    LIST(utilisation) curve;
    LIST(pause_span) timeline;
} entry;

typedef LIST(const entry *) entry_list;

typedef struct {
    const run_record *sample;   /* any run, for the settings */
    const char *workload_title; /* its sweep's */
    const char *heap_name, *title;
    LIST(entry) entries;
    const entry *baseline;  /* NULL if it was not run here */
    const entry *reference; /* the baseline or, if that has no time, a stand-in; or NULL */
    const entry *fastest;   /* of those that are ranked, or NULL */
    int64_t pause_limit_ns; /* 0 for none */
    bool has_verdict;       /* on the pauses, the memory or both */
    bool pauses_unjudged;   /* a limit was given, but the workload makes no garbage */
    double slowdown;
} contest;

typedef LIST(const contest *) contest_list;

void contest_add(contest *k, const run_record *run);
void contest_summarise(contest *k, const report_options *options); /* once it has every run */
void contest_free(contest *k);
const entry *contest_entry(const contest *of, const char *collector);

bool contest_has_stand_in(const contest *k); /* for a baseline with no time */

/* Arrivals a second, which all its runs share. NAN if the workload marks no requests. */
double contest_request_rate(const contest *k);

estimate entry_median(const entry *of, measure what);
estimate entry_ratio(const entry *of, const entry *to);
const run_record *entry_run(const entry *of); /* its typical run, or else one that failed */
double entry_heap_bytes(const entry *of);     /* under --memory, each has its own */
bool entry_finished(const entry *of);         /* every time */
bool entry_is_ranked(const entry *of);        /* it finished, and did some work */
bool entry_is_stray(const entry *of); /* the few runs that had other pages than their fellows */
bool entry_never_collected(const entry *of);
bool entry_leads(const entry *of);
bool entry_is_in_doubt(const entry *of);
bool entry_fits(const entry *of);          /* true of all, where there is no verdict */
bool entry_is_overloaded(const entry *of); /* requests arrive faster than it serves them */
bool entry_times_differ(const entry *of);  /* processor time and wall time */

/* Both must be ranked. */
standing standing_against(const contest *k, const entry *e, const entry *best);

/* The fastest of the ranked entries that pass the test, or NULL. */
typedef bool entry_test(const entry *e);
const entry *contest_fastest(const contest *k, entry_test *passes);
