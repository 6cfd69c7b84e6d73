/* What a study can do: run commands, judge its claims, and show tables and figures.
 *
 * A study checks nothing. Whatever could not be measured is NAN, which arithmetic carries through
 * to the claim, and that is then reported as not measured, with the cause.
 */
#pragma once

#include "harness/papers/lab/paper.h"
#include "harness/report/document/plot.h"
#include "harness/report/document/table.h"
#include "harness/store/record_types.h"

bool lab_is_quick(const lab *self);

/* Whether all of this study was asked for. */
bool lab_is_whole(const lab *self);

/* Whether any selected claim of this paper matches a shell pattern, such as "table5.4/bit*". */
bool lab_wants(const lab *self, const char *format, ...) PRINTF_LIKE(2);

/* Each takes a command line without "gclab", in words that need no quotes, and lists it under the
 * study. What was measured before is taken from the results folder. The answer is the lab's. */
const run_list *lab_time(lab *self, const char *format, ...) PRINTF_LIKE(2);     /* compare */
const run_list *lab_count(lab *self, const char *format, ...) PRINTF_LIKE(2);    /* with one run */
const record_list *lab_trace(lab *self, const char *format, ...) PRINTF_LIKE(2); /* faults, cache */

/* Runs `compare` commands a round of each at a time, so that a drift in the machine's speed is not
 * taken for a difference between them. lab_time then finds their runs in the folder. Frees the
 * list.
 */
void lab_interleave(lab *self, string_list *commands);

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
