/* Exit statuses, and messages for the user. All messages go to standard error. */
#pragma once

#include <stdbool.h>

#include "harness/base/alloc.h"

enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,       /* a wrong result, a crash or a failed write */
    STATUS_USAGE = 2,        /* bad usage or bad input */
    STATUS_UNFINISHED = 3,   /* `run` ended in out-of-memory, thrashing or timeout */
    STATUS_INTERRUPTED = 130 /* Ctrl-C */
};

/* Each prints "gclab: ..." and a newline. fail returns its status. */
void note(const char *format, ...) PRINTF_LIKE(1);
void warning(const char *format, ...) PRINTF_LIKE(1);
int fail(int status, const char *format, ...) PRINTF_LIKE(2);

/* Shows a line, such as a progress bar, that the next one or any message replaces. "" clears it. */
void show_transient_line(const char *line);

/* Why a function returned false or NULL, for the command to print. */
typedef struct {
    int status;
    char message[4096];
} problem;

/* Both return false. The format's arguments may include the problem's own message. */
bool bad_input(problem *why, const char *format, ...) PRINTF_LIKE(2); /* STATUS_USAGE */
bool failure(problem *why, const char *format, ...) PRINTF_LIKE(2);   /* STATUS_FAILED */

/* Also false, with STATUS_INTERRUPTED. */
bool interruption(problem *why);

/* Prints the problem and returns its status. */
int fail_with(const problem *why);
