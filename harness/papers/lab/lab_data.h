/* The inside of a lab: what it has run, and what each study found. No study needs this. */
#pragma once

#include "harness/cli/cli.h"

#include "harness/papers/lab/lab.h"
#include "harness/report/document/page.h"
#include "harness/store/store.h"

typedef struct {
    const claim *claim;
    estimate measured;
    const char *words; /* in place of that, for a claim in words */
    bool timed, was_measured;
    verdict verdict;
    const char *explanation; /* or why it was not measured */
} finding;

typedef LIST(finding) finding_list;

typedef struct {
    const char *name;
    const char *caption; /* only a table for the page of claims has one */
    table *grid;         /* one of these two, until the page takes it */
    plot *figure;
} exhibit;

typedef struct {
    const paper *paper;
    const study *study;
    bool whole;                        /* all of its claims are selected */
    finding_list findings, unselected; /* the latter only fill its tables */
    string_list commands;
    LIST(exhibit) exhibits;
    const char *published;
    const char *headline, *remarks;
} study_result;

typedef struct {
    const char *line;
    settings chosen;
    experiment design;
    bool is_due;         /* it can be run, and has yet to be */
    const char *trouble; /* why some are missing, or NULL */
} command_answer;

struct lab {
    const settings *chosen;
    const char *out;
    LIST(command_answer *) answers;
    LIST(study_result) results; /* the last is under way */

    finding *last_judged;
    const char *trouble, *command_trouble;
    bool faulty;  /* some run was wrong or crashed */
    bool stopped; /* by Ctrl-C or a failed write, as `why` says */
    problem why;
};

/* Claims the results folder. The lab needs closing whatever the result. */
bool lab_open(lab *self, const settings *chosen, problem *why);
void lab_close(lab *self);

/* How many times each of that paper's timings is repeated. */
uint64_t lab_runs(const lab *self, const paper *source);

study_result *lab_under_way(const lab *self);

/* One of that study's, or NULL. */
finding *lab_finding(const lab *self, const char *id);

/* NULL if none of it is selected, or if the lab has stopped. */
const study_result *lab_conduct(lab *self, const paper *source, const study *part);

/* Which claims a command line names. A name is PAPER/CLAIM, or any whole components at its start.
 */

/* Refuses a name that selects nothing, with the nearest that does. */
bool check_selection(const string_list *names, problem *why);

/* No names at all select everything. */
bool is_selected(const string_list *names, const paper *source, const char *id);

/* Every PAPER/CLAIM, and the name of each study that has no claims. */
string_list every_id(void);

/* Findings as records, as tables and as sums. */

json_t *finding_to_json(const lab *self, const study_result *result, const finding *found);

/* In a terminal, the table leaves out what each claim is about, and its rule. */
table *findings_table(const study_result *result, bool for_terminal);

study_verdict verdict_on(const study_result *result);

const char *first_absence(const study_result *result); /* why; NULL if everything was measured */
bool has_a_measurement(const study_result *result);

/* If it is inconclusive, with the least that it can be. */
const char *describe_verdict_on(const study_result *result);

/* A row for each study. A terminal has no room for the reasons. */
table *verdicts_table(const lab *self, bool with_reasons);

/* Each is a sentence or two. They count calibrated results apart. */
const char *describe_studies(const lab *self);
const char *describe_claims(const lab *self);

/* Each study's verdict and tables, and then the summary. It comes before the pages are written. */
void print_results(const lab *self, FILE *out);

/* The two pages of `gclab reproduce`, each as Markdown and as HTML. They take the exhibits. */

/* Each table and figure in its paper's shape. */
bool write_results(lab *self, const char *folder, problem *why);

/* Every claim, with its rule, its explanation and the commands behind it. */
bool write_claims(lab *self, const char *folder, problem *why);
