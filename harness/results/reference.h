/* Which collector the ratios are to. The baseline is the one that was asked for. The reference is
 * the baseline or, if that cannot serve, a stand-in. */
#pragma once

#include "harness/store/record_types.h"

typedef struct {
    const char *collector;
    int64_t position; /* on the command line that ran it, or ABSENT */
    bool may_be_default;
    const char *label; /* to which it also answers; optional */
} baseline_candidate;

typedef LIST(baseline_candidate) candidate_list;

/* The index of the one that answers best to `named`, or SIZE_MAX if none does. With no name, it is
 * the one that came first on its command line, which is not the first in the records if its runs
 * were left to a later command. */
size_t find_baseline(const candidate_list *candidates, const char *named);

/* The same among `cache` records, or NULL. With no name, the latest command's is taken. */
const any_record *cycles_baseline(const record_list *records, const char *named);

/* NAN unless both finished. `baseline` may be NULL. */
double cycles_ratio(const any_record *record, const any_record *baseline);

/* How well a collector would serve as the reference, from worst to best. */
typedef enum {
    ELIGIBILITY_NO_TIME,     /* every run failed, traced nothing or was starved */
    ELIGIBILITY_DROPPED_OUT, /* a failure ended its rounds, and the others went on without it */
    ELIGIBILITY_FLAWED,      /* some run failed, or these are the few that had other pages */
    ELIGIBILITY_SOUND        /* or it has yet to run */
} eligibility;

eligibility eligibility_of(const repeats *runs);

/* The rule: `named` unless it has no time, or dropped out while another did not, and otherwise the
 * first of the most eligible. SIZE_MAX if none has a time. `named` is an index, or SIZE_MAX. */
size_t best_reference(const eligibility *rows, size_t count, size_t named);

/* The same for the next round, given each collector's runs so far, failed ones too, in the
 * command's order, or NULL for one that is left out. SIZE_MAX if none can go on. */
size_t choose_reference(const repeats *const *rows, size_t count, size_t named);
