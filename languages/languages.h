/* Programs as workloads: a source file in a language of languages.def, or a bundled one. */
#pragma once

#include "gclab/workload.h"

#include <stdio.h>

enum {
    MAX_SOURCE_BYTES = 64 << 20
};

/* By its suffix alone. */
bool is_source_file(const char *path);

/* The result of a program that prints these bytes. */
int64_t program_result_of(const char *bytes, size_t length);

/* Such as ".js or .lisp". */
const char *source_suffixes(void);

/* The workload that runs run->path, or NULL and the cause for a file of that size. */
const gc_workload *source_workload(const char *path, uint64_t bytes, gc_error *error);

/* The programs of bundled.txt, which are built into the command. NULL past the last. */
const gc_workload *bundled_workload_at(size_t index);

/* NULL for any other workload. */
const char *bundled_source(const gc_workload *workload);

/* Runs a source file's or a bundled workload unmeasured, inside gc_run_workload. A failed write
 * ends it as GC_RUN_STOPPED, with the system's reason. */
_Noreturn void run_and_print(gc_run *run, const gc_workload *workload, FILE *output);
