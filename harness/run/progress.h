/* Progress on standard error: a bar with an estimate on a terminal, and plain lines elsewhere. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *unit; /* such as "runs" */
    size_t total, done;
    int64_t start_ns, shown_ns;
    bool on_terminal;
} progress;

progress progress_start(size_t total, const char *unit);

/* Before each step, with what it is about to do, and after it. */
void progress_show(progress *self, const char *workload, const char *collector);
void progress_advance(progress *self);

void progress_end(const progress *self);
