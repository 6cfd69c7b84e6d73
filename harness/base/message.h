/* Exit statuses, and messages for the user. All messages go to standard error. */
#pragma once

#include <stdio.h>

#include "harness/base/text.h"

enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,        /* a wrong result, a crash or a failed write */
    STATUS_USAGE = 2,         /* bad usage or bad input */
    STATUS_UNFINISHED = 3,    /* `run` ended in out-of-memory, thrashing or timeout */
    STATUS_WORSE = 4,         /* than --fail-above allows */
    STATUS_OWN_FAILURE = 125, /* only from a child to the command: see fail_at_once */
    STATUS_INTERRUPTED = 130  /* Ctrl-C */
};

/* Each prints "gclab: ..." and a newline. fail returns its status. */
void note(const char *format, ...) PRINTF_LIKE(1);
void warning(const char *format, ...) PRINTF_LIKE(1);
int fail(int status, const char *format, ...) PRINTF_LIKE(2);

/* Ends the process after a failure of gclab's own. So does running out of memory, once the status
 * is set: a run's process takes STATUS_OWN_FAILURE, so that its collector is not blamed. */
_Noreturn void fail_at_once(const char *format, ...) PRINTF_LIKE(1);
void set_own_failure(int status);

/* Shows a line, such as a progress bar, that the next one or any message replaces. "" clears it. */
void show_transient_line(const char *line);

/* Why a function returned false or NULL, for the command to print. */
typedef struct {
    int status;
    const char *message;
    bool lost_a_run; /* through no fault of its collector, so that other runs may go on */
} problem;

/* Both return false. The format's arguments may include the problem's own message. */
bool bad_input(problem *why, const char *format, ...) PRINTF_LIKE(2); /* STATUS_USAGE */
bool failure(problem *why, const char *format, ...) PRINTF_LIKE(2);   /* STATUS_FAILED */

/* A failure that sets `lost_a_run`. */
bool lost_run(problem *why, const char *format, ...) PRINTF_LIKE(2);

/* Also false, with STATUS_INTERRUPTED. */
bool interruption(problem *why);

/* Bad input, with the nearest name and a list of the rest. */
bool refuse_name(problem *why, const char *what, const char *given, const string_list *valid);

/* Prints the problem and returns its status. */
int fail_with(const problem *why);
