/* The runs behind the thesis's figures. Each of its ten programs exists twice: in JavaScript, for
 * gclab's VM, and as a model in C of what the thesis's VM, eJS, allocates. */
#pragma once

#include "harness/papers/lab/lab.h"

enum {
    LARGE = 10 << 20,
    SMALL = 1 << 20,
    PROGRAM_COUNT = 10
};

enum {
    MARK_SWEEP,
    COPIER
};

extern const char *const thesis_collectors[2];

const char *thesis_program(size_t index);

typedef struct {
    const char *program;
    int collector;
    int64_t heap;
} thesis_run;

series timed_on_vm(lab *self, thesis_run run);
series timed_on_model(lab *self, thesis_run run);
series counted_on_model(lab *self, thesis_run run);

/* The copier alone, at full size even in a quick run. */
series padded_on_model(lab *self, const char *program);

/* Whether both collectors have work to do on the VM, in the larger heap. It puts no frame on the
 * heap and does not copy a string to join it, so some programs leave it little garbage or none. */
bool collects_on_vm(lab *self, const char *program);

/* The VM's GC ratio if so. Otherwise it is estimated, as the model's GC time over that and the
 * time that the VM spends outside pauses. */
estimate gc_ratio(lab *self, thesis_run run);
estimate gc_ratio_over(lab *self, thesis_run run, thesis_run base);

/* The bytes of code and data in libgclab's object files, as recorded when it was built. */

/* A collector's name, or "heap" for all that collectors share. NAN if it was not recorded. */
double code_size(const char *part);

/* The thesis's eight charts: a row for each program and collector, on a logarithmic axis, where
 * equal ratios are equal distances. */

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
