/* The inside of a lab: what it has run, and what each study found. No study needs this. */
#pragma once

#include "harness/cli/settings.h"
#include "harness/papers/lab/lab.h"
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
    run_list runs;
    record_list records;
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
