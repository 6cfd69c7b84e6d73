/* Findings as records, as tables and as sums. */
#pragma once

#include "harness/papers/lab/lab_data.h"
#include "harness/papers/lab/study_verdict.h"

json_t *finding_to_json(const lab *self, const study_result *result, const finding *found);

/* In a terminal, the table leaves out what each claim is about, and its rule. */
table *findings_table(const study_result *result, bool for_terminal);

study_verdict verdict_on(const study_result *result);

/* With a question mark if its intervals allow another. The caller frees it. */
const char *describe_verdict_on(const study_result *result);

/* A row for each study. A terminal has no room for the reasons. */
table *verdicts_table(const lab *self, bool with_reasons);

/* Each is a sentence or two, which the caller frees. They count calibrated results apart. */
const char *describe_studies(const lab *self);
const char *describe_claims(const lab *self);
