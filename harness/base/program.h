/* Running another program, such as gnuplot or valgrind. No shell sees the arguments. */
#pragma once

#include <stdint.h>

#include "harness/base/message.h"
#include "harness/base/text.h"

typedef struct {
    const char *const *arguments; /* the program, sought on PATH, its arguments, and NULL */
    const char *folder;           /* where it runs; NULL for here */
    const char *input;            /* its standard input; NULL for none */
    int64_t timeout_ns;           /* 0 for no limit */
} program;

typedef struct {
    int status; /* the exit status, or 128 plus the signal that ended it */
    bool timed_out;
    text output, errors;
} program_result;

bool program_is_installed(const char *name);

/* False only if no process could be started. A missing program has status 127. */
bool run_program(const program *what, program_result *result, problem *why);
void program_result_free(program_result *result);
