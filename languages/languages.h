/* Programs as workloads: a source file in a language of languages.def, or a bundled one. */
#pragma once

#include "gclab/workload.h"
#include "languages/files.h"

#include <stdio.h>

enum {
    MAX_SOURCE_BYTES = 64 << 20, /* in all of a program's files */
    MAX_SOURCE_FILES = 10000
};

/* By its suffix alone. */
bool is_source_file(const char *path);

/* The result of a program that prints these bytes. */
int64_t program_result_of(const char *bytes, size_t length);

/* Such as ".js or .lisp". */
const char *source_suffixes(void);

/* A source file and all that it imports, for the caller to free. NULL, with the cause, if a file
 * that it is certain to need is missing, or if they are past the limits. */
program_sources *read_program(const char *path, gc_error *error);

/* Mends the pointers in a copy of that block. */
void relocate_program(program_sources *sources);

/* It runs run->sources. */
extern const gc_workload source_workload;

/* The programs of apps.def, which run run->sources too. NULL past the last. */
#define APP_PREFIX "app-"
const gc_workload *app_at(size_t index);
bool is_app(const gc_workload *workload);

/* The programs of bundled.txt, which are built into the command, and then the apps. NULL past the
 * last. */
const gc_workload *bundled_workload_at(size_t index);

/* NULL for any other workload. */
const char *bundled_source(const gc_workload *workload);

/* Runs a source file's or a bundled workload unmeasured, inside gc_run_workload. A failed write
 * ends it as GC_RUN_STOPPED, with the system's reason. */
_Noreturn void run_and_print(gc_run *run, const gc_workload *workload, FILE *output);
