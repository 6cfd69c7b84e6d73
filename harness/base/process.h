/* Child processes that never outlive the command, a time limit, or Ctrl-C. */
#pragma once

#include <stdint.h>
#include <sys/types.h>

#include "harness/base/message.h"
#include "harness/base/text.h"

/* From here on, Ctrl-C, SIGTERM and SIGHUP only set a flag and end the child being waited for, so
 * that the command can tidy up. A second signal ends the command at once. */
void catch_interrupts(void);
bool interrupted(void);

/* As fork, but the child dies with its parent, and inherits no buffered output. */
pid_t process_fork(problem *why);

typedef struct {
    int exit_status; /* if signal is 0 */
    int signal;
    bool timed_out;
} process_end;

/* A timeout of 0 is no limit. */
process_end process_wait(pid_t child, int64_t timeout_ns);

/* Has process_wait call the function a few times a second while a child runs on. NULL ends that. */
void while_waiting(void (*function)(void *context), void *context);

/* A nameless file in memory, for a child to write and its parent to read afterwards: unlike a
 * pipe, it never makes the child wait, and never wakes the parent during a timed run. */
int scratch_file_open(problem *why);
void scratch_file_take(int descriptor, text *contents); /* and closes it */

/* Those that this process may run on, within its processor quota, when it first asked. */
size_t usable_cores(void);
