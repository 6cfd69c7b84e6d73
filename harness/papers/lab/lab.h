/* A paper is a few studies, one for each of its tables and figures. A study declares its claims,
 * and then has a function that runs ordinary gclab commands and gives each claim its measurement.
 */
#pragma once

#include "harness/papers/lab/claim.h"
#include "harness/report/document/plot.h"
#include "harness/report/document/table.h"
#include "harness/results/repeats.h"
#include "harness/run/experiment.h"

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

/* What a study can do: run commands, judge its claims, and show tables and figures.
 *
 * A study checks nothing. Whatever could not be measured is NAN, which arithmetic carries through
 * to the claim, and that is then reported as not measured, with the cause.
 */

bool lab_is_quick(const lab *self);

/* Whether all of this study was asked for. */
bool lab_is_whole(const lab *self);

/* Whether any selected claim of this paper matches a shell pattern, such as "table5.4/bit*". */
bool lab_wants(const lab *self, const char *format, ...) PRINTF_LIKE(2);

/* Each takes a command line without "gclab", in words that need no quotes, and lists it under the
 * study. What was measured before is taken from the results folder. The answer is the lab's. */
const experiment *lab_time(lab *self, const char *format, ...) PRINTF_LIKE(2);   /* compare */
const experiment *lab_count(lab *self, const char *format, ...) PRINTF_LIKE(2);  /* with one run */
const record_list *lab_trace(lab *self, const char *format, ...) PRINTF_LIKE(2); /* faults, cache */

/* Runs `compare` commands a round of each at a time, so that a drift in the machine's speed is not
 * taken for a difference between them. lab_time then has their runs. */
void lab_interleave(lab *self, const string_list *commands);

/* Why the next claim to be judged may have no measurement. */
void lab_trouble(lab *self, const char *format, ...) PRINTF_LIKE(2);

/* Each names a claim by its id, and returns whether that is selected, measured and differs. */
bool judge_count(lab *self, double measured, const char *format, ...) PRINTF_LIKE(3);
bool judge_time(lab *self, estimate measured, const char *format, ...) PRINTF_LIKE(3);
bool judge_words(lab *self, const char *measured, const char *format, ...) PRINTF_LIKE(3);

/* Adds a sentence, of this run's own figures, on why the claim last judged came out as it did. */
void lab_explain(lab *self, const char *format, ...) PRINTF_LIKE(2);

/* The claim last judged, or NULL unless it is selected and measured. */
const claim *lab_last_claim(const lab *self);

/* The study's line in the summary: a few words on what was published, and a sentence on what was
 * measured, to which a later call adds another. Then sentences for the paragraph under its table or
 * figure. They are shown only if every claim was measured, and must be true whatever the figures.
 */
void lab_headline(lab *self, const char *published, const char *format, ...) PRINTF_LIKE(3);
void lab_remark(lab *self, const char *format, ...) PRINTF_LIKE(2);

/* The lab takes these over. `name` is that of the file, after the paper's. */
void lab_table(lab *self, const char *name, table *grid);
void lab_figure(lab *self, const char *name, plot *figure);

/* A table for the page of claims, under a caption. */
void lab_detail(lab *self, const char *name, const char *caption, table *grid);

/* Reading figures off a command's records. What is missing, or did not end as ok, reads as NAN. */

/* The repetitions of one workload, collector and heap. */
typedef struct {
    lab *lab; /* which is told why a figure is missing */
    const run_record *const *runs;
    size_t count;
    /* If this is set, each run's times are scaled so that it spends that long outside pauses. Where
     * the mutator always does the same work, that takes out the machine's changing speed. */
    double mutator_ns;
} series;

/* The first that fits. A name may leave out options; a NULL workload and a heap of 0 fit any. */
series find_series(lab *self, const experiment *timed, const char *workload, const char *collector,
                   int64_t heap_bytes);

/* The first run that did not end as ok, or else the first; NULL if there is none. */
const run_record *series_ending(series of);

double value_in_run(series of, size_t repetition, measure what);
estimate median_of(series of, measure what);
double value_of(series of, measure what); /* that median, without its interval */
double per_collection(series of, measure what);
estimate ratio_of(series of, series baseline, measure what);

/* The same for two series of different commands that went through lab_interleave. */
estimate interleaved_ratio(series of, series baseline, measure what);

/* One collector's record among those of `faults` or `cache`, or NULL. */
const any_record *find_record(lab *self, const record_list *records, const char *collector);

/* For a sentence. */
#define AS(unit, value) quantity(UNIT_##unit, value)

/* Putting readings into a study's tables and figures. */

void plot_estimate(plot *figure, double x, estimate y);

/* Two columns, for a published value and then ours. */
void table_paired_columns(table *grid, const char *heading, quantity_unit unit);

/* Fills two such cells from a judged claim about a number. Ours is bold if it differs. */
void table_claim(table *grid, const lab *self, const char *format, ...) PRINTF_LIKE(3);

/* Sets the last cell in bold if that claim differs. */
void stress_if_differs(table *grid, const lab *self, const char *format, ...) PRINTF_LIKE(3);

/* What the study's claim of that id published, or NAN if there is none or it is only a bound. */
estimate published_value(const lab *self, const char *format, ...) PRINTF_LIKE(2);

/* A cell that shows a value, and in brackets the ratio that its claim is about, unless NAN. */
void table_with_ratio(table *grid, quantity_unit unit, double value, double ratio);

/* Each collector's extra faults against frames, from the records of `faults`. */
plot *fault_curves(const char *title, const record_list *records);
