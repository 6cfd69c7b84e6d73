/* The runs behind the thesis's figures. Each of its ten programs exists twice: in JavaScript, for
 * gclab's VM, and as a model in C of what the thesis's VM, eJS, allocates. */
#pragma once

#include "harness/papers/lab/series.h"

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
