/* What an interpreter is given, and how it prints and ends. The frame reads the files, keeps the
 * clock and reports errors, so that every language behaves alike as a workload.
 */
#pragma once

/* These come first, since the macro `noreturn` would spoil their attributes. */
#include "gclab/collector.h"
#include "gclab/workload.h"
#include "languages/files.h"
#include "languages/held.h"

#include <stdio.h>
#include <stdnoreturn.h>

typedef struct program {
    gc_run *run;               /* its `cleanup` and `resource` are the interpreter's to set */
    const program_file *files; /* the first is the one that the user named */
    size_t file_count;
    bool measured;      /* if so, random numbers are seeded and the date is a counter */
    size_t stack_bytes; /* of C stack that the interpreter may use */

    /* The frame's own. */
    FILE *output; /* NULL where what it prints is only hashed */
    uint64_t hash;
    bool started;
} program;

typedef enum {
    PROGRAM_UNCAUGHT = 1,
    PROGRAM_SYNTAX_ERROR = 2
} program_error;

/* The source is parsed: the clock starts here. */
void program_start(program *p);

/* To standard output under `gclab exec`, where a failed write ends the run; else into the hash. */
void program_print(program *p, const char *bytes, size_t length);

/* Called with the live data still rooted. */
noreturn void program_done(program *p);

/* Ends the run with "FILE:LINE: cause". `file` is an index among the program's. */
noreturn void program_fail(program *p, program_error kind, size_t file, size_t line,
                           const char *cause);

/* A message may quote the program, which must not steer a terminal. A stack keeps its lines. */
void make_printable(char *message);

/* An interpreter's entry, which ends in program_done or program_fail. It is compiled twice. */
typedef void program_runner(program *p);
#ifdef GC_SECOND_BUILD
#define PROGRAM_RUNNER(name) gc_load_barrier_##name##_run
#else
#define PROGRAM_RUNNER(name) name##_run
#endif

/* For hosts, inside gc_run_workload. `p` has all but `hash` and `started` filled in. */
noreturn void program_run(program *p, program_runner *runner);
