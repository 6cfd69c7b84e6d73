/* Calling a function in a process of its own, so that a crash or a hang is only an outcome. */
#pragma once

#include "harness/store/record.h"

typedef struct {
    outcome outcome;   /* ok, timeout or crashed */
    char message[256]; /* unless ok: the limit, the signal or the exit status */
    json_t *value;     /* if ok: what the function returned; the caller frees it */
} child_result;

/* In the child, standard output goes to standard error, so that a plug-in's prints cannot spoil
 * --json. A timeout of 0 is no limit. False if no process could start, after Ctrl-C, and with
 * `lost_a_run` if the child was killed from outside or gclab itself failed in it. */
bool run_in_child(json_t *(*function)(void *context), void *context, int64_t timeout_ns,
                  child_result *result, problem *why);

/* False, with `lost_a_run`, for a signal that no fault of a program raises. */
bool check_signal(int number, problem *why);

/* Ends the child from any depth, as if its function had returned the value. */
_Noreturn void child_return(const json_t *value);
