/* The thesis's eight charts: a row for each program and collector, on a logarithmic axis, where
 * equal ratios are equal distances. */
#pragma once

#include "harness/papers/lab/exhibits.h"
#include "harness/papers/parts/thesis_runs.h"

typedef enum {
    CHART_TIME,
    CHART_GC_RATIO,
    CHART_PAUSES,
    CHART_COLLECTIONS
} chart_kind;

/* The thesis leaves three programs out of its charts of the smaller heap. */
bool is_charted(const char *program, int64_t heap);

/* What a chart shows, and the ratio by which the claims on it are judged. */
estimate chart_value(lab *self, chart_kind kind, thesis_run run);
estimate chart_ratio(lab *self, chart_kind kind, thesis_run run, thesis_run base);

/* The thesis publishes only ratios, so each is marked at that multiple of a value of ours. */
typedef struct {
    const char *claims; /* their ids, up to the program */
    const char *meaning;
} published_ratios;

/* `marks` may be NULL. */
void draw_chart(lab *self, chart_kind kind, int64_t heap, const published_ratios *marks);
