/* A paper is a few studies, one for each of its tables and figures. A study declares its claims,
 * and then has a function that runs ordinary gclab commands and gives each claim its measurement.
 */
#pragma once

#include "harness/papers/lab/claim.h"

typedef struct lab lab;

typedef struct {
    const char *title;   /* the paper's name for it, a colon, and what it shows */
    const char *method;  /* what is measured, and where that departs from the paper */
    const claim *claims; /* NULL for a figure of which no value was published */
    void (*conduct)(lab *);
    const char *names; /* those that together select it, as in "table1 walk". No claims, one name */
    bool calibrated;   /* the workload is a model that was built to give these figures */
} study;

typedef struct {
    const char *name; /* as the command line has it */
    const char *title, *citation;
    const study *studies; /* ends with a row of zeros */
    uint64_t runs;        /* of each timing, by default; 0 if it has none */
} paper;

extern const paper thesis_paper, icot_paper, cesp_paper, ogawa_paper, crowbar_paper;

/* Ends with NULL. */
extern const paper *const papers[];

// NOLINTNEXTLINE(bugprone-macro-parentheses): `row` is being declared
#define EACH_CLAIM(part, row) for (const claim *row = (part)->claims; (row) && (row)->id; (row)++)
