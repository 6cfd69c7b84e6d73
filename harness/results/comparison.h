/* A comparison is one workload in one heap on one machine, and has a row for each collector. Times
 * are only ever compared within a comparison. */
#pragma once

#include "harness/results/groups.h"
#include "harness/results/pauses.h"
#include "harness/results/reference.h"

/* A member that is 0 or NULL is taken from the records, as the command that measured gave it. */
typedef struct {
    const char *baseline;
    int64_t max_pause_ns;
    double slowdown;
} report_options;

typedef enum {
    STANDING_BEHIND,    /* or unranked, or with too few runs to tell */
    STANDING_UNCERTAIN, /* it looks much slower than the best, but the runs cannot show it */
    STANDING_LEADS      /* it is the best, or too close to call */
} standing;

/* Of one that is not itself the best, given its time over the best's. */
standing standing_of(estimate over_best);

typedef struct comparison comparison;
typedef struct heap_sweep heap_sweep;

typedef struct {
    const comparison *in;
    const char *collector, *label;
    int64_t position;          /* in the command that first ran it */
    repeats ok;                /* fastest first */
    repeats as_run;            /* the same, in the order in which they were run */
    const run_record *typical; /* the median one, or NULL if none was ok */
    const run_record *failure; /* the gravest of the others, or NULL */
    size_t failures;
    eligibility as_reference;

    estimate time, ratio; /* to the reference */
    double over_best;     /* its time over the fastest's, or NAN unless it is ranked */
    standing place;       /* against the fastest */
    double lbo;
    steady_pauses pauses;
    pause_curves curves;    /* of the typical run, once read_pauses has found them */
    size_t runs_over_limit; /* with some pause longer than the verdict allows */
    const char *why_not;    /* NULL if it fits, or there is no verdict */
} row;

typedef LIST(row *) row_list;

struct comparison {
    const heap_sweep *sweep;
    const run_record *sample; /* any run, for the settings */
    const char *heap_name;    /* "4 MiB (3x)" */
    const char *heading;      /* the same in brief: "3x" or "4 MiB" */
    const char *title;
    row_list rows;
    const row *baseline;    /* NULL if it was not run here */
    const row *reference;   /* the baseline or a stand-in; NULL if no row has a time */
    const row *fastest;     /* of those that are ranked, or NULL */
    double request_rate;    /* arrivals a second, or NAN if the workload marks no requests */
    int64_t pause_limit_ns; /* 0 for none */
    bool has_verdict;       /* on the pauses, the memory or both */
    bool pauses_unjudged;   /* a limit was given, but the workload makes no garbage */
    double slowdown;
};

typedef LIST(comparison *) comparison_list;

/* Takes runs in the order in which they were asked for. It leaves `sweep` and `title` unset. */
comparison *comparison_new(const record_list *runs, const report_options *options);
void comparison_free(comparison *c);

const row *find_row(const comparison *c, const char *collector);
bool has_stand_in(const comparison *c);
bool baseline_dropped_out(const comparison *c); /* it has a time, and yet a stand-in */

estimate row_median(const row *r, measure what);
estimate row_ratio(const row *r, const row *to);
const run_record *row_run(const row *r); /* its typical run, or else one that failed */

/* A time that agrees with the ratios. Two medians may come from different spells of the machine, so
 * only one is taken: that of the reference in `anchor`, which is the row's own comparison or one of
 * the same workload. The interval is the ratio's, unless no other row has a time. */
estimate paired_time(const row *r, const comparison *anchor);

typedef bool row_test(const row *r);
bool row_has_time(const row *r);  /* some run finished, and did some work */
bool row_finished(const row *r);  /* every time */
bool row_is_ranked(const row *r); /* both of those. These three take NULL too */
bool row_has_minority_pages(const row *r);
bool row_never_collected(const row *r);
bool row_leads(const row *r);
bool row_is_overloaded(const row *r); /* requests arrive faster than it serves them */

size_t count_rows(const row_list *rows, row_test *passes);

/* The fastest that has a time and passes the test, or NULL. */
const row *fastest_row(const comparison *c, row_test *passes);

/* Both must be ranked. */
standing standing_against(const row *r, const row *best);

/* The verdict under --max-pause or --memory. This sets `runs_over_limit` and `why_not`. */
void judge_row(row *r);
bool row_fits(const row *r);                /* true of all, where there is no verdict */
bool fits_only_by_its_median(const row *r); /* most of its runs had some pause over the limit */

/* With any slowdown. It is a median, since any one long pause may be the machine's doing. */
double longest_pause(const row *r);

/* The cyclic garbage that the run held when it ended, or 0. */
double leaked_by(const run_record *run);
